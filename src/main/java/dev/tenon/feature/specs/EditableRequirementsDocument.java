package dev.tenon.feature.specs;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.feature.RequirementIds;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.text.ConflictMarkerGuard;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownBlockWalker;
import dev.tenon.text.markdown.MarkdownLines;
import dev.tenon.text.markdown.MarkdownLines.HeadingLine;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.commonmark.node.FencedCodeBlock;

/**
 * A Markdown document whose requirements are list items or headings that start with an id. Edits
 * replace only the affected lines, so the rest of the text stays as people wrote it.
 */
public final class EditableRequirementsDocument {
  public static final String AREA = "[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N}_-]{0,79}";

  // An id starts with the name of a feature, which may be in any script.
  private static final String FEATURE = "[\\p{L}\\p{N}_][\\p{L}\\p{M}\\p{N}_-]*\\.";
  private static final String OWN_ID = FEATURE + "[\\p{L}\\p{M}\\p{N}_.-]*[\\p{L}\\p{M}\\p{N}_]";
  private static final String NUMBERED_ID =
      "(?:" + FEATURE + ")?[A-Z][A-Z-]{0,11}\\d+(?:[.-]?\\w+)*";
  private static final String OPENING =
      "(?:(?:\\*\\*|`)("
          + OWN_ID
          + "|"
          + NUMBERED_ID
          + "|[\\w-]+(?=\\*\\* —))[:.]?(?:\\*\\*|`)|("
          + NUMBERED_ID
          + "))[:.]?(?:\\h+(?:[—–-]\\h+)?(.*))?";
  private static final Pattern BULLET = Pattern.compile("\\h?(?:[-*+]|\\d+[.)])\\h+" + OPENING);
  private static final Pattern TITLED = Pattern.compile(OPENING);
  private static final Pattern NAMED = Pattern.compile("(?i)Requirement:\\h*(.+)");

  /**
   * A requirement that spans the lines from {@code first} to {@code last}.
   *
   * @param level the level of its heading, or 0 for a list item
   */
  public record Item(String id, String text, String detail, int first, int last, int level) {
    public String digest() {
      return EditableRequirementsDocument.digest(text, detail);
    }
  }

  private final String file;
  private final TextLines lines;
  private final MarkdownLines markdown;
  private final BitSet literal = new BitSet();
  private final List<Item> items = new ArrayList<>();

  public EditableRequirementsDocument(String text, String file) {
    this.file = file;
    this.lines = new TextLines(text, file);
    this.markdown = new MarkdownLines(lines);
    markLiteralLines();
    ConflictMarkerGuard.refuse(lines, file, line -> !literal.get(line));

    for (int at = 0; at < lines.count(); at++) {
      Optional<HeadingLine> heading = headingAt(at);
      int level = heading.map(HeadingLine::level).orElse(0);
      String opening = heading.isPresent() ? heading.get().text().replace('\u00A0', ' ') : line(at);
      Optional<Item> item = level == 1 ? Optional.empty() : item(at, level, opening);
      if (item.isPresent()) {
        items.add(item.get());
        at = item.get().last;
      }
    }
  }

  public static EditableRequirementsDocument empty(String area, String file) {
    String title =
        area.substring(0, 1).toUpperCase(Locale.ROOT) + area.substring(1).replace('-', ' ');
    return new EditableRequirementsDocument(FrontMatter.MINIMAL + "# " + title + "\n", file);
  }

  /** Returns a digest of a requirement that does not depend on how its lines are wrapped. */
  public static String digest(String text, String detail) {
    return Hashes.of(Strings.oneLine((text + " " + detail).replace('\u00A0', ' '))).substring(0, 8);
  }

  public String text() {
    return lines.text();
  }

  public List<Item> items() {
    return items;
  }

  public Optional<Item> item(String id) {
    List<Item> found = items.stream().filter(item -> item.id.equalsIgnoreCase(id)).toList();
    if (found.size() > 1) {
      throw new InputException(
          ErrorCode.DUPLICATE_ID,
          file,
          found.get(1).first + 1,
          id + " appears here and on line " + (found.get(0).first + 1),
          "give one of them another id");
    }
    return found.stream().findFirst();
  }

  /** Returns the headings that enclose a line, outermost first. A heading encloses itself. */
  List<String> headings(int line) {
    var headings = new TreeMap<Integer, String>();
    for (int at = 0; at <= Math.min(line, lines.count() - 1); at++) {
      headingAt(at)
          .ifPresent(
              heading -> {
                headings.tailMap(heading.level()).clear();
                headings.put(heading.level(), heading.text().replace('\u00A0', ' '));
              });
    }
    return List.copyOf(headings.values());
  }

  /** Returns the non-blank lines that belong to no requirement. */
  public List<String> linesOutsideRequirements() {
    return IntStream.range(0, lines.count())
        .filter(at -> items.stream().noneMatch(item -> item.first <= at && at <= item.last))
        .mapToObj(lines::get)
        .filter(line -> !line.isBlank())
        .toList();
  }

