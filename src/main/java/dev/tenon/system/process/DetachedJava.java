package dev.tenon.system.process;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import dev.tenon.system.WindowsPrograms;
import java.io.File;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Starts a second Tenon with the options of this one. It is not a descendant of this process and
 * not in its process group, so it goes on when a host kills either.
 */
public final class DetachedJava {
  private DetachedJava() {}

  /** Starts the main class. Whatever Java itself prints goes to {@code log}. */
  public static void start(
      EnvironmentVariables environment,
      Path directory,
      Path log,
      Class<?> main,
      String... arguments) {
    var command = new ArrayList<>(detachingPrefix(environment));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-cp", absoluteClassPath(), main.getName()));
    command.addAll(List.of(arguments));
    // Other children get the user's locale back, but Java needs the one that the launcher set.
    ProcessBuilder builder = environment.processBuilder(command, directory, Map.of());
    Map<String, String> variables = builder.environment();
    environment
        .get("LC_ALL")
        .ifPresent(
            own -> {
              variables.put("TENON_USER_LC_ALL", variables.getOrDefault("LC_ALL", ""));
              variables.put("LC_ALL", own);
            });
    // Jobs do not inherit this variable, but a second Tenon must confine them as this one would.
    environment
        .get(EnvironmentVariables.SANDBOX)
        .ifPresent(on -> variables.put(EnvironmentVariables.SANDBOX, on));
    builder.redirectErrorStream(true).redirectOutput(Redirect.to(log.toFile()));
    BackgroundThreads.writeInputAndClose(FileOperations.unchecked(builder::start), new byte[0]);
  }

  private static List<String> detachingPrefix(EnvironmentVariables environment) {
    if (WindowsPrograms.IS_WINDOWS) {
      return List.of();
    }
    // The second setsid leads a process group, so it forks and its parent exits. macOS has no
    // setsid,
    // but with job control its shell gives a background job a process group of its own.
    return environment
        .findProgram("setsid")
        .map(setsid -> List.of(setsid.toString(), setsid.toString()))
        .orElse(List.of("sh", "-c", "set -m; trap '' HUP; \"$@\" &", "sh"));
  }

  private static String absoluteClassPath() {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getProperty("java.class.path"))
        .map(entry -> Path.of(entry).toAbsolutePath().toString())
        .collect(joining(File.pathSeparator));
  }
}
