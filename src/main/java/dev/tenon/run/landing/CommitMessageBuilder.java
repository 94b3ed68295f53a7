package dev.tenon.run.landing;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.config.Config;
import dev.tenon.project.plans.DirectChange;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.system.Strings;
import dev.tenon.text.LineWrapper;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes commit messages in the repository's style. The style comes from the config, or else from
 * the commit history. The default is Conventional Commits.
 */
public final class CommitMessageBuilder {
  private static final Pattern CONVENTIONAL =
      Pattern.compile(
          "(feat|fix|docs|style|refactor|perf|test|build|ci|chore|revert)(\\([^)]*\\))?!?: .+");
  private static final Map<String, String> TYPES =
      Map.of("bug", "fix", "bugfix", "fix", "doc", "docs", "tests", "test", "setup", "chore");
  private static final int BODY_WIDTH = 78;
  private static final int ENOUGH_HISTORY = 5;
  private static final int LONG_TITLE = 90;
  // The full stop after a short abbreviation, such as "e.g." or "vs.", does not end a sentence.
  private static final Pattern SENTENCE_END = Pattern.compile("(?<=[^\\s.]{4})\\.(?= \\p{Lu})");

  private final String planId;
  private final String request;
  private final String format;
  private final boolean conventional;

  public CommitMessageBuilder(PlanBranch planBranch, Config config) {
    List<String> subjects =
        planBranch
            .repository()
            .git()
            .find(
                "log",
                "-30",
                "--no-merges",
                "--no-show-signature",
                "--format=%s",
                "--invert-grep",
                "--grep=^Tenon-",
                planBranch.ref(),
                "--")
            .orElse("")
            .lines()
            .toList();
    long matching =
        subjects.stream().filter(subject -> CONVENTIONAL.matcher(subject).matches()).count();
    boolean plain = subjects.size() >= ENOUGH_HISTORY && matching * 3 < subjects.size();
    this.planId = planBranch.planId();
    this.request = DirectChange.of(planBranch.file()).map(DirectChange::request).orElse("");
    this.format = requireNonNullElse(config.commitFormat(), plain ? "{title}" : "{type}: {title}");
    this.conventional = format.startsWith("{type}");
  }

  /** A commit message. If a hook removes the trailer, it is appended again. */
  record Message(String subject, String body, String trailer) {
    Message(String subject, String trailer) {
      this(subject, "", trailer);
    }

    String text() {
      return subject + "\n\n" + (body.isEmpty() ? "" : body + "\n\n") + trailer + "\n";
    }
  }

  public Message forTask(Task task) {
    return new Message(
        subject(type(task), task.id(), subjectText(task)),
        body(task),
        CommitTrailer.TASK.line(planId, task.id()));
  }

  /**
   * Returns the commit's body. A direct change has no plan in the repository, so the body records
   * the user's request. The request is quoted, so that none of its lines is read as a trailer.
   */
  private String body(Task task) {
    if (Strings.oneLine(request).length() <= subjectText(task).length() + 1) {
      return "";
    }
    return Strings.printable(request)
        .lines()
        .flatMap(
            line ->
                line.length() > BODY_WIDTH
                    ? LineWrapper.paragraph("", line).lines()
                    : Stream.of(line))
        .map(line -> ("> " + line).stripTrailing())
        .collect(joining("\n"));
  }

  Message forUndo(Task task) {
    return new Message(
        subject("revert", task.id(), "Undo \"" + subjectText(task) + "\""),
        CommitTrailer.UNDO.line(planId, task.id()));
  }

  Message forPlan(String title, boolean isNew) {
    return new Message(
        subject("docs", "plan", (isNew ? "Add" : "Update") + " the plan for " + title),
        CommitTrailer.PLAN.line(planId));
  }

  Message forNotes(String title) {
    return new Message(subject("docs", "notes", title), CommitTrailer.NOTES.line(planId));
  }

  /** The Conventional Commits type of a task. */
  public static String type(Task task) {
    String written =
        task.get(TaskField.TYPE)
            .orElse(task.runCommand().isPresent() ? "chore" : "feat")
            .toLowerCase(Locale.ROOT);
    return CONVENTIONAL.matcher(written + ": x").matches()
        ? written
        : TYPES.getOrDefault(written, "feat");
  }

  String subject(String type, String id, String written) {
    String title = Strings.oneLine(written);
    if (conventional && CONVENTIONAL.matcher(title).matches()) {
      return title;
    }
    // "Store tokens" becomes "store tokens", while "API client" and "GitHub login" stay.
    if (conventional && title.matches("\\p{Lu}\\p{Ll}*(?:[ ,:-].*)?")) {
      title = title.substring(0, 1).toLowerCase(Locale.ROOT) + title.substring(1);
    }
    return format.replace("{type}", type).replace("{id}", id).replace("{title}", title);
  }

  /**
   * Returns the task's title, or only its first sentence if the title is long and has several. A
   * sentence is never shortened.
   */
  private static String subjectText(Task task) {
    String title = fullTitle(task);
    Matcher end = SENTENCE_END.matcher(title);
    while (title.length() > LONG_TITLE && end.find()) {
      String first = title.substring(0, end.start());
      if (first.chars().filter(c -> c == '`' || c == '"').count() % 2 == 0) {
        return first;
      }
    }
    return title;
  }

  /**
   * Returns the full text of a shortened title. Some plan formats have no titles, and use the start
   * of the task's description instead.
   */
  private static String fullTitle(Task task) {
    String title = Strings.oneLine(task.title());
    if (!title.endsWith("…")) {
      return task.title();
    }
    String start = title.substring(0, title.length() - 1);
    return task.description()
        .lines()
        .map(Strings::oneLine)
        .filter(line -> line.contains(start))
        .findFirst()
        .map(line -> line.substring(line.indexOf(start)))
        .orElse(title);
  }
}
