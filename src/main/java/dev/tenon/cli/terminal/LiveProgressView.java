package dev.tenon.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.attempt.RunListener.Stage;
import dev.tenon.cli.report.ReportOutput;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.Durations;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.utils.AttributedString;
import org.jspecify.annotations.Nullable;

/** The live lines at the bottom of the terminal, which show the running tasks and the progress. */
final class LiveProgressView {
  private record Row(Task task, int attempt, Stage stage, long since, String activity) {}

  private final CommandConsole console;
  private final Map<String, Row> rows = new LinkedHashMap<>();
  private final long start = System.nanoTime();
  private final int doneBefore;
  private final int total;
  private final @Nullable Terminal terminal = open();
  private Size size = Size.of(0, 0);
  private int landed;
  private int drawn;

  LiveProgressView(CommandConsole console, Plan plan) {
    this.console = console;
    this.doneBefore = plan.tasksWithStatus(TaskStatus.DONE).size();
    this.total = plan.tasks().size();
  }

  void show(Task task, int attempt, Stage stage) {
    Row before = rows.get(task.id());
    rows.put(
        task.id(),
        new Row(task, attempt, stage, before == null ? System.nanoTime() : before.since, ""));
  }

  void show(Task task, String activity) {
    rows.computeIfPresent(
        task.id(), (id, row) -> new Row(task, row.attempt, row.stage, row.since, activity));
  }

  void remove(Task task, boolean hasLanded) {
    rows.remove(task.id());
    landed += hasLanded ? 1 : 0;
  }

  void draw() {
    try {
      size = terminal == null ? size : terminal.getSize();
    } catch (IllegalStateException closed) {
      // JLine closes its terminal on Ctrl-C while the run is still cleaning up.
      // The last size is kept.
    }
    int width = size.getColumns() > 0 ? size.getColumns() - 1 : 79;
    List<Row> shown =
        rows.values().stream().limit(size.getRows() > 4 ? size.getRows() - 3 : 20).toList();
    // The frame is built in memory and written at once, so that the display does not flicker.
    var frame = new ByteArrayOutputStream();
    ReportOutput page = console.errPage().withStream(new PrintStream(frame, true, UTF_8));
    for (Row row : shown) {
      String stage = row.stage.name().toLowerCase(Locale.ROOT);
      page.line(
          fit(
              "  "
                  + Strings.padded(stage, 10)
                  + Strings.padded(elapsed(row.since), 7)
                  + (row.activity.isEmpty()
                      ? row.task.label()
                      : Strings.head(row.task.label(), width / 3) + ": " + row.activity)
                  + (row.attempt > 1 ? " (attempt " + row.attempt + ")" : ""),
              width));
    }
    String running = rows.size() + " running";
    page.line(
        ReportTextStyle.STRONG,
        fit(
            landed
                + " landed, "
                + running
                + ", "
                + (doneBefore + landed)
                + " of "
                + Math.max(total, doneBefore + landed)
                + " done, "
                + elapsed(start),
            width));
    console.err().print(up() + frame.toString(UTF_8).replace("\n", "\033[K\n") + "\033[J");
    drawn = shown.size() + 1;
  }

  void erase() {
    if (drawn > 0) {
      console.err().print(up() + "\033[J");
      drawn = 0;
    }
  }

  private String up() {
    return drawn == 0 ? "" : "\r\033[" + drawn + "A";
  }

  private static String elapsed(long since) {
    return Durations.format(
        Duration.ofSeconds(Duration.ofNanos(System.nanoTime() - since).toSeconds()));
  }

  // Lines are cut to fit, because a wrapped line would make the count of lines to erase wrong.
  private static String fit(String text, int width) {
    var line = new AttributedString(Strings.printable(text).replace('\t', ' '));
    return line.columnLength() <= width
        ? line.toString()
        : line.columnSubSequence(0, width - 1) + "…";
  }

  /** JLine is asked only for the terminal's size. */
  private static @Nullable Terminal open() {
    try {
      return TerminalBuilder.builder()
          .system(true)
          .systemOutput(TerminalBuilder.SystemOutput.SysErr)
          .nativeSignals(false)
          .graphemeCluster(false)
          .dumb(true)
          .build();
    } catch (IOException | RuntimeException | LinkageError unknownSize) {
      return null;
    }
  }
}
