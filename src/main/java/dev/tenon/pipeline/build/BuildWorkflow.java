package dev.tenon.pipeline.build;

import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.RecursionGuard;
import dev.tenon.attempt.RunListener;
import dev.tenon.feature.TargetFeature;
import dev.tenon.flow.ReadOnlyFlowJournal;
import dev.tenon.format.foreign.PlanFormats;
import dev.tenon.format.nativeplan.ParentBacklogEntryRef;
import dev.tenon.planning.plan.PlanReport;
import dev.tenon.planning.plan.PlanRequest;
import dev.tenon.planning.plan.PlanWorkflow;
import dev.tenon.project.Project;
import dev.tenon.project.config.AgentRole;
import dev.tenon.project.config.Config;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.run.ClusterClient;
import dev.tenon.run.FeatureBranchSwitcher;
import dev.tenon.run.RunCommandArguments;
import dev.tenon.run.RunReport;
import dev.tenon.run.RunWorkflow;
import dev.tenon.run.UpfrontRunApproval;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.engine.CacheWarmUp;
import dev.tenon.system.StoredAs;
import dev.tenon.verification.findings.ReviewerSelection;
import dev.tenon.verification.repair.VerificationRunHooks;
import dev.tenon.verification.review.ReviewWorkflow;
import dev.tenon.verification.verify.EarlyScenarioWriter;
import dev.tenon.verification.verify.ReviewWithRequirementAudit;
import dev.tenon.verification.verify.VerificationMode;
import dev.tenon.verification.verify.VerifyOptions;
import dev.tenon.verification.verify.VerifyWorkflow;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.StoredReport;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.guide.CommandWithGuideRunner;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Plans a feature, runs the plan, and has the result reviewed and verified. */
public final class BuildWorkflow extends Workflow<BuildWorkflow.Input> {
  /**
   * The combined input of the planning, run, review and verification steps. If {@code cluster} is
   * null, the tasks are done on this machine.
   *
   * @param existingPlan the path of the plan to carry on, or null to plan the request
   */
  @StoredAs("Input")
  public record Input(
      PlanRequest request,
      RunOptions options,
      RunCommandArguments.Place place,
      boolean noReview,
      boolean noVerify,
      RunCommandArguments.@Nullable Cluster cluster,
      @Nullable String existingPlan) {}

  /**
   * A run that has finished its whole plan, possibly in the feature's own worktree.
   *
   * @param jointReview false in a flow that an earlier version of Tenon began. Such a flow
   *     continues with the separate review requests that it has already handed out.
   */
  @StoredAs("Built")
  record CompletedRun(
      StoredReport report, PlanRef plan, @Nullable String folder, boolean jointReview) {}

  public BuildWorkflow() {
    super("build", Input.class);
  }

  @Override
  public boolean runsTasks() {
    return true;
  }

  @Override
  public boolean reportsStaleDocuments() {
    return true;
  }

  @Override
  public Optional<String> plan(Input input, ReadOnlyFlowJournal flow) {
    return flow.findResult("plan", String.class).or(() -> Optional.ofNullable(input.existingPlan));
  }

  @Override
  public String topic(Input input) {
    return new PlanWorkflow().topic(input.request());
  }

  @Override
  public String subject(Input input) {
    return input.request().digest();
  }

  @Override
  public boolean includes(Workflow<?> other) {
    return other instanceof RunWorkflow;
  }

  @Override
  public Report run(Input input, WorkflowContext context) {
    var guides = new CommandWithGuideRunner(context.project(), false);
    Optional<CompletedRun> earlier = context.history().findResult("built", CompletedRun.class);
    if (earlier.isEmpty()) {
      checkPreconditions(input, context);
    }
    String plan =
        guides.runWithPlanGuide(
            context,
            guided -> earlier.map(built -> built.plan.path()).orElseGet(() -> plan(input, guided)));
    Report run =
        guides.runWithGuide(
            "run",
            context,
            guided ->
                earlier
                    .<Report>map(built -> new BuildReport(built.report, null, null, built.folder))
                    .orElseGet(
                        () ->
                            runPlan(input, plan, /* context= */ guided, /* unguided= */ context)));
    return guides.addStepResults(
        context
            .history()
            .findResult("built", CompletedRun.class)
            .map(built -> reviewAndVerify(input, built, guides, context))
            .orElse(run),
        context.renderer());
  }

  private static Report reviewAndVerify(
      Input input, CompletedRun built, CommandWithGuideRunner guides, WorkflowContext here) {
    WorkflowContext context =
        built.folder == null
            ? here
            : here.withProject(Project.find(here.project().environment(), Path.of(built.folder)));
    var scope = new TargetFeature(context.plan(built.plan));
    VerifyOptions options = VerifyOptions.afterRun(input.options, input.cluster);
    if (built.jointReview && !input.noVerify) {
      new EarlyScenarioWriter(scope, context).save(options);
    }
    if (!input.noReview) {
      var unused =
          guides.runWithGuide(
              "review",
              context,
              guided ->
                  built.jointReview
                      ? ReviewWithRequirementAudit.reviewFeature(
                          scope, options, !input.noVerify, guided)
                      : ReviewWorkflow.reviewFeature(
                          scope, ReviewerSelection.panel(false), guided));
    }
    VerificationMode verificationMode =
        built.jointReview ? VerificationMode.BUILD : VerificationMode.EARLIER_BUILD;
    Report verify =
        input.noVerify
            ? null
            : guides.runWithGuide(
                "verify",
                context,
                guided -> VerifyWorkflow.verify(scope, options, verificationMode, guided));
    // Repairs may have changed the plan and the findings since the run and the review reported.
    return new BuildReport(
        VerifyWorkflow.repairRun(context.session())
            .map(repairs -> BuildReport.afterRepairs(built.report, repairs, scope.plan()))
            .orElse(built.report),
        ReviewWorkflow.currentReport(scope, context).orElse(null),
        verify,
        built.folder);
  }

