package dev.tenon.cli;

import dev.tenon.cli.terminal.CommandConsole;
import dev.tenon.cli.terminal.CommandOutcomePrinter;
import dev.tenon.cli.terminal.GracefulShutdownHook;
import dev.tenon.workflow.Report;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;

/** Finds the command, runs it, and turns its report or exception into an exit code. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    runAsProcess(console -> run(console, arguments));
  }

  /**
   * Gives the work this process's console, and ends the process with the exit code that it returns.
   */
  static void runAsProcess(ToIntFunction<CommandConsole> work) {
    // By default Java starts each child process through a helper program, which doubles the cost
    // of a git call. VFORK avoids that, but prints a warning from Java 25 on.
    if (System.getProperty("os.name").equals("Linux") && Runtime.version().feature() < 25) {
      System.getProperties().putIfAbsent("jdk.lang.Process.launchMechanism", "VFORK");
    }
    CommandConsole console = CommandConsole.ofProcess();
    var exit = new GracefulShutdownHook(console.interruption());
    Runtime.getRuntime().addShutdownHook(exit);
    exit.finish(work.applyAsInt(console));
  }

  public static int run(CommandConsole console, String... arguments) {
    List<String> options =
        Arrays.asList(arguments).contains("--")
            ? Arrays.asList(arguments).subList(0, Arrays.asList(arguments).indexOf("--"))
            : Arrays.asList(arguments);
    var resultPrinter =
        new CommandOutcomePrinter(console, options.contains("--json"), options.contains("--debug"));
    resultPrinter.noteCaller(options.contains("--host"), options.contains("--compact"));
    try {
      return dispatch(resultPrinter, CommandTable.find(List.of(arguments)));
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      return resultPrinter.fail(e);
    } finally {
      console.out().flush();
    }
  }

  private static int dispatch(CommandOutcomePrinter resultPrinter, CommandTable.Call call) {
    CliCommand cliCommand = call.cliCommand();
    if (cliCommand == null) {
      return resultPrinter.show(
          call.arguments().contains("--version")
              ? HelpTextBuilder.version()
              : call.name().isEmpty() && !call.arguments().contains("--all")
                  ? HelpTextBuilder.firstPage()
                  : HelpTextBuilder.allCommands(call.name()));
    }
    Optional<Report> help =
        FastArgumentParser.tryParse(cliCommand, call.arguments())
            ? Optional.empty()
            : OptionParser.parse(cliCommand, call);
    return resultPrinter.show(
        help.isPresent()
            ? help.get()
            : cliCommand.run(new CommandContext(resultPrinter, cliCommand.common)));
  }
}
