package dev.tenon.verification.findings;

import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.List;

/**
 * The result of a review of one diff by a panel of reviewers.
 *
 * @param specialists the reviewers that were asked
 * @param parts how many parts the diff was divided into
 */
@StoredAs("Opinion")
public record ReviewPanelResult(
    List<SpecialistReviewer> specialists,
    int files,
    int parts,
    List<ReviewFinding> findings,
    List<Dropped> dropped,
    List<Failure> failures,
    List<ChunkedReviewDiff.Unsent> unsent) {
  /** A reported finding that was dropped, because the code that it cites does not exist. */
  @StoredAs("Dropped")
  public record Dropped(
      SpecialistReviewer specialist,
      FindingSeverity severity,
      String place,
      String title,
      String reason) {}

  /** A request that got no usable answer, with its key in the flow's journal. */
  @StoredAs("Failure")
  public record Failure(SpecialistReviewer specialist, String key, String reason) {}

  /** Returns the result for a diff that no reviewer was asked about. */
  public static ReviewPanelResult none(ChunkedReviewDiff diff) {
    return new ReviewPanelResult(
        List.of(), diff.files().size(), 0, List.of(), List.of(), List.of(), diff.unsent());
  }

  /**
   * Returns a sentence that says how much was reviewed, and by whom. It is found again in {@code
   * review.md} by the words "Reviewed" and "Specialists:", so keep them.
   */
  public String summary(String what) {
    return "Reviewed "
        + what
        + ": "
        + Strings.count(files, "file")
        + (parts > 1 ? " in " + parts + " parts" : "")
        + ". Specialists: "
        + Strings.list(SpecialistReviewer.names(specialists))
        + ".";
  }

  public List<SpecialistReviewer> failed() {
    return failures.stream().map(Failure::specialist).distinct().toList();
  }

  /**
   * Whether the whole diff was reviewed successfully for this specialist's aspects, either by that
   * specialist or by the combined reviewer.
   */
  boolean covers(SpecialistReviewer specialist) {
    return specialists.stream()
        .filter(asked -> !failed().contains(asked))
        .flatMap(asked -> asked.aspects().stream())
        .toList()
        .containsAll(specialist.aspects());
  }
}