  private static void checkPreconditions(Input input, WorkflowContext context) {
    RecursionGuard.rejectNestedRun(context.project());
    // Check this now, so that the user does not pay for a plan that cannot be run.
    context.project().repository().requireIdentity();
    if (input.cluster == null && !context.responders().canWork(AgentRole.DEFAULT)) {
      throw AgentFactory.noAgentError("building needs an agent");
    }
  }

  private static String plan(Input input, WorkflowContext context) {
    if (input.existingPlan != null) {
      return input.existingPlan;
    }
    String plan =
        context
            .flow()
            .once(
                "plan",
                String.class,
                () -> {
                  FeatureBranchSwitcher.warnOfAnotherBase(input.place(), context);
                  if (input.cluster != null) {
                    // Check this now, so that the user does not pay for a plan that nobody can run.
                    new ClusterClient(input.cluster, context).requireWorker();
                  } else if (!input.options().fresh()) {
                    // The warm-up only fills caches, and a run with --fresh does not read them.
                    warmUp(input, context);
                  }
                  PlanReport planned =
                      new PlanWorkflow()
                          .run(
                              input.request(),
                              context,
                              (file, drafted) ->
                                  new UpfrontRunApproval(
                                      file,
                                      drafted,
                                      input.options(),
                                      input.place(),
                                      input.cluster != null,
                                      new VerificationRunHooks(),
                                      context));
                  context.listener().note(planned.headline());
                  planned.notes().forEach(context.listener()::note);
                  return planned.file().path().toString();
                });
    if (!Files.exists(Path.of(plan))) {
      context.history().forget("plan");
      context.history().forget("save");
      return plan(input, context);
    }
    return plan;
  }

  private static void warmUp(Input input, WorkflowContext context) {
    Project project = context.project();
    Config.Branches branches = project.config().branch();
    boolean fromBase =
        branches.base() != null
            && (input.place() != RunCommandArguments.Place.HERE || branches.always());
    // If the feature gets its own worktree, the host agent's worktrees will belong to that
    // worktree, which does not exist yet.
    boolean hosted =
        context.responders().isHosted() && input.place() != RunCommandArguments.Place.WORKTREE;
    var unused =
        context
            .flow()
            .once(
                "warm-up",
                Boolean.class,
                () ->
                    project
                        .repository()
                        .resolveCommit(fromBase ? String.valueOf(branches.base()) : "HEAD")
                        .filter(
                            commit -> CacheWarmUp.start(project, context.session(), commit, hosted))
                        .isPresent());
  }

  /**
   * Runs the plan. {@code unguided} is the context without the project's guide for {@code run}. It
   * is used to write scenarios, to which that guide does not apply.
   */
  private static Report runPlan(
      Input input, String plan, WorkflowContext context, WorkflowContext unguided) {
    // If the feature has its own worktree, the first landing there updates the parent entry, and
    // this checkout must stay unchanged.
    Optional<ParentBacklogEntryRef> entry =
        ParentBacklogEntryRef.of(input.request().of())
            .filter(parent -> input.place() != RunCommandArguments.Place.WORKTREE);
    PlanFile file = context.plan(plan);
    Runnable follow =
        () ->
            entry.ifPresent(
                parent -> {
                  var unused =
                      file.edit(
                          files ->
                              parent.updateStatus(file.read(), files, PlanFormats.WORKSTREAMS));
                });
    LandingBranchUpdater.recover(context.project());
    follow.run();
    var unfinished = new UnfinishedBuildRecord(file);
    unfinished.delete();
    RunOptions options = input.noVerify ? input.options : input.options.withVerdictFollowing();
    Function<RunListener, RunReport> runTasks =
        listener ->
            new RunWorkflow(new VerificationRunHooks())
                .run(
                    new RunCommandArguments(
                        PlanRef.of(Path.of(plan)), options, input.place(), input.cluster),
                    context.withListener(listener));
    RunReport run =
        input.noVerify
            ? runTasks.apply(context.listener())
            : new EarlyScenarioWriter(new TargetFeature(file), unguided).writeDuring(runTasks);
    // A hand-written plan does not name its parent entry, so no landing has ticked the entry.
    follow.run();
    if (run.ok() && run.result().plan().isFinished() && !(input.noReview && input.noVerify)) {
      String folder = run.folder() == null ? null : run.folder().toString();
      var unused =
          context
              .flow()
              .once(
                  "built",
                  CompletedRun.class,
                  () ->
                      new CompletedRun(
                          context.renderer().store(run), run.file().ref(), folder, true));
    } else if (!run.result().plan().isFinished() && run.folder() == null) {
      unfinished.save(context.session().id());
    }
    return run;
  }
}
