package dev.tenon.verification.findings;

import dev.tenon.feature.TargetFeature;
import dev.tenon.flow.Flow;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanningDepth;
import dev.tenon.model.TaskField;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the reviewers for a change.
 *
 * @param combined how to ask the combined reviewer if it must do more than list findings, or null
 */
public record ReviewerSelection(
    List<SpecialistReviewer> specialists, @Nullable CombinedRequest combined) {
  private static final int LONGEST_COMBINED_PART = 150_000;
  private static final Pattern SENSITIVE =
      Pattern.compile(
          "(?i)(?<![a-z])(?:o?auth[nz]?|authenticat\\w*|authori[sz]\\w*|login|passwords?|credentials?|secrets?"
              + "|crypto|security|permissions?|payments?|billing|migrations?)(?![a-z])");

  /** Sends the review prompt to the combined reviewer, together with additional questions. */
  public interface CombinedRequest {
    Answer ask(Flow flow, String key, String role, String prompt);
  }

  /**
   * A reviewer's findings. {@code explains} maps a finding to the ids of the scenarios and
   * requirements that fail because of it.
   */
  public record Answer(
      List<ReportedFinding> findings, Map<ReportedFinding, List<String>> explains) {}

  /** Returns the specialists that {@code tenon review} uses. */
  public static ReviewerSelection panel(boolean quick) {
    return new ReviewerSelection(quick ? SpecialistReviewer.QUICK : SpecialistReviewer.ALL, null);
  }

  public static ReviewerSelection single(@Nullable CombinedRequest combined) {
    return new ReviewerSelection(List.of(SpecialistReviewer.COMBINED), combined);
  }

  /**
   * Chooses the reviewers for a build, which is normally just the combined reviewer. All five
   * specialists are added for a hard plan or for a risk of 4 or 5. Otherwise the security
   * specialist is added if file names suggest sensitive code.
   */
  public static ReviewerSelection forBuild(
      TargetFeature scope, List<String> files, @Nullable CombinedRequest combined) {
    Plan plan = scope.plan();
    boolean risky =
        Stream.concat(plan.tasks().stream(), scope.backlogEntry().stream())
            .flatMap(task -> task.get(TaskField.RISK).stream())
            .anyMatch(risk -> risk.startsWith("4") || risk.startsWith("5"));
    var specialists = new ArrayList<>(List.of(SpecialistReviewer.COMBINED));
    if (risky || plan.header().planning().depth() == PlanningDepth.HARD) {
      specialists.addAll(SpecialistReviewer.ALL);
    } else if (files.stream().anyMatch(ReviewerSelection::isSensitive)) {
      specialists.add(SpecialistReviewer.SECURITY);
    }
    return new ReviewerSelection(specialists, combined);
  }

  private static boolean isSensitive(String file) {
    return SENSITIVE.matcher(file.replaceAll("(?<=[a-z])(?=[A-Z])", " ")).find();
  }

  /**
   * Returns the reviewers to ask. The combined reviewer replaces the panel for a tiny change, and
   * in economy mode.
   */
  List<SpecialistReviewer> reviewersToAsk(boolean tiny, boolean economical) {
    return economical || (tiny && !specialists.contains(SpecialistReviewer.COMBINED))
        ? List.of(SpecialistReviewer.COMBINED)
        : specialists;
  }

  /**
   * Divides the diff. The combined reviewer judges the whole feature, so it gets larger parts, and
   * most features then fit into one part.
   */
  List<String> parts(ChunkedReviewDiff diff) {
    return specialists.contains(SpecialistReviewer.COMBINED)
        ? diff.parts(LONGEST_COMBINED_PART)
        : diff.parts();
  }
}
