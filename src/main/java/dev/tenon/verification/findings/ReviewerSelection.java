package dev.tenon.verification.findings;

import dev.tenon.feature.FeatureScope;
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
 * Who reviews a change.
 *
 * @param combined how the combined reviewer is asked, if it has more to do than to list findings
 */
public record ReviewerSelection(
    List<SpecialistReviewer> specialists, @Nullable CombinedRequest combined) {
  private static final int LONGEST_COMBINED_PART = 150_000;
  private static final Pattern SENSITIVE =
      Pattern.compile(
          "(?i)(?<![a-z])(?:o?auth[nz]?|authenticat\\w*|authori[sz]\\w*|login|passwords?|credentials?|secrets?"
              + "|crypto|security|permissions?|payments?|billing|migrations?)(?![a-z])");

  /** A request to the combined reviewer that adds questions of its own to the review's prompt. */
  public interface CombinedRequest {
    Answer ask(String key, String role, String prompt);
  }

  /** A reviewer's findings, and for some of them the ids of what fails because of them. */
  public record Answer(List<ReportedFinding> claims, Map<ReportedFinding, List<String>> explains) {}

  /** The specialists of {@code tenon review}. */
  public static ReviewerSelection panel(boolean quick) {
    return new ReviewerSelection(quick ? SpecialistReviewer.QUICK : SpecialistReviewer.ALL, null);
  }

  public static ReviewerSelection single(@Nullable CombinedRequest combined) {
    return new ReviewerSelection(List.of(SpecialistReviewer.COMBINED), combined);
  }

  /**
   * One reviewer. All five specialists join for a hard plan or for a risk of 4 or 5, and the
   * security specialist for files whose names suggest sensitive code.
   */
  public static ReviewerSelection forBuild(
      FeatureScope scope, List<String> files, @Nullable CombinedRequest combined) {
    Plan plan = scope.plan();
    boolean risky =
        Stream.concat(plan.tasks().stream(), scope.entry().stream())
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
   * Those who are asked. One combined reviewer stands in for a panel on a tiny change, and to save
   * money.
   */
  List<SpecialistReviewer> asked(boolean tiny, boolean economical) {
    return economical || (tiny && !specialists.contains(SpecialistReviewer.COMBINED))
        ? List.of(SpecialistReviewer.COMBINED)
        : specialists;
  }

  /**
   * A reviewer who judges the whole feature gets larger parts, so that most features fit into one.
   */
  List<String> parts(ReviewDiff diff) {
    return specialists.contains(SpecialistReviewer.COMBINED)
        ? diff.parts(LONGEST_COMBINED_PART)
        : diff.parts();
  }
}
