package dev.tenon.cli;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.delivery.feedback.FeedbackArguments;
import dev.tenon.delivery.feedback.FeedbackWorkflow;
import dev.tenon.delivery.finish.FeaturePullRequestUpdater;
import dev.tenon.flow.AnswerMode;
import dev.tenon.run.context.RunOptions;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.workflow.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Turn review comments and failed checks into tasks.",
      "It reads the board and the pull request. After you approve, it pushes and replies."
    })
final class FeedbackCommand extends CliCommand {
  private static final int DEFAULT_ROUNDS = 3;

  @Parameters(
      arity = "0..1",
      paramLabel = "PLAN",
      description = "A path, or a feature's name. Default: the branch's plan.")
  @Nullable String plan;

  @Mixin AnswerModeFlags answerFlags;

  @Option(
      names = "--watch",
      order = 1,
      description = "Repeat until the pull request is green and has no open feedback.")
  boolean watch;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      order = 2,
      description = "With --watch, the maximum number of rounds of changes. Default: 3.")
  @Nullable Integer rounds;

  @Option(
      names = "--interval",
      paramLabel = "TIME",
      order = 3,
      description = "With --watch, how often GitHub is read. Default: 30s.")
  @Nullable String interval;

  @Option(
      names = "--ci-timeout",
      paramLabel = "TIME",
      order = 4,
      description = "With --watch, the longest wait for checks. Default: 1h.")
  @Nullable String ciTimeout;

  @Option(names = "--all", order = 5, description = "Also list what you declined earlier.")
  boolean all;

  @Option(
      names = "--local",
      order = 6,
      description = "Read only the board's comments, and push nothing.")
  boolean local;

  @Option(
      names = "--repo",
      paramLabel = "OWNER/NAME",
      order = 7,
      description = "The pull request's repository. Default: GH_REPO, or else the git remote.")
  @Nullable String repository;

  @Mixin AttemptFlags attempt;

  @Override
  Report run(CommandContext context) {
    OptionValidator.requireAtMostOne(
        "--local ignores the pull request, so it cannot be combined with --watch or --repo",
        local,
        watch || repository != null);
    // Tasks run one at a time, because the files that they will change are not known.
    RunOptions options =
        attempt
            .oneAtATime(/* fresh= */ false, /* endGatesAtLanding= */ false, /* restart= */ false)
            .withVerdictFollowing();
    FeedbackArguments.Watch limits = watchLimits();
    AnswerMode answerMode = answerFlags.toAnswerMode(context);
    return context
        .launcher()
        .start(
            new FeedbackWorkflow(),
            FeedbackArguments.of(
                FeaturePullRequestUpdater.find(context.project(), plan),
                local,
                all,
                repository,
                limits,
                options),
            answerMode);
  }

  private FeedbackArguments.@Nullable Watch watchLimits() {
    if (!watch && (rounds != null || interval != null || ciTimeout != null)) {
      throw new InputException(
          ErrorCode.USAGE,
          "--rounds, --interval and --ci-timeout apply only to --watch",
          "add --watch");
    }
    return !watch
        ? null
        : new FeedbackArguments.Watch(
            OptionValidator.requirePositive("--rounds", requireNonNullElse(rounds, DEFAULT_ROUNDS)),
            OptionValidator.millis("--interval", requireNonNullElse(interval, "30s")),
            OptionValidator.millis("--ci-timeout", requireNonNullElse(ciTimeout, "1h")));
  }
}
