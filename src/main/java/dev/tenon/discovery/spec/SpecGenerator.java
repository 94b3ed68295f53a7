package dev.tenon.discovery.spec;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.feature.documents.DocumentLinter;
import dev.tenon.feature.documents.DocumentTemplates;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.feature.documents.PhaseTemplateFiller;
import dev.tenon.flow.Question;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.planning.drafting.SaveQuestion;
import dev.tenon.system.SafeNames;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Generates the spec for an approved contract, as one document or as one document for each phase.
 * The user approves each document in turn.
 */
final class SpecGenerator {
  static final String FILE = "spec.md";
  private static final String WITH_PRDS = "PRDs first, for stakeholders";

  private final WorkflowContext context;
  private final MarkdownDocument contract;
  private final SpecAuthor author;
  private final List<MarkdownDocument> approvedDocuments = new ArrayList<>();
  private final Map<Integer, List<String>> files = new TreeMap<>();
  private final Map<String, String> ratings = new LinkedHashMap<>();
  private final ExistingSpec existingSpec;
  private final SpecRenderer renderer;

  SpecGenerator(
      WorkflowContext context,
      MarkdownDocument contract,
      ExistingSpec existingSpec,
      SpecAuthor author) {
    this.context = context;
    this.contract = contract;
    this.author = author;
    this.existingSpec = existingSpec;
    this.renderer = new SpecRenderer(contract, existingSpec);
  }

  static String phaseFileName(int phase) {
    return "spec-phase-" + phase + ".md";
  }

  Map<String, String> ratings() {
    return ratings;
  }

  /**
   * Returns the approved documents, with {@code spec.md} last. It does not save them. {@code
   * proposed} is a breakdown that a model has given already.
   */
  List<MarkdownDocument> generate(@Nullable Boolean prds, @Nullable PhaseBreakdown proposed) {
    PhaseBreakdown breakdown = approvedBreakdown(proposed, Boolean.TRUE.equals(prds));
    if (!approvedDocuments.isEmpty()) {
      return approvedDocuments;
    }
    if (breakdown.leavesApproachOpen()) {
      return List.of(
          new MarkdownDocument(
              context.project(),
              path(FILE),
              existingSpec.withOwnSections(path(FILE), renderOverview(breakdown))));
    }
    boolean phased = breakdown.phases().size() > 1;
    if (prds != null
        ? prds
        : phased
            && context
                .flow()
                .ask(
                    "prds", Question.closed("What comes next?", "straight to the specs", WITH_PRDS))
                .equals(WITH_PRDS)) {
      breakdown
          .phaseNumbers()
          .forEach(
              number ->
                  approve(
                      phased ? "prd-phase-" + number + ".md" : "prd.md",
                      "PRD",
                      wish ->
                          renderer.renderPrd(
                              breakdown, number, author.prd(breakdown, number, wish))));
    }
    for (int number : breakdown.phaseNumbers()) {
      List<Integer> group = breakdown.templateGroup(number);
      if (group.get(0) == number) {
        specifyPhases(breakdown, group, phased);
      }
    }
    if (phased) {
      String text = renderOverview(breakdown);
      approvedDocuments.add(
          new MarkdownDocument(
              context.project(),
              path(FILE),
              approval(FILE, "spec")
                  .approveWithoutAuthor(existingSpec.withOwnSections(path(FILE), text))));
    }
    return approvedDocuments;
  }

  /**
   * Gets the requirements and phases from the author. A model's breakdown must be approved before
   * the specs are written; one that comes from the user's own answers is not asked about. If the
   * breakdown comes with the design of its only phase, the whole spec is approved instead.
   */
  private PhaseBreakdown approvedBreakdown(@Nullable PhaseBreakdown proposed, boolean withPrds) {
    PhaseBreakdown first =
        proposed != null ? proposed : askForBreakdown(DocumentApprovalPrompt.ChangeRequest.FIRST);
    if (first.leavesApproachOpen() || (first.singlePhaseDesign().isPresent() && !withPrds)) {
      return approveWholeSpec(first);
    }
    for (DocumentApprovalPrompt.ChangeRequest wish = DocumentApprovalPrompt.ChangeRequest.FIRST;
        ; ) {
      PhaseBreakdown breakdown = wish.round() == 1 ? first : askForBreakdown(wish);
      String answer =
          author instanceof InterviewSpecAuthor
              ? ""
              : SaveQuestion.ask(
                  context.session(),
                  DocumentApprovalPrompt.key("phases", wish.round()),
                  (breakdown.describe()
                          + "\n\n"
                          + existingSpec.requirementsDiff(breakdown.requirements())
                          + existingSpec
                              .droppedContent(
                                  breakdown.requirements().stream()
                                      .map(PhaseBreakdown.SpecRequirement::id)
                                      .toList(),
                                  existingSpec.relatedDocuments())
                              .describe())
                      .strip(),
                  breakdown.phases().size() == 1 ? "list of requirements" : "list of phases",
                  false);
      if (answer.isEmpty()) {
        return breakdown;
      }
      wish = wish.next(answer, breakdown.describe());
    }
  }

