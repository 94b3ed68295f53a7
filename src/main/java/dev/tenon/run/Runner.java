package dev.tenon.run;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.Agents;
import dev.tenon.agent.Crew;
import dev.tenon.agent.Spending;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Request;
import dev.tenon.flow.Waiting;
import dev.tenon.os.Interruption;
import dev.tenon.os.StopException;
import dev.tenon.os.Threads;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Task;
import dev.tenon.project.config.ProposedGates;
import dev.tenon.project.config.Role;
import dev.tenon.project.knowledge.Rules;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.RunListener;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.conflict.Reservations;
import dev.tenon.run.landing.CommitMessage;
import dev.tenon.run.landing.Examiner;
import dev.tenon.run.landing.Gates;
import dev.tenon.run.landing.Regressions;
import dev.tenon.run.schedule.Scheduler;
import dev.tenon.run.schedule.Slots;
import dev.tenon.run.site.Publisher;
import dev.tenon.run.site.RunOptions;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import dev.tenon.run.team.Teammates;
import dev.tenon.run.work.TaskLessons;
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

/** Drives a plan: starts what the scheduler picks, hears how each attempt ends, and sums up. */
final class Runner {
  private static final int LOOK_AGAIN_MILLIS = 1000;
  private static final int LOOK_FOR_REPLIES_MILLIS = 200;

  private record Busy(Task task, int slot) {}

  private record Event(Task task, Attempt attempt, @Nullable Throwable thrown) {}

  private final Run run;
  private final Site site;
  private final Tally tally;
  private final Landing landing;
  private final TaskLessons lessons;
  private final Pause pause;
  private final Predicate<Task> asked;
  private final Predicate<Task> selected;
  private final Teammates teammates;
  private final TaskPicker picker;
  private final Slots slots = new Slots();
  // Tasks that hold a job: a thread works on them, or they wait for a reply.
  private final Map<String, Busy> busy = new LinkedHashMap<>();
  private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();
  private final List<Request> requests = new ArrayList<>();
  private final Map<Task, Attempt> withHost = new LinkedHashMap<>();
  private int threads;
  private boolean awaitsApproval;
  private @Nullable RuntimeException stop;

  Runner(
      Site site,
      Plan plan,
      RunOptions options,
      Flow flow,
      RunListener listener,
      Interruption interruption,
      List<Examiner> examiners) {
    this.site = site;
    this.tally = new Tally(site, flow.id(), options.attempts(site.config));
    Rules rules = Rules.of(site.project).requireSound();
    this.lessons = new TaskLessons(site.file, plan);
    this.run =
        new Run(
            site,
            options,
            flow,
            listener,
            interruption,
            new LivePlan(site, plan, flow, listener, rules, examiners),
            rules,
            new Gates(site, rules, options, listener),
            new Regressions(site, tally.latest().values()),
            examiners,
            new CommitMessage(site),
            new Reservations(site.attempts),
            options.restart() ? flow.once("restart", Long.class, System::currentTimeMillis) : 0);
    this.landing = new Landing(run);
    this.pause = new Pause(site.attempts.planRecords());
    this.teammates = new Teammates(site.file, run.plan()::current);
    this.asked = options.selection(site.file, plan);
    this.selected = asked.and(teammates::allows);
    this.picker = new TaskPicker(run, tally, selected);
  }

  /** Stops before any question if the run could not begin. */
  void requireReady() {
    Publisher.requireReady(site.repository, site.branch);
    site.repository.requireIdentity();
    teammates.look();
    if (run.plan().current().tasks().stream()
        .anyMatch(
            task ->
                Scheduler.isOpen(task)
                    && selected.test(task)
                    && task.needsAgent()
                    && site.workers == null
                    && !run.flow().canWork(Role.nameFor(task)))) {
      throw Agents.missing("this plan has tasks for an agent");
    }
  }

  /** Returns what the user should be told about them. */
  List<String> adoptGates(Supplier<ProposedGates> proposal) {
    return hasWorkLeft() && site.tip().isPresent()
        ? new GateAdoption(run).settle(proposal)
        : List.of();
  }

  RunResult run() {
    Plan plan = run.plan().refresh(tally.latest());
    return run.interruption()
        .guard(
            () -> {
              try {
                return carryOut(plan);
              } finally {
                site.trimCaches();
              }
            });
  }

