package dev.tenon.planning.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.feature.documents.ConstraintCoverageValidator;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.model.CheckCommandAnalyzer;
import dev.tenon.model.PhaseReviewTaskAdder;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanDraft;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.PlanningDepth;
import dev.tenon.model.Requirement;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.WorkPreferences;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Asks a model to draft the plan and to correct any problems. It then sorts the tasks and adds the
 * generated reviews and checkpoints.
 */
final class PlanDrafter {
  private static final int ONE_TASKS_LINES = 20;

  private final PlanRequest request;
  private final PlanningDecisions decisions;
  private final WorkPreferences preferences;
  private final WorkflowContext context;
  private final PlanDraftValidator validator;
  private final PlanConstraintLinker constraints;

  PlanDrafter(
      PlanRequest request,
      PlanningDecisions ground,
      WorkPreferences preferences,
      WorkflowContext context) {
    this.request = request;
    this.decisions = ground;
    this.context = context;
    this.preferences = preferences;
    this.constraints =
        new PlanConstraintLinker(context.decisions(), ground.requirements(), ground.leftOut());
    this.validator =
        new PlanDraftValidator(
            context.project(),
            ground.depth(),
            requireNonNull(preferences.tests()),
            ground.direct());
  }

  private PlanDraft requestDraft(DocumentApprovalPrompt.ChangeRequest changeRequest) {
    constraints.forgetLastDraft();
    context.decisions().addUserText("", changeRequest.words());
    ConstraintCoverageValidator reminder = PlanConstraintLinker.reminder(context.decisions());
    Map<String, Object> values = decisions.promptValues();
    values.putAll(changeRequest.promptValues());
    values.putAll(
        Map.of(
            "rules",
            validator.rulesPrompt(),
            "fix",
            request.options().fix(),
            "docs",
            Boolean.TRUE.equals(preferences.docs())));
    return context
        .flow()
        .think(
            DocumentApprovalPrompt.key("draft", changeRequest.round()),
            "planner",
            new PromptRenderer(context.project()).render("plan", values),
            PlanDraft.class,
            reply -> problems(reply, !changeRequest.words().isEmpty(), reminder));
  }

  /** Returns the text of the plan file. */
  String write(DocumentApprovalPrompt.ChangeRequest changeRequest, PlanLocationAndHeader naming) {
    PlanDraft draft =
        changeRequest.round() == 1 && decisions.draft() != null
            ? decisions.draft()
            : requestDraft(changeRequest);
    PlanConstraintLinker.Linked linked =
        constraints.link(draft, plan(draft).tasks(), request.spec().isPresent());
    var drafted = new Plan(plan(draft).header(), linked.tasks(), List.of());
    List<String> phases = PhaseReviewTaskAdder.phases(drafted.tasks());
    List<Task> sorted =
        new TaskGraph(drafted)
            .sortTopologically(
                Comparator.comparingInt(
                    task -> task.get(TaskField.PHASE).map(phases::indexOf).orElse(0)));
    return new NativePlanFormat()
        .write(
            new Plan(
                naming.header(draft, preferences, decisions.depth()),
                ReviewAndCheckpointAdder.addTo(sorted, decisions.depth(), List.of()),
                List.of()),
            PlanProseSectionBuilder.sections(
                decisions,
                linked.requirements(),
                draft.reasoning(),
                draft.rollout(),
                PlanDraftValidator.orEmpty(draft.uncovered())));
  }

  private Plan plan(PlanDraft draft) {
    List<Task> tasks =
        draft.tasks().stream()
            .map(PlanDraft.Item::toTask)
            .map(constraints::withoutConstraints)
            .toList();
    // A single task must cover every requirement, so fill that in instead of
    // asking the model again.
    if (decisions.direct() && tasks.size() == 1 && draft.tasks().get(0).covers() == null) {
      List<String> excused =
          PlanDraftValidator.orEmpty(draft.uncovered()).stream()
              .map(PlanDraft.UncoveredRequirement::id)
              .toList();
      List<String> ids =
          decisions.requirements().stream()
              .map(Requirement::id)
              .filter(id -> !excused.contains(id))
              .toList();
      tasks = List.of(tasks.get(0).with(TaskField.COVERS, ids));
    }
    return Plan.ofTasks(tasks);
  }