  /** Replaces the requirement with this id, or adds it after the last requirement. */
  public EditableRequirementsDocument with(String id, String text, String detail) {
    Optional<Item> old = item(id);
    if (old.filter(item -> item.digest().equals(digest(text, detail))).isPresent()) {
      return this;
    }
    int level = old.map(Item::level).orElse(0);
    String shown = old.map(Item::id).orElse(id);
    var written = new ArrayList<String>();
    written.add(
        (level > 0 ? "#".repeat(level) : "-")
            + " **"
            + shown
            + "** "
            + (shown.matches(OWN_ID + "|" + NUMBERED_ID) ? "" : "— ")
            + Strings.oneLine(text));
    if (!detail.isBlank()) {
      written.add("");
      // Indent the detail, so that a heading or code fence in it stays inside the requirement.
      detail
          .strip()
          .lines()
          .forEach(line -> written.add(("  " + Strings.printable(line)).stripTrailing()));
    }
    if (old.isPresent()) {
      return spliced(
          new TextSplice(
              lines.start(old.get().first),
              lines.end(old.get().last),
              String.join(lines.lineEnd(old.get().first), written)));
    }
    Item last = items.isEmpty() ? null : items.get(items.size() - 1);
    if (last == null || last.last > last.first) {
      written.add(0, "");
    }
    return spliced(
        TextSplice.insertAfter(lines, last == null ? lines.count() - 1 : last.last, written));
  }

  public EditableRequirementsDocument without(String id) {
    return item(id)
        .map(
            item -> {
              boolean gapAbove = item.first == 0 || lines.get(item.first - 1).isBlank();
              boolean gapBelow =
                  item.last + 1 < lines.count() && lines.get(item.last + 1).isBlank();
              return spliced(
                  new TextSplice(
                      lines.start(item.first),
                      lines.start(item.last + (gapAbove && gapBelow ? 2 : 1)),
                      ""));
            })
        .orElse(this);
  }

  /** Returns the wanted id, with a number appended if that id is already in use. */
  public String unusedId(String wanted) {
    String id = wanted;
    for (int n = 2; item(id).isPresent(); n++) {
      id = wanted + "-" + n;
    }
    return id;
  }

  private EditableRequirementsDocument spliced(TextSplice splice) {
    return new EditableRequirementsDocument(TextSplice.apply(lines.text(), List.of(splice)), file);
  }

  /**
   * Marks the lines of front matter, code blocks and multi-line comments. Indented blocks are not
   * marked, because they belong to a requirement.
   */
  private void markLiteralLines() {
    int body = FrontMatter.of(lines, file).bodyLine();
    literal.set(0, body);
    var blocks = new MarkdownBlockWalker(lines, file);
    blocks.visit(
        body,
        block -> {
          int first = blocks.firstLine(block);
          String opening = lines.get(first);
          boolean isCode =
              block instanceof FencedCodeBlock fence
                  && opening.startsWith(fence.getFenceCharacter());
          if (isCode || (opening.startsWith("<!--") && blocks.lastLine(block) > first)) {
            literal.set(first, blocks.lastLine(block) + 1);
          }
        });
  }

  private Optional<HeadingLine> headingAt(int line) {
    return literal.get(line) ? Optional.empty() : markdown.outerHeadingAt(line);
  }

  /** Returns a line. Marked lines read as "```", so that they are never parsed as structure. */
  private String line(int at) {
    return literal.get(at) ? "```" : lines.get(at).replace('\u00A0', ' ').stripTrailing();
  }

  private Optional<Item> item(int first, int level, String opening) {
    Matcher named = NAMED.matcher(opening);
    Matcher numbered = (level > 0 ? TITLED : BULLET).matcher(opening);
    boolean isNamed = level > 0 && named.matches();
    if (!isNamed && !numbered.matches()) {
      return Optional.empty();
    }
    int last = first;
    for (int at = first + 1; at < lines.count() && continues(at, level, last); at++) {
      last = line(at).isBlank() ? last : at;
    }
    String detail =
        lines
            .between(first + 1, last + 1)
            .lines()
            .collect(joining("\n"))
            .stripTrailing()
            .stripIndent()
            .strip();
    return Optional.of(
        isNamed
            ? new Item(
                RequirementIds.idOf(named.group(1)), named.group(1), detail, first, last, level)
            : new Item(
                requireNonNullElse(numbered.group(1), numbered.group(2)),
                requireNonNullElse(numbered.group(3), ""),
                detail,
                first,
                last,
                level));
  }

  private boolean continues(int at, int level, int last) {
    String line = line(at);
    Optional<HeadingLine> heading = headingAt(at);
    if (heading.isPresent()) {
      return level > 0 && heading.get().level() > level;
    }
    if (level > 0) {
      return !line.matches("- \\*\\*" + OWN_ID + "\\*\\* .*");
    }
    return line.isBlank()
        || line.matches("(?: {2}| ?\\t).*")
        || (at == last + 1 && !line.matches("\\h?(?:[-*+]\\h|\\d+[.)]\\h|```|>|\\||---).*"));
  }
}
