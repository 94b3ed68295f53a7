package dev.tenon.system;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The environment variables that Tenon was started with. This class also decides which of them
 * child processes inherit.
 */
public final class EnvironmentVariables {
  /** Carries {@code --sandbox} to every project that a command opens. Jobs do not inherit it. */
  public static final String SANDBOX = "TENON_SANDBOX";

  // These variables tie git to one repository. If Tenon runs in a git hook and passed them on,
  // every child process would work on that repository instead of its own directory.
  private static final Set<String> NOT_INHERITED =
      Set.of(
          "GIT_DIR",
          "GIT_WORK_TREE",
          "GIT_COMMON_DIR",
          "GIT_INDEX_FILE",
          "GIT_OBJECT_DIRECTORY",
          "GIT_ALTERNATE_OBJECT_DIRECTORIES",
          "GIT_PREFIX",
          "GIT_NAMESPACE",
          "GIT_QUARANTINE_PATH",
          "GIT_IMPLICIT_WORK_TREE",
          SANDBOX,
          // An agent that sees this variable assumes that it is nested in
          // another session, and exits.
          "CLAUDECODE");

  private final Map<String, String> variables;
  private final boolean onWindows;
  private final String knownPaths;
  private final Supplier<List<String>> exempt;
  private @Nullable EnvironmentSecrets secrets;

  public EnvironmentVariables(Map<String, String> variables) {
    this(variables, WindowsPrograms.IS_WINDOWS);
  }

  EnvironmentVariables(Map<String, String> variables, boolean onWindows) {
    this(variables, onWindows, "", List::of);
  }

  private EnvironmentVariables(
      Map<String, String> variables,
      boolean onWindows,
      String knownPaths,
      Supplier<List<String>> exempt) {
    this.exempt = exempt;
    this.knownPaths = knownPaths;
    this.onWindows = onWindows;
    // Variable names are case-insensitive on Windows, which writes PATH as "Path".
    this.variables = onWindows ? new TreeMap<>(String.CASE_INSENSITIVE_ORDER) : new HashMap<>();
    this.variables.putAll(variables);
  }

  public Optional<String> get(String name) {
    return Optional.ofNullable(variables.get(name)).filter(value -> !value.isEmpty());
  }

  /** Returns the folder for approvals and worktrees, which is outside every repository. */
  public Path stateFolder() {
    return FileOperations.realPath(unresolvedStateFolder());
  }

  /** Like {@link #stateFolder}, but symbolic links in the path are kept. */
  public Path unresolvedStateFolder() {
    return folder("XDG_STATE_HOME", "LOCALAPPDATA", ".local/state");
  }

  /** Returns the folder of the user's own settings, which apply to all of the user's projects. */
  public Path configFolder() {
    return folder("XDG_CONFIG_HOME", "APPDATA", ".config");
  }

  private Path folder(String variable, String windowsVariable, String pathInHome) {
    return get(variable)
        .or(() -> get(windowsVariable))
        .map(Path::of)
        .filter(Path::isAbsolute)
        .orElseGet(() -> home().resolve(pathInHome))
        .resolve("tenon");
  }

  public EnvironmentVariables with(String name, String value) {
    return with(Map.of(name, value));
  }

  public EnvironmentVariables with(Map<String, String> values) {
    var changed = new EnvironmentVariables(variables, onWindows, knownPaths, exempt);
    changed.variables.putAll(values);
    return changed;
  }

  /**
   * Returns a copy for work in this folder. No part of the folder's path is treated as a secret.
   */
  public EnvironmentVariables withKnownPath(Path folder) {
    return new EnvironmentVariables(
        variables, onWindows, String.join("\n", knownPaths, folder.toString()), exempt);
  }

  /** Returns a copy in which the named variables are not treated as secrets. */
  public EnvironmentVariables withExemptVariables(Supplier<List<String>> names) {
    return new EnvironmentVariables(variables, onWindows, knownPaths, names);
  }

  public Path home() {
    return Path.of(get("HOME").orElse(System.getProperty("user.home")));
  }

  public Optional<Path> findProgram(String name) {
    return Arrays.stream(get("PATH").orElse("").split(onWindows ? ";" : ":"))
        .map(folder -> onWindows ? folder.replace("\"", "") : folder)
        .filter(folder -> !folder.isEmpty())
        .flatMap(
            folder ->
                (onWindows ? WindowsPrograms.fileNames(name) : Stream.of(name))
                    .flatMap(
                        file ->
                            FileOperations.tryResolve(Path.of(""), folder + "/" + file).stream()))
        .filter(file -> file.isAbsolute() && Files.isExecutable(file) && !Files.isDirectory(file))
        .findFirst();
  }

  /** Returns the command and arguments with which sh can start a program on this system. */
  public List<String> shellArguments(String program, List<String> arguments) {
    return onWindows
        ? new WindowsPrograms(this).shellArguments(program, arguments)
        : Stream.concat(Stream.of(program), arguments.stream()).toList();
  }

  public synchronized EnvironmentSecrets secrets() {
    if (secrets == null) {
      secrets = new EnvironmentSecrets(variables, knownPaths, exempt);
    }
    return secrets;
  }

  public ProcessBuilder processBuilder(
      List<String> command, Path directory, Map<String, String> added) {
    var builder = new ProcessBuilder(command).directory(directory.toFile());
    Map<String, String> inherited = builder.environment();
    inherited.clear();
    inherited.putAll(variables);
    inherited.keySet().removeAll(NOT_INHERITED);
    // The launcher sets a UTF-8 locale for Java. Child processes get the user's original locale.
    String locale = inherited.remove("TENON_USER_LC_ALL");
    if (locale != null) {
      inherited.compute("LC_ALL", (name, ours) -> locale.isEmpty() ? null : locale);
    }
    inherited.put("PWD", directory.toString());
    inherited.putAll(added);
    if (onWindows) {
      new WindowsPrograms(this).adapt(builder);
    }
    return builder;
  }
}
