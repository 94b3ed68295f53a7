package dev.tenon.planning.plan;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.feature.CodeLocation;
import dev.tenon.model.PathSet;
import dev.tenon.model.PhaseReviewTaskAdder;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanDraft;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.PlanningDepth;
import dev.tenon.model.Requirement;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TaskStatus;
import dev.tenon.model.TestFileRecognizer;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.planning.drafting.ProjectCommandsPromptValues;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Validates the tasks that a model drafts. Each problem is worded so that the model can correct it.
 *
 * @param lenient whether purely informative fields, such as estimates, may be left out
 */
public record PlanDraftValidator(
    Project project, PlanningDepth depth, TestTimingPreference tests, boolean lenient) {
  static final int MAX_PROBLEMS = 30;

  // The limit is generous. It only rejects a plan that does not divide the work at all.
  private static final int MAX_LINES = 2000;
  private static final int WIRING_LINES = 40;
  private static final Pattern WIRING =
      Pattern.compile("(?i)(?:wire|hook|plug|glue|connect|register|export)\\b.*");
  private static final Set<ErrorCode> WARNINGS_TO_CORRECT =
      Set.of(
          ErrorCode.PLACEHOLDER,
          ErrorCode.NO_CHECK,
          ErrorCode.WEAK_CHECK,
          ErrorCode.NEEDS_CANCELLED);
  private static final Pattern PATH =
      Pattern.compile(
          "(?<![\\w./@:~-])\\w[\\w.-]*+(?:/[\\w.-]+)*/[\\w.-]*\\w\\.[a-z]{1,5}\\b(?!/)");

  public PlanDraftValidator(Project project, PlanningDepth depth, TestTimingPreference tests) {
    this(project, depth, tests, false);
  }

  boolean wantsEveryField() {
    return depth != PlanningDepth.FAST && !lenient;
  }

  /** Validates the new or changed tasks ({@code items}) within the whole resulting {@code plan}. */
  public List<String> taskProblems(Plan plan, List<PlanDraft.Item> items) {
    var problems = new ArrayList<String>();
    Set<String> ids = items.stream().map(PlanDraft.Item::id).collect(Collectors.toSet());
    for (PlanProblem problem : PlanValidator.validate(plan)) {
      boolean ownCommand =
          problem.code() == ErrorCode.NO_CHECK
              && plan.task(problem.ids().get(0)).flatMap(Task::runCommand).isPresent();
      boolean concernsDraft =
          problem.code() == ErrorCode.NEEDS_CANCELLED
              || problem.ids().stream().anyMatch(ids::contains);
      if (problem.code() == ErrorCode.DUPLICATE_ID && concernsDraft) {
        problems.add(problem.ids().get(0) + " is the id of two tasks: " + problem.remedy());
      } else if (problem.isError()
          || (WARNINGS_TO_CORRECT.contains(problem.code()) && concernsDraft && !ownCommand)) {
        problems.add(problem.message() + ": " + problem.remedy());
      }
    }
    var graph = new TaskGraph(plan);
    for (PlanDraft.Item item : items) {
      Task task = plan.task(item.id()).orElseThrow();
      checkFiles(item, task, graph.transitiveNeeds(task), items, problems);
      checkSize(item, task, problems);
      if (depth == PlanningDepth.HARD) {
        checkHard(task, plan, graph, problems);
      }
    }
    return problems;
  }

  private void checkFiles(
      PlanDraft.Item item,
      Task task,
      List<Task> before,
      List<PlanDraft.Item> items,
      List<String> problems) {
    var earlier =
        new PathSet(
            before.stream()
                .filter(other -> !other.status().isClosed())
                .flatMap(other -> other.files().stream())
                .toList());
    List<CodeLocation> readings =
        orEmpty(item.context()).stream()
            .map(reading -> CodeLocation.of(project, reading.file()))
            .toList();
    for (String path :
        Stream.of(
                orEmpty(item.files()).stream(),
                readings.stream().map(CodeLocation::path),
                PATH.matcher(requireNonNullElse(item.pattern(), ""))
                    .results()
                    .map(MatchResult::group))
            .flatMap(paths -> paths)
            .distinct()
            .toList()) {
      if (PathSet.staysInside(path)
          && !CodeLocation.exists(project, path)
          && !earlier.overlaps(new PathSet(List.of(path)))
          && !orEmpty(item.creates()).contains(path)) {
        problems.add(
            task.id()
                + " names "
                + path
                + ", which does not exist: "
                + creator(path, items)
                    .map(other -> "add " + other.id() + ", which creates it, to its `needs`")
                    .orElse("correct the path, or list it under `creates`"));
      }
    }
    readings.stream()
        .filter(
            place ->
                place.from() > 0
                    && CodeLocation.exists(project, place.path())
                    && !place.linesExist(project))
        .forEach(
            place ->
                problems.add(
                    task.id()
                        + " names "
                        + place
                        + ", but that file has "
                        + Strings.count(place.lines(project).size(), "line")));
    for (String path : orEmpty(item.creates())) {
      if (!new CodeLocation(path, 0, 0).lines(project).isEmpty()) {
        problems.add(
            task.id()
                + " would create "
                + path
                + ", which exists: read it, and list it under `files`");
      }
      creator(path, items)
          .filter(other -> !other.id().equals(item.id()))
          .ifPresent(
              other ->
                  problems.add(
                      task.id()
                          + " and "
                          + other.id()
                          + " both create "
                          + path
                          + ": let one need the other, and list it under `files`"));
      if (tests == TestTimingPreference.NONE && TestFileRecognizer.isTest(path)) {
        problems.add(
            task.id()
                + " creates the test "
                + path
                + ", but the user wants no new tests: check it with another command");
      }
    }
  }

  private static Optional<PlanDraft.Item> creator(String path, List<PlanDraft.Item> items) {
    return items.stream().filter(other -> orEmpty(other.creates()).contains(path)).findFirst();
  }

  private void checkSize(PlanDraft.Item item, Task task, List<String> problems) {
    if (task.runCommand().isPresent() || task.isManual()) {
      return;
    }
    int lines = requireNonNullElse(item.lines(), 0);
    if (lines > MAX_LINES) {
      problems.add(
          task.id()
              + " is too large for one agent ("
              + lines
              + " lines): split it into parts that each work and can be checked");
    }
    if (wantsEveryField()
        && (item.lines() == null || task.estimate().isEmpty() || task.files().isEmpty())) {
      problems.add(task.id() + " must give its files, `lines` and `estimate`");
    }
  }

  /** Finds the small tasks that add no code of their own and only connect what others have made. */
  static List<String> wiringProblems(List<PlanDraft.Item> items) {
    return items.stream()
        .filter(
            item ->
                !orEmpty(item.needs()).isEmpty()
                    && WIRING.matcher(item.title().strip()).matches()
                    && requireNonNullElse(item.lines(), 0) <= WIRING_LINES
                    && requireNonNullElse(item.risk(), 1) < PlanDraft.HIGH_RISK
                    && orEmpty(item.creates()).stream().allMatch(TestFileRecognizer::isTest)
                    && item.run() == null
                    && !item.toTask().isManual())
        .map(
            item ->
                item.id()
                    + " only wires up "
                    + Strings.list(orEmpty(item.needs()))
                    + ": let each task connect what it adds, or make them one task")
        .toList();
  }

  private static void checkHard(Task task, Plan plan, TaskGraph graph, List<String> problems) {
    if (task.get(TaskField.ROLLBACK).isEmpty() || task.get(TaskField.PHASE).isEmpty()) {
      problems.add(task.id() + " must give its `rollback` and `phase`");
    }
    List<String> phases = PhaseReviewTaskAdder.phases(plan.tasks());
    ToIntFunction<Task> phase = each -> phases.indexOf(each.get(TaskField.PHASE).orElse(""));
    graph.needs(task).stream()
        .filter(
            need ->
                phase.applyAsInt(task) >= 0
                    && !need.status().isClosed()
                    && phase.applyAsInt(need) > phase.applyAsInt(task))
        .forEach(
            need ->
                problems.add(
                    task.id()
                        + " needs "
                        + need.id()
                        + ", which is in a later phase: move one of them"));
  }

  public static List<String> requirementProblems(List<Requirement> requirements) {
    var problems =
        new ArrayList<>(
            requirements.isEmpty() ? List.of("there are no requirements") : List.<String>of());
    var seen = new HashSet<String>();
    for (Requirement requirement : requirements) {
      if (!requirement.id().matches("[\\w.-]*\\d\\w*") || !seen.add(requirement.id())) {
        problems.add(
            "\""
                + requirement.id()
                + "\" cannot be a requirement's id: use each of R1, R2 and so on once");
      }
      PlanValidator.firstPlaceholder(requirement.text())
          .ifPresent(
              found ->
                  problems.add(
                      requirement.id()
                          + " contains the placeholder "
                          + found
                          + ": say what you think is meant, and mark it as inferred"));
    }
    return problems;
  }

  /**
   * Checks that every requirement is covered by a task or is validly excused. If {@code userSpoke}
   * is set, the user may have dropped a requirement, so an excuse does not need to cite code.
   */
  public List<String> coverageProblems(
      List<Task> tasks,
      List<Requirement> requirements,
      List<PlanDraft.UncoveredRequirement> excuses,
      boolean userSpoke) {
    var problems = new ArrayList<String>();
    Set<String> ids =
        requirements.stream()
            .map(Requirement::id)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    var open = new LinkedHashSet<>(ids);
    for (Task task : tasks) {
      if (task.status() != TaskStatus.CANCELLED) {
        task.all(TaskField.COVERS).forEach(open::remove);
      }
      task.all(TaskField.COVERS).stream()
          .filter(id -> !ids.isEmpty() && !ids.contains(id) && !task.status().isClosed())
          .forEach(
              id ->
                  problems.add(
                      task.id() + " covers " + id + ", which is not among the requirements"));
    }
    for (PlanDraft.UncoveredRequirement excuse : excuses) {
      open.remove(excuse.id());
      if (excuse.metAt() == null
          ? !userSpoke
          : !CodeLocation.of(project, excuse.metAt()).linesExist(project)) {
        problems.add(
            excuse.id() + " needs a task, unless `metAt` is the path:line of code that meets it");
      }
    }
    if (!open.isEmpty()) {
      problems.add("no task covers " + String.join(", ", open));
    }
    return problems;
  }

  public static <T> List<T> orEmpty(@Nullable List<T> list) {
    return requireNonNullElse(list, List.of());
  }

  /** Renders the part of the prompt that explains these rules to the model. */
  public String rulesPrompt() {
    var commands = ProjectCommandsPromptValues.of(project.config());
    return new PromptRenderer(project)
        .render(
            "tasks",
            Map.of(
                "fast",
                depth == PlanningDepth.FAST,
                "hard",
                depth == PlanningDepth.HARD,
                "noTests",
                tests == TestTimingPreference.NONE,
                "gates",
                commands.gates(),
                "setup",
                commands.setup()))
        .strip();
  }
}
