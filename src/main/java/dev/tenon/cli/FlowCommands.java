package dev.tenon.cli;

import dev.tenon.text.TextFile;
import dev.tenon.workflow.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that continue a waiting flow. */
final class FlowCommands {
  private FlowCommands() {}

  @Command(description = "Answer a request from standard input, and continue.")
  static final class Reply extends CliCommand {
    @Parameters(index = "0", paramLabel = "FLOW", description = "The waiting flow.")
    String flow;

    @Parameters(index = "1", paramLabel = "KEY", description = "The request's key.")
    String key;

    @Mixin AnswerModeFlags answerFlags;

    @Option(
        names = "--file",
        paramLabel = "PATH",
        order = 1,
        description = "Read the answer from this file, not from standard input.")
    @Nullable String file;

    @Override
    Report run(CommandContext context) {
      return context
          .launcher()
          .reply(flow, key, answer(context), answerFlags.toAnswerMode(context));
    }

    private String answer(CommandContext context) {
      if (file != null) {
        return TextFile.read(context.console().directory().resolve(file), file).content();
      }
      if (context.console().canAsk()) {
        context.console().errPage().line("Type the answer, then Ctrl-D on a line of its own.");
      }
      return TextFile.read(context.console().in(), "standard input").content();
    }
  }

  @Command(description = "Continue a flow, show its open requests again, or drop it.")
  static final class Resume extends CliCommand {
    @Parameters(
        arity = "0..1",
        paramLabel = "FLOW",
        description = "The flow's id. Default: the only waiting flow.")
    @Nullable String flow;

    @Mixin AnswerModeFlags answerFlags;

    @Option(
        names = "--drop",
        order = 1,
        description = "End the flow without finishing it, so that its command starts over.")
    boolean drop;

    @Override
    Report run(CommandContext context) {
      return drop
          ? context.launcher().drop(flow)
          : context.launcher().resume(flow, answerFlags.toAnswerMode(context));
    }
  }
}
