package dev.tenon.run;

import dev.tenon.flow.Question;
import dev.tenon.os.Job;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.plan.CheckCommand;
import dev.tenon.plan.PathSet;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;

/** Takes saved attempts one at a time: merge, tick, commit, check that very commit, publish. */
final class Landing {
  private static final String LAND = "land";
  private static final String HOLD = "hold it back";
  private static final int LONGEST_DIFF = 60_000;

  private final Run run;
  private final Site site;
  private final CommitMessage messages;
  private final ReentrantLock queue = new ReentrantLock(true);

  Landing(Run run) {
    this.run = run;
    this.site = run.site();
    this.messages = new CommitMessage(site);
  }

  /** Returns the attempt as it ended. If this throws, the attempt stays saved for a later run. */
  Attempt land(Task task, Attempt saved, Checks checks, Runnable itsTurn) {
    queue.lock();
    try {
      itsTurn.run();
      while (true) {
        run.interruption().check();
        Optional<Attempt> ended = tryOnTip(task, saved, checks);
        if (ended.isPresent()) {
          return ended.get();
        }
      }
    } finally {
      queue.unlock();
    }
  }

  /** Empty if the branch moved meanwhile, so that what was checked is not what would land. */
  private Optional<Attempt> tryOnTip(Task task, Attempt saved, Checks checks) {
    Publisher.requireReady(site.repository, site.branch);
    Optional<List<String>> own = run.plan().checksFor(task, saved);
    if (own.isEmpty()) {
      return Optional.of(
          site.attempts.save(
              saved.ended(Setback.interrupted("the task was closed or reopened meanwhile"))));
    }
    var notes = new ArrayList<String>();
    var passed = new HashSet<String>();
    try (var candidate = new Candidate(site, checks)) {
      checks.heading("On the merged tree");
      Optional<Setback> setback =
          candidate
              .merge(saved.work().commit())
              .or(() -> tickAndCommit(task, candidate))
              .or(() -> forbidden(candidate))
              .or(() -> proveOwnChecks(task, own.get(), candidate, checks, passed, notes))
              .or(() -> run.gates().prove(candidate, checks, passed))
              .or(
                  () ->
                      run.regressions()
                          .prove(run.plan().current(), saved, candidate, checks, passed))
              .or(() -> examine(task, saved, candidate))
              .or(() -> review(task, saved));
      Attempt noted = saved.with(saved.work().noting(notes));
      if (setback.isPresent()) {
        return Optional.of(site.attempts.save(noted.ended(setback.get())));
      }
      if (!notes.isEmpty()) {
        site.attempts.save(noted);
      }
      run.interruption().check();
      if (!run.plan().checksFor(task, saved).equals(own)
          || !candidate.publish(
              new Publisher.Tick(
                  task.id(), Status.DONE, site.attempts.planRecords(), saved.number()))) {
        return Optional.empty();
      }
      Attempt landed = noted.landed(candidate.commit());
      run.gates().passedOn(candidate.commit(), passed);
      run.regressions().add(landed);
      return Optional.of(landed);
    }
  }

  private Optional<Setback> tickAndCommit(Task task, Candidate candidate) {
    candidate.editPlan(
        files -> {
          if (!site.file.isIn(files) || site.file.format().read(files).task(task.id()).isEmpty()) {
            throw new StopException(
                "plan-changed",
                "The plan on the branch no longer has " + task.id() + ".",
                "give the same command, which commits your version of the plan first");
          }
          site.file.format().setStatus(files, task.id(), Status.DONE);
        });
    return candidate.prepare().or(() -> candidate.commit(messages.task(task)));
  }

  private Optional<Setback> forbidden(Candidate candidate) {
    return Forbidden.between(run.rules(), site.file, candidate.tip(), candidate.commit())
        .map(objection -> Setback.failure(objection.reason(), objection.details()));
  }

  private Optional<Setback> proveOwnChecks(
      Task task,
      List<String> own,
      Candidate candidate,
      Checks checks,
      Set<String> passed,
      List<String> notes) {
    for (String check : own) {
      Job.Result result = checks.run("check", check, candidate.workspace());
      if (result.couldNotStart() && isBeyondTheTask(task, CheckCommand.program(check))) {
        return Optional.of(
            Setback.hopeless(
                "check "
                    + Words.code(Words.oneLine(check))
                    + " cannot start ("
                    + result.ending()
                    + "): it must be a shell command, and its program installed",
                result.output()));
      }
      if (!result.ok()) {
        return Checks.failure("check", check, result);
      }
      passed.add(check);
      CheckCommand.whyItCannotFail(check)
          .or(
              () ->
                  Optional.of("it ran no tests")
                      .filter(why -> CheckCommand.ranNoTests(result.output())))
          .ifPresent(
              why ->
                  notes.add(
                      RunResult.PROVES_NOTHING + Words.code(Words.oneLine(check)) + ": " + why));
    }
    return Optional.empty();
  }

  /** Whether no other attempt could make the program start: it is not one of the task's files. */
  private boolean isBeyondTheTask(Task task, String program) {
    if (program.contains("/") && !program.startsWith("/")) {
      return !task.files().isEmpty()
          && !new PathSet(task.files()).contains(program)
          && !program.contains("node_modules/");
    }
    return !program.matches("cd|for|if|while|set|export|exec|[.!{\\[]|")
        && site.project.environment().program(program).isEmpty();
  }

  private Optional<Setback> examine(Task task, Attempt saved, Candidate candidate) {
    var submission =
        new Examiner.Submission(
            run.plan().current(),
            task,
            saved.key(),
            saved.start().base(),
            saved.work().commit(),
            candidate.workspace().directory());
    return run.examiners().stream()
        .flatMap(examiner -> examiner.examine(submission).stream())
        .findFirst()
        .map(objection -> Setback.failure(objection.reason(), objection.details()));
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
    if (answer.equals(LAND) || answer.matches("(?i)y|yes")) {
      return Optional.empty();
    }
    return Optional.of(
        answer.equals(HOLD) || answer.matches("(?i)n|no")
            ? Setback.blocked("you held it back")
            : Setback.failure("the user asked for changes: " + answer, ""));
  }
}
