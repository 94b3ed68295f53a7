package dev.tenon.cli;

import dev.tenon.cli.terminal.Console;
import dev.tenon.cli.terminal.ExitHook;
import dev.tenon.cli.terminal.Screen;
import dev.tenon.workflow.Report;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The command line: finds the command, runs it, and turns whatever comes of it into an exit code.
 */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    // By default a helper program starts each child, which doubles the cost of a call of git.
    // From Java 25 on, the older way prints a warning.
    if (System.getProperty("os.name").equals("Linux") && Runtime.version().feature() < 25) {
      System.getProperties().putIfAbsent("jdk.lang.Process.launchMechanism", "VFORK");
    }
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
    Optional<Report> help =
        PlainCall.fill(action, call.arguments()) ? Optional.empty() : Options.parse(action, call);
    return screen.show(
        help.isPresent() ? help.get() : action.run(new Context(screen, action.common)));
  }
}
