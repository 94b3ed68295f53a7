package dev.tenon.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Adds a review task at the end of each phase of a plan. The next phase depends on that review. */
public final class PhaseReviewTaskAdder {
  private static final String REVIEWER = "reviewer";

  private PhaseReviewTaskAdder() {}

  public static boolean isReview(Task task) {
    return task.isCheckpoint() && task.get(TaskField.ROLE).orElse("").equals(REVIEWER);
  }

  /** The phases, in the order of their first tasks. */
  public static List<String> phases(List<Task> tasks) {
    return tasks.stream().flatMap(task -> task.get(TaskField.PHASE).stream()).distinct().toList();
  }

  /**
   * Returns the tasks with a review added to each phase that has open work. If a phase already has
   * an open review, its needs and checks are updated. {@code newId} supplies the ids of new
   * reviews.
   */
  public static List<Task> withReviews(List<Task> given, Supplier<String> newId) {
    var tasks = new ArrayList<>(given);
    String previous = null;
    for (String phase : phases(given)) {
      List<Task> all =
          tasks.stream()
              .filter(task -> task.get(TaskField.PHASE).orElse("").equals(phase))
              .toList();
      List<Task> work =
          all.stream()
              .filter(task -> !isReview(task) && task.status() != TaskStatus.CANCELLED)
              .toList();
      List<String> ids = work.stream().map(Task::id).toList();
      Optional<Task> open =
          all.stream().filter(task -> isReview(task) && !task.status().isClosed()).findFirst();
      int last = tasks.indexOf(all.get(all.size() - 1));
      for (Task task : work) {
        if (previous != null
            && !task.status().isClosed()
            && !task.needs().contains(previous)
            && task.needs().stream().noneMatch(ids::contains)) {
          tasks.set(
              tasks.indexOf(task),
              task.with(
                  TaskField.NEEDS,
                  Stream.concat(task.needs().stream(), Stream.of(previous)).toList()));
        }
      }
      if (open.isPresent() || work.stream().anyMatch(task -> !task.status().isClosed())) {
        Task review =
            open.orElseGet(() -> newReview(newId.get(), phase))
                .with(TaskField.NEEDS, ids)
                .with(
                    TaskField.CHECK,
                    work.stream()
                        .filter(task -> task.status() != TaskStatus.SKIPPED)
                        .flatMap(task -> task.checks().stream())
                        .distinct()
                        .toList());
        open.ifPresentOrElse(
            old -> tasks.set(tasks.indexOf(old), review), () -> tasks.add(last + 1, review));
        previous = review.id();
      }
    }
    return tasks;
  }

  private static Task newReview(String id, String phase) {
    return Task.of(
        id,
        "Review the phase \"" + phase + "\"",
        Map.of(
            TaskField.TYPE,
            List.of("checkpoint"),
            TaskField.ROLE,
            List.of(REVIEWER),
            TaskField.PHASE,
            List.of(phase),
            TaskField.ESTIMATE,
            List.of("5m")),
        "Read this phase's commits against the plan, with its rollback in mind. Fix a small fault, and change nothing if all is well. If the next phase must not build on it, report failure and say why.");
  }
}
