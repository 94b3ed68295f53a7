package dev.tenon.cli;

import dev.tenon.os.InputException;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * The command line: finds the command, runs it, and turns whatever comes of it into an exit code.
 */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    // Picocli would look for Groovy, and to learn that a class is missing Java opens every jar.
    System.setProperty("picocli.disable.closures", "true");
    Console console = Console.ofProcess();
    var exit = new ExitHook(console.interruption());
    Runtime.getRuntime().addShutdownHook(exit);
    exit.finish(run(console, arguments));
  }

  public static int run(Console console, String... arguments) {
    List<String> options =
        Arrays.asList(arguments).contains("--")
            ? Arrays.asList(arguments).subList(0, Arrays.asList(arguments).indexOf("--"))
            : Arrays.asList(arguments);
    var screen = new Screen(console, options.contains("--json"), options.contains("--debug"));
    try {
      return dispatch(screen, Commands.find(List.of(arguments)));
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      return screen.fail(e);
    } finally {
      console.out().flush();
    }
  }

  private static int dispatch(Screen screen, Commands.Call call) {
    Action action = call.action();
    if (action == null) {
      return screen.show(
          call.arguments().contains("--version") ? Help.version() : Help.overview(call.name()));
    }
    var line =
        new CommandLine(action)
            .setCommandName("tenon " + call.name())
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setOverwrittenOptionsAllowed(true);
    try {
      ParseResult parsed = line.parseArgs(call.arguments().toArray(String[]::new));
      if (parsed.isUsageHelpRequested()) {
        return screen.show(Help.of(line));
      }
    } catch (ParameterException e) {
      throw new InputException(
          "usage", String.valueOf(e.getMessage()), "see `tenon " + call.name() + " --help`");
    }
    return screen.show(action.run(new Context(screen, action.common)));
  }
}
