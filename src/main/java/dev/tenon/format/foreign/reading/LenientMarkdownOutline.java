package dev.tenon.format.foreign.reading;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.text.ConflictMarkerGuard;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import dev.tenon.text.markdown.LenientMarkdownScanner.Heading;
import dev.tenon.text.markdown.LenientMarkdownScanner.Item;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * The headings and list items that {@link LenientMarkdownScanner} finds in another tool's plan,
 * with the lines that belong to each. Lines are numbered from 0.
 */
public final class LenientMarkdownOutline {
  public final TextLines lines;
  public final List<Heading> headings = new ArrayList<>();
  public final List<Item> items = new ArrayList<>();
  private final String plain;
  private final LenientMarkdownScanner scanner;
  private final Consumer<String> save;
  private final String name;
  private final BitSet opensBlock = new BitSet();

  /** Parses a text that will not be edited, such as a description in a JSON file. */
  public LenientMarkdownOutline(String text) {
    this(text, "", unused -> {});
  }

  private LenientMarkdownOutline(String text, String name, Consumer<String> save) {
    this.name = name;
    this.save = save;
    this.lines = new TextLines(text, name);
    this.plain = plain(text);
    this.scanner = new LenientMarkdownScanner(new TextLines(plain, name));
    for (int at = 0; at < lines.count(); at++) {
      if (isProse(at)) {
        scanner.headingAt(at).ifPresent(headings::add);
        scanner.itemAt(at).ifPresent(items::add);
      }
    }
    headings.forEach(heading -> opensBlock.set(heading.line()));
    items.forEach(item -> opensBlock.set(item.line()));
  }

  public static LenientMarkdownOutline of(PlanFileEditBuffer files, Path file) {
    var foreignMarkdown =
        new LenientMarkdownOutline(
            files.text(file), files.name(file), text -> files.write(file, text));
    ConflictMarkerGuard.refuse(
        foreignMarkdown.lines, foreignMarkdown.name, line -> !foreignMarkdown.scanner.isCode(line));
    return foreignMarkdown;
  }

  /**
   * Replaces no-break spaces and full-width characters with their ASCII forms. All offsets stay the
   * same.
   */
  public static String plain(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      char c = chars[i];
      chars[i] =
          c == '\u00A0' || c == '\u3000' || c == '\u202F'
              ? ' '
              : c >= '！' && c <= '～' ? (char) (c - '！' + '!') : c;
    }
    return new String(chars);
  }

  public String name() {
    return name;
  }

  public String line(int line) {
    return plain.substring(lines.start(line), lines.end(line));
  }

  /** Returns the original text between two offsets. Only no-break spaces are replaced. */
  public String originalText(int from, int to) {
    return lines.text().substring(from, to).replace('\u00A0', ' ');
  }

  public LenientMarkdownScanner scanner() {
    return scanner;
  }

  /** Whether the line is outside code, comments and front matter. */
  public boolean isProse(int line) {
    return !scanner.hides(line);
  }

  public List<Item> boxes() {
    return items.stream().filter(Item::hasBox).toList();
  }

  /** Finds the first heading that starts with the regex, ignoring case, numbering and emphasis. */
  public Optional<Heading> findHeading(String pattern) {
    Pattern wanted = Pattern.compile("(?iu)[^\\p{L}]*(?:" + pattern + ")(?!\\p{L})");
    return headings.stream()
        .filter(heading -> wanted.matcher(heading.text()).lookingAt())
        .findFirst();
  }

  /** Returns the lines under a heading, up to the next heading of the same or a higher level. */
  public MarkdownSlice linesUnder(Heading heading) {
    int index = Collections.binarySearch(headings, heading, Comparator.comparingInt(Heading::line));
    int end =
        headings.subList(index + 1, headings.size()).stream()
            .filter(next -> next.level() <= heading.level())
            .map(Heading::line)
            .findFirst()
            .orElse(lines.count());
    return new MarkdownSlice(this, heading.line() + 1, end);
  }

  /**
   * Returns the lines that belong to an item after its first line: those that are indented further,
   * and those that continue its text without a blank line.
   */
  public MarkdownSlice linesUnder(Item item) {
    int end = item.line() + 1;
    for (int at = end; at < lines.count(); at++) {
      String line = line(at);
      if (line.isBlank()) {
        continue;
      }
      boolean runsOn =
          at == end
              && !opensBlock.get(at)
              && !line.stripLeading().startsWith("<!--")
              && !line.matches("\\s*[-*_]{3,}\\s*");
      if (indent(at) <= item.indent() && !runsOn && !scanner.isCode(at)) {
        break;
      }
      end = at + 1;
    }
    return new MarkdownSlice(this, item.line() + 1, end);
  }

  public MarkdownSlice whole() {
    return new MarkdownSlice(this, scanner.bodyLine(), lines.count());
  }

  int indent(int line) {
    return scanner.indent(line);
  }

  /** Applies the edits and saves the file. This object still reflects the old text afterwards. */
  public void edit(List<TextSplice> splices) {
    save.accept(TextSplice.apply(lines.text(), splices));
  }

  public void insertAfter(int line, String... added) {
    edit(List.of(TextSplice.insertAfter(lines, line, List.of(added))));
  }
}
