package dev.tenon.format.foreign.reading;

import dev.tenon.model.TaskStatus;
import java.util.*;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Translates other tools' status words to a {@link TaskStatus}. */
public final class TaskStatusWordParser {
  private static final String ACCEPT_COMMAND = "`tenon task done`";

  private record Meaning(TaskStatus status, Pattern words) {
    Meaning(TaskStatus status, String... choices) {
      this(status, Pattern.compile("(?:" + String.join("|", choices) + ")(?!\\p{L})"));
    }
  }

  /** The work is written and waits for a person, so a run must not do it again. */
  private static final Meaning REVIEW =
      new Meaning(
          TaskStatus.BLOCKED,
          "(?:(?:to|in|for|under|needs?|ready (?:for|to)|awaiting|pending|waiting (?:for|on)) )?"
              + "(?:code |human |peer |pr |user )?(?:review(?:ing)?|qa|uat|verif(?:y|ying|ication)|approval|merge|acceptance)",
          "(?:in|to|needs?|ready (?:for|to)|awaiting) (?:test(?:ing)?|deploy(?:ment)?|release|validation)|testing");

  /** The first meaning that fits the start of a text is taken. */
  private static final List<Meaning> MEANINGS =
      List.of(
          new Meaning(
              TaskStatus.DONE,
              "done|completed?|implemented|finished|resolved|merged|shipped|released|deployed",
              "fertig|erledigt|terminé|hecho|concluído|готово|完了|已?完成"),
          REVIEW,
          new Meaning(
              TaskStatus.DOING,
              "in ?progress|doing|wip|started|ongoing|active|partial(?:ly)?|in dev(?:elopment)?|implementing",
              "in (?:arbeit|bearbeitung)|en (?:cours|curso|progreso)|em andamento|в работе|進行中|进行中"),
          new Meaning(TaskStatus.FAILED, "fail(?:ed)?"),
          new Meaning(
              TaskStatus.BLOCKED,
              "blocked|deferred|(?:on )?hold|paused|postponed|parked|waiting|icebox|someday|needs? (?:info|input)"),
          new Meaning(TaskStatus.SKIPPED, "skip(?:ped)?"),
          new Meaning(
              TaskStatus.CANCELLED,
              "cancell?ed|deprecated|won ?t ?(?:fix|do)|rejected|dropped|abandoned|obsolete|duplicate",
              "removed|superseded|archived|out of scope|not (?:needed|planned|doing)"),
          new Meaning(
              TaskStatus.TODO,
              "to ?do|pending|open|new|not (?:started|done)|backlog|ready|planned|queued|next|draft(?:ed)?|def(?:ined)?|approved|$"));

  private TaskStatusWordParser() {}

  /** Returns the status that a text names. An unknown word counts as not done. */
  public static TaskStatus of(String written) {
    return find(written).orElse(TaskStatus.TODO);
  }

  /**
   * Returns the status that a status field names. An unknown word holds the task back, since it may
   * mean that the work exists or is not wanted.
   */
  public static TaskStatus ofField(String written) {
    return find(written).orElse(TaskStatus.BLOCKED);
  }

  /** Returns the status that a text names, or nothing if the word is unknown. */
  public static Optional<TaskStatus> find(String written) {
    Optional<TaskStatus> named =
        MEANINGS.stream()
            .filter(meaning -> fits(meaning, written))
            .map(Meaning::status)
            .findFirst();
    boolean onlyTicked =
        written.strip().startsWith("✅") && named.orElse(TaskStatus.TODO) == TaskStatus.TODO;
    return onlyTicked ? Optional.of(TaskStatus.DONE) : named;
  }

  /** Whether the text says that the work waits for a review or a test by a person. */
  public static boolean isReview(String written) {
    return fits(REVIEW, written);
  }

  /** Explains to the user why a task with this status is held back. */
  public static String reasonForHolding(String written) {
    return "its status in the plan is \""
        + written.strip()
        + "\""
        + (isReview(written)
            ? ", so it waits for a person to accept it with " + ACCEPT_COMMAND
            : "");
  }

  /**
   * Whether a task with this reason waits for a person to accept it. An import writes the reason
   * into the user's plan, so its text is all that remains of the status.
   */
  public static boolean awaitsAcceptance(String reason) {
    return reason.endsWith(ACCEPT_COMMAND);
  }

  private static boolean fits(Meaning meaning, String written) {
    return meaning
        .words
        .matcher(written.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}]+", " ").strip())
        .lookingAt();
  }
}
