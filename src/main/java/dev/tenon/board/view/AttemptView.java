package dev.tenon.board.view;

import dev.tenon.agent.Spending;
import dev.tenon.os.Disk;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.plan.Plan;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.attempt.Attempts;
import dev.tenon.workflow.track.LogReport;
import java.util.List;

/**
 * One attempt with its texts. Of a long one, the page has a part, and {@code tenon log} the whole.
 */
public record AttemptView(
    String label,
    String command,
    List<Timeline.Row> all,
    Timeline.Row shown,
    String brief,
    String output,
    String checks,
    List<String> diff) {
  private static final int LONGEST = 100_000;

  public static AttemptView of(PlanFile file, String id, String number) {
    LogReport log =
        LogReport.of(file, id, number.matches("\\d{1,6}") ? Integer.valueOf(number) : null);
    Plan plan = file.read();
    List<Timeline.Row> rows =
        Timeline.rows(log.all(), plan, new Spending(file.project()).ofPlan(file.records(plan)));
    return new AttemptView(
        log.task().label(),
        "tenon log "
            + Names.quoted(log.task().id())
            + " --attempt "
            + log.shown().number()
            + " --plan "
            + file.argument(),
        rows,
        rows.get(log.all().indexOf(log.shown())),
        end(log, Attempts.Log.BRIEF),
        end(log, Attempts.Log.OUTPUT),
        end(log, Attempts.Log.CHECKS),
        Words.printable(Words.head(log.diff(), LONGEST)).lines().toList());
  }

  private static String end(LogReport log, Attempts.Log kind) {
    return Words.printable(Disk.tail(log.store().log(log.shown(), kind), LONGEST));
  }

  public static String kind(String diffLine) {
    return diffLine.matches("(?:diff |index |\\+\\+\\+ |--- |@@ ).*")
        ? "place"
        : diffLine.startsWith("+") ? "added" : diffLine.startsWith("-") ? "removed" : "same";
  }
}
