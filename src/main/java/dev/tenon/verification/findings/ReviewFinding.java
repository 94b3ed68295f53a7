package dev.tenon.verification.findings;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.feature.RepairTaskOrigin;
import dev.tenon.system.StoredAs;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * A fault that a review found.
 *
 * @param id F1, F2 and so on. Before the finding is recorded, this is the id of the earlier finding
 *     that the reviewer says it repeats, or "".
 * @param check a command that fails until the fault is fixed, or ""
 * @param fix the change that fixes the fault, worded as a commit subject, or ""
 * @param explains the ids of the scenarios and requirements that fail because of the fault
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
    FindingStatus standing,
    List<String> explains) {
  public ReviewFinding {
    // Findings that an earlier version of Tenon stored lack these fields.
    fix = requireNonNullElse(fix, "");
    explains = requireNonNullElse(explains, List.of());
  }

  static final Comparator<ReviewFinding> WORST_FIRST =
      Comparator.comparing(ReviewFinding::severity)
          .thenComparing(ReviewFinding::confidence, Comparator.reverseOrder())
          .thenComparing(ReviewFinding::file)
          .thenComparingInt(ReviewFinding::line);

  /** Whether the cited code is present in the reviewed version, was deleted, or is missing. */
  @StoredAs("Kind")
  public enum Kind {
    PRESENT,
    DELETED,
    MISSING
  }

  /**
   * The location of a finding.
   *
   * @param file the path, relative to the project's root
   * @param line the line number, or 0 if the file does not exist yet
   * @param code the text of the faulty line, or ""
   */
  @StoredAs("Place")
  public record Place(String file, int line, Kind kind, String code) {
    @Override
    public String toString() {
      return line == 0 ? file : file + ":" + line;
    }

    /** Returns " (deleted)" or " (missing)" if a reader will not find the code there, or "". */
    public String remark() {
      return kind == Kind.PRESENT ? "" : " (" + kind.name().toLowerCase(Locale.ROOT) + ")";
    }
  }

  /** How likely the finding is to be real. It is high only if several specialists agree. */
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

  /** Whether a finding is still open, was dismissed by a person, or was fixed. */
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
   * The status that {@code review.md} keeps for a finding.
   *
   * @param task the task that fixed the finding, or ""
   * @param scope a description of the changes that it was found in, or "" for the whole feature
   * @param notes the lines that people wrote under the finding
   */
  @StoredAs("Standing")
  public record FindingStatus(State state, String task, String scope, List<String> notes) {
    static final FindingStatus NEW = new FindingStatus(State.OPEN, "", "", List.of());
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

  /** Returns the value of the {@code source} field for the task that fixes this finding. */
  public String source() {
    return RepairTaskOrigin.review(id).text();
  }

  public String label() {
    return (id.isEmpty() ? "" : id + " ") + severity + ": " + place + place.remark() + ": " + title;
  }

  public int number() {
    return Integer.parseInt(id.substring(1));
  }

  ReviewFinding withIdAndStatus(String newId, FindingStatus newStanding) {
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
    return withIdAndStatus(id, new FindingStatus(state, task, standing.scope, standing.notes));
  }
}
