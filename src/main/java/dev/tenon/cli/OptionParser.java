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

/** Has picocli read a command's options. */
final class OptionParser {
  private OptionParser() {}

  /** Sets them in the action, and returns its help if that is what they ask for. */
  static Optional<Report> parse(CliCommand cliCommand, CommandTable.Call call) {
    // Picocli would look for Groovy, and to learn that a class is missing Java opens every jar.
    System.setProperty("picocli.disable.closures", "true");
    // No option has one of these types.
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
          ? Optional.of(HelpReports.of(line, HelpExamples.of(call.name())))
          : Optional.empty();
    } catch (ParameterException e) {
      throw new InputException(
          ErrorCode.USAGE,
          plain(String.valueOf(e.getMessage())),
          meant(e)
                  .map(flag -> "did you mean `" + flag + "`? Otherwise ")
                  .or(() -> withoutFlag(e))
                  .orElse("")
              + "see `"
              + command
              + " --help`");
    }
  }

  private static String plain(String message) {
    return message
        .replaceFirst(" is not an? (?:int|long)$", " is not a whole number")
        .replaceFirst(
            "^Unmatched arguments? (?:at|from) index \\d+:", "This is more than it takes:");
  }

  /** Commands on a task take their plan by a flag, and those on a plan take it without. */
  private static Optional<String> withoutFlag(ParameterException wrong) {
    return Optional.of("name the plan without `--plan`; ")
        .filter(
            hint ->
                wrong instanceof UnmatchedArgumentException unknown
                    && unknown.getUnmatched().stream()
                        .anyMatch(word -> word.matches("--plan(=.*)?"))
                    && wrong.getCommandLine().getCommandSpec().positionalParameters().stream()
                        .anyMatch(parameter -> parameter.paramLabel().equals("PLAN")));
  }

  private static Optional<String> meant(ParameterException wrong) {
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
