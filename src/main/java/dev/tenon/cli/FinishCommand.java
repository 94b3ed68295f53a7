package dev.tenon.cli;

import dev.tenon.delivery.finish.FinishCommandArguments;
import dev.tenon.delivery.finish.FinishPreview;
import dev.tenon.delivery.finish.FinishWorkflow;
import dev.tenon.flow.AnswerMode;
import dev.tenon.pipeline.OpenFlowDescriber;
import dev.tenon.project.config.FinishSettings.FinishMethod;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.workflow.Report;
import java.util.Map;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Update the documents, then merge or open a pull request.",
      "It needs a ready verdict for the current commit. It pushes only if you ask."
    })
final class FinishCommand extends CliCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "PLAN",
      description = "A path, or a feature's name. Default: the branch's plan.")
  @Nullable String plan;

  @Mixin AnswerModeFlags answerFlags;

  @Option(
      names = "--merge",
      order = 1,
      description = "Merge the branch into its base, with every commit.")
  boolean merge;

  @Option(
      names = "--squash",
      arity = "0..1",
      fallbackValue = "",
      preprocessor = OptionalValuePreprocessor.class,
      paramLabel = "checkpoints",
      order = 2,
      description = "Merge the branch as one commit, or as one commit for each checkpoint.")
  @Nullable String squash;

  @Option(
      names = "--pr",
      order = 3,
      description = "Push the branch, and open or update its pull request.")
  boolean pr;

  @Option(
      names = "--keep",
      order = 4,
      description = "Update the documents, and leave the branch as it is.")
  boolean keep;

  @Option(names = "--push", order = 5, description = "Push the base branch after the merge.")
  boolean push;

  @Option(
      names = "--base",
      paramLabel = "BRANCH",
      order = 6,
      description =
          "The branch to merge into. Default: `branch.base`, or else the branch that this one was created from.")
  @Nullable String base;

  @Option(
      names = "--force",
      arity = "0..1",
      fallbackValue = "",
      preprocessor = OptionalValuePreprocessor.class,
      paramLabel = "REASON",
      order = 7,
      description = "Finish without a ready verdict, and record that in the history.")
  @Nullable String force;

  @Option(
      names = "--area",
      paramLabel = "NAME",
      order = 8,
      description = "The file in .tenon/specs for new requirements.")
  @Nullable String area;

  @Option(names = "--no-docs", order = 9, description = "Do not ask a model to edit documents.")
  boolean noDocs;

  @Option(
      names = "--repo",
      paramLabel = "OWNER/NAME",
      order = 10,
      description =
          "The repository to open the pull request in. Default: GH_REPO, or else the git remote.")
  @Nullable String repository;

  @Option(names = "--dry-run", order = 11, description = "Show what would be done, and do nothing.")
  boolean dryRun;

  /** Keeps an option with an optional value from taking the PLAN argument as its value. */
  static final class OptionalValuePreprocessor implements IParameterPreprocessor {
    @Override
    public boolean preprocess(
        Stack<String> arguments, CommandSpec command, ArgSpec option, Map<String, Object> info) {
      if (" ".equals(info.get("separator"))
          && (arguments.isEmpty() || !arguments.peek().matches("(?s)checkpoints|[^-].*\\s.*"))) {
        arguments.push("");
      }
      return false;
    }
  }

  @Option(names = "--fresh", order = 21, description = RunFlags.FRESH)
  boolean fresh;

  @Override
  Report run(CommandContext context) {
    AnswerMode answerMode = answerFlags.toAnswerMode(context);
    var request =
        new FinishCommandArguments(
            plan,
            context.project().repository().headRef(),
            way(),
            base,
            push,
            force,
            area,
            !noDocs,
            repository,
            fresh);
    return dryRun
        ? FinishPreview.of(context.project(), request, OpenFlowDescriber::findWaitingBuild)
        : context
            .launcher()
            .start(new FinishWorkflow(OpenFlowDescriber::findWaitingBuild), request, answerMode);
  }

  private @Nullable FinishMethod way() {
    OptionValidator.requireAtMostOne(
        "--merge, --squash, --pr and --keep cannot be combined", merge, squash != null, pr, keep);
    if (squash != null && !squash.matches("(?:one|checkpoints?)?")) {
      throw new InputException(
          ErrorCode.USAGE,
          "`" + squash + "` is not a value for --squash",
          "write --squash, or --squash=checkpoints");
    }
    if (squash != null) {
      return squash.startsWith("checkpoint") ? FinishMethod.CHECKPOINTS : FinishMethod.SQUASH;
    }
    return merge ? FinishMethod.MERGE : pr ? FinishMethod.PR : keep ? FinishMethod.KEEP : null;
  }
}
