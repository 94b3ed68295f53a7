package dev.tenon.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.cli.report.HelpReport;
import dev.tenon.system.Strings;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Builds the help texts and the version. */
final class HelpReports {
  private HelpReports() {}

  static HelpReport version() {
    return new HelpReport(
        "version",
        requireNonNullElse(
            HelpReports.class.getPackage().getImplementationVersion(), "unpackaged"));
  }

  static HelpReport of(CommandLine command, List<String> examples) {
    command
        .getCommandSpec()
        .usageMessage()
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .longOptionsMaxWidth(24);
    return new HelpReport(
        "help",
        command.getUsageMessage(CommandLine.Help.Ansi.OFF)
            + "\nExamples\n  "
            + String.join("\n  ", examples));
  }

  /** Lists all commands, or only the groups that contain a family of commands such as "task". */
  static HelpReport overview(String family) {
    var text =
        new StringBuilder(
            "Tenon takes a software idea to verified commits with your own coding agent.\n\nUsage: tenon COMMAND [-C DIR] [--json] [--yes] [--help]\n");
    for (CommandTable.Group group : CommandTable.GROUPS) {
      if (group.names().stream().anyMatch(name -> name.startsWith(family))) {
        text.append('\n').append(group.title()).append('\n');
        for (String name : group.names()) {
          text.append("  ")
              .append(Strings.padded(name, 16))
              .append(
                  requireNonNull(CommandTable.create(name))
                      .getClass()
                      .getAnnotation(Command.class)
                      .description()[0])
              .append('\n');
        }
      }
    }
    return new HelpReport(
        "help",
        text
            + """

            Examples
              tenon                 where this project stands, and what to type next
              tenon demo            watch a feature being built; needs no key
              tenon build "add password reset" --agent claude
              tenon run --help      one command's flags and examples\
            """);
  }
}
