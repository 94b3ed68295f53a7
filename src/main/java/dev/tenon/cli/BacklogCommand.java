package dev.tenon.cli;

import dev.tenon.planning.backlog.BacklogWorkflow;
import dev.tenon.planning.backlog.ProductKind;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Turn a concept into a backlog of features, or update it.",
      "If no agent is named, Tenon uses the concept's own outline."
    })
final class BacklogCommand extends CliCommand {
  @Mixin AnswerModeFlags answerFlags;

  @Option(
      names = "--from",
      paramLabel = "SOURCE",
      order = 1,
      description = "The concept; may repeat. Default: the backlog's own, else .tenon/concept.md.")
  List<String> from = new ArrayList<>();

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      order = 2,
      description =
          "The kind of product, web or game. Default: detected from the project and the concept.")
  @Nullable ProductKind productKind;

  @Option(
      names = "--p1",
      paramLabel = "LIST",
      order = 3,
      description =
          "The features with priority P1. Give ids, or numbers as in 1-4 or 'all except 2'.")
  @Nullable String first;

  @Option(
      names = "--research",
      order = 4,
      description = "Have explorers look at the code and libraries first.")
  boolean research;

  @Option(names = "--dry-run", order = 5, description = "Print the backlog, and save nothing.")
  boolean dryRun;

  @Override
  Report run(CommandContext context) {
    return context
        .launcher()
        .start(
            new BacklogWorkflow(),
            new BacklogWorkflow.Input(context.sources(from), productKind, first, research, dryRun),
            answerFlags.toAnswerMode(context));
  }
}
