package dev.tenon.document.pdf;

import dev.tenon.document.convert.ListMarker;
import dev.tenon.document.convert.MarkdownWriter;
import dev.tenon.document.convert.StyledParagraphText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Turns a PDF's text runs into headings, paragraphs, lists, code blocks and tables. */
final class PdfTextRunsToMarkdown {
  private static final Pattern CONTENTS_ENTRY = Pattern.compile("(\\. ?){6}\\s*\\d+$");
  private static final float SAME_INDENT = 6;

  private final List<PdfTextRun> runs;
  private final MarkdownWriter out;
  private final PdfHeadingLevels headings;
  private final PdfLineJoiner lineJoiner;
  private final boolean allMonospaced;
  private final List<Float> indents = new ArrayList<>();
  private int at;

  PdfTextRunsToMarkdown(List<PdfTextRun> runs, Map<String, Integer> bookmarks, MarkdownWriter out) {
    // If nearly the whole document is in a monospaced font, that font does not indicate code.
    allMonospaced =
        runs.stream()
                .filter(run -> run.text().allStylesMatch(StyledParagraphText.Style::code))
                .count()
            > 0.9 * runs.size();
    this.runs = runs;
    this.out = out;
    headings = new PdfHeadingLevels(runs, bookmarks);
    lineJoiner = new PdfLineJoiner(runs);
  }

  void write() {
    while (at < runs.size()) {
      Optional<PdfTable> table = tableHere();
      if (table.isPresent()) {
        leaveLists();
        out.table(table.get().rows());
        at = table.get().end();
        continue;
      }
      PdfTextRun line = takeLine();
      if (CONTENTS_ENTRY.matcher(line.plain()).find()) {
        continue;
      }
      if (headings.level(line) > 0) {
        heading(line);
      } else if (isCode(line)) {
        code(line);
      } else {
        paragraph(line);
      }
    }
  }

  private void heading(PdfTextRun first) {
    int level = headings.level(first);
    var text = new StyledParagraphText();
    text.add(first.text());
    PdfTextRun last = first;
    while (at < runs.size()
        && runs.get(at).size() == first.size()
        && headings.level(runs.get(at)) == level
        && runs.get(at).isJustBelow(last, 1.55f)) {
      last = takeLine();
      lineJoiner.join(text, last.text());
    }
    leaveLists();
    out.heading(level, (allMonospaced ? text.withoutCode() : text).markdownWithoutBold());
  }

  private void code(PdfTextRun first) {
    out.closeItems(level(first.left()));
    out.code(first.plain());
    while (at < runs.size() && isCode(runs.get(at))) {
      PdfTextRun line = takeLine();
      int spaces = Math.round((line.left() - first.left()) / (0.6f * line.size()));
      out.code(" ".repeat(Math.max(0, Math.min(80, spaces))) + line.plain());
    }
  }

  private void paragraph(PdfTextRun first) {
    boolean item = ListMarker.of(first.plain()).isPresent();
    var text = new StyledParagraphText();
    text.add(first.text());
    PdfTextRun last = first;
    while (at < runs.size() && mayContinue(runs.get(at), last)) {
      PdfTextRun next = runs.get(at);
      boolean tight = lineJoiner.hasParagraphSpacing(last, next);
      boolean hanging = item && tight && next.left() > first.left() + SAME_INDENT;
      if (hanging || lineJoiner.isWrapped(last, next)) {
        last = takeLine();
        lineJoiner.join(text, last.text());
      } else if (tight && !item && !isCode(next) && isBold(last) == isBold(next)) {
        last = takeLine();
        text.add("\n");
        text.add(last.text());
      } else {
        break;
      }
    }
    int level = level(first.left());
    if (item && level == indents.size()) {
      indents.add(first.left());
    }
    indents.subList(Math.min(indents.size(), item ? level + 1 : level), indents.size()).clear();
    out.paragraphOrItem(level, allMonospaced ? text.withoutCode() : text);
  }

  private boolean mayContinue(PdfTextRun next, PdfTextRun last) {
    return Math.abs(next.size() - last.size()) <= 0.15 * last.size()
        && headings.level(next) == 0
        && ListMarker.of(next.plain()).isEmpty()
        && tableHere().isEmpty();
  }

  /**
   * Returns the list depth of text that starts at this position, which is the number of open lists
   * that start further left.
   */
  private int level(float left) {
    // Text this far to the right is in the page's next column, not in a nested list.
    if (!indents.isEmpty() && left > indents.get(indents.size() - 1) + 120) {
      return 0;
    }
    return (int) indents.stream().filter(indent -> indent < left - SAME_INDENT).count();
  }

  private void leaveLists() {
    indents.clear();
    out.closeItems(0);
  }

  private Optional<PdfTable> tableHere() {
    PdfTextRun first = runs.get(at);
    return first.text().allStylesMatch(StyledParagraphText.Style::code)
            && at + 1 < runs.size()
            && runs.get(at + 1).text().allStylesMatch(StyledParagraphText.Style::code)
        ? Optional.empty()
        : PdfTable.detectAt(runs, at, lineJoiner);
  }

  /** Consumes the next line, joining all the text runs on it. */
  private PdfTextRun takeLine() {
    PdfTextRun line = runs.get(at++);
    while (at < runs.size() && runs.get(at).isOnSameLineAs(line)) {
      line = line.followedBy(runs.get(at++));
    }
    return line;
  }

  private boolean isCode(PdfTextRun line) {
    return !allMonospaced && line.text().allStylesMatch(StyledParagraphText.Style::code);
  }

  private static boolean isBold(PdfTextRun line) {
    return line.text().allStylesMatch(StyledParagraphText.Style::bold);
  }
}
