package dev.tenon.cli;

import dev.tenon.discovery.thinking.CritiqueWorkflow;
import dev.tenon.workflow.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = {
      "Find and fix the weaknesses of an idea or a document.",
      "If no agent is named, Tenon interviews you."
    })
final class CritiqueCommand extends CliCommand {
  @Mixin AnswerModeFlags answerFlags;
  @Mixin BrainstormCritiqueFlags flags;

  @Override
  Report run(CommandContext context) {
    return flags.run(new CritiqueWorkflow(), context, answerFlags);
  }
}
