package dev.tenon.cli.terminal;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailureKind;
import dev.tenon.attempt.FailedWorkUsability;
import dev.tenon.attempt.RunListener;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Durations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.workflow.ReportTextStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Prints a run's progress to standard error, one line for each event. In a terminal, it also shows
 * a live view below those lines.
 */
final class ProgressPrinter implements RunListener {
  private static final int MOST_REMEMBERED = 200;

  private final CommandConsole console;
  private final List<String> lines = new ArrayList<>();
  private @Nullable LiveProgressView live;
  private int suspensions;
  private boolean muted;
  private final List<Runnable> heldBack = new ArrayList<>();

  ProgressPrinter(CommandConsole console) {
    this.console = console;
  }

  /** The latest events, for a caller that reads only standard output. */
  synchronized List<String> lines() {
    return List.copyOf(lines.subList(Math.max(0, lines.size() - MOST_REMEMBERED), lines.size()));
  }

  @Override
  public synchronized void onRunStarted(Plan plan) {
    if (console.canRedraw() && !muted) {
      LiveProgressView view = new LiveProgressView(console, plan);
      live = view;
      BackgroundThreads.detach(
          () -> {
            while (redraw(view)) {
              InterruptFlag.sleep(200);
            }
          });
    }
  }

  @Override
  public synchronized void onStageReached(Task task, int attempt, Stage stage) {
    if (live != null) {
      live.show(task, attempt, stage);
    } else if (stage == Stage.WORKING) {
      printEvent(
          ReportTextStyle.PLAIN,
          task.id() + " started",
          ": " + task.title() + (attempt > 1 ? " (attempt " + attempt + ")" : ""));
    }
  }

  @Override
  public synchronized void onAgentActivity(Task task, String activity) {
    if (live != null) {
      live.show(task, activity);
    }
  }

  @Override
  public synchronized void onAttemptEndedOrWaiting(Task task, Attempt attempt) {
    if (live != null) {
      live.remove(task, attempt.state() == Attempt.State.LANDED);
    }
    String reason = attempt.ending().reason();
    if (attempt.ending().cause() == FailedWorkUsability.CONFLICT) {
      printEvent(
          ReportTextStyle.WARNING,
          task.id() + " continues",
          " from the newest commit, and no attempt is used. Its work had a " + reason);
      return;
    }
    switch (attempt.state()) {
      case LANDED ->
          printEvent(
              ReportTextStyle.GOOD,
              task.id() + " landed",
              " as "
                  + CommitIdAbbreviator.forDisplay(attempt.ending().commit())
                  + " in "
                  + Durations.format(attempt.duration())
                  + ": "
                  + task.title());
      case FAILED ->
          printEvent(
              ReportTextStyle.BAD,
              task.id() + " failed",
              " (attempt " + attempt.number() + "): " + reason);
      case BLOCKED -> printEvent(ReportTextStyle.WARNING, task.id() + " blocked", ": " + reason);
      case INTERRUPTED, SAVED ->
          printEvent(
              ReportTextStyle.WARNING,
              task.id() + " stopped",
              (attempt.ending().kind() == AttemptFailureKind.TASK_CLOSED ? ": " + reason : "")
                  + (attempt.work().files().isEmpty()
                      ? ""
                      : ": its work is kept at " + attempt.work().ref()));
      case WORKING, HOSTED -> {}
    }
  }

  @Override
  public synchronized void note(String text) {
    printEvent(ReportTextStyle.PLAIN, "", text);
  }

  @Override
  public synchronized void onRunFinished() {
    if (live != null) {
      live.erase();
      live = null;
    }
  }

  /**
   * Stops printing, for output whose size is limited. The events are still kept for {@link #lines}.
   */
  synchronized void mute() {
    muted = true;
  }

  /** Hides the live view and holds back progress lines while the user answers a question. */
  <T> T whileSuspended(Supplier<T> dialogue) {
    synchronized (this) {
      suspensions++;
      if (live != null) {
        live.erase();
      }
    }
    try {
      return dialogue.get();
    } finally {
      synchronized (this) {
        suspensions--;
        heldBack.forEach(Runnable::run);
        heldBack.clear();
      }
    }
  }

  private synchronized boolean redraw(LiveProgressView view) {
    if (view.equals(live) && suspensions == 0) {
      view.draw();
    }
    return view.equals(live);
  }

  private void printEvent(ReportTextStyle tone, String lead, String rest) {
    lines.add(lead + rest);
    if (muted) {
      return;
    }
    if (live != null) {
      live.erase();
    }
    Runnable print = () -> console.errPage().add(tone, lead).line(rest);
    if (suspensions > 0) {
      heldBack.add(print);
    } else {
      print.run();
      if (live != null) {
        live.draw();
      }
    }
  }
}
