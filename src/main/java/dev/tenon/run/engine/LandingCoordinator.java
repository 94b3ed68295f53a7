package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.model.Task;
import dev.tenon.project.config.Config;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.landing.FinalLandingDetector;
import dev.tenon.run.landing.MergeQueue;
import dev.tenon.run.landing.RewrittenFileCollector;
import dev.tenon.run.tests.TestIntegrityFindings;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Lands saved attempts. Several attempts are checked in parallel, but a failure in a parallel check
 * does not count. The attempt is checked again alone, because the failure may have been caused by
 * another attempt's changes or ports.
 */
final class LandingCoordinator {
  private final RunContext run;
  private final MergeQueue queue;
  private final FinalLandingDetector finalLandingDetector;
  private final LandingCheckFailureTracker failures;
  private final AtomicInteger passedOnlyAlone = new AtomicInteger();

  LandingCoordinator(RunContext run) {
    this.run = run;
    this.failures = new LandingCheckFailureTracker(run.repository(), run.gates().waivers());
    this.finalLandingDetector =
        new FinalLandingDetector(run.config(), run.checkRunners(), run.options());
    Config.Checks settings = run.config().checks();
    this.queue =
        new MergeQueue(settings.serial() ? 1 : settings.maxParallelLandings(), run.interruption());
  }

  /**
   * Lands an attempt and returns its final record. If it must wait for another task, it is returned
   * in the saved state. If this method throws, the attempt stays saved for a later run.
   */
  Attempt land(Task task, Attempt saved, CheckExecutor checks, Runnable onTurn) {
    TestIntegrityFindings findings =
        TestIntegrityFindings.readOrCompute(
            run.planBranch(),
            run.testChanges(),
            run.checkRunners(),
            run.plan().current(),
            task,
            saved,
            run.options().endGatesAtLanding(),
            checks);
    Attempt noted = saved.with(saved.work().withWeakChecks(findings.weakChecks()));
    return findings
        .weakCheckFailure(run.config(), task)
        .map(weak -> run.attempts().save(noted.ended(weak)))
        .orElseGet(() -> landThroughQueue(task, noted, checks, onTurn));
  }

  private Attempt landThroughQueue(
      Task task, Attempt saved, CheckExecutor checks, Runnable onTurn) {
    finalLandingDetector.recordQueued(task);
    long ticket = queue.nextTicket();
    boolean last = finalLandingDetector.isFinalLanding(run.plan().current());
    ParallelLandingException parallelFailure = null;
    var rewrittenFiles = new RewrittenFileCollector(run.project(), run.config(), saved);
    while (true) {
      // Each landing can change a gate's waiver, so landings go one by one while a gate is waived.
      boolean alone =
          parallelFailure != null
              || !rewrittenFiles.isEmpty()
              || !run.gates().waivedGates().isEmpty();
      try (MergeQueue.Place place = queue.join(ticket, task.id(), alone || last)) {
        Optional<String> ahead =
            run.reservations().findBlockingTask(task.id(), saved.work().files());
        if (ahead.isPresent()) {
          run.listener()
              .note(
                  task.id()
                      + " is waiting for "
                      + ahead.get()
                      + ", which is resolving a conflict.");
          return saved;
        }
        onTurn.run();
        var landingTry = new LandingTry(run, task, saved, place, checks, failures, rewrittenFiles);
        try {
          Optional<Attempt> ended = landingTry.tryToLand(parallelFailure != null, last);
          if (parallelFailure != null && landingTry.passedAloneAfter(parallelFailure)) {
            reportPassedAlone(parallelFailure.command);
          }
          if (ended.isPresent()) {
            // This is done before leaving the queue, so that the next
            // landing sees the reservation.
            run.reservations().update(task.id());
            return ended.get();
          }
        } catch (RewrittenFileCollector.RestartLanding rewritten) {
          checks.logRemark(
              "it changed tracked files, so the commit is made again with those changes");
        } catch (ParallelLandingException raised) {
          parallelFailure = place.isCancelled() ? null : raised;
        } catch (StopException stop) {
          if (!place.isCancelled()) {
            throw stop;
          }
        }
      }
    }
  }

  /**
   * Reports a command that failed in parallel and passed alone. The first time, it may be a flaky
   * test. The second time, the checks probably share a port or a database, so the remaining
   * landings go one by one.
   */
  private void reportPassedAlone(String command) {
    boolean again = passedOnlyAlone.incrementAndGet() > 1;
    if (!again || queue.limitToOne()) {
      run.listener()
          .note(
              Strings.oneLineCodeSpan(command)
                  + " failed while other landings were being checked, but passed alone"
                  + (again ? ", so the remaining tasks land one at a time." : ".")
                  + " If it needs a port or a database, give it $TENON_PORT or $TENON_SLOT, or set `checks.ahead: 1`.");
    }
  }
}
