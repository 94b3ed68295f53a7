package dev.tenon.planning.revise;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.RecursionGuard;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanDraft;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskGraph;
import dev.tenon.planning.drafting.PlanningPromptContext;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.system.Durations;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Splits one open task into parts. The first part keeps the task's id, and tasks that depended on
 * it now depend on the final parts.
 */
public final class TaskSplitWorkflow extends Workflow<TaskSplitWorkflow.Input> {
  /** If {@code titles} are given, they become the parts in that order, and no model is asked. */
  @StoredAs("Input")
  public record Input(PlanRef plan, String id, List<String> titles, boolean dryRun) {}

  @StoredAs("Parts")
  record Parts(List<PlanDraft.Item> tasks) {}

  public TaskSplitWorkflow() {
    super("split", Input.class);
  }

  @Override
  public String subject(Input input) {
    return input.plan.subject() + "#" + input.id;
  }

  @Override
  public boolean isDryRun(Input input) {
    return input.dryRun();
  }

  @Override
  public Report run(Input input, WorkflowContext plain) {
    PlanFile file = plain.plan(input.plan);
    WorkflowContext context =
        plain.withDecisions("task split", DecisionScope.ofPlan(file, file.read()));
    RecursionGuard.rejectPlanEdits(file.project());
    var revision = new OpenTaskReviser(file);
    Task original = file.task(revision.before(), input.id);
    if (PlanWithRunStatus.of(file).isClosedOrRunning(original)) {
      throw new InputException(
          ErrorCode.NOT_OPEN,
          original.id()
              + " is "
              + (original.status().isClosed() ? original.status() : "being worked on")
              + ", so it cannot be split",
          "add a task that builds on it with `tenon task add`");
    }
    List<PlanDraft.Item> parts =
        input.titles.isEmpty()
            ? partsFromModel(original, revision, context)
            : partsFromTitles(original, input.titles);

    var ids = new LinkedHashMap<>(Map.of(original.id(), original.id()));
    String last = original.id();
    for (PlanDraft.Item part : parts.subList(1, parts.size())) {
      last = revision.add("", part.title(), last);
      ids.put(part.id(), last);
    }
    for (PlanDraft.Item part : parts) {
      String id = requireNonNull(ids.get(part.id()));
      List<String> needs = PlanDraftValidator.orEmpty(part.needs());
      revision.set(part, ids);
      // A part that needs no other part inherits the needs of the original task.
      revision.set(
          id,
          TaskField.NEEDS,
          Stream.concat(
                  needs.stream().anyMatch(ids::containsKey)
                      ? Stream.empty()
                      : original.needs().stream()
                          .filter(need -> revision.before().task(need).isPresent()),
                  needs.stream().map(need -> ids.getOrDefault(need, need)))
              .distinct()
              .toList());
      Stream.of(
              TaskField.CHECK,
              TaskField.REPRODUCE,
              TaskField.RUN,
              TaskField.COVERS,
              TaskField.ESTIMATE)
          .forEach(field -> revision.set(id, field, part.toTask().all(field)));
      Stream.of(
              TaskField.PRIORITY,
              TaskField.PHASE,
              TaskField.TYPE,
              TaskField.OWNER,
              TaskField.WORKER,
              TaskField.ROLE,
              TaskField.ROLLBACK)
          .filter(field -> !part.fields().containsKey(field))
          .forEach(field -> revision.set(id, field, original.all(field)));
    }
    List<String> ends =
        parts.stream()
            .map(PlanDraft.Item::id)
            .filter(
                id ->
                    parts.stream()
                        .noneMatch(part -> PlanDraftValidator.orEmpty(part.needs()).contains(id)))
            .map(id -> ids.getOrDefault(id, id))
            .toList();
    for (Task dependant : new TaskGraph(revision.before()).dependants(original)) {
      if (!dependant.status().isClosed()) {
        revision.set(
            dependant.id(),
            TaskField.NEEDS,
            dependant.needs().stream()
                .filter(need -> revision.before().task(need).isPresent())
                .flatMap(
                    need -> need.equalsIgnoreCase(original.id()) ? ends.stream() : Stream.of(need))
                .toList());
      }
    }
    revision.updateGeneratedTasks();
    if (!input.dryRun) {
      revision.save();
      AttemptStore.of(file, revision.before()).dismiss(original.id());
    }
    List<String> unchecked =
        parts.stream()
            .filter(part -> !part.toTask().hasCheckOrScenario())
            .map(part -> ids.getOrDefault(part.id(), part.id()))
            .toList();
    return PlanRevisionReport.of(
        revision,
        original.id()
            + " is now "
            + Strings.list(ids.values())
            + "."
            + (unchecked.isEmpty()
                ? ""
                : " These parts have no check: "
                    + Strings.list(unchecked)
                    + ". `tenon task edit "
                    + unchecked.get(0)
                    + " --check COMMAND` adds one."),
        !input.dryRun);
  }

