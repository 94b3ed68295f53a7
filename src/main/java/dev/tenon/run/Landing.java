package dev.tenon.run;

import dev.tenon.check.Isolation;
import dev.tenon.flow.Approval;
import dev.tenon.flow.Question;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.config.Config;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.landing.Candidate;
import dev.tenon.run.landing.CommitMessage;
import dev.tenon.run.landing.Examiner;
import dev.tenon.run.landing.Forbidden;
import dev.tenon.run.landing.LastLanding;
import dev.tenon.run.landing.MergeQueue;
import dev.tenon.run.landing.OwnChecks;
import dev.tenon.run.landing.Regressions;
import dev.tenon.run.landing.Rewrites;
import dev.tenon.run.overlay.TestFindings;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Publisher;
import dev.tenon.run.site.Site;
import dev.tenon.run.testbed.Testbed;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lands saved attempts: merge, tick, commit, check that very commit, publish. Several are checked
 * at once, and there only a pass counts. What fails beside others is tried again alone, since it
 * may have met their work or their ports.
 */
final class Landing {
  private static final String LAND = "land";
  private static final String HOLD = "hold it back";
  private static final int LONGEST_DIFF = 60_000;

  private final Run run;
  private final Site site;
  private final CommitMessage messages;
  private final MergeQueue queue;
  private final LastLanding lastLanding;

  /** Ends a try that has failed beside others. {@code command} is "" if none was the cause. */
  private static final class Doubt extends RuntimeException {
    final String command;
    final Optional<String> base;

    Doubt(String command, Optional<String> base) {
      super(null, null, false, false);
      this.command = command;
      this.base = base;
    }
  }

  Landing(Run run) {
    this.run = run;
    this.site = run.site();
    this.messages = new CommitMessage(site);
    this.lastLanding = new LastLanding(site, run.options());
    Config.Checks settings = site.config.checks();
    this.queue = new MergeQueue(settings.serial() ? 1 : settings.ahead(), run.interruption());
  }

  /** Returns the attempt as it ended. If this throws, the attempt stays saved for a later run. */
  Attempt land(Task task, Attempt saved, Checks checks, Runnable itsTurn) {
    TestFindings findings =
        TestFindings.of(
            site, run.plan().current(), task, saved, run.options().endGatesAtLanding(), checks);
    Attempt noted = saved.with(saved.work().noting(findings.weak()));
    return findings
        .objection(site.config, task)
        .map(weak -> site.attempts.save(noted.ended(weak)))
        .orElseGet(() -> queueUp(task, noted, checks, itsTurn));
  }

  private Attempt queueUp(Task task, Attempt saved, Checks checks, Runnable itsTurn) {
    lastLanding.arrive(task);
    long ticket = queue.ticket();
    boolean last = lastLanding.isDue(run.plan().current());
    Doubt doubt = null;
    var rewrites = new Rewrites(site, saved);
    while (true) {
      // A waiver ends at the first landing that passes its gate, so until then the order counts.
      boolean alone = doubt != null || !rewrites.isEmpty() || !run.gates().waived().isEmpty();
      try (MergeQueue.Place place = queue.join(ticket, task.id(), alone || last)) {
        itsTurn.run();
        try {
          Optional<Attempt> ended = tryAt(place, task, saved, checks, doubt, rewrites, last);
          if (ended.isPresent()) {
            return ended.get();
          }
        } catch (Rewrites.Taken taken) {
          checks.remark("it changed tracked files, so the commit is made again with those changes");
        } catch (Doubt raised) {
          doubt = place.isCalledOff() ? null : raised;
        } catch (StopException stop) {
          if (!place.isCalledOff()) {
            throw stop;
          }
        }
      }
    }
  }

