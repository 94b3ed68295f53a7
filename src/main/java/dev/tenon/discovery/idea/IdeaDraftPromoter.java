package dev.tenon.discovery.idea;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.feature.documents.SmallProductQuestionLimit;
import dev.tenon.project.FeatureFolderNamer;
import dev.tenon.project.PipelineDocumentKind;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionEntry;
import dev.tenon.project.decisions.DecisionFile;
import dev.tenon.project.decisions.DecisionKind;
import dev.tenon.project.decisions.DecisionMarkdown;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.sources.DocumentSourceFinder;
import dev.tenon.workflow.sources.StaleDocument;
import dev.tenon.workflow.sources.StaleDocumentFinder;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Implements {@code idea graduate}. It copies the draft to where later steps read it: {@code
 * concept.md}, or {@code idea.md} in a feature's folder.
 */
record IdeaDraftPromoter(WorkflowContext context, StoredIdea idea, IdeaWorkflow.Input input) {
  private static final String CONCEPT = "concept.md";

  void run(IdeaChanges ideaChanges) {
    Project project = context.project();
    String target = context.flow().once("target", String.class, this::chooseTarget);
    IdeaDraftEditor draft = withoutStandardQuestions(idea.document().text());
    MarkdownDocument plain =
        new MarkdownDocument(
                project,
                project.file(target),
                (input.small()
                        ? draft
                        : draft.withSection(
                            "Validation", validationSection(ideaChanges.overriddenConditions)))
                    .text())
            .with("idea", idea.name());
    MarkdownDocument copy =
        input.small()
            ? new SmallProductQuestionLimit((int) idea.storedState().number(StoredIdea.ASKED))
                .recordIn(plain)
            : plain;
    ProcessLock.run(
        project.writeLock(),
        () -> {
          Optional<MarkdownDocument> other =
              MarkdownDocument.read(project, copy.path())
                  .filter(
                      old ->
                          !List.of(copy.digest(), idea.storedState().string("copy"))
                              .contains(old.digest()));
          if (other.isPresent() && !input.replace()) {
            context.history().forget("target");
            throw new StopException(
                ErrorCode.IN_THE_WAY,
                copy.name() + " contains text that is not from this idea's draft.",
                "pass --replace, which keeps the old text under superseded/, or choose another place with --feature NAME");
          }
          copy.backupPath()
              .ifPresent(
                  backup ->
                      ideaChanges.remarks.add(
                          "The text that it replaces is kept in "
                              + project.displayPath(backup)
                              + "."));
          moveDecisions(copy);
          DocumentSourceFinder.of(context)
              .digests(PipelineDocumentKind.CONCEPT, null, List.of(idea.document().projectPath()))
              .recordIn(copy)
              .saveWithBackup();
        });
    ideaChanges
        .state
        .put("target", target)
        .put("copy", copy.digest())
        .put(
            "older",
            IdeaDerivedDocumentFinder.find(new StoredIdea(project, idea.name(), new Json()))
                .stream()
                .map(IdeaDerivedDocumentFinder::digest)
                .toList());
    ideaChanges.summary = "Ready as .tenon/" + target;
    ideaChanges.notes.add(ideaChanges.summary + ".");
  }

  /**
   * Carries the sections that have changed in the draft over to its copy, if that is out of date.
   * Returns false if there is no such copy.
   */
  boolean renewStaleCopy(IdeaChanges ideaChanges) {
    StaleDocument stale =
        idea.graduatedDocument().flatMap(StaleDocumentFinder.of(context)::find).orElse(null);
    if (stale == null) {
      return false;
    }
    MarkdownDocument copy = stale.document();
    boolean edited = !copy.digest().equals(idea.storedState().string("copy"));
    var before =
        MarkdownSections.ofDocument(
            withoutStandardQuestions(requireNonNullElse(stale.sources().get(0).before(), ""))
                .text());
    var now = MarkdownSections.ofDocument(withoutStandardQuestions(idea.document().text()).text());
    String text = copy.text();
    for (String heading :
        Stream.concat(now.names().stream(), before.names().stream()).distinct().toList()) {
      if (!now.get(heading).equals(before.get(heading))
          && !now.get(heading).equals(copy.section(heading))) {
        if (edited && !input.replace() && !copy.section(heading).equals(before.get(heading))) {
          throw new StopException(
              ErrorCode.IN_THE_WAY,
              "The section \""
                  + heading
                  + "\" has changed both in the draft and in "
                  + copy.name()
                  + ".",
              "pass --replace to use the draft's version, or edit the section yourself and run `"
                  + stale.acceptCommand()
                  + "`");
        }
        text = MarkdownSections.ofDocument(text).withSection(heading, now.get(heading));
      }
    }
    MarkdownDocument renewed =
        DocumentSourceFinder.of(context).renewed(copy).recordIn(copy.withText(text));
    moveDecisions(renewed);
    renewed.saveWithBackup();
    ideaChanges.state.put("copy", edited ? null : renewed.digest());
    ideaChanges.summary = "Renewed " + copy.projectPath();
    ideaChanges.notes.add(ideaChanges.summary + ".");
    ideaChanges.remarks.add(ideaChanges.summary + " from the draft.");
    return true;
  }

