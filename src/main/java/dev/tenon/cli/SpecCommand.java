package dev.tenon.cli;

import dev.tenon.discovery.fromcode.SpecFromCodeArguments;
import dev.tenon.discovery.fromcode.SpecFromCodeWorkflow;
import dev.tenon.discovery.spec.SpecCommandArguments;
import dev.tenon.discovery.spec.SpecWorkflow;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Turn a brain dump into an approved contract and a spec.",
      "If no agent is named, Tenon interviews you."
    })
final class SpecCommand extends CliCommand {
  @Mixin AnswerModeFlags answerFlags;

  @Parameters(
      paramLabel = "TEXT",
      arity = "0..*",
      description =
          "Your rough thoughts, or a feature's name. Default: the result of the last step.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "SOURCE",
      order = 1,
      description =
          "A document, folder, URL or GitHub issue. Use - for standard input. May repeat.")
  List<String> from = new ArrayList<>();

  @Option(
      names = "--name",
      paramLabel = "NAME",
      order = 2,
      description =
          "The feature's name. If the feature has a contract, Tenon revises it. With --from-code, this is the area for new requirements.")
  @Nullable String name;

  @Option(
      names = "--prds",
      negatable = true,
      order = 3,
      description = "Whether each phase gets a PRD before its spec.")
  @Nullable Boolean prds;

  @Option(
      names = "--from-code",
      arity = "0..1",
      fallbackValue = "",
      paramLabel = "PATH",
      order = 4,
      description =
          "Write or update living specs from the code and tests in PATH. Default: the paths read before, or the whole project.")
  @Nullable String fromCode;

  @Override
  Report run(CommandContext context) {
    if (fromCode != null) {
      OptionValidator.requireAtMostOne(
          "--from-code cannot be combined with --from or --prds",
          true,
          !from.isEmpty() || prds != null);
      return context
          .launcher()
          .start(
              new SpecFromCodeWorkflow(),
              SpecFromCodeArguments.of(
                  context.project(),
                  Stream.concat(Stream.of(fromCode), words.stream()).toList(),
                  name),
              answerFlags.toAnswerMode(context));
    }

    return context
        .launcher()
        .start(
            new SpecWorkflow(),
            SpecCommandArguments.of(
                context.project(), String.join(" ", words), context.sources(from), name, prds),
            answerFlags.toAnswerMode(context));
  }
}
