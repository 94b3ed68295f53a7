package dev.tenon.cli;

import dev.tenon.flow.AnswerMode;
import dev.tenon.pipeline.ProjectStatusReport;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.DryRunReport;
import dev.tenon.run.PauseReport;
import dev.tenon.run.RunCommandArguments;
import dev.tenon.run.RunWorkflow;
import dev.tenon.run.context.RunOptions;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.verification.repair.VerificationRunHooks;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Have agents do a plan's tasks, then check and land each one.")
final class RunCommand extends PlanArgumentCommand {
  @Mixin RunFlags run;
  @Mixin AnswerModeFlags answerFlags;
  @Mixin RemoteRunFlags remote;

  @Option(
      names = "--only",
      paramLabel = "ID",
      split = ",",
      order = 13,
      description = "Run only these tasks.")
  List<String> only = new ArrayList<>();

  @Option(
      names = "--skip",
      paramLabel = "ID",
      split = ",",
      order = 14,
      description = "Leave these tasks out of this run. Tasks that need them wait.")
  List<String> skip = new ArrayList<>();

  @Option(
      names = "--from-task",
      paramLabel = "ID",
      order = 15,
      description = "Leave out the tasks that come before this one in the plan.")
  @Nullable String fromTask;

  @Option(
      names = "--dry-run",
      order = 16,
      description = "Show the order and the briefs, and run nothing.")
  boolean dryRun;

  @Override
  Report run(CommandContext context) {
    RunOptions options = run.options(only, skip, fromTask);
    AnswerMode answerMode = answerFlags.toAnswerMode(context);
    RunCommandArguments.Cluster workers = remote.cluster(context, answerMode);
    PlanFile file = plan(context);
    if (plan == null && file.isList()) {
      throw new InputException(
          ErrorCode.NO_PLAN,
          "no plan is open, and "
              + file.name()
              + " lists features, each of which gets a plan of its own",
          "run `" + ProjectStatusReport.of(context.project()).next() + "`");
    }
    if (dryRun) {
      return DryRunReport.of(file, options);
    }
    context.requireRepository();
    return context
        .launcher()
        .start(
            new RunWorkflow(new VerificationRunHooks()),
            new RunCommandArguments(file.ref(), options, run.place(), workers),
            answerMode);
  }

  @Command(description = "Stop a run after its running tasks have finished.")
  static final class Pause extends PlanArgumentCommand {
    @Override
    Report run(CommandContext context) {
      return PauseReport.request(context.project(), plan == null ? null : plan(context));
    }
  }
}
