package dev.tenon.run.context;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.FailureMessages;
import dev.tenon.check.environment.WorktreeEnvironment;
import dev.tenon.model.CheckCommandAnalysis;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.run.schedule.PortSlots;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Interruption;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.SafeNames;
import dev.tenon.system.process.Shell;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs checks, gates and set-up commands, and writes each with its outcome to one log. */
public final class CheckExecutor {
  private static final String TURN = "TENON_CHECK_LOCK";

  private final WorktreeContext worktrees;
  private final Map<String, String> variables;
  private final Path log;
  private final Shell shell;
  private final Consumer<String> onFailure;
  private final Consumer<String> onSetUp;

  public CheckExecutor(WorktreeContext worktrees, Map<String, String> variables, Path log) {
    this(worktrees, variables, log, worktrees.shell(), command -> {}, command -> {});
  }

  private CheckExecutor(
      WorktreeContext worktrees,
      Map<String, String> variables,
      Path log,
      Shell shell,
      Consumer<String> onFailure,
      Consumer<String> onSetUp) {
    this.onSetUp = onSetUp;
    this.shell = shell;
    this.onFailure = onFailure;
    this.worktrees = worktrees;
    this.variables = variables;
    this.log = log;
  }

  /**
   * Creates an executor for commands that belong to no attempt. It deletes the old log of this
   * name.
   */
  public static CheckExecutor ofRun(WorktreeContext worktrees, String name) {
    Path log = worktrees.records().resolve(name + ".log");
    FileOperations.delete(log);
    return new CheckExecutor(worktrees, PortSlots.variables(0), log);
  }

  /**
   * Returns a copy that uses the given interruption. {@code onFailure} is called with each command
   * that fails, and may throw.
   */
  public CheckExecutor watched(Interruption interruption, Consumer<String> onFailure) {
    return new CheckExecutor(
        worktrees,
        variables,
        log,
        worktrees.project().shell(interruption, shell.timeout(), worktrees.config().wrap()),
        onFailure,
        onSetUp);
  }

  /** Returns a copy that calls the listener before each set-up that actually runs. */
  public CheckExecutor announcingSetUps(Consumer<String> listener) {
    return new CheckExecutor(worktrees, variables, log, shell, onFailure, listener);
  }

  void announceSetUp(String command) {
    onSetUp.accept(command);
  }

  public Shell shell() {
    return shell;
  }

  public Interruption interruption() {
    return shell.interruption();
  }

  public Map<String, String> variables() {
    return variables;
  }

  public void append(String lines) {
    write(lines.stripTrailing());
  }

  public void heading(String text) {
    write("## " + text);
  }

  public void remark(String text) {
    write("[" + text + "]");
  }

  public ShellJob.Result run(String kind, String command, PreparedWorktree workspace) {
    return heard(command, runUnheard(kind, command, workspace));
  }

  /**
   * Runs a command without calling the failure listener, for a run whose failure does not count
   * yet.
   */
  public ShellJob.Result runUnheard(String kind, String command, PreparedWorktree workspace) {
    return workspace.builds().run(kind, command, (what, line) -> guarded(what, line, workspace));
  }

  /** Runs the project's builds, if it has any, so that scenarios can run on the result. */
  public void build(PreparedWorktree workspace) {
    var unused = workspace.builds().runAll((kind, command) -> guarded(kind, command, workspace));
  }

  /** Builds files that are not committed yet, and returns whether there was any build to run. */
  public boolean buildForHooks(PreparedWorktree workspace) {
    return new BuildGateRunner(worktrees.project(), worktrees.config())
        .runAll(
            (kind, command) ->
                logged(kind, command, () -> execute(job(command, workspace), workspace)));
  }

  private ShellJob.Result guarded(String kind, String command, PreparedWorktree workspace) {
    return logged(
        kind,
        command,
        () ->
            workspace
                .rewrites()
                .run(
                    command,
                    () ->
                        workspace
                            .tests()
                            .run(job(command, workspace), job -> execute(job, workspace))));
  }

