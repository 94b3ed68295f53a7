package dev.tenon.check.sandbox;

import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.PackageCaches;
import dev.tenon.system.StopException;
import dev.tenon.system.process.Confinement;
import dev.tenon.system.process.Shell;
import dev.tenon.system.process.ShellJob;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The sandbox of one project. Every shell that runs an agent or the project's code comes from
 * {@link #shell}, so that none can miss the setting.
 */
public final class ProjectSandbox implements Confinement {
  private static final boolean ON_MACOS = System.getProperty("os.name").startsWith("Mac");

  /** The end of each remedy for a sandbox that cannot work. */
  public static final String OTHERWISE =
      "; or leave out `--sandbox` and turn off the `sandbox` setting";

  // These variables can lead into a worktree, and would load its code into the sandbox program
  // itself.
  private static final Pattern LOADER_VARIABLES =
      Pattern.compile("(?:DY)?LD_.*|GCONV_PATH|LOCPATH");

  private final Project project;
  private final Config config;
  private @Nullable SandboxProgram program;
  private @Nullable Path hooksFolder;

  private ProjectSandbox(Project project, Config config) {
    this.project = project;
    this.config = config;
  }

  /** Returns a shell that applies the config's {@code wrap} and {@code sandbox}. */
  public static Shell shell(
      Project project, Config config, InterruptFlag interruption, Duration timeout) {
    return project
        .shell(interruption, timeout, config.wrap())
        .withConfinement(config.sandbox().enabled() ? new ProjectSandbox(project, config) : null);
  }

  /** Throws if the sandbox is on and cannot work here. Call it before anything is spent. */
  public static void requireIfEnabled(Project project, Config config) {
    if (config.sandbox().enabled()) {
      var unused = requireProgram(project.environment());
    }
  }

  /** Returns why the sandbox cannot work on this machine, or nothing if it can. */
  public static Optional<StopException> findObstacle(EnvironmentVariables environment) {
    try {
      var unused = requireProgram(environment);
      return Optional.empty();
    } catch (StopException obstacle) {
      return Optional.of(obstacle);
    }
  }

  @Override
  public List<String> prefix(ShellJob job, Use use, Map<String, String> variables) {
    var words =
        new ArrayList<>(
            program()
                .prefix(
                    new SandboxPolicyBuilder(project, config, hooksFolder(), ON_MACOS, use)
                        .build(job, variables)));
    if (!ON_MACOS) {
      PackageCaches.pnpmVariables(project.environment(), job.directory())
          .forEach(variables::putIfAbsent);
    }
    words.add("/usr/bin/env");
    for (String name : new TreeSet<>(variables.keySet())) {
      if (LOADER_VARIABLES.matcher(name).matches()) {
        words.add(name + "=" + variables.remove(name));
      }
    }
    return words;
  }

  @Override
  public Optional<String> explain(int exit, String output, Use use) {
    if (exit > 0
        && output.startsWith(program().name() + ": ")
        && output.strip().lines().count() == 1) {
      throw new StopException(
          ErrorCode.NO_SANDBOX,
          "The sandbox could not start: " + output.strip(),
          "correct that path if `sandboxOptions` names it, or " + program().remedy());
    }
    return DeniedAccessHints.forOutput(
        output,
        program().deniedWrite(),
        use.purpose() == Purpose.CHECK && !config.sandbox().network());
  }

  @Override
  public boolean allowsNesting() {
    // The real /tmp is shown, because bubblewrap itself may be installed there.
    return program() instanceof Bubblewrap bubblewrap
        && tryCommand(
                project.environment(),
                bubblewrap,
                Map.of(Bubblewrap.TMP, SandboxPolicy.Access.READ_ONLY),
                bubblewrap.program().toString(),
                "--unshare-user",
                "--ro-bind",
                "/",
                "/",
                "true")
            .isEmpty();
  }

  private synchronized SandboxProgram program() {
    if (program == null) {
      program = requireProgram(project.environment());
    }
    return program;
  }

  private synchronized @Nullable Path hooksFolder() {
    if (hooksFolder == null) {
      hooksFolder = project.findRepository().map(Repository::hooksFolder).orElse(null);
    }
    return hooksFolder;
  }

  private static SandboxProgram requireProgram(EnvironmentVariables environment) {
    SandboxProgram found = findProgram(environment);
    tryCommand(environment, found, Map.of(), "true")
        .ifPresent(
            failure -> {
              throw new StopException(
                  ErrorCode.NO_SANDBOX,
                  "The sandbox does not work on this machine: " + failure,
                  found.remedy() + OTHERWISE);
            });
    return found;
  }

  private static SandboxProgram findProgram(EnvironmentVariables environment) {
    if (ON_MACOS) {
      return new MacOsSandbox(Path.of("/usr/bin/sandbox-exec"));
    }
    if (!System.getProperty("os.name").equals("Linux")) {
      throw new StopException(
          ErrorCode.NO_SANDBOX,
          "The sandbox needs Linux or macOS.",
          "on Windows, run Tenon in WSL 2 and install bubblewrap there" + OTHERWISE);
    }
    Path bwrap =
        environment
            .findProgram("bwrap")
            .orElseThrow(
                () ->
                    new StopException(
                        ErrorCode.NO_SANDBOX,
                        "The sandbox needs bubblewrap, and `bwrap` is not on the PATH.",
                        "install it, for example with `sudo apt install bubblewrap` or `sudo dnf install bubblewrap`"
                            + OTHERWISE));
    boolean asRoot =
        FileOperations.unchecked(() -> Files.getAttribute(Path.of("/proc/self"), "unix:uid"))
            .equals(0);
    return new Bubblewrap(
        FileOperations.realPath(bwrap), environment.findProgram("setsid").isEmpty(), asRoot);
  }

  /** Runs a trivial command in the sandbox, and returns the error if it fails. */
  private static Optional<String> tryCommand(
      EnvironmentVariables environment,
      SandboxProgram sandbox,
      Map<Path, SandboxPolicy.Access> rules,
      String... command) {
    var words = new ArrayList<>(sandbox.prefix(new SandboxPolicy(new TreeMap<>(rules), true)));
    words.addAll(List.of(command));
    try {
      Process trial =
          environment
              .processBuilder(words, Path.of("/"), Map.of())
              .redirectErrorStream(true)
              .start();
      trial.getOutputStream().close();
      String output = new String(trial.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      int exit = trial.onExit().join().exitValue();
      return exit == 0
          ? Optional.empty()
          : Optional.of(output.isBlank() ? "exit " + exit : output.strip());
    } catch (IOException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }
}
