package dev.tenon.verification.review;

import dev.tenon.system.StoredAs;
import dev.tenon.verification.findings.FindingSeverity;
import dev.tenon.verification.findings.ReviewFile;
import dev.tenon.verification.findings.ReviewFinding;
import dev.tenon.verification.findings.ReviewPanelResult;
import java.util.List;

/**
 * A completed review, as the flow's journal stores it.
 *
 * @param findings all findings that {@code review.md} held then, including those of earlier reviews
 * @param failed the specialists that failed to complete their review
 * @param cleared the ids of earlier findings that no longer apply
 */
@StoredAs("Review")
public record CompletedReview(
    ReviewTarget target,
    ReviewPanelResult opinion,
    List<ReviewFinding> findings,
    List<String> failed,
    List<String> cleared) {
  static CompletedReview of(
      ReviewTarget target, ReviewPanelResult panelResult, ReviewFile file, List<String> cleared) {
    return new CompletedReview(
        target, panelResult, file.findings(), file.failedSpecialists(), cleared);
  }

  public List<ReviewFinding> openFindings() {
    return findings.stream()
        .filter(finding -> finding.state() == ReviewFinding.State.OPEN)
        .toList();
  }

  List<ReviewFinding> openFindings(FindingSeverity severity) {
    return openFindings().stream().filter(finding -> finding.severity() == severity).toList();
  }
}
