package dev.tenon.format.foreign.reading;

import dev.tenon.model.Plan;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.system.ErrorCode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The tasks and other data that a format has read from another tool's plan. */
public final class ParsedPlan {
  public final List<ParsedTask> tasks = new ArrayList<>();
  public final List<PlanProblem> problems = new ArrayList<>();

  /** Descriptions, for the user, of what the files contain besides the tasks, title and goal. */
  public final Set<String> unreadContent = new LinkedHashSet<>();

  /** The ids of finished tasks that the tool has moved out of the plan. */
  public final Set<String> archivedIds = new HashSet<>();

  public String title = "";
  public String goal = "";
  public TestTimingPreference tests = TestTimingPreference.PLANNED;
  public Plan.Planning planning = Plan.Planning.NONE;

  /** The text of the plan's file that is outside its tasks. */
  public String prose = "";

  private @Nullable List<Task> resolvedTasks;

  public ParsedTask add(ParsedTask task) {
    tasks.add(task);
    return task;
  }

  /** Adds a warning. {@code line} counts from 0. */
  public void warn(String file, int line, ErrorCode code, String message, String remedy) {
    problems.add(PlanProblem.warning(line + 1, code, List.of(), message, remedy).inFile(file));
  }

  /** Makes each task that states no dependencies follow the task before it. */
  public void orderSequentially() {
    orderInFile();
    tasks.stream()
        .filter(task -> task.statedNeeds != null)
        .forEach(task -> task.predecessors = List.of());
  }

  /** Makes each task follow the task before it, in addition to any dependencies that it states. */
  public void orderInFile() {
    orderInSteps(tasks.stream().map(List::of).toList());
  }

  /**
   * Makes each step wait for the required tasks of the step before it. The tasks within a step may
   * run in parallel.
   */
  public static void orderInSteps(List<List<ParsedTask>> steps) {
    List<ParsedTask> before = List.of();
    for (List<ParsedTask> step : steps) {
      for (ParsedTask task : step) {
        task.predecessors = before;
      }
      List<ParsedTask> required = step.stream().filter(task -> !task.optional).toList();
      before = required.isEmpty() ? before : required;
    }
  }

  /** Returns the final tasks, with unique ids and resolved dependencies. */
  public List<Task> resolvedTasks() {
    if (resolvedTasks == null) {
      makeIdsUnique();
      new TaskDependencyResolver(this).resolve();
      resolvedTasks = tasks.stream().map(ParsedTask::toTask).toList();
    }
    return resolvedTasks;
  }

  private void makeIdsUnique() {
    Set<String> taken =
        tasks.stream()
            .map(task -> Plan.normalizeId(task.id))
            .collect(Collectors.toCollection(HashSet::new));
    var first = new HashMap<String, ParsedTask>();
    var repeats = new HashMap<String, Integer>();
    for (ParsedTask task : tasks) {
      ParsedTask earlier = first.putIfAbsent(Plan.normalizeId(task.id), task);
      if (earlier != null) {
        do {
          task.id = earlier.id + "-" + (repeats.merge(earlier.id, 1, Integer::sum) + 1);
        } while (!taken.add(Plan.normalizeId(task.id)));
        problems.add(
            PlanProblem.warning(
                    task.line,
                    ErrorCode.DUPLICATE_ID,
                    List.of(task.id),
                    earlier.id
                        + " is also the id of the task "
                        + (earlier.file.equals(task.file)
                            ? "on line " + earlier.line
                            : "in " + earlier.file)
                        + ", so this task is called "
                        + task.id,
                    "give one of them a new id")
                .inFile(task.file));
      }
    }
  }

  /**
   * Gives the last task the commands of a plan's "Verification" section, which need all the work.
   */
  public void addFinalChecks(String section) {
    if (!tasks.isEmpty()) {
      tasks
          .get(tasks.size() - 1)
          .add(TaskField.CHECK, VerificationCommandExtractor.inSection(section));
    }
  }
}
