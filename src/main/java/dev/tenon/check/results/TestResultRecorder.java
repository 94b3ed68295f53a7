package dev.tenon.check.results;

import dev.tenon.git.Git;
import dev.tenon.model.CheckCommandAnalyzer;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs commands in one worktree, and records the test results of each command's latest run. */
public final class TestResultRecorder {
  private final Supplier<Git> git;
  private final Path top;
  private final EnvironmentVariables environment;
  private final Map<String, TestResults> results = new HashMap<>();
  private @Nullable XmlTestReportFinder reports;

  /** {@code git} is called only when a command runs, because the worktree may not exist before. */
  public TestResultRecorder(Supplier<Git> git, Path top, EnvironmentVariables environment) {
    this.git = git;
    this.top = top;
    this.environment = environment;
  }

  public ShellJob.Result run(ShellJob job, Function<ShellJob, ShellJob.Result> runner) {
    boolean mayReport = CheckCommandAnalyzer.mayRunTests(job.command());
    if (mayReport && reports == null) {
      reports = new XmlTestReportFinder(git.get(), top);
    }
    ShellJob.Result result =
        runner.apply(
            job.with(TestResultReader.variables(environment))
                .withKeptOutput(TestResultReader.LONGEST_OUTPUT));
    results.put(
        job.command(),
        TestResultReader.read(
            result,
            top,
            mayReport && reports != null ? reports.findNewlyWritten(result.output()) : List.of(),
            environment.secrets()::hide));
    String output = result.output();
    return result.withOutput(
        output.substring(Math.max(0, output.length() - ShellJob.DEFAULT_KEPT_OUTPUT)));
  }

  public TestResults resultsOf(String command) {
    return results.getOrDefault(command, TestResults.NONE);
  }
}
