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
      "With no agent named, it is an interview."
    })
final class DesignCommand extends CliCommand {
  @Mixin AnswerModeFlags answerFlags;

  @Parameters(
      paramLabel = "TEXT",
      arity = "0..*",
      description =
          "The name of a feature or an idea, or what to design. Default: what the last step left.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "SOURCE",
      order = 1,
      description = "A PRD, an SRS or another document; - is standard input. May repeat.")
  List<String> from = new ArrayList<>();

  @Option(
      names = "--name",
      paramLabel = "NAME",
      order = 2,
      description = "The feature's name. A design that it has is superseded.")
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
