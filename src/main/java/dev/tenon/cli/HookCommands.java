package dev.tenon.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.cli.terminal.CommandConsole;
import dev.tenon.cli.terminal.CommandOutcomePrinter;
import dev.tenon.setup.hook.HookChangeReport;
import dev.tenon.setup.hook.HookInstallWorkflow;
import dev.tenon.setup.hook.StopHookInstaller;
import dev.tenon.system.FileOperations;
import dev.tenon.verification.hook.StopHook;
import dev.tenon.verification.hook.StopHookReply;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands that install, remove and run the stop hook. */
final class HookCommands {
  private HookCommands() {}

  /** The agents that have a stop hook, for help and completion. */
  static final class AgentNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return StopHookInstaller.names().iterator();
    }
  }

  @Command(
      description = {
        "Have your agent's work checked whenever it says it is done.",
        "It adds a stop hook to the agent's settings in this project."
      })
  static final class Install extends CliCommand {
    @Option(
        names = "--for",
        paramLabel = "AGENT",
        split = ",",
        order = 1,
        completionCandidates = AgentNames.class,
        description =
            "One or more of ${COMPLETION-CANDIDATES}. Default: the agents that `init` has set up, or else all.")
    List<String> agents = new ArrayList<>();

    @Override
    Report run(CommandContext context) {
      return context
          .launcher()
          .start(
              new HookInstallWorkflow(),
              new HookInstallWorkflow.Input(agents),
              context.answerMode());
    }
  }

  @Command(description = "Remove the stop hook from the agents' settings.")
  static final class Remove extends CliCommand {
    @Option(
        names = "--for",
        paramLabel = "AGENT",
        split = ",",
        order = 1,
        completionCandidates = AgentNames.class,
        description = "Only for these agents: ${COMPLETION-CANDIDATES}.")
    List<String> agents = new ArrayList<>();

    @Override
    Report run(CommandContext context) {
      return HookChangeReport.remove(context.project(), agents);
    }
  }

  @Command(
      description = {
        "Check the uncommitted changes. The stop hook calls this.",
        "It prints the answer for the agent as JSON, and always exits 0."
      })
  static final class Run extends CliCommand {
    @Override
    Report run(CommandContext context) {
      CommandConsole console = context.console();
      StopHookReply reply;
      try {
        String event =
            console.terminals().contains("0")
                ? ""
                : new String(FileOperations.unchecked(console.in()::readAllBytes), UTF_8);
        reply = StopHook.answer(context.project(), event, console.interruption());
      } catch (RuntimeException fault) {
        // The agents read the exit code of an error as an order to keep working.
        if (common.debug) {
          fault.printStackTrace(console.err());
        }
        reply = StopHookReply.afterFault(CommandOutcomePrinter.explain(fault));
      }
      console.out().print(reply.json() + "\n");
      return CommandOutcomePrinter.ALREADY_PRINTED;
    }
  }
}
