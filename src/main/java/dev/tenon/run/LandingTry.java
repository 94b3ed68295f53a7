package dev.tenon.run;

import dev.tenon.check.Isolation;
import dev.tenon.flow.Approval;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.Approvals;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.landing.Candidate;
import dev.tenon.run.landing.Examiner;
import dev.tenon.run.landing.Forbidden;
import dev.tenon.run.landing.MergeQueue;
import dev.tenon.run.landing.OwnChecks;
import dev.tenon.run.landing.Regressions;
import dev.tenon.run.landing.Rewrites;
import dev.tenon.run.landing.SemanticConflict;
import dev.tenon.run.overlay.AddedTests;
import dev.tenon.run.overlay.TestFindings;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Publisher;
import dev.tenon.run.site.Site;
import dev.tenon.run.testbed.FlakyTests;
import dev.tenon.run.testbed.RetryingTestbed;
import dev.tenon.run.testbed.Testbed;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** One try at landing an attempt: merge, tick, commit, check that very commit, and publish it. */
final class LandingTry {
  /** Ends a try that has failed beside others. {@code command} is "" if none was the cause. */
  static final class Doubt extends RuntimeException {
    final String command;
    final Optional<String> base;

    Doubt(String command, Optional<String> base) {
      super(null, null, false, false);
      this.command = command;
      this.base = base;
    }
  }

  private final Run run;
  private final Site site;
  private final Task task;
  private final Attempt saved;
  private final MergeQueue.Place place;
  private final Checks checks;
  private final LandingFailures failures;
  private final Rewrites rewrites;
  private final List<String> notes = new ArrayList<>();
  private final Set<String> passed = new HashSet<>();
  private final List<FlakyTests.Flake> flakes = new ArrayList<>();
  private String tip = "";
  private boolean commandFailed;

  LandingTry(
      Run run,
      Task task,
      Attempt saved,
      MergeQueue.Place place,
      Checks checks,
      LandingFailures failures,
      Rewrites rewrites) {
    this.run = run;
    this.site = run.site();
    this.task = task;
    this.saved = saved;
    this.place = place;
    this.checks = checks.watched(place.interruption(), command -> {});
    this.failures = failures;
    this.rewrites = rewrites;
  }

  /**
   * Returns the ended attempt. It is empty if what was checked is not what would land, because the
   * branch has taken another way.
   *
   * @param afterDoubt whether the last try failed beside other landings
   * @param last whether a verdict follows, which can use this landing's results
   */
  Optional<Attempt> make(boolean afterDoubt, boolean last) {
    Publisher.requireReady(site.repository, site.branch);
    Optional<List<String>> own = run.plan().checksFor(task, saved);
    if (own.isEmpty()) {
      return end(Setback.interrupted("the task was closed or reopened meanwhile"));
    }
    Setback setback;
    try (var candidate =
        Candidate.of(
            site,
            checks.watched(place.interruption(), this::doubtUnlessAlone),
            place.base().or(site::tip).orElse(null),
            saved)) {
      tip = candidate.tip();
      checks.heading(
          "On the merged tree"
              + (place.before().isEmpty() ? "" : ", after " + Words.list(place.before()))
              + (afterDoubt ? ", alone" : ""));
      // What passed beside the failure may have done so on another landing's answer.
      Testbed.Mode mode = afterDoubt ? Testbed.Mode.RUN_AGAIN : Testbed.Mode.USUAL;
      Optional<Setback> failed =
          build(candidate)
              .or(
                  () -> {
                    Optional<Setback> unproved =
                        prepare(candidate, last).or(() -> prove(own.get(), candidate, mode));
                    commandFailed = unproved.isPresent();
                    return unproved;
                  });
      failed.ifPresent(any -> doubtUnlessAlone(""));
      if (!place.awaitTurn()) {
        return Optional.empty();
      }
      // These cost money or a person's time, so they are asked only about what is next to land.
      failed = failed.or(() -> examine(candidate)).or(() -> StepReview.ask(run, task, saved));
      if (failed.isEmpty()) {
        return publish(candidate, own);
      }
      setback = failed.get();
    }
    // The candidate has given back its worktree, which the work alone can now use.
    return end(
        commandFailed
            ? new SemanticConflict(site, run.gates(), checks)
                .of(task, saved, tip, checksAtStart(own.get()), setback)
                .orElse(setback)
            : setback);
  }

  /** Whether the command that failed beside others has passed here, on the same code. */
  boolean disproves(Doubt doubt) {
    return passed.contains(doubt.command) && doubt.base.orElse(tip).equals(tip);
  }

  private void doubtUnlessAlone(String command) {
    if (!place.staysAlone()) {
      throw new Doubt(command, place.base());
    }
  }

  private Optional<Setback> build(Candidate candidate) {
    return candidate
        .merge(saved.work().commit(), this::isApproved, notes)
        .or(
            () -> {
              notes.addAll(rewrites.applyTo(candidate));
              return tickAndCommit(candidate);
            })
        .or(candidate::emptyDirectChange)
        .or(
            () ->
                Forbidden.between(run.rules(), site.file, candidate.tip(), candidate.commit())
                    .map(objection -> Setback.breach(objection.reason(), objection.details())));
  }

