package dev.tenon.delivery.finish;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.feature.TargetFeature;
import dev.tenon.flow.ReadOnlyFlowJournal;
import dev.tenon.format.foreign.OpenSpecChange;
import dev.tenon.format.foreign.PlanFormats;
import dev.tenon.format.nativeplan.ParentBacklogEntryRef;
import dev.tenon.git.GitRemote;
import dev.tenon.git.Repository;
import dev.tenon.model.Plan;
import dev.tenon.project.Project;
import dev.tenon.project.config.FinishSettings.FinishMethod;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.run.assembly.WorktreeExecutionServices;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.context.UncommittedDocumentReminder;
import dev.tenon.run.landing.ScratchCommitBuilder;
import dev.tenon.setup.agentfiles.UncommittedInitFiles;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StopException;
import dev.tenon.workflow.PipelineStepOrder;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;

/**
 * Merges a verified feature into its base, or opens a pull request for it. As in a run, the state
 * is in git and a few records, and the journal holds only answers. Any process can therefore
 * continue the work, even with different flags.
 */
public final class FinishWorkflow extends Workflow<FinishCommandArguments> {

  static final String WAY = "way";

  /** Whether the feature was finished, in this clone or (as finish.md shows) in another one. */
  public static boolean hasFinished(TargetFeature scope) {
    return Files.exists(scope.document("finish.md"))
        || OpenSpecChange.containing(scope.file().path())
            .filter(OpenSpecChange::isArchived)
            .isPresent()
        || FeatureMergeRecord.all(scope.project()).stream()
            .anyMatch(mergeRecord -> mergeRecord.name().equals(scope.name()));
  }

  private final WaitingFlowFinder waitingFlows;

  public FinishWorkflow(WaitingFlowFinder waitingFlows) {
    super("finish", FinishCommandArguments.class);
    this.waitingFlows = waitingFlows;
  }

  @Override
  public Optional<String> plan(FinishCommandArguments request, ReadOnlyFlowJournal flow) {
    return Optional.ofNullable(request.plan());
  }

  @Override
  public String subject(FinishCommandArguments request) {
    return requireNonNullElse(request.plan(), "");
  }

  @Override
  public Report run(FinishCommandArguments request, WorkflowContext context) {
    Project home = context.project();
    RecursionGuard.rejectNestedRun(home);
    LandingBranchUpdater.recover(home);
    for (FeatureMergeRecord mergeRecord : FeatureMergeRecord.all(home)) {
      if (!mergeRecord.tidy()
          && home.repository().resolveCommit(Repository.HEADS + mergeRecord.branch()).isPresent()) {
        BranchMover.recover(home, mergeRecord.base());
      }
    }
    return context
        .interruption()
        .guard(
            () ->
                FeatureMergeRecord.find(home, request)
                    .map(mergeRecord -> resumeAfterMerge(mergeRecord, request, context))
                    .orElseGet(() -> finish(request, context)));
  }

  private static FinishReport resumeAfterMerge(
      FeatureMergeRecord mergeRecord, FinishCommandArguments request, WorkflowContext context) {
    Project home = context.project();
    var report = FinishReport.of(mergeRecord);
    report.way = mergeRecord.way();
    var services =
        WorktreeExecutionServices.withoutPlan(
            home, home.planRecordsFolder(mergeRecord.planId()), context.interruption());
    try (ProcessLock unused = services.lock(new PlanResolver(home).of(mergeRecord.name()))) {
      return completeAfterMerge(mergeRecord, request, context, report);
    }
  }

  private FinishReport finish(FinishCommandArguments request, WorkflowContext context) {
    Project home = context.project();
    if (!home.repository().headRef().equals(request.standingOn())) {
      String branch = Repository.shortName(request.standingOn());
      throw new StopException(
          ErrorCode.BRANCH_CHANGED,
          "This command was started on "
              + branch
              + ", and your checkout is no longer on that branch.",
          "switch back to " + branch + ", then run the same command again");
    }
    FeatureAndBaseBranches branchState = FeatureAndBaseBranches.find(home, request);
    branchState.project().config().rejectMisspeltSafeguards();
    PlanFile file = branchState.scope().file();
    Plan plan = branchState.scope().plan();
    var planBranch = new PlanBranch(file, plan);
    var services =
        WorktreeExecutionServices.forPlan(
            file, plan, RunOptions.of(request.fresh()), context.interruption());
    ScratchCommitBuilder.Factory builders =
        (branch, start) ->
            new ScratchCommitBuilder(
                planBranch,
                services.config(),
                services.localCheckRunners(),
                services.executors(),
                context.session(),
                branch,
                start);
    try (ProcessLock unused = services.lock(file)) {
      String permittedTip = branchState.tip();
      FinishPermission finishPermission =
          FinishPermission.require(branchState, permittedTip, request.force(), waitingFlows);
      var choice = new FinishMethodChooser(branchState, request, context);
      DocumentUpdateCommitter.Result documentUpdate =
          new DocumentUpdateCommitter(branchState, request, finishPermission, choice, context)
              .run(builders, permittedTip);
      FinishMethod way = choice.way();
      PullRequestPublisher pullRequest = choice.pullRequest();
      if (pullRequest != null || request.push()) {
        // A pre-push hook often runs the tests.
        context.interruption().beforeLongWork();
      }
      var report = FinishReport.of(branchState, finishPermission);
      report.way = way;
      report.add(documentUpdate.summary(), !documentUpdate.seen());
      report.reused = services.results().reusedCommands();
      if (planBranch.tracksPlan()) {
        UncommittedDocumentReminder.reminder(branchState.scope().file(), branchState.scope().plan())
            .ifPresent(report.notes::add);
      }

      new UncommittedInitFiles(home, List.of()).reminder().ifPresent(report.notes::add);
      if (branchState.isOnBase()) {
        if (way == FinishMethod.SQUASH || way == FinishMethod.CHECKPOINTS) {
          report.notes.add(
              "Nothing is squashed, because the history of "
                  + branchState.base()
                  + " is never rewritten.");
        }
        var inPlace =
            FeatureMergeRecord.of(
                branchState, way, documentUpdate.tip(), documentUpdate.tip(), finishPermission);
        if (branchState.scope().hasPlan() && !hasFinished(branchState.scope())) {
          // A feature without requirements gets no finish.md, so only this shows that it is
          // finished.
          inPlace.asCleanedUp().save(home);
        }
        return completeAfterMerge(inPlace, request, context, report);
      }
      if (way.movesBase()) {
        var featureIntegrator =
            new FeatureBranchMerger(
                branchState, documentUpdate.tip(), way, finishPermission, context);
        FeatureMergeRecord mergeRecord = featureIntegrator.run(builders);
        report.requirementConflicts.addAll(featureIntegrator.requirementConflicts);
        report.notes.addAll(featureIntegrator.notes);
        report.reused = services.results().reusedCommands();
        return completeAfterMerge(mergeRecord, request, context, report);
      }
      // Save the record now, so that `finish` can clean up after someone else merges the branch.
      FeatureMergeRecord.of(
              branchState, way, documentUpdate.tip(), documentUpdate.tip(), finishPermission)
          .save(home);
      report.currentBranch = Repository.shortName(request.standingOn());
      if (pullRequest == null) {
        report.next =
            branchState.command("finish")
                + " --merge"
                + (finishPermission.isForced() ? " --force" : "");
      } else {
        pullRequest.open(documentUpdate.tip(), finishPermission, report);
        report.notes.add(
            "`"
                + branchState.command("feedback")
                + "` acts on its review comments and failed checks.");
        report.notes.add(
            "Once it is merged and you have pulled "
                + branchState.base()
                + ", `tenon finish "
                + SafeNames.shellQuote(branchState.scope().name())
                + "` cleans up.");
      }
      return report;
    }
  }