  /** Runs a command that is meant to change tracked files. */
  public ShellJob.Result generate(String kind, String command, PreparedWorktree workspace) {
    Shell runner = shell.with(workspace.environment().forTools());
    Supplier<ShellJob.Result> run =
        () ->
            logged(
                kind,
                command,
                () ->
                    inTurn(
                        worktrees.project(), worktrees.config(), runner, job(command, workspace)));
    if (!CheckCommandAnalysis.words(command).contains("yarn")) {
      return run.get();
    }
    // Two runs of Yarn 1 at the same time corrupt its cache.
    try (ProcessLock unused =
        ProcessLock.await(
            worktrees.project().records().resolve("locks/yarn"), shell.interruption())) {
      return run.get();
    }
  }

  /** Runs the set-up, which is allowed to change tracked files. */
  ShellJob.Result setUp(String command, PreparedWorktree workspace) {
    return generate("set-up", command, workspace);
  }

  /** Calls the failure listener if the command failed, whether it ran here or on a worker. */
  public ShellJob.Result heard(String command, ShellJob.Result result) {
    if (!result.ok()) {
      onFailure.accept(command);
    }
    return result;
  }

  /**
   * Runs a git hook. Hooks are the user's own programs, so the config's {@code wrap} is not
   * applied.
   */
  public Optional<AttemptFailure> hook(Path hook, String arguments, Path directory) {
    String name = hook.getFileName().toString();
    String command = SafeNames.quoted(FileOperations.slashed(hook)) + arguments;
    var job = new ShellJob(command, directory, Map.of("GIT_EDITOR", ":"), null, log);
    Shell runner = shell.unwrapped().with(worktrees.environments().forTools(directory));
    ShellJob.Result result =
        logged("hook", command, () -> inTurn(worktrees.project(), worktrees.config(), runner, job));
    return failure("hook", name, result);
  }

  public static Optional<AttemptFailure> failure(
      String kind, String command, ShellJob.Result result) {
    return result.ok()
        ? Optional.empty()
        : Optional.of(
            AttemptFailure.failedCheck(
                FailureMessages.checkFailed(kind, command, result.ending()), result.output()));
  }

  /**
   * Runs a job. If {@code checks.serial} is set, it waits until no other check of the repository
   * runs.
   */
  public static ShellJob.Result inTurn(Project project, Config config, Shell shell, ShellJob job) {
    Path lock = project.records().resolve("locks/checks");
    // If Tenon was called by a check, that check holds the lock already,
    // and waiting would deadlock.
    if (!config.checks().serial()
        || project.environment().get(TURN).equals(Optional.of(lock.toString()))) {
      return shell.run(job);
    }
    try (ProcessLock unused = ProcessLock.await(lock, shell.interruption())) {
      return shell.run(job.with(Map.of(TURN, lock.toString())));
    }
  }

  private ShellJob job(String command, PreparedWorktree workspace) {
    return new ShellJob(command, workspace.directory(), variables, null, log);
  }

  private ShellJob.Result execute(ShellJob job, PreparedWorktree workspace) {
    WorktreeEnvironment environment = workspace.environment();
    environment.requireIsolated(job.command(), worktrees.config());
    return environment.explain(
        inTurn(worktrees.project(), worktrees.config(), shell.with(environment.forChecks()), job));
  }

  private ShellJob.Result logged(String kind, String command, Supplier<ShellJob.Result> run) {
    write("$ " + command);
    ShellJob.Result result = run.get();
    write("[" + kind + (result.ok() ? " passed]" : " failed: " + result.ending() + "]"));
    return result;
  }

  private void write(String line) {
    FileOperations.folder(FileOperations.parent(log));
    String text = worktrees.project().environment().secrets().hide(line) + "\n";
    FileOperations.unchecked(
        () -> Files.writeString(log, text, StandardOpenOption.CREATE, StandardOpenOption.APPEND));
  }
}
