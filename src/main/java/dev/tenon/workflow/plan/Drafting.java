package dev.tenon.workflow.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.format.own.NativeFormat;
import dev.tenon.os.Words;
import dev.tenon.plan.CheckCommand;
import dev.tenon.plan.Depth;
import dev.tenon.plan.Draft;
import dev.tenon.plan.Field;
import dev.tenon.plan.Graph;
import dev.tenon.plan.PhaseReviews;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Preferences;
import dev.tenon.plan.Requirement;
import dev.tenon.plan.Task;
import dev.tenon.plan.Tests;
import dev.tenon.plan.Validation;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.drafting.Signoff;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Has a model draft the plan, sends back what is wrong, and finishes what can be computed. */
final class Drafting {
  private static final int ONE_TASKS_LINES = 20;

  private final PlanRequest request;
  private final Groundwork ground;
  private final Preferences preferences;
  private final Workbench bench;
  private final DraftRules rules;

  Drafting(PlanRequest request, Groundwork ground, Preferences preferences, Workbench bench) {
    this.request = request;
    this.ground = ground;
    this.bench = bench;
    this.preferences = preferences;
    this.rules =
        new DraftRules(
            bench.project(), ground.depth(), requireNonNull(preferences.tests()), ground.direct());
  }

  private Draft ask(Signoff.Wish wish) {
    Map<String, Object> values = ground.values();
    values.putAll(wish.values());
    values.putAll(
        Map.of(
            "rules",
            rules.prompt(),
            "fix",
            request.options().fix(),
            "docs",
            Boolean.TRUE.equals(preferences.docs())));
    return bench
        .flow()
        .think(
            Signoff.key("draft", wish.round()),
            "planner",
            new Prompts(bench.project()).render("plan", values),
            Draft.class,
            reply -> problems(reply, !wish.words().isEmpty()));
  }

  /** The text of the plan. */
  String write(Signoff.Wish wish, Naming naming) {
    Draft draft = wish.round() == 1 && ground.draft() != null ? ground.draft() : ask(wish);
    Plan drafted = plan(draft);
    List<String> phases = PhaseReviews.phases(drafted.tasks());
    List<Task> sorted =
        new Graph(drafted)
            .sorted(
                Comparator.comparingInt(
                    task -> task.get(Field.PHASE).map(phases::indexOf).orElse(0)));
    return new NativeFormat()
        .write(
            new Plan(
                naming.header(draft, preferences, ground.depth()),
                Milestones.added(sorted, ground.depth(), List.of()),
                List.of()),
            PlanProse.sections(
                ground, draft.reasoning(), draft.rollout(), DraftRules.orNone(draft.uncovered())));
  }

  private Plan plan(Draft draft) {
    List<Task> tasks = draft.tasks().stream().map(Draft.Item::task).toList();
    // It is not worth a correction to have the model say that the only task covers everything.
    if (ground.direct() && tasks.size() == 1 && draft.tasks().get(0).covers() == null) {
      List<String> excused =
          DraftRules.orNone(draft.uncovered()).stream().map(Draft.Excuse::id).toList();
      List<String> ids =
          ground.requirements().stream()
              .map(Requirement::id)
              .filter(id -> !excused.contains(id))
              .toList();
      tasks = List.of(tasks.get(0).with(Field.COVERS, ids));
    }
    return new Plan(new Plan.Header(null, draft.title(), "", Tests.FIRST, null), tasks, List.of());
  }

  /** With {@code wished}, the user has asked for changes, which may depart from the usual rules. */
  List<String> problems(Draft draft, boolean wished) {
    var problems = new ArrayList<String>();
    if (draft.title().isBlank() || draft.tasks().isEmpty()) {
      problems.add("the plan must have a title and tasks");
    }
    draft.tasks().stream()
        .filter(item -> !NativeFormat.isId(item.id()))
        .forEach(
            item -> problems.add("\"" + item.id() + "\" cannot be an id: use T1, T2 and so on"));
    Plan plan = plan(draft);
    problems.addAll(rules.ofTasks(plan, draft.tasks()));
    problems.addAll(
        rules.ofCoverage(
            plan.tasks(),
            ground.requirements(),
            DraftRules.orNone(draft.uncovered()),
            wished || ground.direction().spoke()));
    if (!wished
        && draft.tasks().size() > 1
        && draft.tasks().stream()
                .mapToInt(
                    item ->
                        item.run() != null || item.task().isManual()
                            ? Short.MAX_VALUE
                            : requireNonNullElse(item.lines(), (int) Short.MAX_VALUE))
                .asLongStream()
                .sum()
            <= ONE_TASKS_LINES) {
      problems.add("this is a few lines in all: make it one task");
    }
    if (!wished && ground.direct()) {
      problems.addAll(DraftRules.ofWiring(draft.tasks()));
    }
    checkProse(draft, plan, problems);
    if (request.options().fix() && !draft.tasks().isEmpty()) {
      checkReproduction(plan.tasks().get(0), draft, problems);
    }
    return problems.stream().distinct().limit(DraftRules.MOST_PROBLEMS).toList();
  }

  private void checkProse(Draft draft, Plan plan, List<String> problems) {
    Draft.Reasoning reasoning =
        requireNonNullElse(
            draft.reasoning(), new Draft.Reasoning("", List.of(), List.of(), List.of()));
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
    if (rules.wantsEveryField() && !empty.isEmpty()) {
      problems.add("these must not be empty: " + Words.list(empty));
    }
    Draft.Rollout rollout = draft.rollout();
    if (ground.depth() == Depth.HARD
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
        .flatMap(text -> Validation.placeholder(text).stream())
        .forEach(
            found ->
                problems.add("the plan holds the placeholder " + found + ": say what is meant"));
  }

  /** A command that fails only because its file is missing would show nothing about the bug. */
  private static void checkReproduction(Task first, Draft draft, List<String> problems) {
    Optional<String> command = first.get(Field.REPRODUCE);
    if (command.isEmpty() || !first.needs().isEmpty()) {
      problems.add(
          "the first task must be the fix, need no other, and give the command that shows the bug as `reproduce`");
    }
    draft.tasks().stream()
        .flatMap(item -> DraftRules.orNone(item.creates()).stream())
        .filter(path -> CheckCommand.mentions(command.orElse(""), path))
        .forEach(
            path ->
                problems.add(
                    "`reproduce` must run on today's code, which has no "
                        + path
                        + ": call the faulty code directly"));
  }
}
