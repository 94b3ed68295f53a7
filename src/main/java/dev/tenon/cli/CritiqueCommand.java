package dev.tenon.cli;

import dev.tenon.discovery.thinking.CritiqueWorkflow;
import dev.tenon.workflow.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = {
      "Find the faults of an idea or a document, and mend them.",
      "With no agent named, it is an interview."
    })
final class CritiqueCommand extends CliCommand {
  @Mixin AnswerModeFlags answerFlags;
  @Mixin BrainstormCritiqueFlags flags;

  @Override
  Report run(CommandContext context) {
    return flags.run(new CritiqueWorkflow(), context, answerFlags);
  }
}
