package dev.tenon.cli;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.flow.AnswerMode;
import dev.tenon.project.plans.WorktreePlanFinder;
import dev.tenon.run.context.RunOptions;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.verification.review.ReviewTarget;
import dev.tenon.verification.review.ReviewTargetResolver;
import dev.tenon.verification.review.ReviewWorkflow;
import dev.tenon.workflow.Report;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Have specialists review a feature, a branch or a change.",
      "By default it reviews uncommitted changes to code, or else this branch's feature."
    })
final class ReviewCommand extends CliCommand {
  @Mixin AnswerModeFlags answerFlags;

  @Parameters(
      arity = "0..1",
      paramLabel = "TARGET",
      description = "A feature or plan, a branch, a commit, or a range such as main..HEAD.")
  @Nullable String target;

  @Option(
      names = "--uncommitted",
      order = 1,
      description = "Review staged, unstaged and untracked changes.")
  boolean uncommitted;

  @Option(
      names = "--base",
      paramLabel = "BRANCH",
      order = 2,
      description = "Review what was done since this branch or commit.")
  @Nullable String base;

  @Option(names = "--quick", order = 3, description = "Review only security, quality and tests.")
  boolean quick;

  @Option(
      names = "--sarif",
      paramLabel = "FILE",
      order = 4,
      description = "Also write the open findings as SARIF, for code scanning.")
  @Nullable String sarif;

  @Option(
      names = "--fix",
      order = 5,
      description = "Turn the findings that you choose into tasks, and run them.")
  boolean fix;

  @Option(
      names = "--only",
      paramLabel = "LIST",
      order = 6,
      description = "With --fix, fix only these findings, as in F1,F3 or critical.")
  @Nullable String only;

  @Option(
      names = "--attempts",
      paramLabel = "N",
      order = 7,
      description = "With --fix, the number of attempts for each task. Default: 2.")
  @Nullable Integer attempts;

  @Option(
      names = "--waive",
      order = 8,
      description = "With --fix, allow the gate failures that existed before the work.")
  boolean waive;

  @Override
  Report run(CommandContext context) {
    if (uncommitted && target != null) {
      throw new InputException(
          ErrorCode.USAGE,
          "--uncommitted and " + target + " cannot be combined",
          "leave one of them out");
    }
    if (!fix && (only != null || attempts != null || waive)) {
      throw new InputException(
          ErrorCode.USAGE, "--only, --attempts and --waive apply only to --fix", "add --fix");
    }
    new WorktreePlanFinder(context.project()).named(target).ifPresent(context::moveTo);
    String file = context.outputFile("--sarif", sarif, "review.sarif");
    AnswerMode answerMode = answerFlags.toAnswerMode(context);
    var options =
        new RunOptions(
            null,
            OptionValidator.positiveIfGiven("--attempts", attempts),
            null,
            List.of(),
            List.of(),
            null,
            false,
            waive,
            false,
            false,
            false,
            /* restart= */ false);
    var targets = new ReviewTargetResolver(context.project(), base);
    ReviewTarget found =
        uncommitted
            ? targets.uncommitted()
            : target == null ? targets.resolveDefault() : targets.resolve(target);
    return context
        .launcher()
        .start(
            new ReviewWorkflow(),
            new ReviewWorkflow.Input(
                requireNonNullElse(target, ""), found, quick, file, fix ? options : null, only),
            answerMode);
  }
}
