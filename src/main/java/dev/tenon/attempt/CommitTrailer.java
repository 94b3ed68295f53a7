package dev.tenon.attempt;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The lines of a commit's message that tell Tenon what the commit is for. */
public enum CommitTrailer {
  TASK("Task"),
  UNDO("Undo"),
  PLAN("Plan"),
  NOTES("Notes"),
  FORCED("Forced"),
  REWORDED("Reworded");

  private static final Pattern LINE =
      Pattern.compile("(?m)^(\\h*)Tenon-(Task|Undo|Plan|Notes|Forced|Reworded): (.*\\S)\\h*$");
  private static final Pattern REVERT = Pattern.compile("This reverts commit ([0-9a-f]{40,64})");

  private final String key;

  CommitTrailer(String word) {
    this.key = "Tenon-" + word;
  }

  /**
   * One trailer of a message.
   *
   * @param indented as {@code git merge --squash} leaves it
   */
  public record Found(CommitTrailer kind, String value, boolean indented) {
    public String line() {
      return kind.line(value);
    }

    public String plan() {
      return kind.namesAnId() ? value.substring(0, hash()) : value;
    }

    /** The task or requirement, for the kinds that name one. */
    public String id() {
      return value.substring(hash() + 1);
    }

    private int hash() {
      return value.lastIndexOf('#', value.length() - 2);
    }
  }

  /** Wherever they stand in the message, since a squash leaves them in its middle. */
  public static List<Found> in(String message) {
    return LINE.matcher(message)
        .results()
        .map(
            line ->
                new Found(
                    valueOf(line.group(2).toUpperCase(Locale.ROOT)),
                    line.group(3),
                    !line.group(1).isEmpty()))
        .filter(found -> !found.kind.namesAnId() || found.value.matches(".+#\\S+"))
        .toList();
  }

  /** The commits that a message of {@code git revert} takes back. */
  public static List<String> reverted(String message) {
    return REVERT.matcher(message).results().map(found -> found.group(1)).toList();
  }

  public String line(String value) {
    return key + ": " + value;
  }

  public String line(String plan, String id) {
    return line(plan + "#" + id);
  }

  /** For {@code git log}: the commits that have it, also indented. */
  public String grep() {
    return "--grep=" + line("");
  }

  /** The same, for one plan. It needs {@code --fixed-strings}. */
  public String grep(String plan) {
    return "--grep=" + line(plan, "");
  }

  /** The commits that have it at the start of a line. */
  public String grepUnindented() {
    return "--grep=^" + line("");
  }

  /** Whether it lands a task or undoes one. */
  public boolean isMark() {
    return this == TASK || this == UNDO;
  }

  private boolean namesAnId() {
    return isMark() || this == REWORDED;
  }
}
