package dev.tenon.cli;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Parses a command's options with picocli. */
final class OptionParser {
  private OptionParser() {}

  /**
   * Sets the options in the command object. Returns the command's help if the options ask for it.
   */
  static Optional<Report> parse(CliCommand cliCommand, CommandTable.Call call) {
    // Picocli would look for Groovy's classes, and Java opens every jar before it
    // reports a class as missing.
    System.setProperty("picocli.disable.closures", "true");
    // No option has one of these types, so picocli need not load their converters.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    String command = ("tenon " + call.name()).strip();
    var line =
        new CommandLine(cliCommand)
            .setCommandName(command)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setOverwrittenOptionsAllowed(true);
    try {
      return line.parseArgs(call.arguments().toArray(String[]::new)).isUsageHelpRequested()
          ? Optional.of(HelpTextBuilder.of(line, HelpExamples.of(call.name())))
          : Optional.empty();
    } catch (ParameterException e) {
      throw new InputException(
          ErrorCode.USAGE,
          simplifyMessage(String.valueOf(e.getMessage())),
          suggestOption(e)
                  .map(flag -> "did you mean `" + flag + "`? Otherwise ")
                  .or(() -> planFlagHint(e))
                  .orElse("")
              + "see `"
              + command
              + " --help`");
    }
  }

  private static String simplifyMessage(String message) {
    return message
        .replaceFirst(" is not an? (?:int|long)$", " is not a whole number")
        .replaceFirst(
            "^Unmatched arguments? (?:at|from) index \\d+:",
            "The command does not take these arguments:");
  }

  /**
   * Returns a hint if {@code --plan} was given to a command that takes the plan as an argument. The
   * mistake is likely, because the commands on a task do use that flag.
   */
  private static Optional<String> planFlagHint(ParameterException wrong) {
    return Optional.of("name the plan without `--plan`; ")
        .filter(
            hint ->
                wrong instanceof UnmatchedArgumentException unknown
                    && unknown.getUnmatched().stream()
                        .anyMatch(word -> word.matches("--plan(=.*)?"))
                    && wrong.getCommandLine().getCommandSpec().positionalParameters().stream()
                        .anyMatch(parameter -> parameter.paramLabel().equals("PLAN")));
  }

  private static Optional<String> suggestOption(ParameterException wrong) {
    if (!(wrong instanceof UnmatchedArgumentException unknown) || !unknown.isUnknownOption()) {
      return Optional.empty();
    }
    String typed = "--" + unknown.getUnmatched().get(0).replaceAll("^-+|=.*", "");
    List<String> flags =
        wrong.getCommandLine().getCommandSpec().options().stream()
            .map(OptionSpec::longestName)
            .toList();
    return Strings.closest(typed, flags, typed.length() > 5 ? 2 : 1)
        .or(
            () ->
                flags.stream()
                    .filter(flag -> typed.length() > 3 && flag.startsWith(typed))
                    .findFirst());
  }
}
