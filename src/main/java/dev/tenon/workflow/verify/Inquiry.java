package dev.tenon.workflow.verify;

import dev.tenon.flow.Flow;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Task;
import dev.tenon.project.Approvals;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.ProposedGates;
import dev.tenon.run.overlay.ChangedExpectation;
import dev.tenon.run.testbed.FlakyTests;
import dev.tenon.workflow.detect.MissingGates;
import dev.tenon.workflow.expectations.ExpectationDecisions;
import dev.tenon.workflow.expectations.ExpectationSearch;
import dev.tenon.workflow.findings.ReviewFile;
import dev.tenon.workflow.findings.Severity;
import dev.tenon.workflow.scenario.ScenarioFile;
import dev.tenon.workflow.scenario.Tried;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.Scenarios;
import dev.tenon.workflow.scope.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Gathers the evidence on one tree. Each result is journalled by itself, so nothing is run or asked
 * twice.
 */
final class Inquiry {

  private final Case work;
  private final Flow flow;
  private final Grounds grounds;
  private final Optional<Evidence> earlier;
  private final boolean afterFixes;
  private final List<String> notes = new ArrayList<>();

  /**
   * {@code earlier} is the last evidence: with {@code afterFixes}, that which the fixes were made
   * from.
   */
  Inquiry(Case work, Grounds grounds, Optional<Evidence> earlier, boolean afterFixes) {
    this.work = work;
    this.flow = work.flow();
    this.earlier = earlier;
    this.afterFixes = afterFixes;
    this.grounds = grounds;
  }

  Evidence gather(Procedure procedure) {
    Subject subject = work.subject();
    Plan plan = subject.plan();
    Config config = grounds.config();
    config.requireSafeguardsSpelt();
    Scenarios stored = ScenarioFile.read(subject);
    ReviewFile review = ReviewFile.of(subject);
    var authoring = new Authoring(work);
    List<Proof> due = Proof.due(plan, config);
    var others = new EarlierFeatures(subject, work.options());
    // One approval serves for all that is known by now.
    grounds.approve(
        Stream.concat(
                due.stream()
                    .map(
                        proof ->
                            new Approvals.Item(proof.id() + " " + proof.kind(), proof.command())),
                Stream.concat(
                    laterCommands(procedure, stored, review, authoring.isNew()), others.commands()))
            .toList());
    // These come first, since they need the worktree that the trial would hold.
    List<ChangedExpectation> changed = work.changedExpectations();
    new ExpectationDecisions(subject)
        .accept(work.options().accept(), changed, work.options().reason());
    notes.addAll(ExpectationSearch.missingTests(subject));
    List<Proof> proofs = new ProofRunner(work, grounds).runAll(due);
    var regressions = new RegressionRunner(work, grounds);
    List<EarlierFeatures.EarlierFeature> checked = regressions.runChecks(others.all());

    boolean small = procedure != Procedure.FULL && work.diff().isTiny();
    boolean writes =
        work.hasModel()
            && stored.all().isEmpty()
            && !small
            && procedure != Procedure.BUILD
            && !(work.requirements().all().isEmpty() && work.diff().files().isEmpty());
    List<Completeness.Standing> standings =
        flow.<List<Completeness.Standing>>all(
                List.of(
                    this::standings,
                    () -> {
                      if (writes) {
                        authoring.prepare();
                      }
                      return List.of();
                    }))
            .get(0);
    if (writes) {
      authoring.write();
    }
    if (small && stored.all().isEmpty()) {
      notes.add(
          "No scenarios were written for so small a change. `tenon verify` would write them.");
    }
    new FlakyTests(work.site()).ofPlan().forEach(flake -> notes.add(flake.describe()));
    var trials = new Trials(work, grounds, earlier, afterFixes);
    List<Tried> tried = trials.tryAll(authoring, procedure);
    notes.addAll(trials.notes());
    List<EarlierCheck> regressionChecks = regressions.playScenarios(checked);
    notes.addAll(others.notes());
    if (!work.hasModel()) {
      noteUncovered(plan);
    }
    noteMissingGates(config);
    return new Evidence(
        work.present(),
        work.present().lastWork(work.project()),
        work.requirements().origin(),
        work.requirements().source(),
        work.demands(),
        work.hasModel(),
        proofs,
        plan.tasks().stream()
            .filter(
                task ->
                    Proof.isOwed(task)
                        && proofs.stream()
                            .noneMatch(
                                proof ->
                                    proof.kind() == Proof.Kind.CHECK
                                        && proof.id().equals(task.id())
                                        && proof.isEvidence()))
            .map(Task::id)
            .toList(),
        Completeness.of(work.hasModel() ? standings : withoutModel(tried), subject, work.span()),
        tried,
        regressionChecks,
        review.open(),
        review.failedSpecialists(),
        review.unconfirmed(),
        JudgedExpectation.of(subject, changed),
        notes);
  }

