package dev.tenon.cli;

import dev.tenon.discovery.design.DesignCommandArguments;
import dev.tenon.discovery.design.DesignWorkflow;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Turn a spec, a PRD or an idea into a design with components.",
      "If no agent is named, Tenon interviews you."
    })
final class DesignCommand extends CliCommand {
  @Mixin AnswerModeFlags answerFlags;

  @Parameters(
      paramLabel = "TEXT",
      arity = "0..*",
      description =
          "The name of a feature or an idea, or what to design. Default: the result of the last step.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "SOURCE",
      order = 1,
      description = "A PRD, an SRS or another document. Use - for standard input. May repeat.")
  List<String> from = new ArrayList<>();

  @Option(
      names = "--name",
      paramLabel = "NAME",
      order = 2,
      description = "The feature's name. If the feature has a design, the new one supersedes it.")
  @Nullable String name;

  @Override
  Report run(CommandContext context) {
    return context
        .launcher()
        .start(
            new DesignWorkflow(),
            DesignCommandArguments.of(
                context.project(), String.join(" ", words), context.sources(from), name),
            answerFlags.toAnswerMode(context));
  }
}
