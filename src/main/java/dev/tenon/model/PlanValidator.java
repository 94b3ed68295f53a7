package dev.tenon.model;

import dev.tenon.system.Durations;
import dev.tenon.system.ErrorCode;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds every problem of a plan in one pass. */
public final class PlanValidator {
  // TODO matches only in capitals, and only where it replaces missing text, because a phrase such
  // as "a todo list" describes real work.
  private static final Pattern PLACEHOLDER =
      Pattern.compile(
          "\\b(?:TBD|TBC|TBA|tbd)\\b|\\b(?:TODO|FIXME|XXX)(?::|\\s*$)|\\?\\?\\?|\\[NEEDS CLARIFICATION|(?i:\\bto be (?:determined|decided|defined)\\b|\\blorem ipsum\\b|\\b(?:implement|fill in|decide) (?:this |it )?later\\b|\\bsimilar to (?:step|task) \\w*\\d|<(?:placeholder|fill in|todo)[^>]*>)|^(?:\\.\\.\\.|…)$",
          Pattern.MULTILINE);
  private static final Pattern CODE = Pattern.compile("(?s)(`++).*?\\1");
  private static final Pattern PLACEHOLDER_COMMAND =
      Pattern.compile("(?i)TB[DCA]|TODO|FIXME|XXX|\\?+|\\.\\.\\.|…|<[\\w ]+>");
  private static final Set<String> WRITTEN_STATUSES =
      Set.of("todo", "doing", "blocked", "skipped", "cancelled", "canceled");

  private final Plan plan;
  private final List<PlanProblem> problems;

  private PlanValidator(Plan plan) {
    this.plan = plan;
    this.problems = new ArrayList<>(plan.parseProblems());
  }

  /** Errors and warnings, in line order. */
  public static List<PlanProblem> validate(Plan plan) {
    var planValidator = new PlanValidator(plan).findErrors();
    plan.tasks().forEach(planValidator::findWarnings);
    if (plan.tasks().isEmpty()) {
      planValidator.problems.add(
          PlanProblem.warning(
              1,
              ErrorCode.NO_TASKS,
              List.of(),
              "this file has no tasks",
              "write one as `- [ ] T1 Title`"));
    }
    return planValidator.sorted();
  }

  public static List<PlanProblem> errors(Plan plan) {
    return new PlanValidator(plan)
        .findErrors().sorted().stream().filter(PlanProblem::isError).toList();
  }

  private List<PlanProblem> sorted() {
    problems.sort(PlanProblem.BY_LOCATION);
    return problems;
  }

  private PlanValidator findErrors() {
    for (int i = 0; i < plan.tasks().size(); i++) {
      Task task = plan.tasks().get(i);
      int first = plan.position(task.id());
      if (first != i) {
        error(
            task,
            locationOf(task),
            ErrorCode.DUPLICATE_ID,
            task.id()
                + " is the id of two tasks, on lines "
                + plan.tasks().get(first).line()
                + " and "
                + task.line(),
            "give one of them a new id");
      }
      if (task.title().isBlank()) {
        error(
            task,
            locationOf(task),
            ErrorCode.NO_TITLE,
            task.id() + " has no title",
            "say after the id what the task does");
      }
      Set<TaskField> seen = EnumSet.noneOf(TaskField.class);
      for (Task.Value value : task.values()) {
        if (!seen.add(value.field()) && !value.field().mayRepeat()) {
          error(
              task,
              locationOf(value),
              ErrorCode.BAD_FIELD,
              task.id() + " has `" + value.field() + "` twice",
              "keep one of them");
        }

        checkValue(task, value);
      }
    }
    for (List<Task> cycle : new TaskGraph(plan).cycles()) {
      List<String> ids = cycle.stream().map(Task::id).toList();
      problems.add(
          PlanProblem.error(
                  cycle.get(0).line(),
                  ErrorCode.CYCLE,
                  ids,
                  "these tasks need each other: " + String.join(" -> ", ids) + " -> " + ids.get(0),
                  "remove one of them from `needs`")
              .inFile(cycle.get(0).file()));
    }
    return this;
  }

