package dev.tenon.cli;

import dev.tenon.planning.checks.AddChecksWorkflow;
import dev.tenon.planning.plan.PlanOnBranchWorkflow;
import dev.tenon.planning.plan.PlanRequest;
import dev.tenon.planning.plan.PlanWorkflow;
import dev.tenon.planning.plan.WorkstreamsWorkflow;
import dev.tenon.planning.revise.PlanUpdateWorkflow;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Turn a request or a document into a plan.",
      "If no agent is named, --from uses the document's own outline."
    })
final class PlanCommand extends CliCommand {
  @Mixin PlanCreationFlags plan;
  @Mixin AnswerModeFlags answerFlags;
  @Mixin PlanFormatFlag format;

  @Option(
      names = {"-j", "--jobs"},
      paramLabel = "N",
      order = 4,
      description = "The number of parallel tasks to assume for the time estimate.")
  @Nullable Integer jobs;

  @Option(
      names = "--workstreams",
      order = 5,
      description = "Divide the work into 3 to 7 workstreams, which are planned separately.")
  boolean workstreams;

  @Option(
      names = "--update",
      order = 5,
      description =
          "Plan the open tasks of a plan again. TEXT names the plan, or says what is new.")
  boolean update;

  @Option(
      names = "--add-checks",
      order = 5,
      description =
          "Propose checks, files and fewer dependencies for an existing plan. TEXT then names the plan.")
  boolean addChecks;

  @Option(
      names = "--plan",
      paramLabel = "PLAN",
      order = 80,
      description = "The plan for --update or --add-checks, if it is not the obvious one.")
  @Nullable String existing;

  @Option(
      names = "--branch",
      order = 6,
      description = "Also switch to a separate branch for the feature.")
  boolean branch;

  @Option(
      names = "--worktree",
      order = 6,
      description = "Like --branch, but in a separate worktree. The plan is saved there.")
  boolean worktree;

  @Override
  Report run(CommandContext context) {
    if ((branch || worktree) && (workstreams || update || addChecks)) {
      throw new InputException(
          ErrorCode.USAGE,
          "--branch and --worktree apply only to a new plan for one feature",
          workstreams
              ? "pass them when you plan a workstream, as in `tenon plan WS-1 --branch`"
              : "leave them out here, and pass them to `tenon run`");
    }
    OptionValidator.requireAtMostOne(
        "--workstreams, --update and --add-checks cannot be combined",
        workstreams,
        update,
        addChecks);
    if ((update || addChecks) && (jobs != null || plan.hasNewPlanOptions())) {
      throw new InputException(
          ErrorCode.USAGE,
          "--name, --depth, --bug, --tests, --logging, --docs, --research and --jobs apply only to a new plan",
          "leave them out with " + (update ? "--update" : "--add-checks"));
    }
    if (update) {
      return update(context);
    }
    if (addChecks) {
      return addChecks(context);
    }
    if (existing != null || !format.names.isEmpty()) {
      throw new InputException(
          ErrorCode.USAGE,
          "--plan and --format apply only to --update or --add-checks",
          "leave them out to make a new plan");
    }
    PlanRequest request = plan.request(context, jobs, false);
    if ((branch || worktree) && !plan.dryRun) {
      context.requireRepository();
      return context
          .launcher()
          .start(
              new PlanOnBranchWorkflow(),
              new PlanOnBranchWorkflow.Input(request, worktree),
              answerFlags.toAnswerMode(context));
    }
    return context
        .launcher()
        .start(
            workstreams ? new WorkstreamsWorkflow() : new PlanWorkflow(),
            request,
            answerFlags.toAnswerMode(context));
  }

  /**
   * Runs {@code --update}. A single word is the plan's name, and a longer text says what is new.
   */
  private Report update(CommandContext context) {
    boolean textNamesPlan = existing == null && plan.text().matches("\\S+");
    PlanFile file = format.find(context, textNamesPlan ? plan.text() : existing);
    return context
        .launcher()
        .start(
            new PlanUpdateWorkflow(),
            new PlanUpdateWorkflow.Input(
                file.ref(), textNamesPlan ? "" : plan.text(), plan.sources(context), plan.dryRun),
            answerFlags.toAnswerMode(context));
  }

  private Report addChecks(CommandContext context) {
    List<String> named =
        Stream.of(plan.words, plan.from, Stream.ofNullable(existing).toList())
            .flatMap(List::stream)
            .toList();
    if (named.size() > 1) {
      throw new InputException(
          ErrorCode.USAGE,
          "--add-checks takes one plan, and no request",
          "run `tenon plan --add-checks PLAN`");
    }
    PlanFile file = format.find(context, named.isEmpty() ? null : named.get(0));
    return context
        .launcher()
        .start(
            new AddChecksWorkflow(),
            new AddChecksWorkflow.Input(file.ref(), plan.dryRun),
            answerFlags.toAnswerMode(context));
  }
}
