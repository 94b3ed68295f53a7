package dev.tenon.cli;

import dev.tenon.feature.TargetFeature;
import dev.tenon.project.plans.WorktreePlanFinder;
import dev.tenon.run.context.RunOptions;
import dev.tenon.verification.verify.VerifyOptions;
import dev.tenon.verification.verify.VerifyWorkflow;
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
      "Prove that a feature is what was asked for.",
      "It reruns checks and gates, looks for each requirement, and runs scenarios."
    })
final class VerifyCommand extends CliCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "PLAN",
      description = "A plan, a feature or a backlog entry. Default: the branch's feature.")
  @Nullable String plan;

  @Mixin PlanFormatFlag format;
  @Mixin AnswerModeFlags answerFlags;

  @Option(
      names = "--base",
      paramLabel = "REF",
      order = 1,
      description = "Where the work starts. Default: its first commit, or the main branch.")
  @Nullable String base;

  @Option(names = "--committed", order = 2, description = "Leave uncommitted changes out.")
  boolean committed;

  @Option(names = "--auto", order = 3, description = "Run only the automatic scenarios.")
  boolean auto;

  @Option(names = "--manual", order = 4, description = "Try all scenarios by hand.")
  boolean manual;

  @Option(
      names = "--results",
      paramLabel = "TEXT",
      order = 5,
      description =
          "The results of scenarios that you tried by hand, as in '1:PASS 2:FAIL button hidden'.")
  String results = "";

  @Option(
      names = "--fix",
      negatable = true,
      order = 6,
      description = "Whether to have the failures fixed, without asking.")
  @Nullable Boolean fix;

  @Option(names = "--feedback", order = 7, description = "Write feedback for the author.")
  boolean feedback;

  @Option(
      names = "--accept",
      paramLabel = "ID",
      split = ",",
      order = 8,
      description =
          "Accept a change to what the tests expect, or record a failure as a known issue.")
  List<String> accept = new ArrayList<>();

  @Option(
      names = "--retire",
      paramLabel = "ID",
      split = ",",
      order = 8,
      description = "Stop running an earlier feature's check or scenario, such as cart/T1.")
  List<String> retire = new ArrayList<>();

  @Option(
      names = "--reason",
      paramLabel = "TEXT",
      order = 9,
      description = "The reason for --accept or --retire.")
  String reason = "";

  @Option(names = "--junit", paramLabel = "FILE", order = 10, description = "Also write JUnit XML.")
  @Nullable String junit;

  @Option(
      names = "--no-commit",
      order = 11,
      description = "Do not commit the notes, and leave the backlog as it is.")
  boolean noCommit;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      order = 12,
      description = "The time limit for each agent, check and scenario. Default: 30m.")
  @Nullable String timeout;

  @Option(names = "--fresh", order = 21, description = RunFlags.FRESH)
  boolean fresh;

  @Override
  Report run(CommandContext context) {
    new WorktreePlanFinder(context.project()).findBuilt(plan).ifPresent(context::moveTo);
    OptionValidator.requireAtMostOne("--auto and --manual cannot be combined", auto, manual);
    var options =
        new VerifyOptions(
            base,
            auto ? VerifyOptions.Mode.AUTOMATIC : manual ? VerifyOptions.Mode.BY_HAND : null,
            results,
            fix,
            feedback,
            accept,
            retire,
            reason,
            committed,
            !noCommit,
            context.outputFile("--junit", junit, "verify.xml"),
            new RunOptions(
                null,
                null,
                OptionValidator.timeoutMillis(timeout),
                List.of(),
                List.of(),
                null,
                false,
                false,
                fresh,
                false,
                false,
                /* restart= */ false),
            /* cluster= */ null);
    TargetFeature scope = TargetFeature.find(context.project(), format.planResolver(context), plan);
    return context
        .launcher()
        .start(
            new VerifyWorkflow(),
            new VerifyWorkflow.Input(scope.file().ref(), options),
            answerFlags.toAnswerMode(context));
  }
}
