package dev.tenon.format.foreign.reading;

import dev.tenon.format.Splice;
import dev.tenon.plan.Status;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The ways in which Markdown plans say that a task is done, each with the edit that changes it. */
public final class Marks {
  /** What Tenon writes under a heading that has no other way to be done. */
  public static final String DONE_LINE = "**Status**: Done";

  private static final String TICK = "✅";
  private static final Pattern STATUS =
      Pattern.compile("(?i)(?:[-*+]\\s+)?\\*\\*status(?:\\*\\*:|:\\*\\*)\\s*");

  /** A status, and the splices that make it done or not done. */
  public record Mark(Status status, List<Splice> tick, List<Splice> untick) {
    List<Splice> to(Status wanted) {
      return wanted == Status.DONE
          ? (status == Status.DONE ? List.of() : tick)
          : (status == Status.TODO ? List.of() : untick);
    }
  }

  private Marks() {}

  /** An editor for a task that has this mark, and its title in these places. */
  public static Editor editor(Document document, Mark mark, List<Title> titles) {
    return new Editor() {
      @Override
      public boolean mark(Status status) {
        boolean held = status == Status.DONE || status == Status.TODO;
        if (held) {
          document.edit(mark.to(status));
        }
        return held;
      }

      @Override
      public void retitle(String title) {
        document.edit(titles.stream().map(old -> old.replaced(title)).toList());
      }
    };
  }

  /** Done when all the boxes are ticked. */
  public static Mark boxes(List<Document.Item> boxes) {
    boolean begun = boxes.stream().anyMatch(box -> box.mark() != ' ' && !box.isTicked());
    return new Mark(
        boxes.stream().allMatch(Document.Item::isTicked)
            ? Status.DONE
            : begun ? Status.DOING : Status.TODO,
        boxes.stream().filter(box -> !box.isTicked()).map(box -> set(box, "x")).toList(),
        boxes.stream().filter(box -> box.mark() != ' ').map(box -> set(box, " ")).toList());
  }

  public static Splice set(Document.Item box, String mark) {
    return new Splice(box.box(), box.box() + 1, mark);
  }

  /** A ✅ anywhere in the line. A new one goes at the offset. */
  public static Mark sign(Document document, int line, int offset) {
    int at = document.line(line).indexOf(TICK);
    int start = document.lines.start(line) + at;
    return new Mark(
        at < 0 ? Status.TODO : Status.DONE,
        List.of(new Splice(offset, offset, " " + TICK)),
        at < 0
            ? List.of()
            : List.of(
                new Splice(
                    document.line(line).startsWith(" ", at - 1) ? start - 1 : start,
                    start + 1,
                    "")));
  }

  /** A section's status line if it has one, else its boxes, else a sign in its heading. */
  public static Mark section(Passage section) {
    if (section.boxes().isEmpty()) {
      return withoutBoxes(section);
    }
    Mark steps = boxes(section.boxes());
    return statusLine(section)
        .filter(line -> line.status != Status.TODO)
        .map(
            line ->
                new Mark(
                    line.status,
                    line.tick,
                    steps.status == Status.DONE
                        ? Stream.concat(line.untick.stream(), steps.untick.stream()).toList()
                        : line.untick))
        .orElse(steps);
  }

  /** For a section whose boxes say nothing of its progress. */
  public static Mark withoutBoxes(Passage section) {
    return statusLine(section).orElseGet(() -> unmarked(section));
  }

  private static Mark unmarked(Passage section) {
    Document document = section.document();
    int heading = section.from() - 1;
    if (heading >= 0 && document.line(heading).contains(TICK)) {
      return sign(document, heading, 0);
    }
    // Directly above a rule, the line would become a heading.
    boolean ruleFollows =
        section.from() < section.to() && document.line(section.from()).matches("\\s*[-=]+\\s*");
    return new Mark(
        Status.TODO,
        List.of(
            Splice.after(
                document.lines,
                heading,
                ruleFollows ? List.of(DONE_LINE, "") : List.of(DONE_LINE))),
        List.of());
  }

  private static Optional<Mark> statusLine(Passage section) {
    Document document = section.document();
    int end =
        section.headings().stream().map(Document.Heading::line).findFirst().orElse(section.to());
    for (int at = section.from(); at < end; at++) {
      String line = document.line(at);
      Matcher label = STATUS.matcher(line);
      if (document.isProse(at) && label.lookingAt()) {
        int from = document.lines.start(at) + label.end();
        int to = document.lines.end(at);
        boolean ours = at == section.from() && line.equals(DONE_LINE);
        Splice removal =
            at == 0
                ? new Splice(0, document.lines.start(1), "")
                : Splice.removing(document.lines, at, at);
        return Optional.of(
            new Mark(
                Statuses.of(line.substring(label.end())),
                List.of(new Splice(from, to, "Done")),
                List.of(ours ? removal : new Splice(from, to, "To do"))));
      }
    }
    return Optional.empty();
  }
}
