package dev.tenon.cli;

import dev.tenon.cli.terminal.CommandConsole;
import dev.tenon.cli.terminal.CommandOutcomePrinter;
import dev.tenon.mcp.McpToolServer;
import dev.tenon.pipeline.PipelineSkillFileWriter;
import dev.tenon.setup.doctor.AgentTrialWorkflow;
import dev.tenon.setup.doctor.DoctorReport;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The commands that connect Tenon and coding agents. */
final class AgentIntegrationCommands {
  private AgentIntegrationCommands() {}

  @Command(
      description = {
        "Check git, the agents and the config for problems.",
        "It calls no model unless you pass --try."
      })
  static final class Doctor extends CliCommand {
    @Option(
        names = "--try",
        order = 1,
        description =
            "After you approve, make one small real call. It tests that the agent can log in, edit a file, run a command and answer in JSON.")
    boolean tryAgent;

    @Option(
        names = "--agent",
        paramLabel = "NAME",
        order = 2,
        completionCandidates = AnswerModeFlags.BuiltInAgentNames.class,
        description = "The agent to try. Default: the one in the config.")
    @Nullable String agent;

    @Option(
        names = "--agent-command",
        paramLabel = "COMMAND",
        order = 3,
        description = "A shell command to try as the agent.")
    @Nullable String agentCommand;

    @Option(
        names = "--model",
        paramLabel = "NAME",
        order = 4,
        description = "The model to try the agent with.")
    @Nullable String model;

    @Mixin SandboxFlag sandbox = new SandboxFlag();

    @Override
    Report run(CommandContext context) {
      if (tryAgent) {
        var flags = new AnswerModeFlags();
        flags.agent = agent;
        flags.agentCommand = agentCommand;
        flags.model = model;
        flags.sandbox = sandbox;
        return context
            .launcher()
            .start(
                new AgentTrialWorkflow(),
                new AgentTrialWorkflow.Request(),
                flags.toAnswerMode(context));
      }
      if (agent != null || agentCommand != null || model != null || sandbox.enabled) {
        throw new InputException(
            ErrorCode.USAGE,
            "--agent, --agent-command, --model and --sandbox apply only to --try",
            "add --try, or leave them out");
      }
      return DoctorReport.examine(
          context.console().environment(), context.directory(), context.console().interruption());
    }
  }

  @Command(description = "Install the skills that let an agent call Tenon.")
  static final class InstallSkills extends CliCommand {
    @Option(
        names = {"--for", "--agent"},
        paramLabel = "AGENT",
        split = ",",
        order = 1,
        completionCandidates = AnswerModeFlags.FileLayoutNames.class,
        description = "Only for these agents: ${COMPLETION-CANDIDATES}.")
    List<String> agents = new ArrayList<>();

    @Option(
        names = "--user",
        order = 2,
        description = "Install them in your home folder, for all projects.")
    boolean forUser;

    @Option(names = "--force", order = 3, description = "Also replace skills that you have edited.")
    boolean force;

    @Override
    Report run(CommandContext context) {
      return PipelineSkillFileWriter.install(context.project(), agents, forUser, force);
    }
  }

  @Command(description = "Serve Tenon over MCP, on standard input and output.")
  static final class ServeMcp extends CliCommand {
    @Override
    Report run(CommandContext context) {
      CommandConsole console = context.console();
      new McpToolServer(new InProcessCommandRunner(console, context.directory()), console.out())
          .serve(console.in(), HelpTextBuilder.version().text(), console.interruption());
      return CommandOutcomePrinter.ALREADY_PRINTED;
    }
  }
}
