package dev.tenon.board.view;

import dev.tenon.agent.SpendingLog;
import dev.tenon.agent.TokenUsage;
import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.CostSummary;
import dev.tenon.model.Plan;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Durations;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The data for the page that shows a plan's attempts on a timeline.
 *
 * @param hidden how many earlier attempts are left out
 */
public record TimelineView(PlanHeaderView heading, String spent, List<Row> rows, int hidden) {
  private static final int MAX_ATTEMPTS = 100;

  /** One attempt's bar. {@code from} and {@code length} are percentages of the timeline's width. */
  public record Row(
      Attempt attempt,
      String title,
      String state,
      TaskStatus tone,
      double from,
      double length,
      String cost) {
    public String time() {
      return Durations.format(attempt.duration());
    }
  }

  public static TimelineView of(PlanFile file, boolean whole) {
    Plan plan = file.read();
    Path records = file.recordsFolder(plan);
    List<Attempt> all =
        new AttemptStore(records)
            .all().stream()
                .sorted(Comparator.comparingLong(attempt -> attempt.start().at()))
                .toList();
    int hidden = whole ? 0 : Math.max(0, all.size() - MAX_ATTEMPTS);

    return new TimelineView(
        PlanHeaderView.of(file, plan),
        CostSummary.of(file, plan).total().map(CostSummary.Cost::toString).orElse(""),
        rows(
            all.subList(hidden, all.size()), plan, new SpendingLog(file.project()).ofPlan(records)),
        hidden);
  }

  /**
   * Lays out the bars. Periods in which nothing ran are left out, because a night between two runs
   * would otherwise fill most of the width.
   */
  static List<Row> rows(List<Attempt> attempts, Plan plan, List<SpendingLog.Entry> spent) {
    var starts = new ArrayList<Long>();
    long reached = 0;
    long idle = 0;
    for (Attempt attempt : attempts) {
      idle += Math.max(0, attempt.start().at() - reached);
      starts.add(attempt.start().at() - idle);
      reached = Math.max(reached, attempt.start().at() + millis(attempt));
    }
    double whole = Math.max(1, reached - idle) / 100.0;
    Map<String, TokenUsage> usages = new HashMap<>();
    spent.forEach(
        entry ->
            usages.merge(entry.task() + " " + entry.attempt(), entry.usage(), TokenUsage::plus));
    var rows = new ArrayList<Row>();
    for (Attempt attempt : attempts) {
      double length = Math.max(0.6, millis(attempt) / whole);
      TokenUsage usage = usages.get(attempt.task() + " " + attempt.number());
      rows.add(
          new Row(
              attempt,
              plan.task(attempt.task()).map(task -> Strings.head(task.title(), 100)).orElse(""),
              isCutOff(attempt)
                  ? "interrupted"
                  : attempt.state() == Attempt.State.SAVED && isLive(attempt)
                      ? "checking"
                      : attempt.state().toString(),
              tone(attempt),
              Math.max(0, Math.min(100 - length, starts.get(rows.size()) / whole)),
              Math.min(100, length),
              usage == null
                  ? ""
                  : usage.callsWithoutTokens() == usage.calls()
                      ? "not reported"
                      : usage.toString()));
    }
    return rows;
  }

  private static long millis(Attempt attempt) {
    return attempt.state().isOpen() && !isLive(attempt) ? 0 : attempt.duration().toMillis();
  }

  private static boolean isLive(Attempt attempt) {
    return attempt.state().isOpen() && attempt.holder().isActive();
  }

  private static boolean isCutOff(Attempt attempt) {
    return attempt.state() == Attempt.State.WORKING && !isLive(attempt);
  }

  private static TaskStatus tone(Attempt attempt) {
    return switch (attempt.state()) {
      case WORKING, HOSTED, SAVED -> isLive(attempt) ? TaskStatus.DOING : TaskStatus.SKIPPED;
      case LANDED -> TaskStatus.DONE;
      case FAILED -> TaskStatus.FAILED;
      case BLOCKED -> TaskStatus.BLOCKED;
      case INTERRUPTED -> TaskStatus.SKIPPED;
    };
  }
}
