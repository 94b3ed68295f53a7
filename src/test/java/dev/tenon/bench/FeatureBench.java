package dev.tenon.bench;

import dev.tenon.bench.SampleProjectBench.Change;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

/** The part {@code feature} of {@code scripts/bench}. docs/reference/speed.md has the method. */
public final class FeatureBench {
  private static final int SUBAGENTS = 4;
  private static final int NO_TARGET = -1;
  private static final double MOST_TIMES_AS_LONG = 1.5;
  private static final Map<String, String> SLOW_TOOLS =
      Map.of("LEDGER_INSTALL_SECONDS", "3", "LEDGER_SUITE_SECONDS", "2");

  private FeatureBench() {}

  /** The argument is Tenon's launcher. */
  public static void main(String[] arguments) {
    Path base =
        FileOperations.realPath(
            FileOperations.unchecked(() -> Files.createTempDirectory("tenon-bench-")));
    try {
      var alone =
          new SampleProjectBench(
              new ProcessBenchWorkspace(base.resolve("alone"), arguments[0], SLOW_TOOLS), true);
      var timed =
          new SampleProjectBench(
              new ProcessBenchWorkspace(base.resolve("timed"), arguments[0], SLOW_TOOLS), true);
      var instant =
          new SampleProjectBench(
              new ProcessBenchWorkspace(base.resolve("instant"), arguments[0], Map.of()), false);
      for (Change change : Change.values()) {
        print(
            change,
            alone.alone(change),
            timed.withTenon(change, SUBAGENTS),
            instant.withTenon(change, 1));
      }
    } finally {
      FileOperations.delete(base);
    }
  }

  private static void print(Change change, ChangeCost alone, ChangeCost tenon, ChangeCost instant) {
    System.out.printf("%n%-48s %8s %8s%n", change.title, "alone", "Tenon");
    row("Model requests", 1, tenon.requests().size(), change.requests);
    row("Prompt bytes from Tenon", 0, tenon.promptBytes(), Change.MOST_PROMPT_BYTES);
    row("Questions after init", 0, tenon.questions().size(), change.questions);
    row("Runs of the whole test suite", alone.suiteRuns(), tenon.suiteRuns(), change.suiteRuns);
    row("Installs from nothing", alone.installs(), tenon.installs(), change.installs);
    row("Commits", alone.commits(), tenon.commits(), NO_TARGET);
    row(
        "Commits with no code",
        alone.commitsWithoutCode(),
        tenon.commitsWithoutCode(),
        change.commitsWithoutCode);
    double ratio = tenon.seconds() / alone.seconds();
    System.out.printf(
        Locale.ROOT,
        "  %-46s %8.1f %8.1f  %.2f times as long%s%n",
        "Wall time in seconds",
        alone.seconds(),
        tenon.seconds(),
        ratio,
        change == Change.BUDGETS ? verdict(ratio <= MOST_TIMES_AS_LONG) + MOST_TIMES_AS_LONG : "");
    System.out.printf(
        Locale.ROOT,
        "  %-55s %8.1f%n",
        "The same if agent, install and suite take no time",
        instant.seconds());
    System.out.println("  Requests: " + String.join(", ", tenon.requests()));
  }

  private static void row(String what, long alone, long tenon, int most) {
    System.out.printf(
        Locale.ROOT,
        "  %-46s %,8d %,8d%s%n",
        what,
        alone,
        tenon,
        most == NO_TARGET ? "" : verdict(tenon <= most) + most);
  }

  private static String verdict(boolean met) {
    return met ? "  meets " : "  MISSES ";
  }
}
