package dev.tenon.format.foreign.reading;

import static java.util.stream.Collectors.joining;

import dev.tenon.text.markdown.LenientMarkdownScanner;
import dev.tenon.text.markdown.MarkdownTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A range of lines in a {@link LenientMarkdownOutline}, from {@code from} up to but not including
 * {@code to}.
 */
public record MarkdownSlice(LenientMarkdownOutline foreignMarkdown, int from, int to) {
  private static final String BULLET = "\\s*+(?:(?:[-*+]|\\d{1,9}[.)])\\s++)?+";

  public static MarkdownSlice of(String text) {
    var foreignMarkdown = new LenientMarkdownOutline(text);
    return new MarkdownSlice(foreignMarkdown, 0, foreignMarkdown.lines.count());
  }

  public MarkdownSlice before(int line) {
    return new MarkdownSlice(foreignMarkdown, from, Math.max(from, Math.min(to, line)));
  }

  /**
   * Returns the range extended by the line above it, which is the heading or item that it belongs
   * to.
   */
  public MarkdownSlice withLineAbove() {
    return new MarkdownSlice(foreignMarkdown, from - 1, to);
  }

  public boolean contains(int line) {
    return line >= from && line < to;
  }

  /**
   * Returns the last line that is neither blank nor a horizontal rule. If there is none, it returns
   * the line before the range.
   */
  public int lastContentLine() {
    int last = to - 1;
    while (last >= from && foreignMarkdown.line(last).matches("\\s*(?:[-*_]{3,}\\s*)?")) {
      last--;
    }
    return last;
  }

  /** Returns the original text of the range, without its common indentation. */
  public String text() {
    return IntStream.rangeClosed(from, lastContentLine())
        .mapToObj(
            line ->
                foreignMarkdown.originalText(
                    foreignMarkdown.lines.start(line), foreignMarkdown.lines.end(line)))
        .collect(joining("\n"))
        .stripIndent()
        .replaceFirst("^\\n+", "");
  }

  /** Returns the text without code blocks and comments. */
  public String prose() {
    return IntStream.range(from, to)
        .filter(foreignMarkdown::isProse)
        .mapToObj(foreignMarkdown::line)
        .collect(joining("\n"));
  }

  public List<LenientMarkdownScanner.Item> items() {
    return within(foreignMarkdown.items, LenientMarkdownScanner.Item::line);
  }

  public List<LenientMarkdownScanner.Item> boxes() {
    return items().stream().filter(LenientMarkdownScanner.Item::hasBox).toList();
  }

  public List<LenientMarkdownScanner.Heading> headings() {
    return within(foreignMarkdown.headings, LenientMarkdownScanner.Heading::line);
  }

  public List<LenientMarkdownScanner.Fence> fences() {
    return within(foreignMarkdown.scanner().fences, LenientMarkdownScanner.Fence::open);
  }

  /**
   * Returns a pattern that matches a label at the start of a line, as in {@code - **Files:** …}.
   */
  public static Pattern labelPattern(String names) {
    return Pattern.compile("(?iu)" + BULLET + "[*_]*+(?:" + names + ")[*_]*+\\s*+:[*_]*+\\s*+");
  }

  /**
   * Returns the value after each match of the label. A value is the rest of the line, plus any
   * lines or list items that continue it.
   */
  public List<String> valuesAfter(Pattern label) {
    var values = new ArrayList<String>();
    for (int at = from; at < to; at++) {
      Matcher found = label.matcher(foreignMarkdown.line(at));
      if (foreignMarkdown.isProse(at) && found.lookingAt()) {
        var value = new StringBuilder(foreignMarkdown.line(at).substring(found.end()));
        boolean listFollows = value.isEmpty();
        boolean inList = foreignMarkdown.line(at).matches("\\s*[-*+]\\s.*");
        for (int next = at + 1; next < to && foreignMarkdown.isProse(next); next++) {
          String line = foreignMarkdown.line(next);
          if (line.isBlank() && value.isEmpty()) {
            continue;
          }
          boolean listed =
              listFollows && !inList && line.matches("\\s*(?:[-*+]|\\d+[.)])\\s+(?!\\[.]).*");
          if (line.isBlank()
              || !(listed
                  || foreignMarkdown.indent(next) > foreignMarkdown.indent(at)
                  || value.toString().stripTrailing().endsWith(","))) {
            break;
          }
          value.append('\n').append(line);
        }
        values.add(value.toString().strip());
      }
    }
    return values;
  }

  /**
   * Finds a named value. It may be in a table column with that name, in the cell to the right of
   * the name, or after a label.
   */
  public Optional<String> property(String names) {
    return inColumn(names)
        .or(() -> inRow(names))
        .or(() -> valuesAfter(labelPattern(names)).stream().findFirst());
  }

  /** Returns the first cell of the column with this name, in a table of three or more columns. */
  private Optional<String> inColumn(String names) {
    for (int at = from; at + 2 < to; at++) {
      if (foreignMarkdown.isProse(at) && MarkdownTable.isRule(foreignMarkdown.line(at + 1))) {
        List<String> head = MarkdownTable.cells(foreignMarkdown.line(at));
        List<String> row = MarkdownTable.cells(foreignMarkdown.line(at + 2));
        for (int i = 0; head.size() >= 3 && i < Math.min(head.size(), row.size()); i++) {
          if (isNamed(head.get(i), names)) {
            return Optional.of(row.get(i));
          }
        }
      }
    }
    return Optional.empty();
  }

  /** Returns the second cell of the first table row that starts with this name. */
  private Optional<String> inRow(String names) {
    return prose()
        .lines()
        .filter(line -> line.stripLeading().startsWith("|"))
        .map(MarkdownTable::cells)
        .filter(row -> row.size() >= 2 && isNamed(row.get(0), names))
        .map(row -> row.get(1))
        .findFirst();
  }

  private static boolean isNamed(String cell, String names) {
    return cell.matches("(?i)[\\h*]*+(?:" + names + ")[\\h*:]*+");
  }

  private <T> List<T> within(List<T> sorted, ToIntFunction<T> line) {
    return sorted.subList(
        firstFrom(sorted, line, from), firstFrom(sorted, line, Math.max(from, to)));
  }

  private static <T> int firstFrom(List<T> sorted, ToIntFunction<T> line, int wanted) {
    int low = 0;
    for (int high = sorted.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (line.applyAsInt(sorted.get(middle)) < wanted) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
