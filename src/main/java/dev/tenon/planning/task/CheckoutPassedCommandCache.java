package dev.tenon.planning.task;

import dev.tenon.check.CheckIsolationLevel;
import dev.tenon.check.GitTreePassedCommandCache;
import dev.tenon.check.ResultCache;
import dev.tenon.check.results.TestResultRecorder;
import dev.tenon.feature.WorkingTreeSnapshot;
import dev.tenon.git.GitWorkingTreeFiles;
import dev.tenon.model.PathSet;
import dev.tenon.model.Task;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.run.context.WorktreeFilesToCopy;
import dev.tenon.run.landing.GateWaivers;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Connects the result cache to commands that run in the user's checkout, including its uncommitted
 * files.
 */
final class CheckoutPassedCommandCache {
  private final Project project;
  private final Config config;
  private final ResultCache cache;
  private final Path planRecords;
  private final Task task;
  private final TestResultRecorder tests;
  private @Nullable GitTreePassedCommandCache results;
  private CheckIsolationLevel isolation = CheckIsolationLevel.CHECKOUT;

  CheckoutPassedCommandCache(
      Project project, Config config, ResultCache cache, Path planRecords, Task task) {
    this.project = project;
    this.config = config;
    this.cache = cache;
    this.planRecords = planRecords;
    this.task = task;
    this.tests =
        new TestResultRecorder(
            project.repository()::git, project.repository().topFolder(), project.environment());
  }

  /**
   * Returns the command's cached successful result. If the command left files behind, its result is
   * reused only if the {@code later} commands are cached too, because they may need those files.
   */
  Optional<ShellJob.Result> find(String kind, String command, List<String> later) {
    Optional<ResultCache.Pass> pass =
        findCachedPass(kind, command)
            .filter(
                found ->
                    !found.leftFiles()
                        || later.stream().allMatch(next -> findCachedPass(kind, next).isPresent()));
    pass.ifPresent(found -> cache.recordReuse(command));
    return pass.map(found -> new ShellJob.Result(0, "", found.output(), ""));
  }

  List<String> reused() {
    return cache.reusedCommands();
  }

  private Optional<ResultCache.Pass> findCachedPass(String kind, String command) {
    return results().find(command, kind.equals("gate"), CheckIsolationLevel.CHECKOUT);
  }

  /** Whether all the failures of a gate that failed in the checkout are waived. */
  boolean isWaived(String gate) {
    return new GateWaivers(planRecords).covers(gate, tests.resultsOf(gate));
  }

  ShellJob.Result run(ShellJob job, Function<ShellJob, ShellJob.Result> runner) {
    ShellJob.Result result = tests.run(job, runner);
    store(job.command(), result);
    return result;
  }

  private void store(String command, ShellJob.Result result) {
    if (result.ok()) {
      results()
          .storePass(
              command,
              new ResultCache.Pass(
                  result.output(), tests.resultsOf(command).json(), isolation, hasIgnoredFiles()));
    } else {
      results().removePass(command);
    }
  }

  private GitTreePassedCommandCache results() {
    if (results == null) {
      List<String> changed = List.copyOf(WorkingTreeSnapshot.changes(project).keySet());
      results =
          cache.forTree(
              WorkingTreeSnapshot.snapshot(project, changed), Map.of("TENON_TASK", task.id()));
      // Without ignored files, the checkout has the same contents as a clean worktree.
      isolation = hasIgnoredFiles() ? CheckIsolationLevel.CHECKOUT : CheckIsolationLevel.CLEAN;
    }
    return results;
  }

  private boolean hasIgnoredFiles() {
    var known =
        new PathSet(
            Stream.concat(
                    WorktreeFilesToCopy.of(project, config, false).stream(),
                    Stream.of(project.prefix() + ".tenon/local"))
                .toList());
    return !GitWorkingTreeFiles.ignored(project.repository().git()).stream()
        .allMatch(known::contains);
  }
}
