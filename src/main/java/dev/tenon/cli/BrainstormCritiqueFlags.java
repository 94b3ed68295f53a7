package dev.tenon.cli;

import dev.tenon.discovery.thinking.BrainstormCritiqueArguments;
import dev.tenon.discovery.thinking.BrainstormCritiqueWorkflow;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of {@code brainstorm} and {@code critique}. */
final class BrainstormCritiqueFlags {
  @Parameters(
      paramLabel = "SUBJECT",
      arity = "0..*",
      description =
          "`concept`, a feature, an idea, a file, a URL, a note or text. Use - for standard input. Default: the result of the last step.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--technique",
      paramLabel = "ID",
      split = ",",
      order = 1,
      description = "Apply this technique. May repeat.")
  List<String> techniques = new ArrayList<>();

  @Option(names = "--list", order = 2, description = "List the techniques.")
  boolean list;

  @Option(
      names = "--print",
      order = 3,
      description = "Print the refined document instead of saving it.")
  boolean print;

  @Option(
      names = "--as-concept",
      order = 4,
      description = "Also save the result as the project's concept.")
  boolean asConcept;

  @Option(
      names = "--vault",
      negatable = true,
      order = 5,
      description = "Whether to also save the result to the Obsidian vault.")
  @Nullable Boolean vault;

  Report run(
      BrainstormCritiqueWorkflow workflow, CommandContext context, AnswerModeFlags answerFlags) {
    if (list) {
      return workflow.techniques(context.project());
    }
    String subject = String.join(" ", words).strip();
    return context
        .launcher()
        .start(
            workflow,
            new BrainstormCritiqueArguments(
                subject,
                BrainstormCritiqueArguments.readExternalSource(
                    context.project(), subject, context::sources),
                techniques,
                vault,
                asConcept,
                print),
            answerFlags.toAnswerMode(context));
  }
}
