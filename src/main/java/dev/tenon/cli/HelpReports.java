package dev.tenon.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The help texts and the version, as reports so that they too can come as JSON. */
@StoredAs("Help")
record HelpReports(String member, String text) implements Report {
  static HelpReports version() {
    return new HelpReports(
        "version",
        requireNonNullElse(
            HelpReports.class.getPackage().getImplementationVersion(), "unpackaged"));
  }

  static HelpReports of(CommandLine command, List<String> examples) {
    command
        .getCommandSpec()
        .usageMessage()
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .longOptionsMaxWidth(24);
    return new HelpReports(
        "help",
        command.getUsageMessage(CommandLine.Help.Ansi.OFF)
            + "\nExamples\n  "
            + String.join("\n  ", examples));
  }

  /** All commands, or those of a family such as "task". */
  static HelpReports overview(String family) {
    var text =
        new StringBuilder(
            "Tenon takes a software idea to verified commits with your own coding agent.\n\nUsage: tenon COMMAND [-C DIR] [--json] [--yes] [--help]\n");
    for (CommandTable.Group group : CommandTable.GROUPS) {
      if (group.names().stream().anyMatch(name -> name.startsWith(family))) {
        text.append('\n').append(group.title()).append('\n');
        for (String name : group.names()) {
          text.append("  ")
              .append(ReportPage.padded(name, 16))
              .append(
                  requireNonNull(CommandTable.create(name))
                      .getClass()
                      .getAnnotation(Command.class)
                      .description()[0])
              .append('\n');
        }
      }
    }
    return new HelpReports(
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

  @Override
  public Json json() {
    return new Json().put(member, text);
  }

  @Override
  public void describe(ReportPage page) {
    page.line(Tone.PLAIN, member.equals("version") ? "tenon " + text : text);
  }
}
