package dev.tenon.board;

import dev.tenon.project.Project;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Opens a URL in the user's browser. It does nothing if the machine has no program for that. */
final class BrowserOpener {
  private BrowserOpener() {}

  static void open(Project project, String url) {
    EnvironmentVariables environment = project.environment();
    // Only macOS opens URLs with `open`. On Linux, that name belongs to an unrelated program.
    Stream.concat(
            environment.get("BROWSER").stream(),
            Stream.of(
                Files.isDirectory(Path.of("/System/Library")) ? "open" : "xdg-open",
                "rundll32.exe"))
        .flatMap(name -> environment.findProgram(name).stream())
        .findFirst()
        .ifPresent(
            program ->
                FileOperations.unchecked(
                    () ->
                        environment
                            .processBuilder(command(program, url), project.root(), Map.of())
                            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                            .redirectError(ProcessBuilder.Redirect.DISCARD)
                            .start()));
  }

  private static List<String> command(Path program, String url) {
    return program.endsWith("rundll32.exe")
        ? List.of(program.toString(), "url.dll,FileProtocolHandler", url)
        : List.of(program.toString(), url);
  }
}