  private void checkValue(Task task, Task.Value value) {
    String text = value.text();
    if (value.field() == TaskField.NEEDS
        && value.basis() == Task.Basis.STATED
        && plan.position(text) < 0) {
      problems.add(
          PlanProblem.error(
                  value.line(),
                  ErrorCode.UNKNOWN_ID,
                  List.of(task.id(), text),
                  task.id() + " needs " + text + ", which is not in this plan",
                  "add " + text + ", or remove it from `needs`")
              .inFile(value.file()));
    }
    if (value.field().isCommand() && PLACEHOLDER_COMMAND.matcher(text).matches()) {
      error(
          task,
          locationOf(value),
          ErrorCode.PLACEHOLDER,
          task.id() + " has the placeholder " + text + " for its `" + value.field() + "`",
          "write the real command");
    }
    String expected =
        switch (value.field()) {
          case ESTIMATE ->
              Durations.parse(text).isPresent() ? null : "a time such as 90s, 20m or 2h";
          case PRIORITY -> Task.isPriority(text) ? null : "P1, P2, P3 or P4";
          case WORKER -> Task.isWorkerLabel(text) ? null : "one label, such as mac or browser";
          case RISK -> text.matches("[1-5](?:[ ,:;(].*)?") ? null : "a number from 1 to 5";
          case STATUS ->
              WRITTEN_STATUSES.contains(text.toLowerCase(Locale.ROOT))
                  ? null
                  : "doing, blocked, skipped or cancelled; a tick in the box means done";
          case FILES ->
              !text.isEmpty() && PathSet.staysInside(text) ? null : "a path inside the project";
          case CHECK, RUN, REPRODUCE -> text.isEmpty() ? "a shell command in backticks" : null;
          default -> null;
        };
    if (expected != null) {
      error(
          task,
          locationOf(value),
          ErrorCode.BAD_FIELD,
          task.id()
              + (text.isEmpty()
                  ? " has an empty `" + value.field() + "`"
                  : " has `" + value.field() + ": " + text + "`, which is not valid"),
          "write " + expected);
    }
  }

  private void findWarnings(Task task) {
    warnOfPlaceholder(task, task.title(), locationOf(task));
    warnOfPlaceholder(task, task.description(), locationOf(task));
    for (Task.Value value : task.values()) {
      if (value.field() == TaskField.CHECK || value.field() == TaskField.REPRODUCE) {
        CheckCommandAnalyzer.whyItCannotFail(value.text())
            .ifPresent(
                why ->
                    warning(
                        task,
                        locationOf(value),
                        ErrorCode.WEAK_CHECK,
                        "the check of " + task.id() + " proves nothing: " + why,
                        "use a command that fails until the task is done"));
      } else if (!value.field().isCommand()) {
        warnOfPlaceholder(task, value.text(), locationOf(value));
      }
      if (value.field() == TaskField.NEEDS
          && value.basis() == Task.Basis.STATED
          && !task.status().isClosed()
          && plan.task(value.text())
              .filter(need -> need.status() == TaskStatus.CANCELLED)
              .isPresent()) {
        warning(
            task,
            locationOf(value),
            ErrorCode.NEEDS_CANCELLED,
            task.id() + " needs " + value.text() + ", which is cancelled",
            "remove it from `needs`, or cancel " + task.id() + " too");
      }
    }
    if (!task.hasCheckOrScenario()
        && !task.isManual()
        && task.status() != TaskStatus.SKIPPED
        && task.status() != TaskStatus.CANCELLED) {
      warning(
          task,
          locationOf(task),
          ErrorCode.NO_CHECK,
          task.id() + " has no check",
          "add a `check` with a command that proves it");
    }
  }

  /** Returns the first placeholder in the text, such as TBD. Code in backticks is ignored. */
  public static Optional<String> firstPlaceholder(String text) {
    return PLACEHOLDER
        .matcher(CODE.matcher(text).replaceAll("code"))
        .results()
        .findFirst()
        .map(found -> found.group().strip());
  }

  private void warnOfPlaceholder(Task task, String text, Location place) {
    firstPlaceholder(text)
        .ifPresent(
            found ->
                warning(
                    task,
                    place,
                    ErrorCode.PLACEHOLDER,
                    task.id() + " contains the placeholder " + found,
                    "replace it with what you mean"));
  }

  private record Location(String file, int line) {}

  private static Location locationOf(Task task) {
    return new Location(task.file(), task.line());
  }

  private static Location locationOf(Task.Value value) {
    return new Location(value.file(), value.line());
  }

  private void error(Task task, Location place, ErrorCode code, String message, String remedy) {
    problems.add(
        PlanProblem.error(place.line, code, List.of(task.id()), message, remedy)
            .inFile(place.file));
  }

  private void warning(Task task, Location place, ErrorCode code, String message, String remedy) {
    problems.add(
        PlanProblem.warning(place.line, code, List.of(task.id()), message, remedy)
            .inFile(place.file));
  }
}
