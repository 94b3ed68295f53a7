package dev.tenon.board.view;

import dev.tenon.agent.SpendingLog;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.model.Plan;
import dev.tenon.planning.status.AttemptLogReport;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.stream.Stream;

/**
 * The data for the page of one attempt: its brief, output, check log and diff. Long texts are
 * truncated, unless the user asks for all of them.
 */
public record AttemptView(
    String label,
    List<TimelineView.Row> all,
    TimelineView.Row shown,
    String brief,
    String output,
    String checks,
    List<String> diff,
    boolean truncated) {
  private static final int MAX_TEXT_LENGTH = 100_000;
  private static final int MAX_WHOLE_LENGTH = 10_000_000;

  public static AttemptView of(PlanFile file, String id, String number, boolean whole) {
    int limit = whole ? MAX_WHOLE_LENGTH : MAX_TEXT_LENGTH;
    AttemptLogReport log =
        AttemptLogReport.of(file, id, number.matches("\\d{1,6}") ? Integer.valueOf(number) : null);
    Plan plan = file.read();
    List<TimelineView.Row> rows =
        TimelineView.rows(
            log.all(), plan, new SpendingLog(file.project()).ofPlan(file.recordsFolder(plan)));
    return new AttemptView(
        log.task().label(),
        rows,
        rows.get(log.all().indexOf(log.shown())),
        logTail(log, AttemptStore.Log.BRIEF, limit),
        logTail(log, AttemptStore.Log.OUTPUT, limit),
        logTail(log, AttemptStore.Log.CHECKS, limit),
        Strings.printable(Strings.head(log.diff(), limit)).lines().toList(),
        log.diff().length() > limit
            || Stream.of(AttemptStore.Log.values())
                .anyMatch(
                    kind -> log.store().logFile(log.shown(), kind).toFile().length() > limit));
  }

  private static String logTail(AttemptLogReport log, AttemptStore.Log kind, int limit) {
    return Strings.printable(FileOperations.tail(log.store().logFile(log.shown(), kind), limit));
  }

  public static String kind(String diffLine) {
    return diffLine.matches("(?:diff |index |\\+\\+\\+ |--- |@@ ).*")
        ? "place"
        : diffLine.startsWith("+") ? "added" : diffLine.startsWith("-") ? "removed" : "same";
  }
}