  private RunResult carryOut(Plan plan) {
    run.listener().began(plan);
    run.plan().watchChecks();
    Spending.assign(run.flow().id(), site.attempts.planRecords());
    List<Attempt> carriedOn = Leftovers.settle(run, tally, selected);
    // A process may have been killed between a landing and its lesson.
    tally
        .latest()
        .values()
        .forEach(
            attempt -> plan.task(attempt.task()).ifPresent(task -> lessons.ended(task, attempt)));
    WarmUp.await(site, run.listener(), run.interruption());
    run.plan().commitFor(run.options());
    var watch = new CheckoutWatch(site, run.flow().id());
    if (carriedOn.isEmpty()) {
      pause.clear();
      if (hasWorkLeft()) {
        BeforeWork.check(
            run, plan.tasks().stream().filter(Scheduler::isOpen).filter(selected).toList(), watch);
      }
    }
    carriedOn.forEach(attempt -> launch(site.file.task(plan, attempt.task()), attempt));
    drive();
    return conclude(watch);
  }

  private void drive() {
    while (true) {
      if (stop == null && !awaitsApproval) {
        try {
          takeUpReplies();
          startWhatIsReady();
        } catch (Waiting waiting) {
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
        // Looking again without an event finds tasks that the user has added meanwhile.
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

  /** A host may reply to other tasks while one is checked. They are then checked beside it. */
  private void takeUpReplies() {
    for (Task task : List.copyOf(withHost.keySet())) {
      Attempt attempt = requireNonNull(withHost.get(task));
      if (run.flow().finishedWork(attempt.key()).isPresent()) {
        withHost.remove(task);
        requests.removeIf(request -> request.key().equals(attempt.key()));
        slots.release(requireNonNull(busy.get(task.id())).slot());
        launch(task, attempt);
      }
    }
  }

  private void startWhatIsReady() {
    run.interruption().check();
    run.plan().refresh(tally.latest());
    picker
        .released()
        .forEach(
            saved ->
                run.plan().current().task(saved.task()).ifPresent(task -> launch(task, saved)));
    Crew crew = run.flow().crew();
    while (!pause.isRequested() && crew.overBudget().isEmpty()) {
      // With nothing running, one task may start, and do the waiting for a limit to end.
      List<Task> picked =
          pick(Math.max(busy.isEmpty() ? 1 : 0, crew.jobs(run.options().jobs(site.config))));
      if (picked.isEmpty()) {
        return;
      }
      teammates.stillFree(picked).forEach(this::start);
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
    int number = site.attempts.latest(task.id()).map(Attempt::number).orElse(0) + 1;
    long now = System.currentTimeMillis();
    boolean hosted = run.flow().isHosted() && task.needsAgent();
    String place = Workspace.place(site, task, hosted, tally.latest().values()).toString();
    var start =
        new Attempt.Start(task.id(), number, site.branch, site.tip().orElseThrow(), place, "", now);
    Attempt attempt = Attempt.begun(start, run.flow().id());
    if (task.isManual()) {
      Attempt blocked =
          site.attempts.save(attempt.ended(Setback.blocked("needs a person: " + task.title())));
      tally.record(blocked);
      run.listener().left(task, blocked);
    } else {
      launch(task, site.attempts.save(attempt));
    }
  }

  private void launch(Task task, Attempt attempt) {
    int slot = slots.take();
    var worker = new Worker(run, landing, task, attempt, tally.nextOrdinal(task), slot);
    tally.record(attempt);
    busy.put(task.id(), new Busy(task, slot));
    threads++;
    Threads.detach(
        () -> {
          Throwable thrown = null;
          try {
            worker.proceed();
          } catch (RuntimeException | Error e) {
            thrown = e;
          }
          events.add(new Event(task, worker.attempt(), thrown));
        });
  }

  private void hear(Event event) {
    threads--;
    tally.record(event.attempt());
    if (!picker.ended(event.attempt(), event.thrown() != null)) {
      run.listener().left(event.task(), event.attempt());
    }
    lessons.ended(event.task(), event.attempt());
    if (event.thrown() instanceof Waiting waiting) {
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
      tally.requireLivingAgents(event.attempt());
    }
  }

  private RunResult conclude(CheckoutWatch watch) {
    if (stop == null && !requests.isEmpty()) {
      throw Waiting.forAll(run.flow().id(), requests);
    }
    RuntimeException cause = stop != null ? stop : heldBack().orElse(null);
    pause.clear();
    if (cause == null) {
      return Summary.of(run, tally, asked, teammates, watch);
    }
    if (run.interruption().requested()) {
      Publisher.recover(site.project);
      cause = Interruption.stop();
    }
    if (cause instanceof StopException known
        && !known.code().equals("git")
        && !known.code().equals("disk-full")) {
      Summary.remarks(run, tally, watch).forEach(run.listener()::note);
    }
    throw cause;
  }

  /** Why work that is left was not started. */
  private Optional<StopException> heldBack() {
    Optional<StopException> why =
        pause.isRequested()
            ? Optional.of(
                new StopException(
                    "paused",
                    "Paused. The tasks that were running have finished.",
                    "give the same command to carry on"))
            : run.flow().crew().overBudget();
    return why.filter(unused -> hasWorkLeft());
  }
}
