package dev.tenon.run.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.AgentDispatcher;
import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.SpendingLog;
import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.flow.PendingFlowRequest;
import dev.tenon.flow.WaitingForReplyException;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.schedule.PortSlotAllocator;
import dev.tenon.run.schedule.TaskScheduler;
import dev.tenon.run.team.ClaimedTaskFilter;
import dev.tenon.run.work.TaskFailureLessonRecorder;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.StopException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The main loop of a run. It starts the tasks that the scheduler picks, handles the end of each
 * attempt, and builds the final result.
 */
final class PlanRunner {
  private static final int POLL_MILLIS = 1000;
  private static final int REPLY_POLL_MILLIS = 200;

  private record RunningTask(Task task, int slot) {}

  private record Event(Task task, Attempt attempt, @Nullable Throwable thrown) {}

  private final RunContext run;
  private final RetryTracker retryTracker;
  private final LandingCoordinator landing;
  private final TaskFailureLessonRecorder lessons;
  private final PauseRequest pause;
  private final Predicate<Task> selectedByFlags;
  private final Predicate<Task> selected;
  private final ClaimedTaskFilter claimedTaskFilter;
  private final TaskPicker picker;
  private final PortSlotAllocator slots = new PortSlotAllocator();
  // The tasks that count towards the limit of parallel jobs. Each has a
  // thread or waits for a reply.
  private final Map<String, RunningTask> busy = new LinkedHashMap<>();
  private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();
  private final List<PendingFlowRequest> requests = new ArrayList<>();
  private final Map<Task, Attempt> waitingForHost = new LinkedHashMap<>();
  private int threads;
  private boolean awaitsApproval;
  private @Nullable RuntimeException stop;

  PlanRunner(RunContext run, RetryTracker retryTracker) {
    Plan plan = run.plan().current();
    this.run = run;
    this.retryTracker = retryTracker;
    this.lessons = new TaskFailureLessonRecorder(run.file(), plan);
    this.landing = new LandingCoordinator(run);
    this.pause = new PauseRequest(run.attempts().planRecords());
    this.claimedTaskFilter = new ClaimedTaskFilter(run.file(), run.plan()::current);
    this.selectedByFlags = run.options().taskFilter(run.file(), plan);
    this.selected = selectedByFlags.and(claimedTaskFilter::allows);
    this.picker =
        new TaskPicker(run.planBranch(), run.plan(), run.reservations(), retryTracker, selected);
  }

  /** Throws if the run cannot begin. It is called before the user is asked any question. */
  void requireReady() {
    LandingBranchUpdater.requireReady(run.repository(), run.planBranch().ref());
    run.repository().requireIdentity();
    claimedTaskFilter.fetchClaims();
    if (run.plan().current().tasks().stream()
        .anyMatch(
            task ->
                TaskScheduler.isOpen(task)
                    && selected.test(task)
                    && task.needsAgent()
                    && !run.executor().hasAgentFor(run.session(), task))) {
      throw AgentFactory.noAgentError("this plan has tasks that need an agent");
    }
  }

  /** Whether there is a task to start, and a commit on which gates can be tried first. */
  boolean canTryGates() {
    return hasWorkLeft() && run.planBranch().tip().isPresent();
  }

  /** Runs the plan. Ctrl-C also waits for {@code cleanUp}, which is called however the run ends. */
  RunResult run(Runnable cleanUp) {
    Plan plan = run.plan().refresh(retryTracker.latest());
    return run.interruption()
        .guard(
            () -> {
              try {
                return runPlan(plan);
              } finally {
                cleanUp.run();
              }
            });
  }

