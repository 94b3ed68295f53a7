package dev.tenon.cli;

import dev.tenon.os.InputException;
import dev.tenon.workflow.Report;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** Has picocli read a command's options. */
final class Options {
  private Options() {}

  /** Sets them in the action, and returns its help if that is what they ask for. */
  static Optional<Report> parse(Action action, Commands.Call call) {
    // Picocli would look for Groovy, and to learn that a class is missing Java opens every jar.
    System.setProperty("picocli.disable.closures", "true");
    // No option has one of these types.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    var line =
        new CommandLine(action)
            .setCommandName("tenon " + call.name())
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setOverwrittenOptionsAllowed(true);
    try {
      return line.parseArgs(call.arguments().toArray(String[]::new)).isUsageHelpRequested()
          ? Optional.of(Help.of(line))
          : Optional.empty();
    } catch (ParameterException e) {
      throw new InputException(
          "usage", String.valueOf(e.getMessage()), "see `tenon " + call.name() + " --help`");
    }
  }
}
