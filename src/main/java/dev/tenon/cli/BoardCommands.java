package dev.tenon.cli;

import dev.tenon.board.BoardPlanList;
import dev.tenon.board.BoardServer;
import dev.tenon.board.HtmlSnapshotReport;
import dev.tenon.cli.report.PrinterReportRenderer;
import dev.tenon.cli.terminal.CommandConsole;
import dev.tenon.cli.terminal.CommandOutcomePrinter;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.workflow.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The commands that show the work in a browser. */
final class BoardCommands {
  private BoardCommands() {}

  @Command(
      description = {
        "Show the work on a board in your browser, until Ctrl-C.",
        "The agent options apply to the runs that you start on the board."
      })
  static final class Serve extends PlanArgumentCommand {
    @Mixin AnswerModeFlags answerFlags;

    @Option(
        names = "--port",
        paramLabel = "N",
        order = 1,
        description = "The port on 127.0.0.1. Default: 0, which picks a free port.")
    int port;

    @Option(names = "--no-open", order = 2, description = "Only print the address.")
    boolean noOpen;

    @Override
    Report run(CommandContext context) {
      answerFlags.rejectCompact("board");
      if (port < 0 || port > 65535) {
        throw new InputException(
            ErrorCode.USAGE,
            "--port " + port + " is not a valid port",
            "give a number from 1 to 65535, or 0 for any free port");
      }
      CommandConsole console = context.console();
      PlanRef named = plan == null ? null : plan(context).ref();
      Project project = Project.find(console.environment(), context.project().root());
      var boardPlanList = new BoardPlanList(project, named);

      try (var board =
          new BoardServer(
              boardPlanList,
              new InProcessCommandRunner(console, project.root()),
              new PrinterReportRenderer(),
              answerFlags.arguments(context),
              port)) {
        context.show(board.addressReport());
        if (!noOpen) {
          board.openInBrowser();
        }
        board.serveUntil(console.interruption());
      }
      return CommandOutcomePrinter.ALREADY_PRINTED;
    }
  }

  @Command(description = "Write a feature's plan, timeline and evidence as one page.")
  static final class WriteReport extends PlanArgumentCommand {
    @Option(
        names = {"-o", "--output"},
        paramLabel = "FILE",
        order = 1,
        description = "The file to write. Default: a file in .tenon/local/reports.")
    @Nullable String output;

    @Option(
        names = "--force",
        order = 2,
        description = "Replace the file even if it is not a Tenon report.")
    boolean force;

    @Option(
        names = "--no-code",
        order = 3,
        description = "Leave out diffs, quoted lines, commands and their output.")
    boolean noCode;

    @Override
    Report run(CommandContext context) {
      return HtmlSnapshotReport.write(
          plan(context),
          output == null ? null : context.directory().resolve(output).normalize(),
          force,
          !noCode);
    }
  }
}