  private RunResult runPlan(Plan plan) {
    run.listener().onRunStarted(plan);
    run.plan().watchChecks();
    SpendingLog.assignToPlan(run.session().id(), run.attempts().planRecords());
    List<Attempt> resumed = AttemptRecovery.recover(run, retryTracker, selected);
    // A process may have been killed after a landing, but before it recorded the lesson.
    retryTracker
        .latest()
        .values()
        .forEach(
            attempt ->
                plan.task(attempt.task()).ifPresent(task -> lessons.recordIfLanded(task, attempt)));
    if (resumed.isEmpty() ? hasWorkLeft() : !resumed.stream().allMatch(this::waitsForHost)) {
      run.interruption().beforeLongWork();
    }
    CacheWarmUp.await(run.project(), run.listener(), run.interruption());
    run.plan().commitBeforeRun(run.options());
    var watcher = new CheckoutChangeWatcher(run.planBranch(), run.session().id());
    if (resumed.isEmpty()) {
      pause.clearIfLeftOver();
      if (hasWorkLeft()) {
        PreRunChecks.check(
            run,
            plan.tasks().stream().filter(TaskScheduler::isOpen).filter(selected).toList(),
            watcher);
      }
    }
    resumed.forEach(attempt -> launch(run.file().task(plan, attempt.task()), attempt));
    runEventLoop();
    return buildResultOrThrow(watcher);
  }

  private void runEventLoop() {
    while (true) {
      if (stop == null && !awaitsApproval) {
        try {
          resumeAnsweredAttempts();
          startWhatIsReady();
        } catch (WaitingForReplyException waiting) {
          awaitsApproval = true;
          requests.addAll(waiting.requests());
        } catch (RuntimeException e) {
          stop = e;
        }
      }
      if (threads == 0) {
        return;
      }
      try {
        // The timeout lets the loop find tasks that the user has added to the plan meanwhile.
        for (Event event =
                events.poll(
                    waitingForHost.isEmpty() ? POLL_MILLIS : REPLY_POLL_MILLIS,
                    TimeUnit.MILLISECONDS);
            event != null;
            event = events.poll()) {
          handleEvent(event);
        }
      } catch (InterruptedException e) {
        var unused = run.interruption().request();
      } catch (RuntimeException e) {
        stop = requireNonNullElse(stop, e);
      }
    }
  }

  /**
   * Resumes the hosted attempts whose reply has arrived. A host may reply to one task while another
   * is being checked, and both are then checked in parallel.
   */
  private void resumeAnsweredAttempts() {
    for (Task task : List.copyOf(waitingForHost.keySet())) {
      Attempt attempt = requireNonNull(waitingForHost.get(task));
      if (run.session().history().finishedWork(attempt.key()).isPresent()) {
        waitingForHost.remove(task);
        requests.removeIf(request -> request.key().equals(attempt.key()));
        slots.release(requireNonNull(busy.get(task.id())).slot());
        launch(task, attempt);
      }
    }
  }

  private void startWhatIsReady() {
    run.interruption().throwIfRequested();
    run.plan().refresh(retryTracker.latest());
    picker
        .takeUnblockedAttempts()
        .forEach(
            saved ->
                run.plan().current().task(saved.task()).ifPresent(task -> launch(task, saved)));
    AgentDispatcher agents = run.session().agents();
    while (!pause.isRequested() && agents.overBudget().isEmpty()) {
      // If nothing is running, one task may start even under a usage
      // limit, and waits for it to end.
      List<Task> picked =
          pick(
              Math.max(
                  busy.isEmpty() ? 1 : 0, agents.allowedJobs(run.options().jobs(run.config()))));
      if (picked.isEmpty()) {
        return;
      }
      claimedTaskFilter.fetchAndFilter(picked).forEach(this::start);
    }
  }

  private boolean waitsForHost(Attempt attempt) {
    return attempt.state() == Attempt.State.HOSTED
        && run.session().history().finishedWork(attempt.key()).isEmpty();
  }

  private boolean hasWorkLeft() {
    return !pick(1).isEmpty();
  }

  private List<Task> pick(int jobs) {
    return picker.pick(busy.values().stream().map(RunningTask::task).toList(), jobs);
  }

