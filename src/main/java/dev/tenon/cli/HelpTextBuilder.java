package dev.tenon.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.cli.report.HelpReport;
import dev.tenon.system.Strings;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Builds the help texts and the version. */
final class HelpTextBuilder {
  private HelpTextBuilder() {}

  static HelpReport version() {
    return new HelpReport(
        "version",
        requireNonNullElse(
            HelpTextBuilder.class.getPackage().getImplementationVersion(), "unpackaged"));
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

  /** Lists the commands of an ordinary day, on one screen. */
  static HelpReport firstPage() {
    return list(
        CommandTable.EVERYDAY_GROUPS,
        """
        Examples
          tenon demo            Watch a feature being built. It needs no key.
          tenon build "add password reset" --agent claude
          tenon                 See the project's status, and what to type next.

        `tenon help COMMAND` explains a command, and `tenon help --all` lists them all.\
        """);
  }

  /** Lists all commands, or only the groups that contain a family of commands such as "task". */
  static HelpReport allCommands(String family) {
    return list(
        CommandTable.GROUPS.stream()
            .filter(group -> group.names().stream().anyMatch(name -> name.startsWith(family)))
            .toList(),
        "`tenon help COMMAND` shows a command's flags and examples.");
  }

  private static HelpReport list(List<CommandTable.Group> groups, String ending) {
    var text =
        new StringBuilder(
            """
            Tenon takes a software idea to verified commits with your own coding agent.

            Usage: tenon COMMAND [-C DIR] [--json] [--yes] [--help]
            """);
    for (CommandTable.Group group : groups) {
      text.append('\n').append(group.title()).append('\n');
      for (String name : group.names()) {
        Command command =
            requireNonNull(CommandTable.create(name)).getClass().getAnnotation(Command.class);
        text.append("  ").append(Strings.padded(name, 16)).append(command.description()[0]);
        text.append('\n');
      }
    }
    return new HelpReport("help", text + "\n" + ending);
  }
}
