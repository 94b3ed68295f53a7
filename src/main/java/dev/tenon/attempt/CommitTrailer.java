package dev.tenon.attempt;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The trailers in a commit message that tell Tenon what the commit is for. */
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
   * One trailer that was found in a commit message.
   *
   * @param indented whether the line is indented, as it is after {@code git merge --squash}
   */
  public record Occurrence(CommitTrailer kind, String value, boolean indented) {
    public String line() {
      return kind.line(value);
    }

    public String plan() {
      return kind.namesAnId() ? value.substring(0, separatorIndex()) : value;
    }

    /** Returns the id of the task or requirement, for the kinds of trailer that have one. */
    public String id() {
      return value.substring(separatorIndex() + 1);
    }

    private int separatorIndex() {
      return value.lastIndexOf('#', value.length() - 2);
    }
  }

  /** Finds the trailers anywhere in the message, because a squash leaves them in the middle. */
  public static List<Occurrence> findAll(String message) {
    return LINE.matcher(message)
        .results()
        .map(
            line ->
                new Occurrence(
                    valueOf(line.group(2).toUpperCase(Locale.ROOT)),
                    line.group(3),
                    !line.group(1).isEmpty()))
        .filter(found -> !found.kind.namesAnId() || found.value.matches(".+#\\S+"))
        .toList();
  }

  /** Returns the commits that a {@code git revert} message says it reverts. */
  public static List<String> revertedCommits(String message) {
    return REVERT.matcher(message).results().map(found -> found.group(1)).toList();
  }

  public String line(String value) {
    return key + ": " + value;
  }

  public String line(String plan, String id) {
    return line(plan + "#" + id);
  }

  /**
   * Returns the {@code git log} option that selects commits with this trailer, even if indented.
   */
  public String grepOption() {
    return "--grep=" + line("");
  }

  /**
   * Like {@link #grepOption()}, but for one plan. The caller must also pass {@code
   * --fixed-strings}.
   */
  public String grepOption(String plan) {
    return "--grep=" + line(plan, "");
  }

  /** Returns the {@code git log} option that selects commits with this trailer, not indented. */
  public String unindentedGrepOption() {
    return "--grep=^" + line("");
  }

  /** Whether this trailer marks a commit that lands or undoes a task. */
  public boolean landsOrUndoesTask() {
    return this == TASK || this == UNDO;
  }

  private boolean namesAnId() {
    return landsOrUndoesTask() || this == REWORDED;
  }
}
