package dev.tenon.workflow.init;

import dev.tenon.check.Isolation;
import dev.tenon.flow.Approval;
import dev.tenon.os.Disk;
import dev.tenon.os.StopException;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.os.process.Job;
import dev.tenon.os.process.Shell;
import dev.tenon.project.Approvals;
import dev.tenon.project.Project;
import dev.tenon.project.config.BuildGates;
import dev.tenon.project.config.Config;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import dev.tenon.run.testbed.CachingTestbed;
import dev.tenon.run.testbed.Testbed;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.detect.Tree;
import dev.tenon.workflow.scope.WorkingTree;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Tries the set-up and the gates as a run would, in a scratch copy, so that the user's files stay
 * as they are.
 */
final class Trial {
  /** {@code failure} and {@code output} are "" if the command passed. */
  @StoredAs("Result")
  record Result(String command, boolean isSetup, String failure, String output, long millis) {
    boolean passed() {
      return failure.isEmpty();
    }
  }

  private Trial() {}

  /** Nothing is tried if the user declines. */
  static List<Result> offer(Workbench bench) {
    return List.of(
        bench
            .flow()
            .once(
                "trial",
                Result[].class,
                () -> (isApproved(bench) ? run(bench) : List.<Result>of()).toArray(Result[]::new)));
  }

  private static Optional<Approvals.Item> setup(Config config) {
    return Optional.ofNullable(config.worktree().setup())
        .map(command -> new Approvals.Item("set-up", command));
  }

  private static List<Approvals.Item> commands(Config config) {
    // Builds come first, as in a run, so that no other gate's time includes theirs.
    return Stream.concat(
            setup(config).stream(),
            Stream.concat(new BuildGates(config).commands().stream(), config.gates().stream())
                .distinct()
                .map(gate -> new Approvals.Item("gate", gate)))
        .toList();
  }

  private static boolean isApproved(Workbench bench) {
    Config config = bench.project().config();
    if (config.gates().isEmpty()) {
      return false;
    }
    config.requireSafeguardsSpelt();
    try {
      Approval.require(
          bench.flow(),
          bench.project(),
          "The project is set up. Try its gates now, in a scratch copy?",
          Stream.concat(Approval.wrap(config).stream(), commands(config).stream()).toList());
      return true;
    } catch (StopException declined) {
      bench.interruption().check();
      return false;
    }
  }

  private static List<Result> run(Workbench bench) {
    return bench.project().findRepository().isPresent() ? inWorktree(bench) : inCopy(bench);
  }

  /** The worktree and the results are kept, so the first run need not install or test again. */
  private static List<Result> inWorktree(Workbench bench) {
    Project project = bench.project();
    Site site = Site.withoutPlan(project, "init", bench.interruption());
    site.shell.endOrphans();
    site.pool.removeAbandoned();
    List<String> changed =
        WorkingTree.changes(project).keySet().stream()
            .filter(path -> !path.contains("node_modules/"))
            .toList();
    String commit =
        site.repository
            .trees()
            .privateCommit(
                WorkingTree.snapshot(project, changed),
                site.tip().orElse(null),
                "Uncommitted changes");
    Checks checks = Checks.ofRun(site, "gates");
    try (Workspace workspace = Workspace.scratch(site, commit)) {
      workspace.furnish(false);
      workspace.rewrites().allowSettling();
      Testbed testbed =
          CachingTestbed.in(() -> workspace, site, commit, checks, Testbed.Mode.RUN_AGAIN);
      Supplier<Job.Result> setUp =
          () -> workspace.failedSetUp(checks, Isolation.WARM).orElse(new Job.Result(0, "", "", ""));
      if (site.config.worktree().setup() == null) {
        var unused = setUp.get();
      }
      return time(bench, command -> setUp.get(), gate -> testbed.run("gate", gate));
    } finally {
      site.trimCaches();
    }
  }

  private static List<Result> inCopy(Workbench bench) {
    Project project = bench.project();
    Config config = project.config();
    Shell shell = project.shell(bench.interruption(), config.timeout(), config.wrap());
    shell.endOrphans();
    // The name is fixed, so that the next trial clears up after one that was killed.
    Path folder = project.privateFolder().resolve("worktrees/tenon-init");
    Disk.delete(folder);
    try {
      Tree.of(project)
          .files()
          .forEach(path -> Disk.copy(project.root().resolve(path), folder.resolve(path)));
      Function<String, Job.Result> run =
          command -> shell.run(new Job(command, Disk.folder(folder), Map.of(), null, null));
      return time(bench, run, run);
    } finally {
      Disk.delete(folder);
    }
  }

  private static List<Result> time(
      Workbench bench,
      Function<String, Job.Result> runSetUp,
      Function<String, Job.Result> runGate) {
    Config config = bench.project().config();
    var results = new ArrayList<Result>();
    for (Approvals.Item item : commands(config)) {
      bench.listener().note("Trying " + Words.code(item.command()) + ".");
      boolean isSetup = item.equals(setup(config).orElse(null));
      long start = System.currentTimeMillis();
      Job.Result ran = (isSetup ? runSetUp : runGate).apply(item.command());
      results.add(
          new Result(
              item.command(),
              isSetup,
              ran.ok() ? "" : ran.couldNotStart() ? "a program is missing" : ran.ending(),
              ran.ok() ? "" : Words.tail(ran.output().strip(), 1200),
              System.currentTimeMillis() - start));
      if (isSetup && !ran.ok()) {
        break;
      }
    }
    return results;
  }
}
