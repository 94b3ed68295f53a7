package dev.tenon.run.site;

import dev.tenon.check.environment.WorktreeEnvironment;
import dev.tenon.os.Disk;
import dev.tenon.os.Interruption;
import dev.tenon.os.Lock;
import dev.tenon.os.Names;
import dev.tenon.os.process.Job;
import dev.tenon.os.process.Shell;
import dev.tenon.plan.CheckCommand;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.run.attempt.Reasons;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.schedule.Slots;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs checks, gates and set-up commands, and writes each with its outcome to one log. */
public final class Checks {
  private static final String TURN = "TENON_CHECK_LOCK";

  private final Site site;
  private final Map<String, String> variables;
  private final Path log;
  private final Shell shell;
  private final Consumer<String> onFailure;
  private final Consumer<String> onSetUp;

  public Checks(Site site, Map<String, String> variables, Path log) {
    this(site, variables, log, site.shell, command -> {}, command -> {});
  }

  private Checks(
      Site site,
      Map<String, String> variables,
      Path log,
      Shell shell,
      Consumer<String> onFailure,
      Consumer<String> onSetUp) {
    this.onSetUp = onSetUp;
    this.shell = shell;
    this.onFailure = onFailure;
    this.site = site;
    this.variables = variables;
    this.log = log;
  }

  /** For commands that belong to no attempt. Only the latest log of each name is kept. */
  public static Checks ofRun(Site site, String name) {
    Path log = site.attempts.planRecords().resolve(name + ".log");
    Disk.delete(log);
    return new Checks(site, Slots.variables(0), log);
  }

  /**
   * These checks with an interruption of their own. {@code onFailure} hears each command that
   * fails, and may throw.
   */
  public Checks watched(Interruption interruption, Consumer<String> onFailure) {
    return new Checks(
        site,
        variables,
        log,
        site.project.shell(interruption, shell.timeout(), site.config.wrap()),
        onFailure,
        onSetUp);
  }

  /** These checks with a listener that hears of each set-up that really runs, before it starts. */
  public Checks announcingSetUps(Consumer<String> listener) {
    return new Checks(site, variables, log, shell, onFailure, listener);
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

  public Job.Result run(String kind, String command, Workspace workspace) {
    return heard(command, runUnheard(kind, command, workspace));
  }

  /** For a try whose failure does not count yet. */
  public Job.Result runUnheard(String kind, String command, Workspace workspace) {
    return workspace.builds().run(kind, command, (what, line) -> guarded(what, line, workspace));
  }

  /** Builds the project, if it has a build, for scenarios to be played on. */
  public void build(Workspace workspace) {
    var unused = workspace.builds().runAll((kind, command) -> guarded(kind, command, workspace));
  }

  /** Builds files that are no commit yet, and tells whether there was anything to build. */
  public boolean buildForHooks(Workspace workspace) {
    return new BuildRunner(site.project, site.config)
        .runAll(
            (kind, command) ->
                logged(kind, command, () -> execute(job(command, workspace), workspace)));
  }

  private Job.Result guarded(String kind, String command, Workspace workspace) {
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
  public Job.Result generate(String kind, String command, Workspace workspace) {
    Shell runner = shell.with(workspace.environment().forTools());
    Supplier<Job.Result> run =
        () ->
            logged(
                kind,
                command,
                () -> inTurn(site.project, site.config, runner, job(command, workspace)));
    if (!CheckCommand.words(command).contains("yarn")) {
      return run.get();
    }
    // Two runs of Yarn 1 at the same time corrupt its cache.
    try (Lock unused =
        Lock.await(site.project.records().resolve("locks/yarn"), shell.interruption())) {
      return run.get();
    }
  }

  /** A set-up may change tracked files. */
  Job.Result setUp(String command, Workspace workspace) {
    return generate("set-up", command, workspace);
  }

  /** Takes note of how a command ended, here or on a worker. */
  public Job.Result heard(String command, Job.Result result) {
    if (!result.ok()) {
      onFailure.accept(command);
    }
    return result;
  }

  /** Hooks are the user's own and belong to git, so they are not wrapped. */
  public Optional<Setback> hook(Path hook, String arguments, Path directory) {
    String name = hook.getFileName().toString();
    String command = Names.quoted(Disk.slashed(hook)) + arguments;
    var job = new Job(command, directory, Map.of("GIT_EDITOR", ":"), null, log);
    Shell runner = shell.unwrapped().with(site.environments.forTools(directory));
    Job.Result result =
        logged("hook", command, () -> inTurn(site.project, site.config, runner, job));
    return failure("hook", name, result);
  }

  public static Optional<Setback> failure(String kind, String command, Job.Result result) {
    return result.ok()
        ? Optional.empty()
        : Optional.of(
            Setback.failure(Reasons.checkFailed(kind, command, result.ending()), result.output()));
  }

  /** Runs a job; with {@code checks.serial}, while no other check of the repository runs. */
  public static Job.Result inTurn(Project project, Config config, Shell shell, Job job) {
    Path lock = project.records().resolve("locks/checks");
    // A check that calls Tenon has the turn already, and would wait for itself.
    if (!config.checks().serial()
        || project.environment().get(TURN).equals(Optional.of(lock.toString()))) {
      return shell.run(job);
    }
    try (Lock unused = Lock.await(lock, shell.interruption())) {
      return shell.run(job.with(Map.of(TURN, lock.toString())));
    }
  }

  private Job job(String command, Workspace workspace) {
    return new Job(command, workspace.directory(), variables, null, log);
  }

  private Job.Result execute(Job job, Workspace workspace) {
    WorktreeEnvironment environment = workspace.environment();
    environment.requireIsolated(job.command(), site.config);
    return environment.explain(
        inTurn(site.project, site.config, shell.with(environment.forChecks()), job));
  }

  private Job.Result logged(String kind, String command, Supplier<Job.Result> run) {
    write("$ " + command);
    Job.Result result = run.get();
    write("[" + kind + (result.ok() ? " passed]" : " failed: " + result.ending() + "]"));
    return result;
  }

  private void write(String line) {
    Disk.folder(Disk.parent(log));
    String text = site.project.environment().secrets().hide(line) + "\n";
    Disk.unchecked(
        () -> Files.writeString(log, text, StandardOpenOption.CREATE, StandardOpenOption.APPEND));
  }
}