  /**
   * Creates one part for each title. The last part gets the original task's checks, because they
   * can pass only when all parts are done.
   */
  private static List<PlanDraft.Item> partsFromTitles(Task original, List<String> titles) {
    if (titles.size() < 2) {
      throw new InputException(
          ErrorCode.USAGE,
          "one title is not enough to split " + original.id(),
          "give the titles of two parts or more, or none to have a model propose them");
    }
    var parts = new ArrayList<PlanDraft.Item>();
    for (String title : titles) {
      boolean last = parts.size() == titles.size() - 1;
      parts.add(
          new PlanDraft.Item(
              parts.isEmpty() ? original.id() : "part " + parts.size(),
              title,
              ("This is one part of: " + original.title() + "\n\n" + original.description())
                  .strip(),
              parts.isEmpty() ? List.of() : List.of(parts.get(parts.size() - 1).id()),
              original.files(),
              null,
              null,
              original.get(TaskField.PATTERN).orElse(null),
              original.all(TaskField.COVERS),
              last ? original.get(TaskField.REPRODUCE).orElse(null) : null,
              last ? original.all(TaskField.CHECK) : List.of(),
              last ? original.runCommand().orElse(null) : null,
              null,
              null,
              null,
              null,
              null,
              original
                  .estimate()
                  .map(
                      time ->
                          Durations.format(
                              time.dividedBy(titles.size())
                                  .plusMillis(999)
                                  .truncatedTo(ChronoUnit.SECONDS)))
                  .orElse(null),
              null,
              null));
    }
    return parts;
  }

  private static List<PlanDraft.Item> partsFromModel(
      Task original, OpenTaskReviser revision, WorkflowContext context) {
    if (!context.responders().canThink("planner")) {
      throw AgentFactory.noAgentError(
          "splitting a task needs a model, or the titles of its parts after its id");
    }
    Plan plan = revision.before();
    String prompt =
        new PromptRenderer(context.project())
            .render(
                "split",
                Map.of(
                    "situation",
                    PlanningPromptContext.captureOnce(context, "plan", "", List.of()).first(),
                    "goal",
                    PromptRenderer.wrapAsMaterial(
                        plan.header().title() + "\n\n" + plan.header().goal()),
                    "earlier",
                    PromptRenderer.wrapAsMaterial(
                        new TaskGraph(plan)
                            .transitiveNeeds(original).stream()
                                .limit(50)
                                .map(task -> OpenTaskReviser.describe(task, false))
                                .collect(joining("\n"))),
                    "task",
                    PromptRenderer.wrapAsMaterial(
                        OpenTaskReviser.describe(original, true)
                            + PlanWithRunStatus.of(revision.file())
                                .reason(original)
                                .map(why -> "\n\nIt did not land: " + why)
                                .orElse("")),
                    "id",
                    original.id(),
                    "next",
                    revision.freeId(),
                    "rules",
                    revision.validator().rulesPrompt()));
    return context
        .flow()
        .think(
            "parts",
            "planner",
            prompt,
            Parts.class,
            reply -> problems(reply.tasks, original, revision))
        .tasks;
  }

  private static List<String> problems(
      List<PlanDraft.Item> parts, Task original, OpenTaskReviser revision) {
    Plan before = revision.before();
    if (parts.size() < 2
        || !parts.get(0).id().equals(original.id())
        || parts.stream().skip(1).anyMatch(part -> before.task(part.id()).isPresent())) {
      return List.of(
          "give two parts or more: first "
              + original.id()
              + ", then others with new ids from "
              + revision.freeId());
    }
    Set<String> own = parts.stream().map(PlanDraft.Item::id).collect(Collectors.toSet());
    Plan drafted = revision.preview(parts, List.of());
    Plan after =
        new Plan(
            before.header(),
            drafted.tasks().stream()
                .map(
                    task ->
                        !own.contains(task.id())
                            ? task
                            : task.with(
                                    TaskField.NEEDS,
                                    Stream.concat(
                                            task.needs().stream(),
                                            original
                                                .all(TaskField.NEEDS, Task.Basis.STATED)
                                                .stream())
                                        .distinct()
                                        .toList())
                                .with(
                                    TaskField.CHECK,
                                    task.id().equals(original.id())
                                        ? PlanDraftValidator.orEmpty(parts.get(0).checks())
                                        : task.all(TaskField.CHECK)))
                .toList(),
            List.of());
    var problems = new ArrayList<>(revision.validator().taskProblems(after, parts));
    Set<String> later =
        new TaskGraph(before)
            .transitiveDependants(List.of(original.id()), any -> true).stream()
                .map(Task::id)
                .collect(Collectors.toSet());
    parts.forEach(
        part ->
            PlanDraftValidator.orEmpty(part.needs()).stream()
                .filter(later::contains)
                .forEach(
                    need ->
                        problems.add(
                            part.id()
                                + " cannot need "
                                + need
                                + ", which comes after all the parts")));
    original.checks().stream()
        .filter(check -> parts.stream().noneMatch(part -> part.toTask().checks().contains(check)))
        .forEach(check -> problems.add("one part must keep the check " + Strings.codeSpan(check)));
    original.all(TaskField.COVERS).stream()
        .filter(
            id ->
                parts.stream().noneMatch(part -> part.toTask().all(TaskField.COVERS).contains(id)))
        .forEach(id -> problems.add("no part covers " + id));
    return problems;
  }
}
