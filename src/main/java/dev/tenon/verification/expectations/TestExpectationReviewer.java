package dev.tenon.verification.expectations;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.TargetFeature;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.git.GitObjects;
import dev.tenon.git.Repository;
import dev.tenon.model.Plan;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.run.tests.ChangedTestExpectation;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.system.WorkFailedException;
import dev.tenon.verification.findings.UserRequestPrepender;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Asks a model reviewer to judge how a feature, at one commit, changes what the tests expect. */
public record TestExpectationReviewer(TargetFeature scope, String commit) {
  private static final String ROLE = "reviewer-tests";
  private static final int LONGEST_DIFF = 30_000;

  /** A reviewer's decision on one change. */
  @StoredAs("Judgement")
  public record Judgement(
      String id,
      @JsonPropertyDescription("True only if the change is intended and hides no fault")
          boolean accepted,
      @JsonPropertyDescription("One sentence") String reason) {}

  @StoredAs("Reply")
  record Reply(List<Judgement> expectations) {}

  /**
   * Returns the part of a review prompt that lists the undecided changes, or "" if there are none.
   */
  public String prompt() {
    return prompt(undecidedChanges());
  }

  /** Records the judgements on undecided changes, and ignores any others. */
  public void record(List<Judgement> judgements) {
    for (ChangedTestExpectation change : undecidedChanges()) {
      findJudgement(change, judgements)
          .ifPresent(
              judged ->
                  new TestExpectationDecisionLog(scope)
                      .add(
                          change,
                          new TestExpectationDecisionLog.Decision(
                              judged.accepted,
                              "the review",
                              CommitIdAbbreviator.forDocument(commit),
                              judged.reason)));
    }
  }

  /**
   * Asks the reviewer about the changes that are still undecided, and then tells the user the
   * decision on each change.
   */
  public void judgeRemaining(WorkflowContext context) {
    judgeRemaining(context, scope.userRequest());
  }

  /**
   * Like {@link #judgeRemaining(WorkflowContext)}, where {@code request} is all that was asked for.
   */
  public void judgeRemaining(WorkflowContext context, String request) {
    List<ChangedTestExpectation> open = undecidedChanges();
    if (!open.isEmpty()) {
      record(
          ask(
              context,
              "review-expectations-" + CommitIdAbbreviator.forDisplay(commit),
              open,
              request));
    }
    for (ChangedTestExpectation change : ChangedTestExpectationFinder.knownChanges(scope)) {
      context
          .listener()
          .note(
              change.label()
                  + ". "
                  + new TestExpectationDecisionLog(scope)
                      .findDecision(change)
                      .map(decision -> "That was " + decision.describe())
                      .orElse("The reviewer has not judged this change."));
    }
  }

  /**
   * Asks the reviewer. If its replies are invalid, returns no judgements, and the changes stay
   * undecided.
   */
  List<Judgement> ask(
      WorkflowContext context, String key, List<ChangedTestExpectation> changes, String request) {
    try {
      return context
          .session()
          .withFilesOf(scope.project(), commit)
          .flow()
          .think(
              key,
              ROLE,
              UserRequestPrepender.prependTo(prompt(changes), request, scope),
              Reply.class,
              reply ->
                  changes.stream()
                      .filter(change -> findJudgement(change, reply.expectations).isEmpty())
                      .map(change -> "judge " + change.id() + ", and give a reason")
                      .toList())
          .expectations;
    } catch (WorkFailedException unfit) {
      return List.of();
    }
  }

  static Optional<Judgement> findJudgement(
      ChangedTestExpectation change, List<Judgement> judgements) {
    return judgements.stream()
        .filter(
            judged -> judged.id.strip().equalsIgnoreCase(change.id()) && !judged.reason.isBlank())
        .findFirst();
  }

  /** Describes how the old tests fail, and adds the diff of their files. */
  String evidence(ChangedTestExpectation change) {
    Project project = scope.project();
    var arguments =
        new ArrayList<>(
            List.of("diff", "--no-color", "--no-ext-diff", change.base(), commit, "--"));
    change.files().forEach(file -> arguments.add(":(top,literal)" + project.prefix() + file));
    Repository repository = project.repository();
    String diff =
        repository
            .resolveCommit(change.base())
            .map(
                present ->
                    repository
                        .git()
                        .readFirstBytes(
                            GitObjects.MAX_TEXT_BYTES, arguments.toArray(String[]::new)))
            .orElse("");
    return project
        .environment()
        .secrets()
        .hide(
            Strings.printable(
                Stream.of(change.label(), change.details(), Strings.head(diff, LONGEST_DIFF))
                    .filter(part -> !part.isBlank())
                    .collect(joining("\n\n"))));
  }

  /** Returns the undecided changes. A rejection counts only for the commit that was reviewed. */
  private List<ChangedTestExpectation> undecidedChanges() {
    var decisions = new TestExpectationDecisionLog(scope);
    return ChangedTestExpectationFinder.knownChanges(scope).stream()
        .filter(
            change ->
                decisions
                    .findDecision(change)
                    .filter(decision -> decision.accepted() || commit.startsWith(decision.commit()))
                    .isEmpty())
        .toList();
  }

  private String prompt(List<ChangedTestExpectation> changes) {
    return changes.isEmpty()
        ? ""
        : new PromptRenderer(scope.project())
            .render(
                "review-expectations",
                Map.of(
                    "ids", changes.stream().map(ChangedTestExpectation::id).collect(joining(", ")),
                    "changes",
                        changes.stream()
                            .map(
                                change ->
                                    PromptRenderer.wrapAsMaterial(
                                        describeGoal(change) + evidence(change)))
                            .collect(joining("\n\n"))));
  }

  private String describeGoal(ChangedTestExpectation change) {
    Plan plan = scope.plan();
    return plan.task(change.task())
            .map(task -> "The task was " + task.label() + "\n" + task.description())
            .orElseGet(() -> "The feature is " + scope.title() + "\n" + plan.header().goal())
            .strip()
        + "\n\n";
  }
}
