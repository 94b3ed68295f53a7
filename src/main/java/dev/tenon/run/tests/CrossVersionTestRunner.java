package dev.tenon.run.tests;

import dev.tenon.check.results.TestResults;
import dev.tenon.check.testchanges.TestCommandNarrower;
import dev.tenon.project.Project;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.testbed.FlakyTestHistory;
import dev.tenon.run.testbed.Testbed;
import dev.tenon.run.testbed.TestbedFactory;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import dev.tenon.system.process.ShellJob;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs commands on a commit that combines the code of one commit with the tests of another. If the
 * runner allows it, only the given test files are run.
 */
final class CrossVersionTestRunner implements AutoCloseable {
  /**
   * A command's result. {@code command} is the command as it was run, perhaps limited to the files.
   */
  record Result(String command, ShellJob.Result job, TestResults tests) {}

  private final TestbedFactory testbeds;
  private final FlakyTestHistory flakyTests;
  private final String commit;
  private final CheckExecutor checks;
  private final TestCommandNarrower commands;
  private final List<String> files;
  private final Map<String, Testbed> testbedsByWorker = new HashMap<>();

  CrossVersionTestRunner(
      Project project,
      TestbedFactory testbeds,
      FlakyTestHistory flakyTests,
      String commit,
      List<String> files,
      CheckExecutor checks) {

    this.testbeds = testbeds;
    this.flakyTests = flakyTests;
    this.commit = commit;
    this.checks = checks;
    this.commands = new TestCommandNarrower(project, commit);
    this.files = files;
  }

  boolean canLimit(String command) {
    return commands.limitedToFiles(command, files).isPresent();
  }

  Result run(Testbed.Step step) {
    // A limited command that reports no test may have been built wrongly,
    // so the whole command runs.
    return commands
        .limitedToFiles(step.command(), files)
        .map(limited -> runExactly(step, limited))
        .filter(result -> result.tests.ran() > 0 || !result.tests.failed().isEmpty())
        .orElseGet(() -> runExactly(step, step.command()));
  }

  /** Runs a step, and runs it once more if the failed tests are known to be flaky. */
  Result runOrRetry(Testbed.Step step) {
    Result first = run(step);
    return first.job.ok()
            || !flakyTests.isKnown(
                new FlakyTestHistory.Flake(step.command(), first.tests.failedNames()))
        ? first
        : runExactly(step, first.command);
  }

  Result runExactly(Testbed.Step step, String command) {
    try {
      // A remote testbed runs the set-up together with the first step, so
      // it needs that step to open.
      Testbed testbed =
          testbedsByWorker.computeIfAbsent(
              testbeds.workerLabel(step),
              worker ->
                  testbeds.open(
                      commit,
                      List.of(new Testbed.Step(step.kind(), command, worker, false)),
                      checks,
                      Testbed.Mode.USUAL));
      ShellJob.Result result = testbed.run(step.kind(), command);
      return new Result(command, result, testbed.testResults(command));
    } catch (StopException stop) {
      if (stop.code() != ErrorCode.SETUP_FAILED) {
        throw stop;
      }
      // Some set-ups compile the tests, and these tests may not compile against this code.
      return new Result(
          command,
          new ShellJob.Result(1, "", String.valueOf(stop.getMessage()), ""),
          TestResults.NONE);
    }
  }

  @Override
  public void close() {
    testbedsByWorker.values().forEach(Testbed::close);
  }
}
