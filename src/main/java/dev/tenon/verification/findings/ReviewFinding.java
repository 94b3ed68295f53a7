package dev.tenon.verification.findings;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.feature.RepairSource;
import dev.tenon.system.StoredAs;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * A fault that a review found.
 *
 * @param id F1, F2 and so on. Until it is recorded: the earlier finding that it is said to be, or
 *     ""
 * @param check a command that fails until it is mended, or ""
 * @param fix the change that mends it, as a commit's subject would say it, or ""
 * @param explains the ids of the scenarios and requirements that fail because of it
 */
@StoredAs("Finding")
public record ReviewFinding(
    String id,
    FindingSeverity severity,
    Place place,
    String title,
    String detail,
    String check,
    String fix,
    List<SpecialistReviewer> specialists,
    Confidence confidence,
    Standing standing,
    List<String> explains) {
  public ReviewFinding {
    // Findings that an earlier version stored have no such fields.
    fix = requireNonNullElse(fix, "");
    explains = requireNonNullElse(explains, List.of());
  }

  static final Comparator<ReviewFinding> WORST_FIRST =
      Comparator.comparing(ReviewFinding::severity)
          .thenComparing(ReviewFinding::confidence, Comparator.reverseOrder())
          .thenComparing(ReviewFinding::file)
          .thenComparingInt(ReviewFinding::line);

  /** What stands at a place in the reviewed version. */
  @StoredAs("Kind")
  public enum Kind {
    PRESENT,
    DELETED,
    MISSING
  }

  /**
   * Where a finding points.
   *
   * @param file from the project's root
   * @param line 0 in a file that is yet to be written
   * @param code the text of the line that is at fault, or ""
   */
  @StoredAs("Place")
  public record Place(String file, int line, Kind kind, String code) {
    @Override
    public String toString() {
      return line == 0 ? file : file + ":" + line;
    }

    /** What a reader must know who looks there and finds nothing. */
    public String remark() {
      return kind == Kind.PRESENT ? "" : " (" + kind.name().toLowerCase(Locale.ROOT) + ")";
    }
  }

  /** It is high only where specialists agree. */
  @StoredAs("Confidence")
  public enum Confidence {
    LOW,
    MEDIUM,
    HIGH;

    Confidence raised() {
      return this == LOW ? MEDIUM : HIGH;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What has become of a finding. */
  @StoredAs("State")
  public enum State {
    OPEN,
    DISMISSED,
    FIXED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * What {@code review.md} adds to a finding.
   *
   * @param task the task that fixed it, or ""
   * @param scope the range or the like that it was found in; "" for the whole feature
   * @param notes the lines that people wrote under it
   */
  @StoredAs("Standing")
  public record Standing(State state, String task, String scope, List<String> notes) {
    static final Standing NEW = new Standing(State.OPEN, "", "", List.of());
  }

  public String file() {
    return place.file;
  }

  public int line() {
    return place.line;
  }

  public State state() {
    return standing.state;
  }

  /** The {@code source} of the task that fixes it. */
  public String source() {
    return RepairSource.review(id).text();
  }

  public String label() {
    return (id.isEmpty() ? "" : id + " ") + severity + ": " + place + place.remark() + ": " + title;
  }

  public int number() {
    return Integer.parseInt(id.substring(1));
  }

  ReviewFinding recorded(String newId, Standing newStanding) {
    return new ReviewFinding(
        newId,
        severity,
        place,
        title,
        detail,
        check,
        fix,
        specialists,
        confidence,
        newStanding,
        explains);
  }

  ReviewFinding with(State state, String task) {
    return recorded(id, new Standing(state, task, standing.scope, standing.notes));
  }
}
