package dev.tenon.setup.init;

import dev.tenon.check.CheckIsolationLevel;
import dev.tenon.check.sandbox.ProjectSandbox;
import dev.tenon.detect.ProjectTree;
import dev.tenon.feature.WorkingTreeSnapshot;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.BuildGates;
import dev.tenon.project.config.Config;
import dev.tenon.run.assembly.WorktreeExecutionServices;
import dev.tenon.run.checkrunner.CommitCheckRunner;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StopException;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.system.process.Shell;
import dev.tenon.system.process.ShellJob;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Tries the set-up command and the gates as a run would. It uses a scratch copy of the project, so
 * the user's files are not changed.
 */
public final class GateTrial {
  /**
   * The result of one command. {@code failure} and {@code output} are "" if it passed. {@code
   * confined} tells whether it ran in the sandbox.
   */
  @StoredAs("Result")
  public record Result(
      String command,
      boolean isSetup,
      String failure,
      String output,
      long millis,
      boolean confined) {
    public boolean passed() {
      return failure.isEmpty();
    }
  }

  private GateTrial() {}

  /** Asks for approval and runs the trial. The result is empty if the user declines. */
  static List<Result> offer(WorkflowContext context, InitChanges changes) {
    return List.of(
        context
            .flow()
            .once(
                "trial",
                Result[].class,
                () ->
                    (isApproved(context) ? run(context, changes) : List.<Result>of())
                        .toArray(Result[]::new)));
  }

  private static Optional<ApprovedCommandStore.Item> setup(Config config) {
    return Optional.ofNullable(config.worktree().setup())
        .map(command -> new ApprovedCommandStore.Item("set-up", command));
  }

  private static List<ApprovedCommandStore.Item> commands(Config config) {
    // Build gates come first, as in a run, so that the other gates' times do not include a build.
    return Stream.concat(
            setup(config).stream(),
            Stream.concat(new BuildGates(config).commands().stream(), config.gates().stream())
                .distinct()
                .map(gate -> new ApprovedCommandStore.Item("gate", gate)))
        .toList();
  }

  private static boolean isApproved(WorkflowContext context) {
    Config config = context.project().config();
    if (config.gates().isEmpty()) {
      return false;
    }
    config.rejectMisspeltSafeguards();
    try {
      CommandApprovalPrompt.require(
          context.session(),
          context.project(),
          "The project is set up. Try its gates now, in a scratch copy?",
          Stream.concat(
                  CommandApprovalPrompt.wrapperItems(config).stream(), commands(config).stream())
              .toList());
      return true;
    } catch (StopException declined) {
      context.interruption().throwIfRequested();
      return false;
    }
  }

  /**
   * A new project's gates run in the sandbox. They run again outside it only if they fail there.
   */
  private static List<Result> run(WorkflowContext context, InitChanges changes) {
    Project project = context.project();
    if (!project.config().sandbox().enabled() && SandboxOffer.applies(project, changes)) {
      List<Result> confined = run(context.withProject(project.withSandbox()));
      if (confined.stream().allMatch(Result::passed)) {
        return confined;
      }
      context
          .listener()
          .note("The trial failed inside the sandbox, so Tenon repeats it outside the sandbox.");
    }
    return run(context);
  }

  private static List<Result> run(WorkflowContext context) {
    return context.project().findRepository().isPresent()
        ? runInWorktree(context)
        : runInCopy(context);
  }

  /**
   * Runs the trial in a worktree. The worktree and the results are kept, so the first run does not
   * have to install or test again.
   */
  private static List<Result> runInWorktree(WorkflowContext context) {
    Project project = context.project();
    var services =
        WorktreeExecutionServices.withoutPlan(
            project, project.recordsFolder().resolve("init"), context.interruption());
    services.removeLeftovers();
    List<String> changed =
        WorkingTreeSnapshot.changes(project).keySet().stream()
            .filter(path -> !path.contains("node_modules/"))
            .toList();
    String commit =
        project
            .repository()
            .gitObjects()
            .commitAsTenon(
                WorkingTreeSnapshot.snapshot(project, changed),
                project.repository().resolveCommit("HEAD").orElse(null),
                "Uncommitted changes");
    CheckExecutor checks = services.executors().withNewLog("gates");
    try (PreparedWorktree worktree = services.worktrees().scratch(commit)) {
      worktree.copyUntrackedFiles(false);
      worktree.rewriteGuard().allowStableRewrites();
      CommitCheckRunner checkRunner =
          services
              .localCheckRunners()
              .inWorktree(() -> worktree, commit, checks, CommitCheckRunner.Mode.RUN_AGAIN);
      Supplier<ShellJob.Result> setUp =
          () ->
              worktree
                  .runSetUp(checks, CheckIsolationLevel.WARM)
                  .orElse(new ShellJob.Result(0, "", "", ""));
      if (services.config().worktree().setup() == null) {
        var unused = setUp.get();
      }
      return runAndTime(context, command -> setUp.get(), gate -> checkRunner.run("gate", gate));
    } finally {
      services.trimCaches();
    }
  }

  private static List<Result> runInCopy(WorkflowContext context) {
    Project project = context.project();
    Config config = project.config();
    Shell shell = ProjectSandbox.shell(project, config, context.interruption(), config.timeout());
    shell.endOrphans();
    // The folder's name is fixed, so that the next trial deletes what a killed trial left behind.
    Path folder = project.privateFolder().resolve("worktrees/tenon-init");
    FileOperations.delete(folder);
    try {
      ProjectTree.of(project)
          .files()
          .forEach(path -> FileOperations.copy(project.root().resolve(path), folder.resolve(path)));
      Function<String, ShellJob.Result> run =
          command ->
              shell.run(
                  new ShellJob(command, FileOperations.createFolder(folder), Map.of(), null, null));
      return runAndTime(context, run, run);
    } finally {
      FileOperations.delete(folder);
    }
  }

  private static List<Result> runAndTime(
      WorkflowContext context,
      Function<String, ShellJob.Result> runSetUp,
      Function<String, ShellJob.Result> runGate) {
    Config config = context.project().config();
    var results = new ArrayList<Result>();
    for (ApprovedCommandStore.Item item : commands(config)) {
      context.listener().note("Trying " + Strings.codeSpan(item.command()) + ".");
      boolean isSetup = item.equals(setup(config).orElse(null));
      long start = System.currentTimeMillis();
      ShellJob.Result ran = (isSetup ? runSetUp : runGate).apply(item.command());
      results.add(
          new Result(
              item.command(),
              isSetup,
              ran.ok() ? "" : ran.couldNotStart() ? "a program is missing" : ran.describeExit(),
              ran.ok() ? "" : Strings.tail(ran.output().strip(), 1200),
              System.currentTimeMillis() - start,
              config.sandbox().enabled()));
      if (isSetup && !ran.ok()) {
        break;
      }
    }
    return results;
  }
}
