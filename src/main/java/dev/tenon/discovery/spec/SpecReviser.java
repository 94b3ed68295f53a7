package dev.tenon.discovery.spec;

import static dev.tenon.planning.plan.PlanDraftValidator.orEmpty;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.documents.DocumentEdit;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.feature.documents.ModelDocumentEditApplier;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.planning.drafting.SaveQuestion;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.WorkflowContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Has a model edit an existing spec so that it meets its contract, and the user approve the diff.
 */
record SpecReviser(
    WorkflowContext context, MarkdownDocument contract, ExistingSpec existing, String background) {
  /** The model's reply. It has either edits, or all that a new spec starts from. */
  @StoredAs("SpecRevision")
  record Revision(
      @Nullable List<DocumentEdit> edits,
      @JsonPropertyDescription("Ids of the requirements that the edits remove")
          @Nullable List<String> removed,
      @JsonPropertyDescription("All requirements. Give them only instead of edits")
          @Nullable List<PhaseBreakdown.SpecRequirement> requirements,
      @JsonPropertyDescription("All phases. Give them only instead of edits")
          @Nullable List<PhaseBreakdown.Phase> phases) {
    Optional<PhaseBreakdown> breakdown() {
      return Optional.of(
              new PhaseBreakdown(orEmpty(requirements), orEmpty(phases), null, null, null))
          .filter(all -> orEmpty(edits).isEmpty() && !all.requirements().isEmpty());
    }
  }

  /**
   * Returns the approved documents, with {@code spec.md} last, and does not save them.
   *
   * @param rewrite writes the spec again, if the model says that its phases no longer fit
   */
  List<MarkdownDocument> revise(Function<PhaseBreakdown, List<MarkdownDocument>> rewrite) {
    List<MarkdownDocument> documents =
        Stream.concat(existing.relatedDocuments().stream(), existing.spec().stream()).toList();
    Function<Revision, ModelDocumentEditApplier> apply =
        reply ->
            new ModelDocumentEditApplier(documents, orEmpty(reply.edits), orEmpty(reply.removed));
    for (var wish = DocumentApprovalPrompt.ChangeRequest.FIRST; ; ) {
      var values = new HashMap<>(wish.promptValues());
      values.putAll(
          Map.of(
              "known",
              background,
              "documents",
              ModelDocumentEditApplier.formatForPrompt(documents),
              "changes",
              PromptRenderer.wrapAsMaterial(
                  existing.contractVersion(contract).map(old -> old.diffTo(contract)).orElse(""))));
      Revision revision =
          context
              .flow()
              .think(
                  wish.round() == 1 ? "breakdown" : "revise-" + wish.round(),
                  "planner",
                  new PromptRenderer(context.project()).render("revise-spec", values),
                  Revision.class,
                  reply ->
                      reply
                          .breakdown()
                          .map(
                              all ->
                                  all.problems(
                                      existing.requirements(), existing.highestRequirementNumber()))
                          .orElseGet(
                              () ->
                                  reply.edits == null
                                      ? List.of("give `edits`, which may be empty")
                                      : apply.apply(reply).problems()));
      if (revision.breakdown().isPresent()) {
        return rewrite.apply(revision.breakdown().get());
      }
      List<MarkdownDocument> changed = apply.apply(revision).changed();
      List<MarkdownDocument> revised =
          documents.stream()
              .map(
                  old ->
                      changed.stream()
                          .filter(each -> each.path().equals(old.path()))
                          .findFirst()
                          .orElse(old))
              .toList();
      String diff =
          IntStream.range(0, documents.size())
              .mapToObj(at -> documents.get(at).diffTo(revised.get(at)))
              .collect(joining())
              .strip();
      String answer =
          SaveQuestion.ask(
              context.session(),
              DocumentApprovalPrompt.key("approve-spec", wish.round()),
              diff.isEmpty() ? "The model found nothing to change in the spec." : diff,
              "spec",
              false);
      if (answer.isEmpty()) {
        return revised;
      }
      wish = wish.next(answer, diff);
    }
  }
}