  /** Returns the delivery method if the flags, the branch or the config already decide it. */
  static Optional<FinishMethod> presetDeliveryMethod(
      FeatureAndBaseBranches branchState, FinishCommandArguments request) {
    return Optional.ofNullable(request.way())
        .or(() -> Optional.of(FinishMethod.KEEP).filter(keep -> branchState.isOnBase()))
        .or(
            () ->
                Optional.ofNullable(branchState.project().config().finish().way())
                    .filter(way -> way.movesBase() || !request.push()));
  }

  /** Rejects a delivery method that would fail, before anything is changed. */
  static void checkPreconditions(
      FeatureAndBaseBranches branchState, FinishMethod way, FinishCommandArguments request) {
    if (way != FinishMethod.KEEP) {
      TargetBranchResolver.requireUnambiguousBase(branchState, request.base());
    }
    if (way == FinishMethod.PR) {
      PullRequestPublisher.requireBranch(branchState);
    } else if (request.push()) {
      var unused = GitRemote.forBranch(branchState.repository(), branchState.base());
    }
  }

  /** Cleans up, pushes if asked, and completes the report, once the base contains the feature. */
  private static FinishReport completeAfterMerge(
      FeatureMergeRecord mergeRecord,
      FinishCommandArguments request,
      WorkflowContext context,
      FinishReport report) {
    Project home = context.project();
    Repository repository = home.repository();
    String base = mergeRecord.base();
    if (!mergeRecord.branch().equals(base)) {
      report.merged = mergeRecord.result();
      report.oldTip = mergeRecord.backupRef(repository).orElse(null);
    }
    tickIgnoredList(new PlanResolver(home).of(mergeRecord.name()));
    new FeatureCleanup(home, mergeRecord, report).run();
    String tip = repository.resolveCommit(Repository.HEADS + base).orElseThrow();
    if (request.push() && request.way() != FinishMethod.PR) {
      GitRemote remote = GitRemote.forBranch(repository, base);
      context.listener().note("Pushing " + base + " to " + remote + ".");
      remote.push(home.environment(), repository, tip, base);
      report.pushed = base + " to " + remote;
    }
    report.currentBranch = Repository.shortName(repository.headRef());
    if (report.next == null) {
      report.next = next(home, base, tip, report.pushed != null, context.steps());
    }
    return report;
  }

  /**
   * If git ignores the feature's list, a run in a worktree has ticked only the copy that lies
   * there.
   */
  private static void tickIgnoredList(PlanFile file) {
    Project project = file.project();
    Optional.of(file)
        .filter(plan -> Files.exists(plan.path()) && plan.read().isFinished())
        .flatMap(plan -> ParentBacklogEntryRef.of(plan.read().header().planning().of()))
        .filter(parent -> project.repository().ignores(project.prefix() + parent.path()))
        .ifPresent(
            parent -> {
              var unused =
                  file.edit(
                      files -> parent.updateStatus(file.read(), files, PlanFormats.WORKSTREAMS));
            });
  }

  private static String next(
      Project home, String base, String tip, boolean pushed, PipelineStepOrder steps) {
    Repository repository = home.repository();
    Optional<String> remote =
        repository
            .git()
            .find("config", "branch." + base + ".remote")
            .filter(name -> !pushed && !repository.hasAncestor(base + "@{upstream}", tip));
    return remote
        .map(name -> "git push " + SafeNames.shellQuote(name) + " " + SafeNames.shellQuote(base))
        .orElse(
            steps.commandAfter("finish")
                + (Files.exists(home.file("backlog.md")) ? " --next" : " \"the next feature\""));
  }
}
