package dev.tenon.workflow.verify;

import dev.tenon.check.results.TestResults;
import dev.tenon.os.StoredNames;
import dev.tenon.os.Words;
import dev.tenon.os.process.Job;
import dev.tenon.plan.CheckCommand;
import dev.tenon.plan.Plan;
import dev.tenon.run.attempt.Attempts;
import dev.tenon.run.attempt.WeakChecks;
import dev.tenon.run.landing.Waivers;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;

/** Runs checks and gates on the tree that is verified, and finds those that prove nothing. */
record ProofRunner(Case work, Grounds grounds) {
  private static final int LONGEST_KEPT_OUTPUT = 4000;

  /** Runs the feature's own checks, the gates and the set-up. */
  List<Proof> runAll(List<Proof> due) {
    var outcomes = new LinkedHashMap<Proof, Proof.Outcome>();
    var ranNoTests = new HashMap<String, Boolean>();
    for (Proof proof : due) {
      Proof.Outcome outcome = outcome(proof);
      outcomes.put(proof, outcome);
      if (proof.kind() == Proof.Kind.CHECK && outcome.result().ok()) {
        ranNoTests.put(proof.command(), outcome.ranNoTests());
      }
    }
    Plan plan = work.subject().plan();
    var weakChecks = new WeakChecks(new Attempts(work.subject().file().records(plan)));
    weakChecks.recordVerification(ranNoTests);
    List<WeakChecks.WeakCheck> weak = weakChecks.of(plan);
    return outcomes.entrySet().stream()
        .map(
            ran ->
                ran.getKey()
                    .ended(ran.getValue(), weakness(ran.getKey(), ran.getValue(), weak).orElse("")))
        .toList();
  }

  /** A command runs once for each version of the code, however many tasks name it. */
  Proof.Outcome outcome(Proof due) {
    return work.once(
        "ran",
        due.command() + StoredNames.text(grounds.config().worktree()),
        Proof.Outcome.class,
        () -> run(due));
  }

  private static Optional<String> weakness(
      Proof proof, Proof.Outcome outcome, List<WeakChecks.WeakCheck> weak) {
    return switch (proof.kind()) {
      case SET_UP -> Optional.empty();
      case CHECK ->
          weak.stream()
              .filter(
                  check -> check.task().equals(proof.id()) && check.check().equals(proof.command()))
              .map(WeakChecks.WeakCheck::reason)
              .findFirst();
      case GATE ->
          CheckCommand.whyItCannotFail(proof.command())
              .or(() -> Optional.of(CheckCommand.RAN_NO_TESTS).filter(why -> outcome.ranNoTests()));
    };
  }

  private Proof.Outcome run(Proof due) {
    String kind = due.kind().toString();
    boolean isSetUp = due.kind() == Proof.Kind.SET_UP;
    boolean reused =
        isSetUp ? grounds.trial().reusedSetUp() : grounds.trial().hasPassed(kind, due.command());
    if (reused) {
      work.bench()
          .listener()
          .note(
              "Reusing the result of the "
                  + due.label()
                  + (isSetUp
                      ? ", since nothing that it depends on has changed."
                      : ", which has passed on this code."));
    } else if (!isSetUp) {
      work.bench().listener().note("Running the " + due.label() + ".");
    }
    Job.Result ran =
        isSetUp ? grounds.trial().setUp().orElseThrow() : grounds.trial().run(kind, due.command());
    work.bench().interruption().check();
    TestResults tests = isSetUp ? TestResults.NONE : grounds.trial().tests(due.command());
    return new Proof.Outcome(
        ran.withOutput(
            ran.ok()
                ? Words.tail(ran.output(), LONGEST_KEPT_OUTPUT)
                : tests.explain(ran.output(), Proof.LONGEST_OUTPUT)),
        reused,
        ran.ok() && CheckCommand.ranNoTests(ran.output()),
        !ran.ok() && due.kind() == Proof.Kind.GATE && isWaived(due.command(), tests));
  }

  /**
   * A waiver counts only for failures from before the feature, since a repair's run may have waived
   * others.
   */
  private boolean isWaived(String gate, TestResults tests) {
    Site site = work.site();
    return new Waivers(site).has(gate)
        && site.repository
            .commit(work.span().base())
            .filter(
                base -> Waivers.failsAlikeOn(site, base, gate, tests, Checks.ofRun(site, "waived")))
            .isPresent();
  }
}
