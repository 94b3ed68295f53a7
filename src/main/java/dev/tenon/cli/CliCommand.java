package dev.tenon.cli;

import dev.tenon.workflow.Report;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The base class of all commands. A command holds its parsed options, calls the logic in other
 * packages, and returns a report.
 */
abstract class CliCommand {
  @Mixin CommonOptions common = new CommonOptions();

  abstract Report run(CommandContext context);

  /** The options that every command has. */
  static final class CommonOptions {
    @Option(names = "-C", paramLabel = "DIR", order = 90, description = "Act as if started in DIR.")
    String directory = "";

    @Option(
        names = "--json",
        order = 91,
        description = "Print one JSON object. Progress goes to standard error.")
    boolean json;

    @Option(
        names = {"-y", "--yes"},
        order = 92,
        description =
            "Give every approval and accept every recommended answer, until the flow ends.")
    boolean yes;

    @Option(names = "--debug", order = 93, description = "Show the stack trace of an error.")
    boolean debug;

    @Option(
        names = {"-h", "--help"},
        usageHelp = true,
        order = 94,
        description = "Show this help.")
    boolean help;
  }
}
