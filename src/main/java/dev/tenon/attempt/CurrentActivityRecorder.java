package dev.tenon.attempt;

import dev.tenon.model.Task;
import dev.tenon.project.Project;
import dev.tenon.system.EnumNames;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import java.io.File;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Stores what each attempt is doing, so that {@code tenon status} can show it from another process.
 * It also shortens each action to one line without secrets before it passes the action on.
 */
public final class CurrentActivityRecorder extends ForwardingRunListener {
  private static final int LONGEST_ACTION = 200;

  private record Running(int attempt, Stage stage, String worktree) {}

  private final AttemptStore attempts;
  private final Project project;
  private final Map<String, Running> running = new ConcurrentHashMap<>();

  public CurrentActivityRecorder(RunListener next, AttemptStore attempts, Project project) {
    super(next);
    this.attempts = attempts;
    this.project = project;
  }

  @Override
  public void onStageReached(Task task, int attempt, Stage stage) {
    String worktree =
        stage == Stage.WORKING
            ? attempts.latest(task.id()).map(latest -> latest.start().worktree()).orElse("")
            : "";
    var now = new Running(attempt, stage, worktree);
    running.put(task.id(), now);
    store(task, now, "");
    super.onStageReached(task, attempt, stage);
  }

  @Override
  public void onAgentActivity(Task task, String activity) {
    Running now = running.get(task.id());
    if (now == null) {
      return;
    }
    // Secrets are hidden before the text is cut, because half of a secret would not be recognised.
    String text = project.environment().secrets().hide(activity);
    if (!now.worktree.isEmpty()) {
      text = text.replace(now.worktree + File.separator, "");
    }
    String action = Strings.head(Strings.oneLine(Strings.printable(text)), LONGEST_ACTION);
    store(task, now, action);
    super.onAgentActivity(task, action);
  }

  @Override
  public void onAttemptEndedOrWaiting(Task task, Attempt attempt) {
    running.remove(task.id());
    FileOperations.delete(attempts.activityFile(task.id()));
    super.onAttemptEndedOrWaiting(task, attempt);
  }

  private synchronized void store(Task task, Running now, String action) {
    var activity =
        new CurrentAttemptActivity(
            now.attempt, EnumNames.lowerCaseName(now.stage), action, System.currentTimeMillis());
    try {
      FileOperations.writeWithoutSync(
          attempts.activityFile(task.id()),
          Json.withFormatVersion().putAll(activity.json()).toString());
    } catch (UncheckedIOException cannotWrite) {
      // This thread must keep reading the agent's output. Only the display falls behind.
    }
  }
}
