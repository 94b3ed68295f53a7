package dev.tenon.verification.findings;

import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.List;

/**
 * What the panel made of a diff.
 *
 * @param specialists those who were asked
 * @param parts how many parts the diff was divided into
 */
@StoredAs("Opinion")
public record PanelResult(
    List<SpecialistReviewer> specialists,
    int files,
    int parts,
    List<ReviewFinding> findings,
    List<Dropped> dropped,
    List<Failure> failures,
    List<ReviewDiff.Unsent> unsent) {
  /** A claim that points at nothing. */
  @StoredAs("Dropped")
  public record Dropped(
      SpecialistReviewer specialist,
      FindingSeverity severity,
      String place,
      String title,
      String reason) {}

  /** A request that got no usable answer, and its key in the flow. */
  @StoredAs("Failure")
  public record Failure(SpecialistReviewer specialist, String key, String reason) {}

  /** That of a panel which was not asked. */
  public static PanelResult none(ReviewDiff diff) {
    return new PanelResult(
        List.of(), diff.files().size(), 0, List.of(), List.of(), List.of(), diff.unsent());
  }

  /** The sentence that says how much was reviewed, and by whom. */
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

  /** Whether all of the diff was seen with this specialist's eyes. */
  boolean covers(SpecialistReviewer specialist) {
    return specialists.stream()
        .filter(asked -> !failed().contains(asked))
        .flatMap(asked -> asked.aspects().stream())
        .toList()
        .containsAll(specialist.aspects());
  }
}
