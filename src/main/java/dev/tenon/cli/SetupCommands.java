package dev.tenon.cli;

import dev.tenon.cli.terminal.CommandConsole;
import dev.tenon.cli.terminal.ResultPrinter;
import dev.tenon.mcp.McpToolServer;
import dev.tenon.pipeline.StepSkillInstaller;
import dev.tenon.setup.doctor.DoctorReport;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands that connect Tenon and coding agents. */
final class SetupCommands {
  private SetupCommands() {}

  @Command(description = {"Look over git, the agents and the config.", "It calls no model."})
  static final class Doctor extends CliCommand {
    @Override
    Report run(CommandContext context) {
      return DoctorReport.examine(
          context.console().environment(), context.directory(), context.console().interruption());
    }
  }

  @Command(description = "Write the skills by which an agent calls Tenon.")
  static final class InstallSkills extends CliCommand {
    @Option(
        names = {"--for", "--agent"},
        paramLabel = "AGENT",
        split = ",",
        order = 1,
        completionCandidates = AnswerModeFlags.FileLayoutNames.class,
        description = "Only for these: ${COMPLETION-CANDIDATES}.")
    List<String> agents = new ArrayList<>();

    @Option(names = "--user", order = 2, description = "In your home folder, for all projects.")
    boolean forUser;

    @Option(names = "--force", order = 3, description = "Also replace skills that you have edited.")
    boolean force;

    @Override
    Report run(CommandContext context) {
      return StepSkillInstaller.install(context.project(), agents, forUser, force);
    }
  }

  @Command(description = "Serve Tenon over MCP, on standard input and output.")
  static final class ServeMcp extends CliCommand {
    @Override
    Report run(CommandContext context) {
      CommandConsole console = context.console();
      new McpToolServer(new InProcessCommandRunner(console, context.directory()), console.out())
          .serve(console.in(), HelpReports.version().text(), console.interruption());
      return ResultPrinter.ALREADY_PRINTED;
    }
  }
}
