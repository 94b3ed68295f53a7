package dev.tenon.system.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.WindowsPrograms;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Finds the processes that have a given environment variable, on systems without /proc. */
final class ProcessByEnvVariableFinder {
  // Windows loses track of a shell process's parent at every exec, but Git's sh emulates a /proc
  // that lists its own processes.
  private static final String IN_GIT_SH =
      """
      for p in /proc/[0-9]*; do
        while IFS= read -rd '' v; do
          case $v in "$1"=*) read -r id <$p/winpid; echo "$id $v" ;; esac
        done <$p/environ
      done""";

  private ProcessByEnvVariableFinder() {}

  static List<Long> find(EnvironmentVariables environment, String mark) {
    List<String> command =
        WindowsPrograms.IS_WINDOWS
            ? List.of("sh", "-c", IN_GIT_SH, "sh", mark)
            : List.of("ps", "axeww", "-o", "pid=", "-o", "command=");
    try {
      Process lister =
          environment
              .processBuilder(command, Path.of(System.getProperty("java.home")), Map.of())
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      BackgroundThreads.writeInputAndClose(lister, new byte[0]);
      byte[] table =
          BackgroundThreads.start(
                  () -> FileOperations.unchecked(lister.getInputStream()::readAllBytes))
              .completeOnTimeout(new byte[0], 10, TimeUnit.SECONDS)
              .join();
      lister.destroyForcibly();
      return new String(table, ISO_8859_1)
          .lines()
          .filter(line -> line.contains(" " + mark + "="))
          .map(line -> line.strip().split(" ", 2)[0])
          .filter(pid -> pid.matches("\\d{1,18}"))
          .map(Long::valueOf)
          .toList();
    } catch (IOException | InputException noLister) {
      // Without a process list, the caller can find processes only through their parents.
      return List.of();
    }
  }
}
