package dev.tenon.format.foreign.reading;

import dev.tenon.model.TaskStatus;
import dev.tenon.text.TextSplice;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the different ways in which Markdown plans mark a task as done, and provides the edits that
 * change each kind of mark.
 */
public final class TaskDoneMarkEditor {
  /** The line that Tenon adds under a heading that has no other way of being marked as done. */
  public static final String DONE_LINE = "**Status**: Done";

  private static final String TICK = "✅";
  private static final Pattern STATUS =
      Pattern.compile("(?i)(?:[-*+]\\s+)?\\*\\*status(?:\\*\\*:|:\\*\\*)\\s*");

  /** A task's current status, with the edits that mark it as done and as not done. */
  public record Mark(
      TaskStatus status, List<TextSplice> tick, List<TextSplice> untick, List<TextSplice> start) {
    /** Creates a mark that has no form for a task that has been started. */
    public Mark(TaskStatus status, List<TextSplice> tick, List<TextSplice> untick) {
      this(status, tick, untick, List.of());
    }

    List<TextSplice> editsFor(TaskStatus wanted) {
      return wanted == TaskStatus.DOING
          ? start
          : wanted == TaskStatus.DONE
              ? (status == TaskStatus.DONE ? List.of() : tick)
              : (status == TaskStatus.TODO ? List.of() : untick);
    }
  }

  private TaskDoneMarkEditor() {}

  /** Returns an editor that changes this mark, and the task's title in each of the given places. */
  public static ForeignTaskEditor editor(
      LenientMarkdownOutline foreignMarkdown, Mark mark, List<TaskTitleSpan> titles) {
    return new ForeignTaskEditor() {
      @Override
      public boolean setStatus(TaskStatus status) {
        boolean supported =
            status == TaskStatus.DONE
                || status == TaskStatus.TODO
                || (status == TaskStatus.DOING && !mark.start.isEmpty());
        if (supported) {
          foreignMarkdown.edit(mark.editsFor(status));
        }
        return supported;
      }

      @Override
      public void setTitle(String title) {
        foreignMarkdown.edit(titles.stream().map(old -> old.replaceWith(title)).toList());
      }
    };
  }

  /** Returns a mark that counts as done when all the checkboxes are ticked. */
  public static Mark fromBoxes(List<LenientMarkdownScanner.Item> boxes) {
    Predicate<LenientMarkdownScanner.Item> isDone =
        box -> box.isTicked() || "✓✔".indexOf(box.mark()) >= 0;
    boolean begun = boxes.stream().anyMatch(box -> box.mark() != ' ' && !box.isTicked());
    return new Mark(
        boxes.stream().allMatch(isDone)
            ? TaskStatus.DONE
            : begun ? TaskStatus.DOING : TaskStatus.TODO,
        boxes.stream().filter(box -> !box.isTicked()).map(box -> setBox(box, "x")).toList(),
        boxes.stream().filter(box -> box.mark() != ' ').map(box -> setBox(box, " ")).toList());
  }

  /** Returns a section without the line that Tenon has added to mark it as done. */
  public static MarkdownSlice withoutDoneLine(MarkdownSlice section) {
    return section.from() < section.to()
            && section.foreignMarkdown().line(section.from()).equals(DONE_LINE)
        ? new MarkdownSlice(section.foreignMarkdown(), section.from() + 1, section.to())
        : section;
  }

  public static TextSplice setBox(LenientMarkdownScanner.Item box, String mark) {
    return new TextSplice(box.box(), box.box() + 1, mark);
  }

  /**
   * Returns a mark that counts as done if the line contains a ✅. Ticking adds one at the offset.
   */
  public static Mark fromTickEmoji(LenientMarkdownOutline foreignMarkdown, int line, int offset) {
    int at = foreignMarkdown.line(line).indexOf(TICK);
    int start = foreignMarkdown.lines.start(line) + at;
    return new Mark(
        at < 0 ? TaskStatus.TODO : TaskStatus.DONE,
        List.of(new TextSplice(offset, offset, " " + TICK)),
        at < 0
            ? List.of()
            : List.of(
                new TextSplice(
                    foreignMarkdown.line(line).startsWith(" ", at - 1) ? start - 1 : start,
                    start + 1,
                    "")));
  }

  /**
   * Returns a section's mark. It uses the status line, unless that says "to do" and the section has
   * checkboxes. Without a status line it uses the checkboxes, or else a ✅ in the heading.
   */
  public static Mark fromSection(MarkdownSlice section) {
    if (section.boxes().isEmpty()) {
      return fromSectionIgnoringBoxes(section);
    }
    Mark steps = fromBoxes(section.boxes());
    return statusLine(section)
        .filter(line -> line.status != TaskStatus.TODO)
        .map(
            line ->
                new Mark(
                    line.status,
                    line.tick,
                    steps.status == TaskStatus.DONE
                        ? Stream.concat(line.untick.stream(), steps.untick.stream()).toList()
                        : line.untick))
        .orElse(steps);
  }

  /** Returns a section's mark from its status line or heading, ignoring any checkboxes. */
  public static Mark fromSectionIgnoringBoxes(MarkdownSlice section) {
    return statusLine(section).orElseGet(() -> unmarked(section));
  }

  private static Mark unmarked(MarkdownSlice section) {
    LenientMarkdownOutline foreignMarkdown = section.foreignMarkdown();
    int heading = section.from() - 1;
    if (heading >= 0 && foreignMarkdown.line(heading).contains(TICK)) {
      return fromTickEmoji(foreignMarkdown, heading, 0);
    }
    // A line directly above "---" or "===" would become a heading, so a blank line is added.
    boolean ruleFollows =
        section.from() < section.to()
            && foreignMarkdown.line(section.from()).matches("\\s*[-=]+\\s*");
    return new Mark(
        TaskStatus.TODO,
        List.of(
            TextSplice.insertAfter(
                foreignMarkdown.lines,
                heading,
                ruleFollows ? List.of(DONE_LINE, "") : List.of(DONE_LINE))),
        List.of());
  }

  private static Optional<Mark> statusLine(MarkdownSlice section) {
    LenientMarkdownOutline foreignMarkdown = section.foreignMarkdown();
    int end =
        section.headings().stream()
            .map(LenientMarkdownScanner.Heading::line)
            .findFirst()
            .orElse(section.to());
    for (int at = section.from(); at < end; at++) {
      String line = foreignMarkdown.line(at);
      Matcher label = STATUS.matcher(line);
      if (foreignMarkdown.isProse(at) && label.lookingAt()) {
        int from = foreignMarkdown.lines.start(at) + label.end();
        int to = foreignMarkdown.lines.end(at);
        boolean ours = at == section.from() && line.equals(DONE_LINE);
        TextSplice removal =
            at == 0
                ? new TextSplice(0, foreignMarkdown.lines.start(1), "")
                : TextSplice.removeLines(foreignMarkdown.lines, at, at);
        return Optional.of(
            new Mark(
                TaskStatusWordParser.of(line.substring(label.end())),
                List.of(new TextSplice(from, to, "Done")),
                List.of(ours ? removal : new TextSplice(from, to, "To do"))));
      }
    }
    return Optional.empty();
  }
}