  /** If the user says no, the agent resolves the conflict instead. */
  private boolean isApproved(Approvals.Item command) {
    if (!new Approvals(site.project).missing(List.of(command)).isEmpty()) {
      // Nobody should be asked because of work ahead that may never land.
      doubtUnlessAlone("");
    }
    try {
      Approval.require(
          run.flow(),
          site.project,
          task.id() + " and work that has landed have both changed a lock file.",
          List.of(command));
      return true;
    } catch (StopException stop) {
      if (!stop.code().equals("not-approved")) {
        throw stop;
      }
      return false;
    }
  }

  private Optional<Setback> tickAndCommit(Candidate candidate) {
    candidate.editPlan(
        files -> {
          if (task.isRepair()
              && site.file.isIn(files)
              && site.file.format().read(files).task(task.id()).isEmpty()) {
            site.file.format().add(files, task);
          }
          if (!site.file.isIn(files) || site.file.format().read(files).task(task.id()).isEmpty()) {
            throw new StopException(
                "plan-changed",
                "The plan on the branch no longer has " + task.id() + ".",
                "give the same command, which commits your version of the plan first");
          }
          site.file.format().setStatus(files, task.id(), Status.DONE);
        });
    // Hooks may need what the set-up installs. Without any, the next landing need not wait for it.
    Optional<Setback> refused =
        (candidate.hasHooks() ? candidate.prepare() : Optional.<Setback>empty())
            .or(() -> candidate.commit(run.messages().task(task)));
    if (refused.isEmpty()) {
      place.built(candidate.commit());
    }
    return refused;
  }

  private Optional<Setback> prepare(Candidate candidate, boolean last) {
    // Scenarios are played on this machine, wherever the checks run.
    if (site.workers != null && task.get(Field.SCENARIO).isEmpty()) {
      return Optional.empty();
    }
    if (site.file.isDirectChange()
        && task.checks().isEmpty()
        && run.gates().steps(task, candidate).isEmpty()
        && candidate.leavesSetUpAlone()) {
      // No command would use the install.
      return Optional.empty();
    }
    Optional<Setback> failed = last ? candidate.prepare(Isolation.FINAL) : candidate.prepareOnce();
    if (failed.isEmpty()) {
      rewrites.takeFromSetUp(candidate);
    }
    return failed;
  }

  private Optional<Setback> prove(List<String> own, Candidate candidate, Testbed.Mode mode) {
    List<Task> atRisk = run.regressions().atRisk(run.plan().current(), saved, place.before());
    Testbed testbed =
        new RetryingTestbed(
            candidate.testbed(
                () ->
                    Stream.of(
                            Testbed.Step.of(task, own, true),
                            run.gates().steps(task, candidate),
                            Regressions.steps(atRisk))
                        .flatMap(List::stream)
                        .toList(),
                mode,
                checks),
            site,
            candidate.commit(),
            checks,
            failures.retryPolicy(
                run,
                candidate.commit(),
                new AddedTests(
                    site, List.of(task), own, saved.start().base(), saved.work().commit()),
                this::doubtUnlessAlone),
            flakes::add);
    return (site.workers == null ? Optional.<Setback>empty() : testbed.setUp())
        .or(() -> new OwnChecks(site, task, own).prove(testbed, passed, notes))
        .or(() -> run.gates().prove(candidate, testbed, passed))
        .or(() -> run.regressions().prove(atRisk, candidate.tip(), testbed, checks, passed));
  }

  /** The task's own checks, and those of the tasks that were finished when its work began. */
  private List<String> checksAtStart(List<String> own) {
    return Stream.concat(
            own.stream(),
            run.regressions().atRisk(run.plan().current(), saved, List.of()).stream()
                .filter(
                    other ->
                        site.attempts
                            .latest(other.id())
                            .filter(its -> its.ending().at() >= saved.start().at())
                            .isEmpty())
                .flatMap(other -> other.checks().stream()))
        .distinct()
        .toList();
  }

  private Optional<Setback> examine(Candidate candidate) {
    TestFindings tests =
        run.gates()
            .withMissingTests(
                TestFindings.read(site.attempts, saved).orElseThrow(), saved, candidate)
            .save(site.attempts, saved);
    notes.addAll(tests.notes());
    task.get(Field.SCENARIO).ifPresent(any -> candidate.build());
    var submission =
        new Examiner.Submission(
            run.plan().current(),
            task,
            saved.key(),
            saved.start().base(),
            saved.work().commit(),
            candidate.workspace().directory(),
            tests.changed());
    return run.examiners().stream()
        .flatMap(examiner -> examiner.examine(submission).stream())
        .findFirst()
        .map(
            objection ->
                objection.isFinal()
                    ? Setback.hopeless(objection.reason(), objection.details())
                    : Setback.failure(objection.reason(), objection.details()));
  }

  private Optional<Attempt> publish(Candidate candidate, Optional<List<String>> own) {
    Attempt noted = saved.with(saved.work().noting(notes));
    if (!noted.work().notes().isEmpty()) {
      site.attempts.save(noted);
    }
    run.interruption().check();
    if (!run.plan().checksFor(task, saved).equals(own)
        || !candidate.publish(
            new Publisher.Tick(
                task.id(), Status.DONE, site.attempts.planRecords(), saved.number()))) {
      return Optional.empty();
    }
    place.landed();
    new FlakyTests(site).remember(flakes);
    run.gates().landed(passed, !place.staysAlone());
    Attempt landed = noted.landed(candidate.commit());
    run.gates().passedOn(candidate.commit(), passed);
    run.regressions().add(landed);
    return Optional.of(landed);
  }

  private Optional<Attempt> end(Setback setback) {
    return Optional.of(site.attempts.save(saved.with(saved.work().noting(notes)).ended(setback)));
  }
}
