package dev.tenon.board.evidence;

import dev.tenon.delivery.feedback.BoardComment;
import dev.tenon.verification.findings.ReviewFinding;
import java.util.List;

/**
 * One file's diff, or a few of its lines.
 *
 * @param id the HTML id, which stays the same when the page is rendered again
 * @param path the path from the project's root
 * @param commit the commit that has the new version of the lines
 * @param change how the file has changed, such as "new"; "" if there is nothing to remark
 * @param omission why there are no rows, if there are none
 */
public record CodeFileView(
    String id,
    String path,
    String commit,
    String change,
    long added,
    long removed,
    Omission omission,
    List<Row> rows) {
  /** Why a file's lines are not shown. */
  public enum Omission {
    NONE(""),
    BINARY("This file is binary, or larger than 2 MB."),
    NO_LINES("No line has changed."),
    GENERATED("This file is generated, so its diff is not shown."),
    LARGE("This diff is large, so it is not shown."),
    PAGE_FULL("This diff is not shown, because the page is already long."),
    NO_CODE("");

    public final String message;

    Omission(String message) {
      this.message = message;
    }

    /** Whether the file's own page would show the lines. */
    public boolean canBeShown() {
      return this == GENERATED || this == LARGE || this == PAGE_FULL;
    }
  }

  /**
   * What a row stands for. A GAP stands for lines that are left out, and its text says how many.
   */
  public enum Kind {
    SAME,
    ADDED,
    REMOVED,
    CITED,
    GAP
  }

  /**
   * One line, with the findings and comments that follow it.
   *
   * @param before its number in the old version, or 0
   * @param after its number in the new version, or 0
   */
  public record Row(
      Kind kind,
      int before,
      int after,
      Text text,
      List<ReviewFinding> findings,
      List<BoardComment> comments) {
    public BoardComment.Side side() {
      return kind == Kind.REMOVED ? BoardComment.Side.OLD : BoardComment.Side.NEW;
    }

    public int number() {
      return kind == Kind.REMOVED ? before : after;
    }
  }

  /** A line's text, divided around the words in which it differs from the line that it replaces. */
  public record Text(String start, String changed, String end) {
    static Text plain(String text) {
      return new Text(text, "", "");
    }

    /** Marks the words between the start and the end that the two lines have in common. */
    static Text comparedWith(String text, String other) {
      int shorter = Math.min(text.length(), other.length());
      int start = 0;
      while (start < shorter && text.charAt(start) == other.charAt(start)) {
        start++;
      }
      int end = text.length();
      while (text.length() - end < shorter - start
          && text.charAt(end - 1) == other.charAt(end - 1 + other.length() - text.length())) {
        end--;
      }
      while (start > 0 && isInWord(text.charAt(start - 1))) {
        start--;
      }
      while (end < text.length() && isInWord(text.charAt(end))) {
        end++;
      }
      // If the lines have little in common, a mark would only be noise.
      return (text.substring(0, start) + text.substring(end)).strip().length() * 3
              < Math.max(text.strip().length(), other.strip().length())
          ? plain(text)
          : new Text(text.substring(0, start), text.substring(start, end), text.substring(end));
    }

    private static boolean isInWord(char c) {
      return Character.isLetterOrDigit(c) || Character.isSurrogate(c) || c == '_';
    }
  }

  /** Returns the folder, with its final slash, or "" for a file in the project's root. */
  public String folder() {
    return folderOf(path);
  }

  static String folderOf(String path) {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }

  public String name() {
    return path.substring(folder().length());
  }

  public long findingCount() {
    return rows.stream().mapToLong(row -> row.findings.size()).sum();
  }

  public long commentCount() {
    return rows.stream().mapToLong(row -> row.comments.size()).sum();
  }
}
