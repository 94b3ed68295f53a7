package dev.tenon.run.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.AgentDispatcher;
import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.SpendingLog;
import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.flow.FlowRequest;
import dev.tenon.flow.WaitingForReply;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.project.config.ProposedGates;
import dev.tenon.run.context.BranchPublisher;
import dev.tenon.run.schedule.PortSlots;
import dev.tenon.run.schedule.TaskScheduler;
import dev.tenon.run.team.ClaimedTaskFilter;
import dev.tenon.run.work.TaskLessons;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Interruption;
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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The main loop of a run. It starts the tasks that the scheduler picks, handles the end of each
 * attempt, and builds the final result.
 */
final class PlanRunner {
  private static final int LOOK_AGAIN_MILLIS = 1000;
  private static final int LOOK_FOR_REPLIES_MILLIS = 200;

  private record Busy(Task task, int slot) {}

  private record Event(Task task, Attempt attempt, @Nullable Throwable thrown) {}

  private final ActiveRun run;
  private final RetryTracker retryTracker;
  private final LandingCoordinator landing;
  private final TaskLessons lessons;
  private final PauseRequest pause;
  private final Predicate<Task> asked;
  private final Predicate<Task> selected;
  private final ClaimedTaskFilter claimedTaskFilter;
  private final TaskPicker picker;
  private final PortSlots slots = new PortSlots();
  // The tasks that count towards the limit of parallel jobs. Each has a
  // thread or waits for a reply.
  private final Map<String, Busy> busy = new LinkedHashMap<>();
  private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();
  private final List<FlowRequest> requests = new ArrayList<>();
  private final Map<Task, Attempt> withHost = new LinkedHashMap<>();
  private int threads;
  private boolean awaitsApproval;
  private @Nullable RuntimeException stop;

  PlanRunner(ActiveRun run, RetryTracker retryTracker) {
    Plan plan = run.plan().current();
    this.run = run;
    this.retryTracker = retryTracker;
    this.lessons = new TaskLessons(run.file(), plan);
    this.landing = new LandingCoordinator(run);
    this.pause = new PauseRequest(run.attempts().planRecords());
    this.claimedTaskFilter = new ClaimedTaskFilter(run.file(), run.plan()::current);
    this.asked = run.options().selection(run.file(), plan);
    this.selected = asked.and(claimedTaskFilter::allows);
    this.picker = new TaskPicker(run, retryTracker, selected);
  }

  /** Throws if the run cannot begin. It is called before the user is asked any question. */
  void requireReady() {
    BranchPublisher.requireReady(run.repository(), run.planBranch().ref());
    run.repository().requireIdentity();
    claimedTaskFilter.look();
    if (run.plan().current().tasks().stream()
        .anyMatch(
            task ->
                TaskScheduler.isOpen(task)
                    && selected.test(task)
                    && task.needsAgent()
                    && !run.executor().hasAgentFor(run.session(), task))) {
      throw AgentFactory.missing("this plan has tasks for an agent");
    }
  }

  /** Decides which proposed gates to use, and returns notes about them for the user. */
  List<String> adoptGates(Supplier<ProposedGates> proposal) {
    return hasWorkLeft() && run.planBranch().tip().isPresent()
        ? new GateAdoption(run).settle(proposal)
        : List.of();
  }

  RunResult run() {
    Plan plan = run.plan().refresh(retryTracker.latest());
    return run.interruption()
        .guard(
            () -> {
              try {
                return carryOut(plan);
              } finally {
                run.worktrees().trimCaches();
              }
            });
  }

  private RunResult carryOut(Plan plan) {
    run.listener().began(plan);
    run.plan().watchChecks();
    SpendingLog.assign(run.session().id(), run.attempts().planRecords());
    List<Attempt> resumed = AttemptRecovery.settle(run, retryTracker, selected);
    // A process may have been killed after a landing, but before it recorded the lesson.
    retryTracker
        .latest()
        .values()
        .forEach(
            attempt -> plan.task(attempt.task()).ifPresent(task -> lessons.ended(task, attempt)));
    CacheWarmUp.await(run.project(), run.listener(), run.interruption());
    run.plan().commitFor(run.options());
    var watcher = new CheckoutChangeWatcher(run.planBranch(), run.session().id());
    if (resumed.isEmpty()) {
      pause.clear();
      if (hasWorkLeft()) {
        PreRunChecks.check(
            run,
            plan.tasks().stream().filter(TaskScheduler::isOpen).filter(selected).toList(),
            watcher);
      }
    }
    resumed.forEach(attempt -> launch(run.file().task(plan, attempt.task()), attempt));
    drive();
    return conclude(watcher);
  }

