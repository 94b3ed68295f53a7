package dev.tenon.workflow.verify;

import dev.tenon.agent.Agents;
import dev.tenon.agent.Nesting;
import dev.tenon.flow.Flow;
import dev.tenon.os.InputException;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.project.config.Role;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.run.site.Publisher;
import dev.tenon.workflow.KeptReport;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.findings.ReviewFile;
import dev.tenon.workflow.review.ReviewWorkflow;
import dev.tenon.workflow.scope.Subject;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Tries a feature as it stands, has its failures mended if the user wants that, and gives the
 * verdict.
 */
public final class VerifyWorkflow implements Workflow<VerifyWorkflow.Input> {
  private static final String MENDED = "verify-mended";

  @StoredAs("Input")
  public record Input(PlanRef plan, VerifyOptions options) {}

  /** What was decided before the fixes began to move the branch. */
  @StoredAs("Decision")
  record Decision(Evidence evidence, List<Failure> failures, boolean feedback) {}

  @Override
  public String name() {
    return "verify";
  }

  @Override
  public Class<Input> inputType() {
    return Input.class;
  }

  @Override
  public String subject(Input input) {
    return input.plan.subject();
  }

  @Override
  public VerifyReport run(Input input, Workbench bench) {
    return verify(new Subject(bench.plan(input.plan)), input.options, Procedure.FULL, bench);
  }

  /** The report of the run that made this flow's repairs, if it has made any. */
  public static Optional<KeptReport> repairRun(Flow flow) {
    return flow.recall(MENDED, Mending.class).map(Mending::run);
  }

  /** As a step of another flow, whose keys all start with "verify". */
  public static VerifyReport verify(
      Subject subject, VerifyOptions options, Procedure procedure, Workbench bench) {
    Flow flow = bench.flow();
    Nesting.refuse(subject.project());
    if (subject.file().isList()) {
      throw new InputException(
          "usage",
          subject.file().name() + " lists features, which are verified one by one",
          "name one of its entries");
    }
    if (Boolean.TRUE.equals(options.fix()) && !flow.canWork(Role.DEFAULT)) {
      throw Agents.missing("fixing needs an agent");
    }
    Publisher.recover(subject.project());
    Optional<Decision> decided = flow.recall("verify-decision", Decision.class);
    if (decided.isEmpty()) {
      Case work = Case.of(bench, subject, options);
      if (Boolean.TRUE.equals(options.fix()) && !work.present().uncommitted().isEmpty()) {
        throw new InputException(
            "uncommitted",
            "fixes are commits, and these files have uncommitted changes: "
                + Words.list(work.present().uncommitted()),
            "commit them, or leave them out with --committed");
      }
      Evidence evidence = gather(work, Evidence.last(subject), false, procedure);
      var known = new KnownIssues(work.subject());
      known.accept(evidence, work.options());
      Remedy remedy = Remedy.choose(work, evidence, true, procedure);
      List<Failure> failures = known.open(evidence);
      if (!remedy.fix() || failures.stream().allMatch(failure -> failure.repair() == null)) {
        return conclude(work, evidence, new Mending(evidence, List.of(), null), remedy.feedback());
      }
      decided =
          Optional.of(
              flow.once(
                  "verify-decision",
                  Decision.class,
                  () -> new Decision(evidence, failures, remedy.feedback())));
    }
    Decision decision = decided.get();
    Mending mending =
        flow.once(
            MENDED,
            Mending.class,
            () -> Mending.run(bench, subject, decision.evidence, decision.failures, options.run()));
    Case work = Case.of(bench, subject, options);
    boolean reviewedInBuild =
        procedure == Procedure.BUILD && ReviewWorkflow.current(subject, flow).isPresent();
    if (reviewedInBuild || !ReviewFile.of(subject).unconfirmed().isEmpty()) {
      JointReview.ofRepairs(work, mending);
    }
    // The one regression pass. What fails now is not mended again.
    Evidence evidence = gather(work, Optional.of(decision.evidence), true, procedure);
    return conclude(
        work,
        evidence,
        mending,
        decision.feedback || Remedy.choose(work, evidence, false, procedure).feedback());
  }

  private static Evidence gather(
      Case work, Optional<Evidence> earlier, boolean afterFixes, Procedure procedure) {
    return work.bench()
        .interruption()
        .guard(
            () -> {
              try (var grounds = new Grounds(work)) {
                Evidence evidence =
                    new Inquiry(work, grounds, earlier, afterFixes).gather(procedure);
                FailureLessons.keep(work.subject(), evidence, earlier);
                return evidence;
              }
            });
  }

  private static VerifyReport conclude(
      Case work, Evidence evidence, Mending mending, boolean feedback) {
    boolean cancelled = work.options().commit() && mending.cancelOutdated(work.subject(), evidence);
    List<Failure> failures = Failure.in(evidence, work.subject().plan());
    Map<String, String> known = new KnownIssues(work.subject()).all();
    known
        .keySet()
        .removeIf(id -> failures.stream().noneMatch(failure -> failure.id().equalsIgnoreCase(id)));
    return Bookkeeping.of(
        work,
        new Conclusion(
            work.subject().title(),
            evidence,
            failures,
            mending.fixesIn(work.subject().plan()),
            mending.regressions(evidence),
            known,
            Remedy.authors(work)),
        feedback,
        cancelled || !mending.fixes().isEmpty());
  }
}
