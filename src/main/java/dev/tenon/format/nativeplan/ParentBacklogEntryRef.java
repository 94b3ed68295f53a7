package dev.tenon.format.nativeplan;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.model.PathSet;
import dev.tenon.model.Plan;
import dev.tenon.model.TaskStatus;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The backlog entry or workstream that a plan implements. It is written as {@code PATH#ID}. */
public record ParentBacklogEntryRef(String path, String id) {
  public static Optional<ParentBacklogEntryRef> of(@Nullable String written) {
    int hash = written == null ? -1 : written.lastIndexOf('#');
    return written == null || hash < 1
        ? Optional.empty()
        : Optional.of(
                new ParentBacklogEntryRef(written.substring(0, hash), written.substring(hash + 1)))
            .filter(
                parent -> parent.path.startsWith(".tenon/") && PathSet.staysInside(parent.path));
  }

  /**
   * Marks the entry as done if the plan is finished, and otherwise as in progress. An entry that
   * the user has blocked, skipped or cancelled is changed only when the plan is finished.
   */
  public void updateStatus(Plan plan, PlanFileEditBuffer files) {
    Path file = files.location().root().resolve(path);
    files
        .find(file)
        .map(text -> new NativePlanTextEditor(text, files.name(file)))
        .ifPresent(
            list -> {
              TaskStatus status =
                  plan.isFinished() && !plan.tasksWithStatus(TaskStatus.DONE).isEmpty()
                      ? TaskStatus.DONE
                      : TaskStatus.DOING;
              list.plan()
                  .task(id)
                  .filter(
                      entry ->
                          entry.status() != status
                              && (status == TaskStatus.DONE
                                  || entry.status() == TaskStatus.TODO
                                  || entry.status() == TaskStatus.DONE))
                  .ifPresent(entry -> list.setStatus(id, status));
              files.write(file, list.text());
            });
  }

  @Override
  public String toString() {
    return path + "#" + id;
  }
}
