package dev.tenon.board.view;

import dev.tenon.feature.TargetFeature;
import dev.tenon.model.Plan;
import dev.tenon.pipeline.FeatureProgress;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.EnumNames;
import dev.tenon.system.InputException;
import dev.tenon.verification.findings.ReviewFile;
import dev.tenon.verification.verify.RecordedVerdict;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The bar that shows how far a plan has come, with the button that takes it further.
 *
 * @param complete the steps that are complete for the code as it is now
 * @param verifiedHere whether this clone has a ready verdict, which finishing requires
 * @param waiting the tasks that need an answer or an action from a person
 */
public record PlanStepsView(
    Set<Step> complete, boolean verifiedHere, State state, List<String> waiting) {
  /** The steps, in their order. */
  public enum Step {
    PLAN("/plan"),
    RUN("/run"),
    REVIEW("/evidence"),
    VERIFY("/evidence"),
    FINISH("/evidence");

    public final String page;

    Step(String page) {
      this.page = page;
    }

    public String title() {
      return name().charAt(0) + EnumNames.lowerCaseName(this).substring(1);
    }
  }

  /** What is happening to the plan. */
  public enum State {
    IDLE,
    /** A run is doing tasks or running gates, so it can be paused. */
    RUNNING,
    PAUSING,
    /** Other work is under way, such as a review. */
    BUSY,
    /** A question waits for the user. */
    ASKING,
    /** A build has stopped or ended before its verdict. */
    BUILD_UNFINISHED
  }

  public static PlanStepsView of(PlanFile file, Plan plan, State state, List<String> waiting) {
    Set<Step> complete = EnumSet.of(Step.PLAN);
    if (!plan.isFinished()) {
      return new PlanStepsView(complete, false, state, waiting);
    }
    complete.add(Step.RUN);
    FeatureProgress.Stage stage = FeatureProgress.of(file, Optional.of(file.path())).stage();
    if (stage == FeatureProgress.Stage.DONE) {
      complete.add(Step.FINISH);
    }
    complete.addAll(provenSteps(new TargetFeature(file)));
    return new PlanStepsView(complete, stage == FeatureProgress.Stage.READY, state, waiting);
  }

  /** Reads the same review and verdict as the Evidence page, so that the two cannot disagree. */
  private static Set<Step> provenSteps(TargetFeature scope) {
    Set<Step> proven = EnumSet.noneOf(Step.class);
    try {
      ReviewFile review = ReviewFile.of(scope);
      if (review.exists() && review.failedSpecialists().isEmpty()) {
        proven.add(Step.REVIEW);
      }
      if (RecordedVerdict.find(scope)
          .filter(verdict -> verdict.wasReady() && verdict.holds())
          .isPresent()) {
        proven.add(Step.VERIFY);
      }
    } catch (InputException unreadable) {
      // What cannot be read proves nothing. The Evidence page shows the error.
    }
    return proven;
  }

  public boolean isComplete(Step step) {
    return complete.contains(step);
  }

  /** Returns the step to take next, or null if the feature is finished. */
  public @Nullable Step current() {
    return isComplete(Step.FINISH)
        ? null
        : Stream.of(Step.values()).filter(step -> !isComplete(step)).findFirst().orElseThrow();
  }

  /**
   * Returns the steps that have a button once all tasks are closed. A review is offered, but never
   * required.
   */
  public List<Step> offered() {
    if (isComplete(Step.FINISH)) {
      return isComplete(Step.VERIFY) ? List.of(Step.FINISH) : List.of(Step.VERIFY, Step.FINISH);
    }
    Step next = isComplete(Step.VERIFY) && verifiedHere ? Step.FINISH : Step.VERIFY;
    return isComplete(Step.REVIEW) ? List.of(next) : List.of(Step.REVIEW, next);
  }

  /** Returns the sentence beside the {@link #offered} buttons. */
  public String advice() {
    boolean verified = isComplete(Step.VERIFY);
    if (isComplete(Step.FINISH)) {
      return verified ? "Finished." : "Finished, but the current code is not verified.";
    }
    if (!isComplete(Step.REVIEW)) {
      return verified ? "Verified, but not reviewed." : "The code has not been reviewed.";
    }
    return !verified
        ? "Check the feature against its requirements."
        : verifiedHere
            ? "Verified. Merge it, or open a pull request."
            : "Verify it in this clone before you finish it.";
  }
}
