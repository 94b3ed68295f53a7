package dev.tenon.cli;

import dev.tenon.feature.TargetFeature;
import dev.tenon.flow.AnswerMode;
import dev.tenon.pipeline.direct.DoWorkflow;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.run.context.RunOptions;
import dev.tenon.workflow.Report;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Make a small change with one agent call and one commit.")
final class DoCommand extends CliCommand {
  @Parameters(
      paramLabel = "TEXT",
      arity = "1..*",
      description = "What to change. Its first sentence becomes the commit's subject.")
  List<String> words;

  @Option(
      names = "--plan",
      paramLabel = "PLAN",
      order = 1,
      description = "Follow up on this feature, even a finished one. The agent gets its documents.")
  @Nullable String plan;

  @Mixin AttemptFlags attempt;

  @Option(names = "--fresh", order = 21, description = RunFlags.FRESH)
  boolean fresh;

  @Option(names = "--restart", order = 21, description = RunFlags.RESTART)
  boolean restart;

  @Mixin PlanFormatFlag format;
  @Mixin AnswerModeFlags answerFlags;

  @Override
  Report run(CommandContext context) {
    RunOptions options = attempt.oneAtATime(fresh, /* endGatesAtLanding= */ true, restart);
    AnswerMode answerMode = answerFlags.toAnswerMode(context);
    PlanRef feature = plan == null ? null : feature(context, plan);
    var input = new DoWorkflow.Input(String.join(" ", words).strip(), feature, options);
    return context.launcher().start(new DoWorkflow(), input, answerMode);
  }

  private PlanRef feature(CommandContext context, String name) {
    TargetFeature scope = TargetFeature.find(context.project(), format.planResolver(context), name);
    return scope.hasPlan() ? scope.file().ref() : PlanRef.of(scope.file().path());
  }
}
