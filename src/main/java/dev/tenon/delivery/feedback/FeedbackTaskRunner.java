package dev.tenon.delivery.feedback;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.tenon.attempt.AttemptStore;
import dev.tenon.delivery.feedback.FeedbackOutcome.State;
import dev.tenon.feature.TargetFeature;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.PromptRenderer;
import dev.tenon.run.context.RunOptions;
import dev.tenon.system.CrashPoint;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.verification.repair.RepairTaskRunner;
import dev.tenon.verification.repair.RepairTaskRunner.Repair;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Adds tasks for the chosen feedback to the plan, and runs them. The feedback's text goes only into
 * the agent's brief, because text in the plan is committed and could be read as a command to run.
 */
record FeedbackTaskRunner(
    TargetFeature scope, FeedbackOutcomeStore log, RunOptions options, WorkflowContext context) {

  private static final int LONGEST_FEEDBACK = 6000;

  /** The work for one task. {@code source} is that of an open task, or is made from the items. */
  private record Job(String source, String title, List<FeedbackItem> items, String advice) {
    boolean fixesCheck() {
      return items.stream().anyMatch(item -> item.kind() == FeedbackItem.Kind.CHECK);
    }
  }

  /**
   * Decides what the chosen items need, records the answers, and returns the tasks to run. An item
   * that has an open task keeps it.
   */
  List<Repair> prepare(List<FeedbackItem> chosen, String key) {
    var jobs = new ArrayList<Job>();
    Plan plan = scope.plan();
    chosen.stream()
        .filter(item -> item.outcome().state() == State.OPEN)
        .collect(groupingBy(item -> item.outcome().task(), LinkedHashMap::new, toList()))
        .forEach(
            (id, items) ->
                plan.task(id)
                    .flatMap(task -> task.get(TaskField.SOURCE))
                    .ifPresent(
                        source ->
                            jobs.add(
                                new Job(source, FeedbackTriage.plainTitle(items), items, ""))));
    int retried = jobs.size();
    List<FeedbackItem> fresh =
        chosen.stream().filter(item -> item.outcome().state() != State.OPEN).toList();
    FeedbackTriage triage = FeedbackTriage.of(fresh, scope, key, context);
    triage
        .answers()
        .forEach(
            answer ->
                log.record(fresh.get(answer.item() - 1), State.ANSWERED, answer.text().strip()));
    triage.noted().forEach(number -> log.record(fresh.get(number - 1), State.NOTED, ""));
    for (FeedbackTriage.Change change : triage.changes()) {
      List<FeedbackItem> items =
          change.items().stream().map(number -> fresh.get(number - 1)).toList();
      jobs.add(
          new Job(
              FeedbackOutcomeStore.sourceOf(items),
              change.title(),
              items,
              Strings.firstNonBlank(change.advice(), "")));
    }
    // A gate that fails here as it does in CI becomes the check of the task for CI. That task must
    // make all such gates pass, so there is only one.
    List<String> failingGates =
        jobs.stream().anyMatch(Job::fixesCheck)
            ? RepairTaskRunner.failingGates(context, scope, options)
            : List.of();
    List<Job> forChecks = jobs.stream().skip(retried).filter(Job::fixesCheck).toList();
    if (!failingGates.isEmpty() && forChecks.size() > 1) {
      List<FeedbackItem> items = forChecks.stream().flatMap(job -> job.items.stream()).toList();
      jobs.removeAll(forChecks);
      jobs.add(
          new Job(
              FeedbackOutcomeStore.sourceOf(items),
              "Make the failed checks pass",
              items,
              forChecks.stream().map(Job::advice).collect(joining("\n\n"))));
    }
    // An open task keeps its feedback, unless it was added in another clone.
    jobs.stream()
        .filter(job -> jobs.indexOf(job) >= retried || !Files.exists(supplementFile(job.source)))
        .forEach(this::saveSupplement);
    return jobs.stream()
        .sorted(Comparator.comparing(job -> !job.fixesCheck()))
        .map(job -> repairFor(job, job.fixesCheck() ? failingGates : List.of()))
        .toList();
  }

  /** Runs the tasks, and returns the run's notes. */
  List<String> run(List<Repair> repairs, String key) {
    try {
      var unused = RepairTaskRunner.addTasks(context, scope, key, repairs);
      CrashPoint.haltIfSelected("feedback.added");
      log.updateBoard();
      RepairTaskRunner.Result result =
          RepairTaskRunner.run(
              context,
              scope,
              key,
              repairs,
              repairs.stream().anyMatch(repair -> repair.fields().containsKey(TaskField.CHECK))
                  ? options.waiving()
                  : options,
              /* cluster= */ null);
      RepairTaskRunner.commitPlan(context, scope, options);
      return result.run().result().notes();
    } finally {
      log.updateBoard();
    }
  }

  /**
   * Cancels the open tasks that no chosen item needs any more, since they would keep the feature
   * from being finished.
   *
   * @param declined the keys that the user has just declined
   * @param isGone tells whether a key's thread has been resolved, or its check has run again on a
   *     later commit
   */
  void cancelUnneeded(Set<String> declined, Predicate<String> isGone) {
    boolean any = false;
    for (Task task : scope.plan().tasks()) {
      List<String> keys = FeedbackOutcomeStore.keysOf(task);
      if (!task.status().isClosed()
          && !keys.isEmpty()
          && keys.stream().allMatch(isGone.or(declined::contains))) {
        String reason =
            keys.stream().allMatch(isGone)
                ? FeedbackOutcomeStore.NO_LONGER_OPEN
                : "its feedback was declined";
        RepairTaskRunner.cancel(scope, task.get(TaskField.SOURCE).orElseThrow(), reason);
        context.listener().note(task.id() + " is cancelled, because " + reason + ".");
        any = true;
      }
    }
    if (any) {
      RepairTaskRunner.commitPlan(context, scope, options);
    }
  }

  /** Returns the feedback that the finished tasks were given. */
  String feedbackOfDoneTasks() {
    return scope.plan().tasksWithStatus(TaskStatus.DONE).stream()
        .filter(task -> !FeedbackOutcomeStore.keysOf(task).isEmpty())
        .map(
            task ->
                "Later, the user chose to act on this feedback, in the task "
                    + task.label()
                    + ":\n"
                    + FileOperations.read(supplementFile(task.get(TaskField.SOURCE).orElseThrow()))
                        .map(
                            text ->
                                Strings.tail(
                                    text.substring(Math.max(0, text.indexOf("<material>")))
                                        .replaceAll("</?material>\n?", ""),
                                    LONGEST_FEEDBACK))
                        .orElse(""))
        .collect(joining("\n"));
  }

  private Repair repairFor(Job job, List<String> checks) {
    List<FeedbackItem> items = job.items;
    List<String> files =
        items.stream()
            .map(FeedbackItem::path)
            .filter(path -> path.matches("[\\w./@+-]+"))
            .flatMap(path -> scope.project().fromGitIfInside(path).stream())
            .distinct()
            .toList();
    String description =
        "This task is for:\n\n"
            + items.stream()
                .map(
                    item ->
                        "> "
                            + MarkdownEscaper.escape(withoutCode(item.title()))
                            + (item.kind().getsReply() ? ", " + item.url() : ""))
                .collect(joining("\n>\n"));
    var fields = new EnumMap<>(Map.of(TaskField.FILES, files, TaskField.CHECK, checks));
    fields.values().removeIf(List::isEmpty);
    return new Repair(
        job.source,
        RepairTaskRunner.title(
            withoutCode(job.title), withoutCode(FeedbackTriage.plainTitle(items))),
        fields,
        description);
  }

  /** The readers of other tools' plans take a code span in a task's text for a check. */
  private String withoutCode(String text) {
    return !scope.hasPlan() || scope.file().isNative() ? text : text.replace("`", "");
  }

  private void saveSupplement(Job job) {
    FileOperations.write(
        supplementFile(job.source),
        new PromptRenderer(scope.project())
            .render(
                "feedback-task",
                Map.of(
                    "items",
                    job.items.stream().map(FeedbackItem::material).collect(joining("\n\n")),
                    "advice",
                    PromptRenderer.wrapAsMaterial(job.advice))));
  }

  private Path supplementFile(String source) {
    return new AttemptStore(scope.project().planRecordsFolder(scope.id()))
        .briefSupplementFile(source);
  }
}
