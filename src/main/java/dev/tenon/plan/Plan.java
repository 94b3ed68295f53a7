package dev.tenon.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The tasks of one file, in the file's order. */
public final class Plan {
  /**
   * What a plan says about itself.
   *
   * @param id the name in commit trailers, if it has one
   * @param origin a digest of the request that it was made from
   */
  public record Header(
      @Nullable String id, String title, String goal, Tests tests, @Nullable String origin) {}

  private final Header header;
  private final List<Task> tasks;
  private final List<Problem> readingProblems;
  private final Map<String, Integer> positions = new HashMap<>();

  public Plan(Header header, List<Task> tasks, List<Problem> readingProblems) {
    this.header = header;
    this.tasks = List.copyOf(tasks);
    this.readingProblems = List.copyOf(readingProblems);
    for (int i = 0; i < tasks.size(); i++) {
      positions.putIfAbsent(fold(tasks.get(i).id()), i);
    }
  }

  public Header header() {
    return header;
  }

  public List<Task> tasks() {
    return tasks;
  }

  /** What the reader noticed in the text, such as a line that looks like a task and is none. */
  public List<Problem> readingProblems() {
    return readingProblems;
  }

  /** Finds a task by id, whatever its case. Of two with one id, it is the first. */
  public Optional<Task> task(String id) {
    int position = position(id);
    return position < 0 ? Optional.empty() : Optional.of(tasks.get(position));
  }

  int position(String id) {
    return positions.getOrDefault(fold(id), -1);
  }

  public List<Task> having(Status status) {
    return tasks.stream().filter(task -> task.status() == status).toList();
  }

  public boolean isFinished() {
    return tasks.stream().allMatch(task -> task.status().isClosed());
  }

  /** The ids that keep a task from starting. */
  public List<String> unmetNeeds(Task task) {
    var unmet = new ArrayList<String>(0);
    for (String need : task.needs()) {
      int position = position(need);
      if (position < 0 || !tasks.get(position).status().satisfiesNeeds()) {
        unmet.add(need);
      }
    }
    return unmet;
  }

  /** This plan with some statuses replaced. */
  public Plan with(Map<String, Status> statuses) {
    return statuses.isEmpty()
        ? this
        : new Plan(
            header,
            tasks.stream()
                .map(task -> task.with(statuses.getOrDefault(task.id(), task.status())))
                .toList(),
            readingProblems);
  }

  private static String fold(String id) {
    return id.toUpperCase(Locale.ROOT);
  }
}
