package dev.tenon.verification.verify;

import static java.util.stream.Collectors.joining;

import dev.tenon.feature.CommitRange;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.TargetFeature;
import dev.tenon.flow.Flow;
import dev.tenon.flow.FlowSession;
import dev.tenon.project.Project;
import dev.tenon.run.assembly.WorktreeExecutionServices;
import dev.tenon.run.checkrunner.FlakyTestHistory;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.landing.PlanCommitter;
import dev.tenon.run.tests.ChangedTestExpectation;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Hashes;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StopException;
import dev.tenon.system.StoredNames;
import dev.tenon.verification.expectations.ChangedTestExpectationFinder;
import dev.tenon.verification.findings.ChunkedReviewDiff;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;

/** The inputs of one verification: the feature, its requirements and the tree that is verified. */
record VerificationContext(
    WorkflowContext context,
    TargetFeature scope,
    VerifyOptions options,
    SnapshotUnderVerification verifiedTree,
    CommitRange commitRange,
    FeatureRequirements requirements) {

  static VerificationContext of(
      WorkflowContext context, TargetFeature scope, VerifyOptions options) {
    SnapshotUnderVerification verifiedTree =
        SnapshotUnderVerification.of(scope, options.committed());
    CommitRange committed = commitRange(context, scope, options, verifiedTree);
    var paths = new TreeSet<>(committed.paths());
    paths.addAll(verifiedTree.uncommitted());
    return new VerificationContext(
        context,
        scope,
        options,
        verifiedTree,
        new CommitRange(committed.base(), verifiedTree.commit(), List.copyOf(paths)),
        FeatureRequirements.of(scope));
  }

  private static CommitRange commitRange(
      WorkflowContext context,
      TargetFeature scope,
      VerifyOptions options,
      SnapshotUnderVerification verifiedTree) {
    try {
      return CommitRange.of(scope, options.base());
    } catch (StopException stop) {
      // Only a model needs the diff. Without a model, verification still works in the shallow
      // clone that CI makes.
      if (stop.code() == ErrorCode.SHALLOW_CLONE
          && !context.responders().canThink("reviewer-plan")) {
        return new CommitRange(verifiedTree.head(), verifiedTree.head(), List.of());
      }
      throw stop;
    }
  }

  Project project() {
    return scope.project();
  }

  FlakyTestHistory flakyTests() {
    return new FlakyTestHistory(project(), scope.id());
  }

  WorktreeExecutionServices services() {
    return WorktreeExecutionServices.forPlan(
        scope.file(), scope.plan(), options.run(), context.interruption());
  }

  /** Locks the plan, and calls {@code work} with a committer for the verification's notes. */
  <T> T withCommitter(Function<PlanCommitter, T> work) {
    var planBranch = new PlanBranch(scope.file(), scope.plan());
    WorktreeExecutionServices services = services();
    try (ProcessLock unused = services.lock(scope.file())) {
      return work.apply(services.planCommitter(planBranch));
    }
  }

  FlowSession session() {
    return context.session();
  }

  Flow flow() {
    return context.flow();
  }

  /** Returns the flow for models that judge the code. They read a copy of the verified tree. */
  Flow judgingFlow() {
    return judgingSession().flow();
  }

  FlowSession judgingSession() {
    return session().withFilesOf(project(), verifiedTree.commit());
  }

  boolean hasModel() {
    return context.responders().canThink("reviewer-plan")
        && context.responders().canThink("reviewer-tests");
  }

  ChunkedReviewDiff diff() {
    return new ChunkedReviewDiff(scope, commitRange);
  }

  /** Returns a journal key that stays the same as long as the code and {@code facts} do. */
  String key(String stem, Object facts) {
    return "verify-"
        + stem
        + "-"
        + Hashes.of(verifiedTree.code(), StoredNames.text(facts)).substring(0, 16);
  }

  <T> T once(String stem, Object facts, Class<T> type, Supplier<T> effect) {
    return flow().once(key(stem, facts), type, Optional::empty, effect);
  }

  /**
   * Returns the changes to what the tests expect, searching only once for each tree. A later review
   * is shown the results.
   */
  List<ChangedTestExpectation> changedExpectations() {
    return once(
            "expectations",
            project().config().gates(),
            ChangedTestExpectationFinder.Found.class,
            () -> {
              WorktreeExecutionServices services = services();
              return new ChangedTestExpectationFinder(
                      scope,
                      services.config(),
                      services.localCheckRunners(),
                      services.testChanges(),
                      services.executors(),
                      session(),
                      commitRange)
                  .run();
            })
        .changes();
  }

  /** Returns the work's commits as a revision range for {@code git log}. */
  String revisionRange() {
    return project()
            .repository()
            .resolveCommit(commitRange.base())
            .map(base -> base + "..")
            .orElse("")
        + verifiedTree.head();
  }

  /**
   * Returns the requirements' text and a digest of the user's request. If either changes, the code
   * is judged again.
   */
  String requirementsAndRequest() {
    String request = scope.userRequest() + new HtmlBacklogStatusFiles(scope).forPrompt();
    return requirementsText() + (request.isBlank() ? "" : "\n" + Hashes.of(request));
  }

  String requirementsText() {
    return formatRequirements(requirements.all());
  }

  static String formatRequirements(List<FeatureRequirements.Stated> requirements) {
    return requirements.stream()
        .map(
            stated ->
                ("- "
                        + stated.id()
                        + " "
                        + stated.text()
                        + "\n"
                        + stated.detail().strip().indent(2))
                    .strip())
        .collect(joining("\n"));
  }
}
