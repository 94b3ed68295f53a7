package dev.tenon.planning.plan;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.format.nativeplan.PlanSections;
import dev.tenon.model.PathSet;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Requirement;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskGraph;
import dev.tenon.planning.status.TaskTreeLayout;
import dev.tenon.run.schedule.ScheduleSimulator;
import dev.tenon.run.schedule.TaskScheduler;
import dev.tenon.system.Durations;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.text.LineWrapper;
import dev.tenon.workflow.QuestionTextBuilder;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Summarizes a plan for the user: its task graph, the tasks that cannot run in parallel, and its
 * expected duration.
 */
public record PlanSummary(Plan plan, int jobs) {
  private static final int MOST_COMPARED = 300;
  private static final int MOST_SHOWN = 8;

  /** Two independent tasks that cannot run in parallel because they share files. */
  private record FileConflict(Task one, Task other, List<String> files) {}

  private List<FileConflict> fileConflicts() {
    var graph = new TaskGraph(plan);
    List<Task> open =
        plan.tasks().stream().filter(TaskScheduler::isOpen).limit(MOST_COMPARED).toList();
    var clashes = new ArrayList<FileConflict>();
    for (int i = 0; i < open.size(); i++) {
      Task one = open.get(i);
      var ordered = new HashSet<>(graph.transitiveNeeds(one));
      ordered.addAll(graph.transitiveDependants(List.of(one.id()), any -> true));
      for (Task other : open.subList(i + 1, open.size())) {
        var theirs = new PathSet(other.files());
        List<String> shared =
            one.files().stream()
                .filter(path -> theirs.overlaps(new PathSet(List.of(path))))
                .toList();
        if (!shared.isEmpty() && !ordered.contains(other)) {
          clashes.add(new FileConflict(one, other, shared));
        }
      }
    }
    return clashes;
  }

  /** Returns the expected time for the agents' work. Manual tasks count as taking no time. */
  private Duration expectedDuration(int parallelTasks) {
    Plan timed =
        new Plan(
            plan.header(),
            plan.tasks().stream()
                .map(
                    task ->
                        task.isManual()
                            ? task.with(TaskField.TYPE, List.of())
                                .with(TaskField.ESTIMATE, List.of("1ms"))
                            : task)
                .toList(),
            List.of());
    return ScheduleSimulator.simulate(timed, any -> true, parallelTasks).stream()
        .map(ScheduleSimulator.ScheduledTask::ends)
        .max(Comparator.naturalOrder())
        .orElse(Duration.ZERO)
        .truncatedTo(ChronoUnit.SECONDS);
  }

  public Json json() {
    return new Json()
        .put("critical", new TaskGraph(plan).criticalPath().stream().map(Task::id).toList())
        .put(
            "sharedFiles",
            fileConflicts().stream()
                .map(
                    clash ->
                        new Json()
                            .put("tasks", List.of(clash.one.id(), clash.other.id()))
                            .put("files", clash.files))
                .toList())
        .put("jobs", jobs)
        .put("expectedMillis", expectedDuration(jobs).toMillis());
  }

  /** Returns sentences that say which tasks share files and how long a run will take. */
  public List<String> scheduleNotes() {
    var notes = new ArrayList<String>();
    var sharing = new LinkedHashMap<List<String>, Set<Task>>();
    fileConflicts()
        .forEach(
            clash ->
                sharing
                    .computeIfAbsent(clash.files, files -> new LinkedHashSet<>())
                    .addAll(List.of(clash.one, clash.other)));
    sharing.entrySet().stream()
        .limit(MOST_SHOWN)
        .forEach(
            shared -> {
              List<String> ids =
                  plan.tasks().stream().filter(shared.getValue()::contains).map(Task::id).toList();
              notes.add(
                  Strings.list(ids.subList(0, ids.size() - 1))
                      + " and "
                      + ids.get(ids.size() - 1)
                      + " share "
                      + Strings.list(shared.getKey())
                      + ", so they never run together.");
            });
    if (sharing.size() > MOST_SHOWN) {
      notes.add(
          "The same applies to "
              + Strings.count(sharing.size() - MOST_SHOWN, "more group")
              + " of tasks.");
    }
    Duration alone = expectedDuration(1);
    notes.add(
        "Expected time: "
            + Durations.format(expectedDuration(jobs))
            + " with --jobs "
            + jobs
            + (alone.equals(expectedDuration(jobs))
                ? ""
                : ", and " + Durations.format(alone) + " with one task at a time")
            + (plan.tasks().stream().anyMatch(task -> task.estimate().isEmpty() && !task.isManual())
                ? ". A task with no estimate counts as 10m."
                : "."));
    return notes;
  }

  /** Returns what the user is shown before approving a plan: its main sections and its tasks. */
  static String approvalText(String text, int jobs) {
    Plan plan = new NativePlanTextEditor(text, "").plan();
    var sections = new PlanSections(text);
    var question = new QuestionTextBuilder();
    question.line(plan.header().title()).line().line(plan.header().goal()).line();
    BiConsumer<String, String> show =
        (name, body) -> {
          if (!body.isBlank()) {
            question.line(name + ":").line(body).line();
          }
        };
    show.accept(PlanSections.APPROACH, sections.lead(PlanSections.APPROACH));
    show.accept("Weaknesses found", sections.attacks(PlanSections.APPROACH, "bends", "breaks"));
    Stream.of(
            PlanSections.NOT_BUILDING,
            PlanSections.RISKS,
            PlanSections.BLAST_RADIUS,
            PlanSections.ROLLOUT)
        .forEach(name -> show.accept(name, sections.get(name)));
    show.accept(
        PlanSections.REQUIREMENTS,
        sections
            .get(PlanSections.REQUIREMENTS)
            .lines()
            .filter(line -> !isGuess(line))
            .map(line -> line.replace(Requirement.INFERRED, ""))
            .collect(joining("\n")));
    show.accept(
        "Guesses",
        text.lines()
            .filter(PlanSummary::isGuess)
            .map(line -> line.replace(Requirement.INFERRED, ""))
            .collect(joining("\n")));
    question.line("Tasks:");
    new TaskTreeLayout(plan).addTo(question, PlanSummary::details);
    question.lines(new PlanSummary(plan, jobs).scheduleNotes());
    PlanValidator.validate(plan).stream()
        .limit(MOST_SHOWN)
        .forEach(problem -> question.line("Warning: " + problem.message() + "."));
    return question.toString();
  }

  /**
   * Returns a task's files and checks. For a bug fix it adds the description, which has the cause.
   */
  private static List<String> details(Task task) {
    return Stream.of(
            Stream.of(task.files().isEmpty() ? "" : "files: " + Strings.list(task.files())),
            task
                .get(TaskField.REPRODUCE)
                .map(any -> LineWrapper.paragraph("", Strings.head(task.description(), 400)))
                .stream(),
            task.checks().stream()
                .map(
                    check ->
                        (task.all(TaskField.REPRODUCE).contains(check) ? "reproduce: " : "check: ")
                            + Strings.oneLine(check)))
        .flatMap(texts -> texts.flatMap(String::lines))
        .filter(line -> !line.isBlank())
        .toList();
  }

  /**
   * A requirement for a constraint is marked as inferred if no spec has it, but the user said it.
   */
  private static boolean isGuess(String line) {
    return line.endsWith(Requirement.INFERRED) && Requirement.constraintIds(line).isEmpty();
  }
}