  private void drive() {
    while (true) {
      if (stop == null && !awaitsApproval) {
        try {
          takeUpReplies();
          startWhatIsReady();
        } catch (WaitingForReply waiting) {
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
                    withHost.isEmpty() ? LOOK_AGAIN_MILLIS : LOOK_FOR_REPLIES_MILLIS,
                    TimeUnit.MILLISECONDS);
            event != null;
            event = events.poll()) {
          hear(event);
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
  private void takeUpReplies() {
    for (Task task : List.copyOf(withHost.keySet())) {
      Attempt attempt = requireNonNull(withHost.get(task));
      if (run.session().history().finishedWork(attempt.key()).isPresent()) {
        withHost.remove(task);
        requests.removeIf(request -> request.key().equals(attempt.key()));
        slots.release(requireNonNull(busy.get(task.id())).slot());
        launch(task, attempt);
      }
    }
  }

  private void startWhatIsReady() {
    run.interruption().check();
    run.plan().refresh(retryTracker.latest());
    picker
        .released()
        .forEach(
            saved ->
                run.plan().current().task(saved.task()).ifPresent(task -> launch(task, saved)));
    AgentDispatcher agents = run.session().agents();
    while (!pause.isRequested() && agents.overBudget().isEmpty()) {
      // If nothing is running, one task may start even under a usage
      // limit, and waits for it to end.
      List<Task> picked =
          pick(Math.max(busy.isEmpty() ? 1 : 0, agents.jobs(run.options().jobs(run.config()))));
      if (picked.isEmpty()) {
        return;
      }
      claimedTaskFilter.stillFree(picked).forEach(this::start);
    }
  }

  private boolean hasWorkLeft() {
    return !pick(1).isEmpty();
  }

  private List<Task> pick(int jobs) {
    return picker.pick(busy.values().stream().map(Busy::task).toList(), jobs);
  }

  private void start(Task task) {
    run.plan().commitIfLacking(task);
    int number = run.attempts().latest(task.id()).map(Attempt::number).orElse(0) + 1;
    long now = System.currentTimeMillis();
    String place = run.executor().place(run, task, retryTracker.latest().values()).toString();
    var start =
        new Attempt.Start(
            task.id(),
            number,
            run.planBranch().ref(),
            run.planBranch().tip().orElseThrow(),
            place,
            "",
            now);
    Attempt attempt = Attempt.begun(start, run.session().id());
    if (task.isManual()) {
      Attempt blocked =
          run.attempts()
              .save(attempt.ended(AttemptFailure.blocked("needs a person: " + task.title())));
      retryTracker.record(blocked);
      run.listener().left(task, blocked);
    } else {
      launch(task, run.attempts().save(attempt));
    }
  }

  private void launch(Task task, Attempt attempt) {
    int slot = slots.take();
    var attemptRunner =
        new AttemptRunner(run, landing, task, attempt, retryTracker.nextOrdinal(task), slot);
    retryTracker.record(attempt);
    busy.put(task.id(), new Busy(task, slot));
    threads++;
    BackgroundThreads.detach(
        () -> {
          Throwable thrown = null;
          try {
            attemptRunner.proceed();
          } catch (RuntimeException | Error e) {
            thrown = e;
          }
          events.add(new Event(task, attemptRunner.attempt(), thrown));
        });
  }

  private void hear(Event event) {
    threads--;
    retryTracker.record(event.attempt());
    if (!picker.ended(event.attempt(), event.thrown() != null)) {
      run.listener().left(event.task(), event.attempt());
    }
    lessons.ended(event.task(), event.attempt());
    if (event.thrown() instanceof WaitingForReply waiting) {
      if (event.attempt().state() == Attempt.State.HOSTED) {
        withHost.put(event.task(), event.attempt());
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
      retryTracker.requireLivingAgents(event.attempt());
    }
  }

  private RunResult conclude(CheckoutChangeWatcher watcher) {
    if (stop == null && !requests.isEmpty()) {
      throw WaitingForReply.forAll(run.session().id(), requests);
    }
    RuntimeException cause = stop != null ? stop : heldBack().orElse(null);
    pause.clear();
    if (cause == null) {
      return RunResultBuilder.of(run, retryTracker, asked, claimedTaskFilter, watcher);
    }
    if (run.interruption().requested()) {
      BranchPublisher.recover(run.project());
      cause = Interruption.stop();
    }
    if (cause instanceof StopException known
        && known.code() != ErrorCode.GIT
        && known.code() != ErrorCode.DISK_FULL) {
      RunResultBuilder.remarks(run, retryTracker, watcher).forEach(run.listener()::note);
    }
    throw cause;
  }

  /** Returns the pause or exceeded budget that kept the remaining tasks from starting, if any. */
  private Optional<StopException> heldBack() {
    Optional<StopException> why =
        pause.isRequested()
            ? Optional.of(
                new StopException(
                    ErrorCode.PAUSED,
                    "Paused. The tasks that were running have finished.",
                    "give the same command to carry on"))
            : run.session().agents().overBudget();
    return why.filter(unused -> hasWorkLeft());
  }
}
