package dev.tenon.cli;

import dev.tenon.flow.AnswerMode;
import dev.tenon.model.Task;
import dev.tenon.run.cluster.TemporalConnectionSettings;
import dev.tenon.run.worker.ServeRemoteJobsWorkflow;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Do jobs for runs on other machines, until Ctrl-C.")
final class WorkerCommand extends CliCommand {
  @Mixin TemporalConnectionFlags cluster;
  @Mixin AnswerModeFlags answerFlags;

  @Option(
      names = "--repo",
      paramLabel = "URL",
      order = 1,
      description = "A repository to serve, or the folder of a clone. Default: the one you are in.")
  List<String> repositories = new ArrayList<>();

  @Option(
      names = "--slots",
      paramLabel = "N",
      order = 2,
      description = "The number of jobs that run in parallel. Default: 2.")
  int slots = 2;

  @Option(
      names = "--label",
      paramLabel = "LABEL",
      split = ",",
      order = 3,
      description = "Also take the tasks with `worker: LABEL`.")
  List<String> labels = new ArrayList<>();

  @Override
  Report run(CommandContext context) {
    answerFlags.rejectCompact("worker");
    TemporalConnectionSettings address = cluster.address(context);
    if (address == null) {
      throw new InputException(
          ErrorCode.USAGE, "a worker needs a server", "pass --temporal HOST:PORT");
    }
    AnswerMode answerMode = answerFlags.toAnswerMode(context);
    if (answerMode.host()) {
      throw new InputException(
          ErrorCode.USAGE,
          "a worker starts its agent itself",
          "pass --agent or --agent-command in place of --host");
    }
    for (String label : labels) {
      if (!Task.isWorkerLabel(label)) {
        throw new InputException(
            ErrorCode.USAGE,
            "--label `" + label + "` is not a label",
            "use one word, such as mac or browser");
      }
    }
    var request =
        new ServeRemoteJobsWorkflow.Request(
            address,
            repositories,
            labels.stream().map(label -> label.toLowerCase(Locale.ROOT)).toList(),
            OptionValidator.requirePositive("--slots", slots));
    return context.launcher().start(new ServeRemoteJobsWorkflow(), request, answerMode);
  }
}
