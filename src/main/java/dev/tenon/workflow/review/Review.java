package dev.tenon.workflow.review;

import dev.tenon.os.StoredAs;
import dev.tenon.workflow.findings.Finding;
import dev.tenon.workflow.findings.Opinion;
import dev.tenon.workflow.findings.ReviewFile;
import dev.tenon.workflow.findings.Severity;
import java.util.List;

/**
 * A review that has ended, as its flow keeps it.
 *
 * @param findings all that {@code review.md} then held, those of earlier reviews too
 * @param failed the specialists whose work is undone
 * @param cleared the ids of earlier findings that no longer hold
 */
@StoredAs("Review")
public record Review(
    Target target,
    Opinion opinion,
    List<Finding> findings,
    List<String> failed,
    List<String> cleared) {
  static Review of(Target target, Opinion opinion, ReviewFile file, List<String> cleared) {
    return new Review(target, opinion, file.findings(), file.failedSpecialists(), cleared);
  }

  public List<Finding> open() {
    return findings.stream().filter(finding -> finding.state() == Finding.State.OPEN).toList();
  }

  List<Finding> open(Severity severity) {
    return open().stream().filter(finding -> finding.severity() == severity).toList();
  }
}