  /** Empty if what was checked is not what would land: the branch has taken another way. */
  private Optional<Attempt> tryAt(
      MergeQueue.Place place,
      Task task,
      Attempt saved,
      Checks plain,
      @Nullable Doubt earlier,
      Rewrites rewrites,
      boolean last) {
    Publisher.requireReady(site.repository, site.branch);
    Optional<List<String>> own = run.plan().checksFor(task, saved);
    if (own.isEmpty()) {
      return Optional.of(
          site.attempts.save(
              saved.ended(Setback.interrupted("the task was closed or reopened meanwhile"))));
    }
    Consumer<String> onFailure =
        command -> {
          if (!place.staysAlone()) {
            throw new Doubt(command, place.base());
          }
        };
    Checks checks = plain.watched(place.interruption(), onFailure);
    // What passed beside the failure may have done so on another landing's answer.
    Testbed.Mode mode = earlier == null ? Testbed.Mode.USUAL : Testbed.Mode.RUN_AGAIN;
    var notes = new ArrayList<String>();
    var passed = new HashSet<String>();
    try (var candidate =
        Candidate.of(site, checks, place.base().or(site::tip).orElse(null), saved)) {
      checks.heading(
          "On the merged tree"
              + (place.before().isEmpty() ? "" : ", after " + Words.list(place.before()))
              + (earlier == null ? "" : ", alone"));
      Optional<Setback> setback =
          candidate
              .merge(saved.work().commit())
              .or(
                  () -> {
                    notes.addAll(rewrites.applyTo(candidate));
                    return tickAndCommit(task, candidate, place);
                  })
              .or(candidate::emptyDirectChange)
              .or(() -> forbidden(candidate))
              .or(() -> prepare(task, candidate, rewrites, last))
              .or(
                  () ->
                      prove(task, saved, own.get(), place, candidate, checks, mode, passed, notes));
      setback.ifPresent(failed -> onFailure.accept(""));
      if (earlier != null
          && passed.contains(earlier.command)
          && earlier.base.orElse(candidate.tip()).equals(candidate.tip())) {
        narrow(earlier.command);
      }
      if (!place.awaitTurn()) {
        return Optional.empty();
      }
      // These cost money or a person's time, so they are asked only about what is next to land.
      setback =
          setback.or(() -> examine(task, saved, candidate, notes)).or(() -> review(task, saved));
      Attempt noted = saved.with(saved.work().noting(notes));
      if (setback.isPresent()) {
        return Optional.of(site.attempts.save(noted.ended(setback.get())));
      }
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
      run.gates().landed(passed, !place.staysAlone());
      Attempt landed = noted.landed(candidate.commit());
      run.gates().passedOn(candidate.commit(), passed);
      run.regressions().add(landed);
      return Optional.of(landed);
    }
  }

  private Optional<Setback> prepare(
      Task task, Candidate candidate, Rewrites rewrites, boolean last) {
    // Scenarios are played on this machine, wherever the checks run.
    if (site.workers != null && task.get(Field.SCENARIO).isEmpty()) {
      return Optional.empty();
    }
    Optional<Setback> failed = last ? candidate.prepare(Isolation.FINAL) : candidate.prepareOnce();
    if (failed.isEmpty()) {
      rewrites.takeFromSetUp(candidate);
    }
    return failed;
  }

  private Optional<Setback> prove(
      Task task,
      Attempt saved,
      List<String> own,
      MergeQueue.Place place,
      Candidate candidate,
      Checks checks,
      Testbed.Mode mode,
      Set<String> passed,
      List<String> notes) {
    List<Task> atRisk = run.regressions().atRisk(run.plan().current(), saved, place.before());
    Testbed testbed =
        candidate.testbed(
            () ->
                Stream.of(
                        Testbed.Step.of(task, own, true),
                        run.gates().steps(task, candidate),
                        Regressions.steps(atRisk))
                    .flatMap(List::stream)
                    .toList(),
            mode);
    return (site.workers == null ? Optional.<Setback>empty() : testbed.setUp())
        .or(() -> new OwnChecks(site, task, own).prove(testbed, passed, notes))
        .or(() -> run.gates().prove(candidate, testbed, passed))
        .or(() -> run.regressions().prove(atRisk, candidate.tip(), testbed, checks, passed));
  }

  private void narrow(String command) {
    if (queue.narrow()) {
      run.listener()
          .note(
              Words.code(Words.oneLine(command))
                  + " failed beside other landings and passed alone, so the rest land one by one."
                  + " If it needs a port or a database, give it $TENON_PORT or $TENON_SLOT, or set `checks.ahead: 1`.");
    }
  }

  private Optional<Setback> tickAndCommit(Task task, Candidate candidate, MergeQueue.Place place) {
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
            .or(() -> candidate.commit(messages.task(task)));
    if (refused.isEmpty()) {
      place.built(candidate.commit());
    }
    return refused;
  }

  private Optional<Setback> forbidden(Candidate candidate) {
    return Forbidden.between(run.rules(), site.file, candidate.tip(), candidate.commit())
        .map(objection -> Setback.failure(objection.reason(), objection.details()));
  }

  private Optional<Setback> examine(
      Task task, Attempt saved, Candidate candidate, List<String> notes) {
    TestFindings tests =
        run.gates()
            .withMissingTests(
                TestFindings.read(site.attempts, saved).orElseThrow(), saved, candidate)
            .save(site.attempts, saved);
    notes.addAll(tests.notes());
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

  private Optional<Setback> review(Task task, Attempt saved) {
    if (!run.options().step()) {
      return Optional.empty();
    }
    String diff = site.repository.diff(saved.start().base(), saved.work().commit());
    String shown =
        diff.length() > LONGEST_DIFF
            ? Words.head(diff, LONGEST_DIFF) + "\n(`tenon log " + task.id() + "` has the rest)"
            : diff;
    String answer =
        run.flow()
            .ask(
                "step-" + saved.key(),
                Question.personal(
                    shown
                        + "\n\n"
                        + task.label()
                        + " has passed its checks. Land it, or say what to change?",
                    LAND,
                    HOLD));
    if (answer.equals(LAND) || Approval.isYes(answer)) {
      return Optional.empty();
    }
    return Optional.of(
        answer.equals(HOLD) || Approval.isNo(answer)
            ? Setback.blocked("you held it back")
            : Setback.failure("the user asked for changes: " + answer, ""));
  }
}
