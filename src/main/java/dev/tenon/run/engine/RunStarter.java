package dev.tenon.run.engine;

import dev.tenon.attempt.CurrentActivityRecorder;
import dev.tenon.attempt.RunListener;
import dev.tenon.check.sandbox.ProjectSandbox;
import dev.tenon.feature.WeakenedCheckGuard;
import dev.tenon.flow.FlowSession;
import dev.tenon.model.Plan;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.ProposedGates;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.UnreadablePlanGuard;
import dev.tenon.run.assembly.WorktreeExecutionServices;
import dev.tenon.run.checkrunner.CheckRunnerFactory;
import dev.tenon.run.conflict.ConflictReservations;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.landing.CommitMessageBuilder;
import dev.tenon.run.landing.FinishedTaskRechecker;
import dev.tenon.run.landing.PreLandingCheck;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StopException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Locks a plan, decides which gates the run uses, and hands the plan to a {@link PlanRunner}. */
public record RunStarter(
    PlanFile file,
    RunOptions options,
    FlowSession session,
    RunListener listener,
    InterruptFlag interruption,
    List<PreLandingCheck> preLandingChecks,
    TaskExecutor executor) {
  /**
   * Runs the plan as far as possible. It throws {@code WaitingForReplyException} or {@link
   * StopException} if the run has to wait or stop before its end.
   *
   * @param proposal finds gates to propose. If it is null, the gates of the plan's last run are
   *     used.
   */
  public RunResult run(@Nullable Supplier<ProposedGates> proposal) {
    Plan plan = file.requireValid(file.read());
    if (plan.tasks().isEmpty()) {
      throw UnreadablePlanGuard.noTasks(file, plan);
    }
    var weakened = new WeakenedCheckGuard(file);
    weakened.offerApproval(plan, session);
    var planBranch = new PlanBranch(file, plan);
    var services = WorktreeExecutionServices.forPlan(file, plan, options, interruption);
    services.config().rejectMisspeltSafeguards();
    ProjectSandbox.requireIfEnabled(file.project(), services.config());
    file.project().requireInsideCheckout(file.path());
    try (ProcessLock unused = services.lock(file)) {
      PlanRunner runner = createRunner(planBranch, services, plan);
      var notes = new ArrayList<String>();
      if (proposal != null && runner.canTryGates()) {
        ProposedGates before = ProposedGates.load(file.recordsFolder(plan));
        notes.addAll(new ProposedGateAdopter(runner.context(), services).adopt(proposal));
        if (!ProposedGates.load(file.recordsFolder(plan)).equals(before)) {
          services = WorktreeExecutionServices.forPlan(file, plan, options, interruption);
          runner = createRunner(planBranch, services, plan);
        }
      }
      RunResult result;
      try {
        result = runner.run(services::trimCaches);
      } catch (StopException | InputException stop) {
        // A wait for a reply is not caught here, because the run and its watch then continue.
        weakened.stopWatching().ifPresent(listener::note);
        throw stop;
      }
      notes.addAll(result.notes());
      weakened.stopWatching().ifPresent(notes::add);
      return result.with(result.plan(), notes);
    } finally {
      listener.onRunFinished();
    }
  }

  private PlanRunner createRunner(
      PlanBranch planBranch, WorktreeExecutionServices services, Plan plan) {
    Config config = services.config();
    var retryTracker =
        new RetryTracker(
            planBranch.repository(), planBranch.attempts(), session.id(), options.attempts(config));
    ProjectRules rules = ProjectRules.of(file.project()).requireValid();
    CheckRunnerFactory checkRunners =
        executor.checkRunners(services.localCheckRunners(), services.jobCodec());
    var approval =
        new RunApprovalPrompt(
            planBranch,
            config,
            executor,
            session,
            rules,
            preLandingChecks,
            options.taskFilter(file, plan));
    var run =
        new RunContext(
            planBranch,
            config,
            services.worktrees(),
            services.executors(),
            checkRunners,
            services.attemptSteps(planBranch.attempts()),
            services.testChanges(),
            executor,
            options,
            session,
            new CurrentActivityRecorder(listener, planBranch.attempts(), file.project()),
            interruption,
            new ReloadingPlan(
                planBranch, services.planCommitter(planBranch), plan, session, listener, approval),
            rules,
            services.gateRunner(planBranch, checkRunners, rules, options, listener),
            new FinishedTaskRechecker(
                planBranch,
                config,
                services.executors(),
                checkRunners,
                retryTracker.latest().values()),
            preLandingChecks,
            new CommitMessageBuilder(planBranch, config),
            new ConflictReservations(planBranch.attempts()),
            options.restart()
                ? session.flow().once("restart", Long.class, System::currentTimeMillis)
                : 0);
    var runner = new PlanRunner(run, retryTracker);
    runner.requireReady();
    return runner;
  }
}
