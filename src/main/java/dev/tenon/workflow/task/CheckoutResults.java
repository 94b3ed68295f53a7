package dev.tenon.workflow.task;

import dev.tenon.check.Isolation;
import dev.tenon.check.ResultCache;
import dev.tenon.check.TreeResults;
import dev.tenon.check.results.TestRecorder;
import dev.tenon.os.process.Job;
import dev.tenon.plan.PathSet;
import dev.tenon.plan.Task;
import dev.tenon.run.landing.Waivers;
import dev.tenon.run.site.CarriedFiles;
import dev.tenon.run.site.Site;
import dev.tenon.workflow.scope.WorkingTree;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The result cache, for commands that run on the user's checkout with its uncommitted files. */
final class CheckoutResults {
  private final Site site;
  private final Task task;
  private final TestRecorder tests;
  private @Nullable TreeResults results;
  private Isolation isolation = Isolation.CHECKOUT;

  CheckoutResults(Site site, Task task) {
    this.site = site;
    this.task = task;
    this.tests =
        new TestRecorder(site.repository::git, site.repository.top(), site.project.environment());
  }

  /**
   * The command's kept pass. One that builds something is only reused if the {@code later} commands
   * can be too, since they may need its output.
   */
  Optional<Job.Result> find(String kind, String command, List<String> later) {
    Optional<ResultCache.Pass> pass =
        kept(kind, command)
            .filter(
                found ->
                    !found.leftFiles()
                        || later.stream().allMatch(next -> kept(kind, next).isPresent()));
    pass.ifPresent(found -> site.results.noteReuse(command));
    return pass.map(found -> new Job.Result(0, "", found.output(), ""));
  }

  List<String> reused() {
    return site.results.reused();
  }

  private Optional<ResultCache.Pass> kept(String kind, String command) {
    return results().find(command, kind.equals("gate"), Isolation.CHECKOUT);
  }

  /** Whether a gate that has failed here has only failures that are waived. */
  boolean isWaived(String gate) {
    return new Waivers(site).covers(gate, tests.of(gate));
  }

  Job.Result run(Job job, Function<Job, Job.Result> runner) {
    Job.Result result = tests.run(job, runner);
    store(job.command(), result);
    return result;
  }

  private void store(String command, Job.Result result) {
    if (result.ok()) {
      results()
          .passed(
              command,
              new ResultCache.Pass(
                  result.output(), tests.of(command).json(), isolation, hasIgnoredFiles()));
    } else {
      results().failed(command);
    }
  }

  private TreeResults results() {
    if (results == null) {
      List<String> changed = List.copyOf(WorkingTree.changes(site.project).keySet());
      results =
          site.results.on(
              WorkingTree.snapshot(site.project, changed), Map.of("TENON_TASK", task.id()));
      // With no ignored file in it, the checkout holds just what a worktree would.
      isolation = hasIgnoredFiles() ? Isolation.CHECKOUT : Isolation.CLEAN;
    }
    return results;
  }

  private boolean hasIgnoredFiles() {
    var known =
        new PathSet(
            Stream.concat(
                    CarriedFiles.of(site.project, site.config, false).stream(),
                    Stream.of(site.project.prefix() + ".tenon/local"))
                .toList());
    return !site
        .repository
        .git()
        .run("ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory")
        .fields()
        .stream()
        .allMatch(known::contains);
  }
}
