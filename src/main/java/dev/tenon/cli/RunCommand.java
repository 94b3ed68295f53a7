package dev.tenon.cli;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.flow.AnswerMode;
import dev.tenon.pipeline.ProjectReport;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.DryRunReport;
import dev.tenon.run.PauseReport;
import dev.tenon.run.RunRequest;
import dev.tenon.run.RunWorkflow;
import dev.tenon.run.cluster.TemporalAddress;
import dev.tenon.run.context.RunOptions;
import dev.tenon.system.Durations;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.verification.repair.VerificationRunHooks;
import dev.tenon.workflow.Report;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Have agents do a plan's tasks; check and land each one.")
final class RunCommand extends PlanArgumentCommand {
  @Mixin RunFlags run;
  @Mixin AnswerModeFlags answerFlags;
  @Mixin ClusterFlags cluster;

  @Option(
      names = "--worker-timeout",
      paramLabel = "TIME",
      order = 67,
      description = "Give a job to another worker after this much silence. Default: 30s.")
  @Nullable String silence;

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
      description = "Leave these out of this run; their dependants wait.")
  List<String> skip = new ArrayList<>();

  @Option(
      names = "--from-task",
      paramLabel = "ID",
      order = 15,
      description = "Leave out the tasks that stand before this one.")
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
    RunRequest.Cluster workers = cluster(context, answerMode);
    PlanFile file = plan(context);
    if (plan == null && file.isList()) {
      throw new InputException(
          ErrorCode.NO_PLAN,
          "no plan is open, and "
              + file.name()
              + " lists features, each of which gets a plan of its own",
          "give `" + ProjectReport.of(context.project()).next() + "`");
    }
    if (dryRun) {
      return DryRunReport.of(file, options);
    }
    context.requireRepository();
    return context
        .launcher()
        .start(
            new RunWorkflow(new VerificationRunHooks()),
            new RunRequest(file.ref(), options, run.place(), workers),
            answerMode);
  }

  private RunRequest.@Nullable Cluster cluster(CommandContext context, AnswerMode answerMode) {
    TemporalAddress address = cluster.address(context);
    OptionValidator.requireAtMostOne(
        "--host and --temporal each say who does the work", answerMode.host(), address != null);
    if (address == null) {
      if (silence != null) {
        throw new InputException(
            ErrorCode.USAGE,
            "--worker-timeout is about a Temporal server's workers, and none is named",
            "add --temporal HOST:PORT");
      }
      return null;
    }
    Duration limit =
        Durations.parse(requireNonNullElse(silence, "30s"))
            .filter(time -> time.toSeconds() >= 3)
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.USAGE,
                        "--worker-timeout " + silence + " is not a time of 3s or more",
                        "write it as 30s or 2m"));
    return new RunRequest.Cluster(address, limit.toMillis());
  }

  @Command(description = "Let a run finish its running tasks, and stop.")
  static final class Pause extends PlanArgumentCommand {
    @Override
    Report run(CommandContext context) {
      return PauseReport.request(context.project(), plan == null ? null : plan(context));
    }
  }
}