  /**
   * Validates a draft. {@code userAskedForChanges} relaxes some rules, because the user's changes
   * take precedence.
   */
  List<String> problems(
      PlanDraft draft, boolean userAskedForChanges, ConstraintCoverageValidator reminder) {
    var problems = new ArrayList<String>();
    if (draft.title().isBlank() || draft.tasks().isEmpty()) {
      problems.add("the plan must have a title and tasks");
    }
    draft.tasks().stream()
        .filter(item -> !NativePlanFormat.isId(item.id()))
        .forEach(
            item -> problems.add("\"" + item.id() + "\" cannot be an id: use T1, T2 and so on"));
    Plan plan = plan(draft);
    problems.addAll(validator.taskProblems(plan, draft.tasks()));
    problems.addAll(
        validator.coverageProblems(
            plan.tasks(),
            decisions.requirements(),
            PlanDraftValidator.orEmpty(draft.uncovered()),
            userAskedForChanges || decisions.chosenApproach().userAnswered()));
    if (!userAskedForChanges
        && draft.tasks().size() > 1
        && draft.tasks().stream()
                .mapToInt(
                    item ->
                        item.run() != null || item.toTask().isManual()
                            ? Short.MAX_VALUE
                            : requireNonNullElse(item.lines(), (int) Short.MAX_VALUE))
                .asLongStream()
                .sum()
            <= ONE_TASKS_LINES) {
      problems.add("the whole change is only a few lines: make it one task");
    }
    if (!userAskedForChanges && decisions.direct()) {
      problems.addAll(PlanDraftValidator.wiringProblems(draft.tasks()));
    }
    problems.addAll(constraints.problems(draft, reminder));
    checkProse(draft, plan, problems);
    if (request.options().fix() && !draft.tasks().isEmpty()) {
      checkReproduction(plan.tasks().get(0), draft, problems);
    }
    return problems.stream().distinct().limit(PlanDraftValidator.MAX_PROBLEMS).toList();
  }

  private void checkProse(PlanDraft draft, Plan plan, List<String> problems) {
    PlanDraft.Reasoning reasoning = requireNonNullElse(draft.reasoning(), PlanDraft.Reasoning.NONE);
    List<String> empty =
        Stream.of(
                Map.entry("goal", requireNonNullElse(draft.goal(), "").isBlank()),
                Map.entry("reasoning.approach", reasoning.approach().isBlank()),
                Map.entry("reasoning.notBuilding", reasoning.notBuilding().isEmpty()),
                Map.entry("reasoning.risks", reasoning.risks().isEmpty()),
                Map.entry("reasoning.assumptions", reasoning.assumptions().isEmpty()))
            .filter(Map.Entry::getValue)
            .map(Map.Entry::getKey)
            .toList();
    if (validator.wantsEveryField() && !empty.isEmpty()) {
      problems.add("these must not be empty: " + Strings.list(empty));
    }
    PlanDraft.Rollout rollout = draft.rollout();
    if (decisions.depth() == PlanningDepth.HARD
        && (rollout == null
            || Stream.of(
                    rollout.blastRadius(),
                    rollout.migration(),
                    rollout.rollout(),
                    rollout.rollback())
                .anyMatch(String::isBlank))) {
      problems.add("a hard plan must give all of `rollout`");
    }
    if (rollout != null
        && !rollout.pointOfNoReturn().matches("(?is)none\\b.*")
        && plan.task(rollout.pointOfNoReturn().strip().split("\\W", -1)[0]).isEmpty()) {
      problems.add("`pointOfNoReturn` must start with a task's id, or with none");
    }
    Stream.of(
            draft.title(),
            requireNonNullElse(draft.goal(), ""),
            String.valueOf(reasoning),
            String.valueOf(rollout))
        .flatMap(text -> PlanValidator.firstPlaceholder(text).stream())
        .forEach(
            found ->
                problems.add("the plan contains the placeholder " + found + ": say what is meant"));
  }

  /**
   * Checks the {@code reproduce} command of a bug fix. It must not use a file that the plan
   * creates, because failing on a missing file would not demonstrate the bug.
   */
  private static void checkReproduction(Task first, PlanDraft draft, List<String> problems) {
    Optional<String> command = first.get(TaskField.REPRODUCE);
    if (command.isEmpty() || !first.needs().isEmpty()) {
      problems.add(
          "the first task must be the fix, need no other, and give the command that shows the bug as `reproduce`");
    }
    draft.tasks().stream()
        .flatMap(item -> PlanDraftValidator.orEmpty(item.creates()).stream())
        .filter(path -> CheckCommandAnalyzer.mentions(command.orElse(""), path))
        .forEach(
            path ->
                problems.add(
                    "`reproduce` must run on the current code, which has no "
                        + path
                        + ": call the faulty code directly"));
  }
}
