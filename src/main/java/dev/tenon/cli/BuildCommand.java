package dev.tenon.cli;

import dev.tenon.flow.AnswerMode;
import dev.tenon.pipeline.Pipeline;
import dev.tenon.pipeline.build.BuildWorkflow;
import dev.tenon.pipeline.build.NothingToBuildReport;
import dev.tenon.planning.backlog.BacklogEntryFinder;
import dev.tenon.planning.plan.PlanRequest;
import dev.tenon.planning.plan.PlanWorkflow;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.WorktreePlanFinder;
import dev.tenon.run.RunCommandArguments;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.sources.ReportWithStaleDocuments;
import dev.tenon.workflow.sources.StaleDocumentFinder;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Plan a feature, run the plan, then review and verify it.")
final class BuildCommand extends CliCommand {
  @Mixin PlanCreationFlags plan;
  @Mixin RunFlags run;
  @Mixin AnswerModeFlags answerFlags;
  @Mixin RemoteRunFlags remote;

  @Option(
      names = "--next",
      order = 0,
      description = "Build the next feature of the backlog, or the next workstream.")
  boolean next;

  @Option(names = "--no-review", order = 24, description = "Skip the review.")
  boolean noReview;

  @Option(names = "--no-verify", order = 25, description = "Skip the verification.")
  boolean noVerify;

  @Override
  Report run(CommandContext context) {
    if (next && (!plan.words.isEmpty() || plan.name != null)) {
      throw new InputException(
          ErrorCode.USAGE,
          "--next picks the feature itself",
          "leave out either --next, or the text and --name");
    }
    AnswerMode answerMode = answerFlags.toAnswerMode(context);
    RunCommandArguments.Cluster cluster = remote.cluster(context, answerMode);
    Optional<PlanFile> existing = findPlanToContinue(context);
    Optional<PlanRequest> request =
        existing.isPresent()
            ? existing.map(plan.resolver(context, run.jobs)::requestFor)
            : next
                ? new BacklogEntryFinder(context.project())
                    .findNext()
                    .map(
                        entry ->
                            entry.toPlanRequest(
                                plan.sources(context), plan.options(run.jobs), plan.dryRun))
                    .map(entry -> PlanCreationFlags.followToWorktree(entry, context))
                : Optional.of(plan.request(context, run.jobs, true));
    if (request.isEmpty()) {
      return ReportWithStaleDocuments.of(
          new NothingToBuildReport(), new StaleDocumentFinder(context.project(), Pipeline.ORDER));
    }
    var input =
        new BuildWorkflow.Input(
            request.get(),
            run.options(List.of(), List.of(), null),
            run.place(),
            noReview,
            noVerify,
            cluster,
            existing.map(file -> file.path().toString()).orElse(null));
    if (plan.dryRun) {
      return context.launcher().start(new PlanWorkflow(), input.request(), answerMode);
    }
    context.requireRepository();
    return context.launcher().start(new BuildWorkflow(), input, answerMode);
  }

  private Optional<PlanFile> findPlanToContinue(CommandContext context) {
    if (next || plan.dryRun || !plan.from.isEmpty() || plan.hasNewPlanOptions()) {
      return Optional.empty();
    }
    var worktrees = new WorktreePlanFinder(context.project());
    (plan.words.isEmpty() ? worktrees.find(null) : worktrees.named(plan.text()))
        .ifPresent(context::moveTo);
    return plan.resolver(context, run.jobs).findPlanToContinue(plan.text());
  }
}
