package dev.tenon.cli;

import dev.tenon.discovery.thinking.BrainstormWorkflow;
import dev.tenon.workflow.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = {
      "Expand an idea or a document, one technique at a time.",
      "If no agent is named, Tenon interviews you."
    })
final class BrainstormCommand extends CliCommand {
  @Mixin AnswerModeFlags answerFlags;
  @Mixin BrainstormCritiqueFlags flags;

  @Override
  Report run(CommandContext context) {
    return flags.run(new BrainstormWorkflow(), context, answerFlags);
  }
}