  private void start(Task task) {
    run.interruption().beforeLongWork();
    run.plan().commitIfTaskIsNew(task);
    int number = run.attempts().latest(task.id()).map(Attempt::number).orElse(0) + 1;
    long now = System.currentTimeMillis();
    String place =
        run.executor().chooseWorktree(run, task, retryTracker.latest().values()).toString();
    var start =
        new Attempt.Start(
            task.id(),
            number,
            run.planBranch().ref(),
            run.planBranch().tip().orElseThrow(),
            place,
            "",
            now);
    Attempt attempt = Attempt.begin(start, run.session().id());
    if (task.isManual()) {
      Attempt blocked =
          run.attempts()
              .save(attempt.ended(AttemptFailure.blocked("needs a person: " + task.title())));
      retryTracker.record(blocked);
      run.listener().onAttemptEndedOrWaiting(task, blocked);
    } else {
      launch(task, run.attempts().save(attempt));
    }
  }

  private void launch(Task task, Attempt attempt) {
    int slot = slots.take();
    var attemptRunner =
        new AttemptRunner(run, landing, task, attempt, retryTracker.nextOrdinal(task), slot);
    retryTracker.record(attempt);
    busy.put(task.id(), new RunningTask(task, slot));
    threads++;
    BackgroundThreads.detach(
        () -> {
          Throwable thrown = null;
          try {
            attemptRunner.runOrResume();
          } catch (RuntimeException | Error e) {
            thrown = e;
          }
          events.add(new Event(task, attemptRunner.attempt(), thrown));
        });
  }

  private void handleEvent(Event event) {
    threads--;
    retryTracker.record(event.attempt());
    if (!picker.recordEndedAttempt(event.attempt(), event.thrown() != null)) {
      run.listener().onAttemptEndedOrWaiting(event.task(), event.attempt());
    }
    lessons.recordIfLanded(event.task(), event.attempt());
    if (event.thrown() instanceof WaitingForReplyException waiting) {
      if (event.attempt().state() == Attempt.State.HOSTED) {
        waitingForHost.put(event.task(), event.attempt());
      }
      requests.addAll(waiting.requests());
      return;
    }
    slots.release(requireNonNull(busy.remove(event.task().id())).slot());
    if (event.thrown() != null) {
      throw event.thrown() instanceof RuntimeException e
          ? e
          : new IllegalStateException(event.thrown());
    }
    if (event.task().needsAgent()) {
      retryTracker.stopIfAllAgentsCrash(event.attempt());
    }
  }

  private RunResult buildResultOrThrow(CheckoutChangeWatcher watcher) {
    if (stop == null && !requests.isEmpty()) {
      throw WaitingForReplyException.forAll(run.session().id(), requests);
    }
    RuntimeException cause = stop != null ? stop : findPauseOrBudgetStop().orElse(null);
    pause.clear();
    if (cause == null) {
      return RunResultBuilder.of(run, retryTracker, selectedByFlags, claimedTaskFilter, watcher);
    }
    if (run.interruption().isRequested()) {
      LandingBranchUpdater.recover(run.project());
      cause = InterruptFlag.stopException();
    }
    if (cause instanceof StopException known
        && known.code() != ErrorCode.GIT
        && known.code() != ErrorCode.DISK_FULL) {
      RunResultBuilder.collectNotes(run, retryTracker, watcher).forEach(run.listener()::note);
    }
    throw cause;
  }

  /** Returns the pause or exceeded budget that kept the remaining tasks from starting, if any. */
  private Optional<StopException> findPauseOrBudgetStop() {
    Optional<StopException> why =
        pause.isRequested()
            ? Optional.of(
                new StopException(
                    ErrorCode.PAUSED,
                    "Paused. The tasks that were running have finished.",
                    "run the same command again to continue"))
            : run.session().agents().overBudget();
    return why.filter(unused -> hasWorkLeft());
  }

  RunContext context() {
    return run;
  }
}