  /**
   * The commands that follow the checks. A build goes on to its repairs, so the findings' checks
   * are among them.
   */
  private Stream<Approvals.Item> laterCommands(
      Procedure procedure, Scenarios stored, ReviewFile review, boolean newScenarios) {
    if (procedure != Procedure.BUILD) {
      return work.options().mode() == VerifyOptions.Mode.BY_HAND || newScenarios
          ? Stream.empty()
          : grounds.commands(stored).stream();
    }
    return Stream.concat(
        grounds.commands(stored).stream(),
        review.open().stream()
            .filter(
                finding ->
                    !afterFixes
                        && !finding.check().isEmpty()
                        && (finding.severity() == Severity.CRITICAL
                            || !finding.explains().isEmpty()))
            .map(
                finding ->
                    new Approvals.Item(
                        "check for the finding " + finding.id() + " (" + finding.title() + ")",
                        finding.check())));
  }

  private List<Completeness.Standing> standings() {
    return work.hasModel() ? new Judging(work, earlier, afterFixes).standings() : List.of();
  }

  /**
   * Leaving the model out must not make a missing requirement go away: it stays so until the code
   * has changed and its scenarios pass.
   */
  private List<Completeness.Standing> withoutModel(List<Tried> tried) {
    Optional<Evidence> same =
        earlier.filter(last -> last.isOf(work) && last.asked().equals(work.demands()));
    if (same.isPresent()) {
      return same.get().completeness().requirements();
    }
    List<Completeness.Standing> missing =
        earlier
            .map(last -> last.completeness().having(Completeness.State.MISSING))
            .orElse(List.of());
    return work.requirements().all().stream()
        .flatMap(
            stated -> {
              List<Tried> own =
                  tried.stream()
                      .filter(each -> each.scenario().covers().stream().anyMatch(stated::isNamedBy))
                      .toList();
              List<Completeness.Standing> still =
                  missing.stream()
                      .filter(
                          old ->
                              stated.isNamedBy(old.id())
                                  && (own.isEmpty()
                                      || own.stream()
                                          .anyMatch(
                                              each -> each.outcome() != Tried.Outcome.PASSED)))
                      .toList();
              return still.isEmpty()
                  ? Stream.of(
                      new Completeness.Standing(
                          stated.id(),
                          Words.oneLine(stated.text()),
                          Completeness.State.UNJUDGED,
                          List.of(),
                          ""))
                  : still.stream();
            })
        .toList();
  }

  private void noteMissingGates(Config config) {
    ProposedGates missing = MissingGates.of(work.project());
    ProposedGates notRun = missing.without(config.gates());
    if (!notRun.isEmpty()) {
      notes.add(
          "There is no gate for "
              + notRun.listed()
              + ", so the verdict does not rest on that. To add the gates, "
              + missing.remedy(work.project().config())
              + ".");
    } else if (config.gates().isEmpty()) {
      notes.add(
          "There is no gate, so no test suite, build or linter has checked the project as a whole.");
    }
  }

  /** What the plan itself shows, where no model looks at the code. */
  private void noteUncovered(Plan plan) {
    List<String> cited =
        plan.tasks().stream().flatMap(task -> task.all(Field.COVERS).stream()).toList();
    List<String> uncovered =
        work.requirements().all().stream()
            .filter(stated -> cited.stream().noneMatch(stated::isNamedBy))
            .map(Requirements.Stated::id)
            .toList();
    if (!cited.isEmpty() && !uncovered.isEmpty()) {
      notes.add("No task covers " + Words.list(uncovered) + ".");
    }
  }
}
