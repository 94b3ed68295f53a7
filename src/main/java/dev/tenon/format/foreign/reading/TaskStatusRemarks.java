package dev.tenon.format.foreign.reading;

import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import java.util.*;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the status of an unticked task from the text around its box. A box can say only done or not
 * done, so people strike a task through, remark on it, or list it under "Out of scope".
 */
final class TaskStatusRemarks {
  private static final String PLAIN =
      "deferred|postponed|skipped|out of scope|won'?t (?:do|fix)|not needed|blocked(?! by)";
  // These also name states of the product, as in "Show orders (cancelled)", so they need capitals.
  private static final String CAPITALS =
      "DEFERRED|POSTPONED|SKIPPED|OUT OF SCOPE|WON'?T ?(?:DO|FIX)|NOT NEEDED|CANCELL?ED|DROPPED|REMOVED|OBSOLETE|SUPERSEDED|ON HOLD|BLOCKED";
  private static final String END = "(?=[*_]*+(?:[)\\]:]|\\h[-–—(]|\\h(?:to|until|for)\\h|\\.?$))";
  private static final Pattern REMARK =
      Pattern.compile("(?:^|[(\\[]|\\h[-–—]\\h)[*_]*+((?i:" + PLAIN + ")|" + CAPITALS + ")" + END);
  private static final Pattern STRUCK = Pattern.compile("~~[^~]++~~\\h*+(?:$|[-–—(:*]|\\p{Lu}{4})");

  /** A line whose id is struck through, whatever follows it. */
  private static final Pattern STRUCK_ID =
      Pattern.compile("[*_`]*+~~[*_`\\[]*+(?:(?i:task)\\h\\d|T\\d|[A-Z]{1,3}-?0\\d|\\d++\\.)");

  /** A tag in capitals, which may go on in any way, as in "[DEFERRED v2]". */
  private static final Pattern TAG =
      Pattern.compile("\\[(" + CAPITALS + ")(?!\\p{L})[^\\]]*+](?!\\()");

  /** The note that cc-sdd adds to a task that it has given up on. */
  private static final Pattern BLOCKED_NOTE = Pattern.compile("(?m)(?<!\\w)_Blocked:\\h*+(.*?)_?$");

  private TaskStatusRemarks() {}

  /** Changes the status of an open task if its text or its section says more than its box does. */
  static void apply(ParsedTask task, MarkdownPlanReader reader) {
    if (task.status == TaskStatus.BLOCKED && !task.has(TaskField.REASON)) {
      MarkdownSlice.of(task.ownDescription()).property("status").ifPresent(task::explainStatus);
    }
    if (task.status != TaskStatus.TODO && task.status != TaskStatus.DOING) {
      return;
    }
    String title = withoutQuotes(task.title);
    // The marks may also stand before the title, around the id.
    String line =
        task.file.equals(reader.foreignMarkdown.name())
            ? reader
                .foreignMarkdown
                .line(task.line - 1)
                .replaceFirst("^[^\\p{L}\\[]*?(?:\\[.]|#++)\\h*", "")
            : title;
    Optional<String> remark =
        Stream.concat(
                REMARK.matcher(title).results(),
                Stream.concat(
                    TAG.matcher(withoutQuotes(line)).results(),
                    REMARK.matcher(line).results().filter(found -> found.start() == 0)))
            .map(found -> found.group(1))
            .findFirst();
    Matcher note = BLOCKED_NOTE.matcher(title + "\n" + task.ownDescription());
    if (STRUCK.matcher(title).lookingAt() || STRUCK_ID.matcher(line).lookingAt()) {
      set(task, TaskStatus.CANCELLED, "it is struck through in the plan");
    } else if (note.find()) {
      set(task, TaskStatus.BLOCKED, note.group(1));
    } else if (remark.isPresent()) {
      // A blocked task would hold back all that follow it in the file, so one that is put off is
      // skipped.
      boolean isPutOff = remark.get().matches("(?i)deferred|postponed");
      set(
          task,
          isPutOff ? TaskStatus.SKIPPED : TaskStatusWordParser.of(remark.get()),
          "the plan marks it \"" + remark.get() + "\"");
    } else if (task.file.equals(reader.foreignMarkdown.name())) {
      // Criteria are still tasks if their author has numbered them, or if the plan has nothing
      // else.
      reader
          .excluded
          .at(task.line - 1)
          .filter(
              found ->
                  found.kind() != ExcludedSections.Kind.CRITERIA
                      || (!isNumbered(task, reader.foreignMarkdown.line(task.line - 1))
                          && reader.parsedPlan.tasks.stream()
                              .anyMatch(other -> reader.excluded.at(other.line - 1).isEmpty())))
          .ifPresent(
              found ->
                  set(
                      task,
                      found.kind().status,
                      "the plan lists it under \"" + found.title() + "\""));
    }
  }

  private static String withoutQuotes(String text) {
    return text.replaceAll("`[^`]*+`|\"[^\"]*+\"", "…");
  }

  private static boolean isNumbered(ParsedTask task, String line) {
    return task.id.matches(".*\\d.*")
        && line.matches("(?i)\\s*#.*|[^]]*]\\W*+(?:\\p{L}+\\W++)?" + Pattern.quote(task.id) + ".*");
  }

  private static void set(ParsedTask task, TaskStatus status, String reason) {
    task.status = status;
    task.putOff = status == TaskStatus.SKIPPED && !reason.matches("(?i).*\"skipped\"");
    task.add(TaskField.REASON, Optional.of(reason));
  }
}
