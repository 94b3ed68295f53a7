package dev.tenon.release;

import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.SafeNames;
import dev.tenon.system.process.Shell;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs on a Java for Windows, and writes down what Tenon's lowest layer does there. */
final class WindowsProbe {
  static final List<String> TEXTS =
      List.of("a b", "", "\"q\"", "{\"a\": \"b\\\"\"}", "C:\\a b\\", "%PATH% & ^$x 'y'", "1\n2");
  static final String LONG_TEXT = "größe 日本 * \"\\ ".repeat(900);

  private WindowsProbe() {}

  public static void main(String[] arguments) throws Exception {
    Path here = Path.of("").toAbsolutePath();
    if (arguments.length > 0) {
      Json heard = new Json().put("words", List.of(arguments));
      heard.put("locked", ProcessLock.isHeld(here.resolve("lock")));
      heard.put("holder", ProcessLock.describeHolder(here.resolve("lock")));
      FileOperations.write(here.resolve("child.json"), heard.toString());
      return;
    }
    var environment = new EnvironmentVariables(System.getenv());
    var command = new ArrayList<>(List.of("java", WindowsProbe.class.getName()));
    command.addAll(TEXTS);
    try (ProcessLock unused = ProcessLock.acquire(here.resolve("lock"))) {
      environment.processBuilder(command, here, Map.of()).inheritIO().start().waitFor();
    }

    var shell =
        new Shell(
            environment, new InterruptFlag(), here.resolve("jobs"), Duration.ofMinutes(1), "");
    var printed = new ArrayList<String>();
    for (String text : List.of(String.join("|", TEXTS), LONG_TEXT)) {
      String print = "printf %s " + SafeNames.shellQuote(text) + " >printed";
      var unused = shell.run(new ShellJob(print, here, Map.of(), null, null));
      printed.add(FileOperations.read(here.resolve("printed")).orElse(""));
    }

    Path object = here.resolve("objects/a");
    FileOperations.write(object, "");
    Files.setAttribute(object, "dos:readonly", true);
    FileOperations.delete(object.getParent());
    FileOperations.write(here.resolve("probe.json"), new Json().put("printed", printed).toString());
  }
}
