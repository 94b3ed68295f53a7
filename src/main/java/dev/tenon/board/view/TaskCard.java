package dev.tenon.board.view;

import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.planning.backlog.BacklogEntry;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The card of one task on the board.
 *
 * @param unmet the ids of the needed tasks that are still open
 * @param firstNeeds the needs that the card has room for, with the open ones first
 */
public record TaskCard(
    Task task,
    String version,
    List<String> unmet,
    List<TaskNeed> firstNeeds,
    String reason,
    @Nullable Progress progress) {
  private static final Pattern CHECKBOX = Pattern.compile("(?m)^\\s*[-*+] \\[([ xX])] ");

  /**
   * The progress of a task. For a backlog entry whose feature has a plan, this counts that plan's
   * tasks, and {@code plan} is its address. Otherwise it counts the checkboxes in the description.
   */
  public record Progress(long done, long total, String plan) {}

  static TaskCard of(PlanFile file, PlanWithRunStatus planProgress, Task task) {
    List<String> unmet =
        task.status().isClosed() ? List.of() : planProgress.plan().unmetNeeds(task);
    return new TaskCard(
        task,
        TaskFormData.version(task),
        unmet,
        task.needs().stream()
            .sorted(Comparator.comparing(need -> !unmet.contains(need)))
            .limit(4)
            .map(need -> TaskNeed.of(planProgress.plan(), need))
            .toList(),
        planProgress.reason(task).map(ButtonHints::inReason).orElse(""),
        (file.isList()
                ? featureProgress(new BacklogEntry(file, planProgress.plan(), task))
                : Optional.<Progress>empty())
            .or(() -> checkboxProgress(task))
            .orElse(null));
  }

  private static Optional<Progress> featureProgress(BacklogEntry entry) {
    try {
      PlanFile featurePlan = new PlanResolver(entry.list().project()).of(entry.feature());
      return Files.isRegularFile(featurePlan.path())
          ? Optional.of(featurePlan.read())
              .map(
                  plan ->
                      new Progress(
                          plan.tasksWithStatus(TaskStatus.DONE).size(),
                          plan.tasks().size(),
                          featurePlan.address()))
          : Optional.empty();
    } catch (InputException unreadable) {
      // The card shows no progress from a broken plan. That plan's page shows the error.
      return Optional.empty();
    }
  }

  private static Optional<Progress> checkboxProgress(Task task) {
    List<String> boxes =
        CHECKBOX.matcher(task.description()).results().map(box -> box.group(1)).toList();
    return boxes.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Progress(boxes.stream().filter(box -> !box.isBlank()).count(), boxes.size(), ""));
  }

  public String get(TaskField field) {
    return task.get(field).orElse("");
  }

  public String title() {
    return Strings.head(task.title(), 160);
  }
}
