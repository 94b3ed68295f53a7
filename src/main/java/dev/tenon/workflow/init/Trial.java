package dev.tenon.workflow.init;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.flow.Approval;
import dev.tenon.git.Repository;
import dev.tenon.git.Submodules;
import dev.tenon.git.Worktree;
import dev.tenon.os.Disk;
import dev.tenon.os.Hash;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.os.process.Job;
import dev.tenon.os.process.Shell;
import dev.tenon.project.Approvals;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.run.site.CarriedFiles;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.detect.Tree;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Tries the set-up and the gates as a run would, in a scratch copy, so that the user's files stay
 * as they are.
 */
final class Trial {
  /** {@code failure} and {@code output} are "" if the command passed. */
  record Result(String command, boolean isSetup, String failure, String output) {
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
    return Stream.concat(
            setup(config).stream(),
            config.gates().stream().map(gate -> new Approvals.Item("gate", gate)))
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
    Project project = bench.project();
    Config config = project.config();
    Shell shell = project.shell(bench.interruption(), config.timeout(), config.wrap());
    shell.endOrphans();
    // The name is fixed, so that the next trial clears up after one that was killed.
    Path folder =
        project
            .privateFolder()
            .resolve("worktrees/tenon-init-" + Hash.of(project.root().toString()).substring(0, 8));
    Optional<Worktree> worktree =
        project.findRepository().map(repository -> new Worktree(repository, folder));
    Runnable clear = () -> worktree.ifPresentOrElse(Worktree::remove, () -> Disk.delete(folder));
    clear.run();
    try {
      Path directory = furnish(project, config, folder);
      var results = new ArrayList<Result>();
      for (Approvals.Item item : commands(config)) {
        bench.listener().note("Trying " + Words.code(item.command()) + ".");
        Job.Result ran = shell.run(new Job(item.command(), directory, Map.of(), null, null));
        var result =
            new Result(
                item.command(),
                item.equals(setup(config).orElse(null)),
                ran.ok() ? "" : ran.couldNotStart() ? "a program is missing" : ran.ending(),
                ran.ok() ? "" : Words.tail(ran.output().strip(), 1200));
        results.add(result);
        if (result.isSetup && !result.passed()) {
          break;
        }
      }
      return results;
    } finally {
      clear.run();
    }
  }

  /**
   * The project as it is now, committed or not, without what git ignores. Returns its root there.
   */
  private static Path furnish(Project project, Config config, Path folder) {
    Repository repository = project.findRepository().orElse(null);
    if (repository == null) {
      Tree.of(project)
          .files()
          .forEach(path -> Disk.copy(project.root().resolve(path), folder.resolve(path)));
      return Disk.folder(folder);
    }
    repository
        .commit("HEAD")
        .ifPresent(
            head -> {
              new Worktree(repository, folder).create(head);
              Submodules.fill(project.environment(), repository.top(), folder);
            });
    for (String path :
        Stream.concat(
                repository.uncommitted().keySet().stream(),
                CarriedFiles.of(project, config, false).stream())
            .toList()) {
      Path from = repository.top().resolve(path);
      Path to = folder.resolve(path);
      if (Disk.real(Disk.parent(to)).startsWith(folder)
          && !path.contains("node_modules/")
          && !Files.exists(from.resolve(".git"))) {
        Disk.delete(to);
        if (Files.exists(from, NOFOLLOW_LINKS)) {
          Disk.copy(from, to);
        }
      }
    }
    return Disk.folder(folder.resolve(project.prefix()));
  }
}