  private static IdeaDraftEditor withoutStandardQuestions(String draft) {
    return new IdeaDraftEditor(draft)
        .withoutItems(IdeaSection.OPEN, IdeaInterviewQuestion.standardQuestions());
  }

  /**
   * Moves the idea's entries to the project's record, so that they stand in one place. A skipped
   * standard question is no open question of the product.
   */
  private void moveDecisions(MarkdownDocument copy) {
    Project project = context.project();
    DecisionScope own = DecisionScope.ofIdea(idea.name());
    DecisionScope target = idea.decisionScopeOf(copy.path());
    // If the idea has become another feature before, its entries are in the project's record
    // already.
    String folder = FileOperations.relative(project.root(), idea.folder()) + "/";
    Stream<DecisionEntry> moved =
        DecisionRecord.read(project, idea.decisionScope()).entries().stream()
            .filter(entry -> !target.includes(entry) && entry.source().from().contains(folder));
    List<DecisionEntry> entries =
        Stream.concat(moved, DecisionRecord.read(project, own).entries().stream())
            .filter(
                entry ->
                    entry.kind() != DecisionKind.OPEN_QUESTION
                        || !IdeaInterviewQuestion.standardQuestions().contains(entry.text()))
            .toList();
    target
        .file(project)
        .edit(
            text -> {
              var edited = new DecisionMarkdown(text);
              for (DecisionEntry entry : entries) {
                edited = edited.with(entry.withFeature(target.feature()));
              }
              return edited.text();
            });
    DecisionFile old = own.file(project);
    old.edit(text -> new DecisionMarkdown(text).withoutEntries().text());
    if (old.exists() && !new DecisionMarkdown(old.content()).hasOwnProse()) {
      FileOperations.delete(old.path());
    }
  }

  private String chooseTarget() {
    Project project = context.project();
    String feature =
        "features/"
            + FeatureFolderNamer.ofFeature(
                project, requireNonNullElse(input.feature(), idea.name()), 60)
            + "/idea.md";
    if (input.concept() || input.feature() != null) {
      return input.concept() ? CONCEPT : feature;
    }
    String earlier = idea.storedState().string("target");
    if (earlier.matches("concept\\.md|features/" + SafeNames.READABLE + "/idea\\.md")) {
      return earlier;
    }
    boolean hasProduct =
        Stream.of(CONCEPT, "project.md", "features").map(project::file).anyMatch(Files::exists);
    List<String> targets = hasProduct ? List.of(feature, CONCEPT) : List.of(CONCEPT, feature);
    return targets.get(
        new IdeaQuestionPrompter(context.session())
            .choose(
                "as",
                "What does the idea become?",
                targets.stream()
                    .map(
                        target ->
                            (target.equals(CONCEPT) ? "concept of the whole product" : "feature")
                                + ": .tenon/"
                                + target)
                    .toList()));
  }

  private String validationSection(List<String> forced) {
    return "Verdict: "
        + new IdeaReadiness(idea).verdict()
        + ". Notes and research are in "
        + Strings.codeSpan(FileOperations.relative(context.project().root(), idea.folder()))
        + "."
        + (forced.isEmpty()
            ? ""
            : "\n\nThe idea was graduated with `--force`, although these were missing:\n\n"
                + MarkdownBuilder.list(forced));
  }
}
