package dev.tenon.format.foreign.reading;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Some lines of a document: from {@code from}, up to but without {@code to}. */
public record Passage(Document document, int from, int to) {
  private static final String BULLET = "\\s*+(?:(?:[-*+]|\\d{1,9}[.)])\\s++)?+";

  public static Passage of(String text) {
    var document = new Document(text);
    return new Passage(document, 0, document.lines.count());
  }

  public Passage before(int line) {
    return new Passage(document, from, Math.max(from, Math.min(to, line)));
  }

  /** With the heading or item that it stands under. */
  public Passage withOpening() {
    return new Passage(document, from - 1, to);
  }

  public boolean holds(int line) {
    return line >= from && line < to;
  }

  /**
   * The last line that is neither blank nor a rule; the one before the passage if there is none.
   */
  public int last() {
    int last = to - 1;
    while (last >= from && document.line(last).matches("\\s*(?:[-*_]{3,}\\s*)?")) {
      last--;
    }
    return last;
  }

  /** As the user wrote it, without its indent. */
  public String text() {
    return IntStream.rangeClosed(from, last())
        .mapToObj(line -> document.written(document.lines.start(line), document.lines.end(line)))
        .collect(joining("\n"))
        .stripIndent()
        .replaceFirst("^\\n+", "");
  }

  /** Without code blocks and comments. */
  public String prose() {
    return IntStream.range(from, to)
        .filter(document::isProse)
        .mapToObj(document::line)
        .collect(joining("\n"));
  }

  public List<Document.Item> items() {
    return within(document.items, Document.Item::line);
  }

  public List<Document.Item> boxes() {
    return items().stream().filter(Document.Item::hasBox).toList();
  }

  public List<Document.Heading> headings() {
    return within(document.headings, Document.Heading::line);
  }

  public List<Hidden.Fence> fences() {
    return within(document.hidden().fences, Hidden.Fence::open);
  }

  /** Matches the start of a line such as {@code - **Files:** …}. */
  public static Pattern label(String names) {
    return Pattern.compile("(?iu)" + BULLET + "[*_]*+(?:" + names + ")[*_]*+\\s*+:[*_]*+\\s*+");
  }

  /**
   * What follows each such label: the rest of its line, and the lines or list that go on from it.
   */
  public List<String> values(Pattern label) {
    var values = new ArrayList<String>();
    for (int at = from; at < to; at++) {
      Matcher found = label.matcher(document.line(at));
      if (document.isProse(at) && found.lookingAt()) {
        var value = new StringBuilder(document.line(at).substring(found.end()));
        boolean listFollows = value.isEmpty();
        boolean inList = document.line(at).matches("\\s*[-*+]\\s.*");
        for (int next = at + 1; next < to && document.isProse(next); next++) {
          String line = document.line(next);
          if (line.isBlank() && value.isEmpty()) {
            continue;
          }
          boolean listed =
              listFollows && !inList && line.matches("\\s*(?:[-*+]|\\d+[.)])\\s+(?!\\[.]).*");
          if (line.isBlank()
              || !(listed
                  || document.indent(next) > document.indent(at)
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

  /** The cell beside this name in a table of two columns, or the value of such a label. */
  public Optional<String> property(String names) {
    return column(names)
        .or(
            () ->
                Pattern.compile("(?im)^\\h*+\\|[\\h*]*+(?:" + names + ")[\\s*:]*+\\|([^|\\n]*)")
                    .matcher(prose())
                    .results()
                    .map(row -> row.group(1).strip())
                    .findFirst()
                    .or(() -> values(label(names)).stream().findFirst()));
  }

  /** The first cell under this name, in a table of three columns or more. */
  private Optional<String> column(String names) {
    for (int at = from; at + 2 < to; at++) {
      List<String> head = List.of(document.line(at).split("\\|", -1));
      String[] row = document.line(at + 2).split("\\|", -1);
      for (int i = 0;
          head.size() > 4
              && document.isProse(at)
              && document.line(at + 1).matches("[\\s|:-]++")
              && i < Math.min(head.size(), row.length);
          i++) {
        if (head.get(i).replace("*", "").strip().matches("(?i)" + names)) {
          return Optional.of(row[i].strip());
        }
      }
    }
    return Optional.empty();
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