  /**
   * Has a spec of one phase approved as a whole. If a change splits it into phases, the user
   * approves their list instead, and no document is approved yet.
   */
  private PhaseBreakdown approveWholeSpec(PhaseBreakdown first) {
    var drafts = new ArrayList<PhaseBreakdown>();
    String text =
        approval(FILE, "spec")
            .approve(
                wish -> {
                  PhaseBreakdown draft = wish.round() == 1 ? first : askForBreakdown(wish);
                  drafts.add(draft);
                  return existingSpec.withOwnSections(
                      path(FILE),
                      draft
                          .singlePhaseDesign()
                          .map(design -> renderWhole(draft, design))
                          .orElseGet(() -> renderOverview(draft)));
                });
    PhaseBreakdown approved = drafts.get(drafts.size() - 1);
    approved
        .singlePhaseDesign()
        .ifPresent(design -> ratings.put(FILE, design.rating().name().toLowerCase(Locale.ROOT)));
    if (approved.leavesApproachOpen() || approved.singlePhaseDesign().isPresent()) {
      approvedDocuments.add(new MarkdownDocument(context.project(), path(FILE), text));
    }
    return approved;
  }

  private PhaseBreakdown askForBreakdown(DocumentApprovalPrompt.ChangeRequest wish) {
    return author.breakdown(
        existingSpec.requirements(),
        existingSpec.highestRequirementNumber(),
        wish,
        draft ->
            draft
                .singlePhaseDesign()
                .map(
                    design ->
                        DocumentLinter.problemsForModel(
                            new MarkdownDocument(
                                context.project(), path(FILE), renderWhole(draft, design)),
                            List.of()))
                .orElse(List.of()));
  }

  private String renderWhole(PhaseBreakdown breakdown, PhaseDesign design) {
    return renderer.renderSpec(breakdown, files, design.frontMatter(), design.templateValues());
  }

  /** Renders a spec that has the requirements and the order of the phases, but no components. */
  private String renderOverview(PhaseBreakdown breakdown) {
    return renderer.renderSpec(
        breakdown,
        files,
        Map.of(),
        new HashMap<>(Map.of("approach", "", "components", "", "innerLoop", "", "rating", "")));
  }

  private void specifyPhases(PhaseBreakdown breakdown, List<Integer> group, boolean phased) {
    int first = group.get(0);
    String file =
        group.size() > 1
            ? "spec-template-"
                + SafeNames.slug(
                    requireNonNullElse(breakdown.phase(first).pattern(), "phase " + first), 30)
                + ".md"
            : phased ? phaseFileName(first) : FILE;
    Function<PhaseDesign, String> render =
        phaseDesign -> {
          Map<String, Object> values = phaseDesign.templateValues();
          values.putAll(
              Map.of(
                  "title",
                  MarkdownBuilder.line(
                      group.size() > 1
                          ? "Template for phases "
                              + group.stream().map(String::valueOf).collect(joining(", "))
                          : "Phase " + first + ": " + breakdown.phase(first).title()),
                  "goal",
                  group.size() > 1
                      ? PhaseTemplateFiller.escapeNote(values.toString())
                      : MarkdownBuilder.line(breakdown.phase(first).goal())));
          return phased
              ? new DocumentTemplates(context.project())
                  .render("phase", phaseDesign.frontMatter(), values)
              : renderer.renderSpec(breakdown, files, phaseDesign.frontMatter(), values);
        };
    var drafts = new ArrayList<PhaseDesign>();
    approve(
        file,
        group.size() > 1 ? "template" : "spec",
        wish -> {
          drafts.add(
              wish.round() == 1 && breakdown.singlePhaseDesign().isPresent()
                  ? breakdown.singlePhaseDesign().get()
                  : author.designPhases(
                      breakdown,
                      group,
                      wish,
                      draft ->
                          DocumentLinter.problemsForModel(
                              new MarkdownDocument(
                                  context.project(), path(file), render.apply(draft)),
                              List.of(path(FILE)))));
          return render.apply(drafts.get(drafts.size() - 1));
        });
    PhaseDesign phaseDesign = drafts.get(drafts.size() - 1);
    ratings.put(file, phaseDesign.rating().name().toLowerCase(Locale.ROOT));
    for (int number : group) {
      files.put(
          number,
          (group.size() > 1 ? approveVariant(breakdown, phaseDesign, number, file) : phaseDesign)
              .files(number));
    }
  }

  /** Has one phase's variant approved, and returns the template with that variant in it. */
  private PhaseDesign approveVariant(
      PhaseBreakdown breakdown, PhaseDesign template, int number, String file) {
    var drafts = new ArrayList<PhaseDesign.Variant>();
    approve(
        phaseFileName(number),
        "phase",
        wish -> {
          drafts.add(
              wish.round() == 1
                  ? template.variant(number).orElseThrow()
                  : author.reviseVariant(breakdown, template, number, wish));
          return renderer.renderVariant(breakdown, number, drafts.get(drafts.size() - 1), file);
        });
    return template.withVariant(drafts.get(drafts.size() - 1));
  }

  private void approve(
      String file, String what, Function<DocumentApprovalPrompt.ChangeRequest, String> writer) {
    approvedDocuments.add(
        new MarkdownDocument(
            context.project(),
            path(file),
            approval(file, what)
                .approve(wish -> existingSpec.withOwnSections(path(file), writer.apply(wish)))));
  }

  /**
   * Creates the approval for a file. The approval of {@code spec.md}, which is the last, also lists
   * what the new spec drops.
   */
  private DocumentApprovalPrompt approval(String file, String what) {
    return DocumentApprovalPrompt.forDocument(context, file.replace(".md", ""), what, path(file))
        .withNote(
            text ->
                file.equals(FILE)
                    ? existingSpec
                        .droppedContent(ExistingSpec.requirementIds(text), approvedDocuments)
                        .describe()
                    : "");
  }

  private Path path(String file) {
    return contract.path().resolveSibling(file);
  }
}
