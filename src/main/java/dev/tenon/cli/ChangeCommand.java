package dev.tenon.cli;

import dev.tenon.pipeline.change.ChangeWorkflow;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Change what the product should do, in all its documents.",
      "A change to something that is already built becomes a backlog entry."
    })
final class ChangeCommand extends CliCommand {
  @Mixin AnswerModeFlags answerFlags;

  @Parameters(
      paramLabel = "TEXT",
      arity = "0..*",
      description = "What should be different from now on.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--dry-run",
      order = 1,
      description = "Print what is affected and the diff, and save nothing.")
  boolean dryRun;

  @Override
  Report run(CommandContext context) {
    return context
        .launcher()
        .start(
            new ChangeWorkflow(),
            new ChangeWorkflow.Input(String.join(" ", words), dryRun),
            answerFlags.toAnswerMode(context));
  }
}
