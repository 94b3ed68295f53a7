package dev.tenon.pipeline.change;

import static dev.tenon.planning.plan.PlanDraftValidator.orEmpty;

import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.project.Project;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Makes a change's additions and cancellations in the backlog, and checks a model's edits of its
 * text.
 */
final class ChangeBacklogEditor {
  private final MarkdownDocument document;
  private final NativePlanTextEditor backlog;
  private final List<String> problems;

  /**
   * {@code edited} is the backlog with the model's edits. Problems are added to {@code problems}.
   */
  ChangeBacklogEditor(Project project, Optional<MarkdownDocument> edited, List<String> problems) {
    this.document =
        edited.orElseGet(
            () ->
                new MarkdownDocument(
                    project,
                    project.file("backlog.md"),
                    new NativePlanFormat()
                        .write(
                            new Plan(
                                new Plan.Header(
                                    "backlog", "Backlog", "", TestTimingPreference.FIRST, null),
                                List.of(),
                                List.of()))));
    this.backlog = new NativePlanTextEditor(document.text(), document.name());
    this.problems = problems;
  }

  /**
   * Checks that edits of a list's text have left its entries, their states and their fields alone.
   */
  static void checkTextEdits(
      MarkdownDocument before, MarkdownDocument after, List<String> problems) {
    Function<MarkdownDocument, List<String>> structure =
        list ->
            new NativePlanTextEditor(list.text(), list.name())
                .plan().tasks().stream()
                    .map(
                        entry ->
                            entry.id()
                                + entry.status()
                                + Stream.of(TaskField.values()).map(entry::all).toList())
                    .toList();
    if (!structure.apply(before).equals(structure.apply(after))) {
      problems.add(
          "edit only titles and descriptions in "
              + before.projectPath()
              + "; use `newEntries` and `cancelledEntries` for the rest");
    }
  }

  void apply(ChangeProposal proposal, Set<String> features) {
    for (ChangeProposal.NewEntry entry : orEmpty(proposal.newEntries())) {
      if (!entry.id().matches("[a-z][a-z0-9]*(?:-[a-z0-9]+)*")
          || features.contains(entry.id())
          || backlog.plan().task(entry.id()).isPresent()) {
        problems.add(
            Strings.codeSpan(entry.id())
                + " cannot be a new entry's id: use a slug that no feature has");
      } else {
        backlog.add(entry.toTask(), null);
      }
    }
    for (String id : orEmpty(proposal.cancelledEntries())) {
      if (backlog.plan().task(id).filter(entry -> !entry.status().isClosed()).isEmpty()) {
        problems.add(
            id
                + " is not an open backlog entry, so it cannot be cancelled; to remove a built feature, remove its requirements");
      } else {
        backlog.setStatus(id, TaskStatus.CANCELLED);
        backlog.setField(id, TaskField.REASON, List.of(Strings.oneLine(proposal.title())));
      }
    }
    PlanValidator.errors(backlog.plan())
        .forEach(problem -> problems.add(problem.message() + ": " + problem.remedy()));
  }

  /**
   * Adds the work on built features above the open entries, so that it is built next. Returns its
   * id.
   */
  String addFollowUp(ChangeProposal proposal, Set<String> features) {
    Plan plan = backlog.plan();
    String id =
        TaskIdSequence.uniqueName(
            SafeNames.slug(proposal.title().replaceFirst("^\\W*(?=\\d)", "change "), 40),
            name -> features.contains(name) || plan.task(name).isPresent());
    backlog.add(
        Task.of(
            id,
            Strings.oneLine(proposal.title()),
            Map.of(TaskField.PRIORITY, List.of("P1")),
            Strings.oneLine(proposal.summary())),
        plan.tasks().stream()
            .takeWhile(entry -> entry.status().isClosed())
            .map(Task::id)
            .reduce((earlier, later) -> later)
            .orElse(null));
    return id;
  }

  MarkdownDocument result() {
    return document.withText(backlog.text());
  }
}
