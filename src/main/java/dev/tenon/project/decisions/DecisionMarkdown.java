package dev.tenon.project.decisions;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.text.markdown.MarkdownLines;
import dev.tenon.text.markdown.MarkdownLines.HeadingLine;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The text of a {@code decisions.md}. An entry is a list item under one of the four headings. An
 * edit returns a new text in which only the lines of the added or removed entries differ.
 */
public final class DecisionMarkdown {
  static final String OPENING =
      """
      # What has been decided

      Tenon gives these entries to every later step, and does not ask what they answer. You may edit, add or delete them.
      An entry with no `feature` concerns the whole product.""";

  private static final Pattern ITEM =
      Pattern.compile(" ?(?:[-*+]|\\d{1,9}[.)])\\h+(\\S.*)", Pattern.DOTALL);
  private static final Pattern ID =
      Pattern.compile("(?s)[*`]*([UCDQ](?:-[\\w-]+|\\d+))[*`:.]*\\h+(\\S.*)");
  private static final Pattern FIELD =
      Pattern.compile("(?is)(\\h+)[-*+]\\h+([a-z]+)\\h*[:：]\\h*(.*)");

  /**
   * An entry and the lines that hold it, numbered from 0.
   *
   * @param topic the topic as it is written, which may be unknown
   */
  public record Item(DecisionEntry entry, int first, int last, String topic) {}

  private final TextLines lines;
  private final List<Item> items = new ArrayList<>();
  private final List<Integer> strayLines = new ArrayList<>();
  private final Map<DecisionKind, Integer> headings = new EnumMap<>(DecisionKind.class);

  public DecisionMarkdown(String text) {
    this.lines = new TextLines(text, "");
    var markdown = new MarkdownLines(lines);
    DecisionKind section = null;
    for (int at = 0; at < lines.count(); at++) {
      Optional<HeadingLine> heading = markdown.outerHeadingAt(at);
      if (heading.isPresent()) {
        section = heading.get().level() == 1 ? null : kindOf(heading.get(), section);
        if (section != null) {
          headings.putIfAbsent(section, at);
        }
      } else if (!markdown.isCode(at) && ITEM.matcher(lines.get(at)).matches()) {
        int last = lastLineOfItem(markdown, at);
        if (section == null) {
          strayLines.add(at);
        } else {
          items.add(parse(section, at, last));
        }
        at = last;
      }
    }
  }

  private static @Nullable DecisionKind kindOf(
      HeadingLine heading, @Nullable DecisionKind enclosing) {
    return Stream.of(DecisionKind.values())
        .filter(kind -> Strings.normalizeWords(heading.text()).matches("(?i)" + kind.heading + "?"))
        .findFirst()
        .orElse(heading.level() > 2 ? enclosing : null);
  }

  private int lastLineOfItem(MarkdownLines markdown, int first) {
    int last = first;
    for (int at = first + 1; at < lines.count(); at++) {
      String line = lines.get(at);
      if (line.isBlank()) {
        continue;
      }
      boolean indented = line.startsWith("  ") || line.startsWith("\t");
      boolean wrapped =
          at == last + 1
              && Character.isLetterOrDigit(line.codePointAt(0))
              && !ITEM.matcher(line).matches()
              && !markdown.isCode(at);
      if (!indented && !wrapped) {
        break;
      }
      last = at;
    }
    return last;
  }

  private Item parse(DecisionKind section, int first, int last) {
    String text = ITEM.matcher(lines.get(first)).replaceFirst("$1");
    Matcher id = ID.matcher(text);
    var fields = new HashMap<>(Map.of("", id.matches() ? id.group(2) : text));
    String name = "";
    int indent = Integer.MAX_VALUE;
    for (int at = first + 1; at <= last; at++) {
      Matcher field = FIELD.matcher(lines.get(at));
      // A line that is indented more deeply than the fields continues one, whatever it looks like.
      boolean starts = field.matches() && field.group(1).length() <= indent;
      if (starts) {
        indent = field.group(1).length();
        name = field.group(2).toLowerCase(Locale.ROOT);
      }
      fields.merge(
          name,
          starts ? field.group(3) : lines.get(at).strip(),
          (before, more) -> before + "\n" + more);
    }
    UnaryOperator<String> value =
        key ->
            fields
                .getOrDefault(key, "")
                .strip()
                .lines()
                .map(MarkdownEscaper::unescape)
                .collect(joining("\n"));
    String answer = value.apply("answer");
    var entry =
        new DecisionEntry(
            id.matches() ? id.group(1) : "",
            section == DecisionKind.OPEN_QUESTION && !answer.isEmpty()
                ? DecisionKind.DECISION
                : section,
            Strings.oneLine(value.apply("")),
            answer,
            value.apply("feature").replace("`", ""),
            QuestionTopic.named(value.apply("topic")).orElse(null),
            new DecisionEntry.Source(
                value.apply("from"), value.apply("asked"), value.apply("said")));
    return new Item(
        id.matches() ? entry : entry.withId(entry.unusedId(taken -> false)),
        first,
        last,
        value.apply("topic"));
  }

  public String text() {
    return lines.text();
  }

  public List<Item> items() {
    return items;
  }

  public List<DecisionEntry> entries() {
    return items.stream().map(Item::entry).toList();
  }

  /**
   * Returns the first lines of the list items that are under none of the four headings, and so are
   * no entries.
   */
  public List<Integer> strayLines() {
    return strayLines;
  }

  public Optional<Item> find(String id) {
    return items.stream().filter(item -> item.entry.id().equalsIgnoreCase(id)).findFirst();
  }

  /** Returns the entry as this text has it already, or else with an id that is not taken here. */
  public DecisionEntry identify(DecisionEntry entry) {
    return entries().stream()
        .filter(old -> old.alreadyStates(entry))
        .findFirst()
        .orElseGet(
            () ->
                entry.id().isEmpty() || find(entry.id()).isPresent()
                    ? entry.withId(entry.unusedId(id -> find(id).isPresent()))
                    : entry);
  }

  /**
   * Adds an entry unless it is there already, and removes the open question that it answers. A new
   * answer to a question replaces the old answer, and keeps its id.
   */
  public DecisionMarkdown with(DecisionEntry added) {
    DecisionEntry entry = identify(added);
    boolean known = entries().contains(entry);
    DecisionMarkdown edited = this;
    for (DecisionEntry old : entries()) {
      if (!old.equals(entry) && added.replaces(old)) {
        edited = edited.without(old.id());
        entry = !known && old.kind() == entry.kind() ? entry.withId(old.id()) : entry;
      }
    }
    return known ? edited : edited.withLines(entry.kind(), format(entry));
  }

  /** Writes an entry in the place of the one that has its id. */
  public DecisionMarkdown withReplaced(DecisionEntry entry) {
    return withLinesReplaced(find(entry.id()).orElseThrow(), format(entry));
  }

  public DecisionMarkdown without(String id) {
    return find(id)
        .map(
            item -> {
              boolean standsAlone =
                  lines.get(item.first - 1).isBlank()
                      && (item.last + 1 == lines.count() || lines.get(item.last + 1).isBlank());
              return apply(
                  TextSplice.removeLines(lines, item.first - (standsAlone ? 1 : 0), item.last));
            })
        .orElse(this);
  }

  public DecisionMarkdown withoutEntries() {
    return items.isEmpty() ? this : without(items.get(0).entry.id()).withoutEntries();
  }

  /** Whether the user has written anything besides entries. */
  public boolean hasOwnProse() {
    return prose().stream()
        .anyMatch(line -> !OPENING.contains(line.strip()) && !line.matches("---|tenon: \\d+"));
  }

  /**
   * Returns the lines that are neither blank, nor part of an entry, nor the heading of a section.
   */
  List<String> prose() {
    return IntStream.range(0, lines.count())
        .filter(
            at ->
                !headings.containsValue(at)
                    && items.stream().noneMatch(item -> item.first <= at && at <= item.last))
        .mapToObj(lines::get)
        .filter(line -> !line.isBlank())
        .toList();
  }

  List<String> linesOf(Item item) {
    return lines.between(item.first, item.last + 1).lines().toList();
  }

  DecisionMarkdown withLinesReplaced(Item item, List<String> others) {
    return apply(
        new TextSplice(
            lines.start(item.first),
            lines.end(item.last),
            String.join(lines.lineEnd(item.first), others)));
  }

  /**
   * Adds an entry's lines at the end of its section. A missing section is added in its usual place.
   */
  DecisionMarkdown withLines(DecisionKind kind, List<String> entry) {
    int next =
        headings.containsKey(kind)
            ? new MarkdownLines(lines)
                .outerHeadings()
                .map(HeadingLine::line)
                .filter(line -> line > headings.getOrDefault(kind, 0))
                .findFirst()
                .orElse(lines.count())
            : headings.entrySet().stream()
                .filter(other -> other.getKey().compareTo(kind) > 0)
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(lines.count());
    int after = IntStream.range(0, next).filter(at -> !lines.get(at).isBlank()).max().orElse(-1);
    var added = new ArrayList<>(entry);
    if (!headings.containsKey(kind)) {
      added.addAll(0, List.of("", "## " + kind.heading, ""));
    } else if (items.stream().noneMatch(item -> item.last == after)) {
      added.add(0, "");
    }
    return apply(TextSplice.insertAfter(lines, after, added));
  }

  private DecisionMarkdown apply(TextSplice edit) {
    return new DecisionMarkdown(TextSplice.apply(text(), List.of(edit)));
  }

  private static List<String> format(DecisionEntry entry) {
    var written =
        new ArrayList<>(List.of("- " + entry.id() + " " + MarkdownEscaper.escape(entry.text())));
    BiConsumer<String, String> field =
        (name, value) -> {
          String lead = "  - " + name + ": ";
          for (String line : value.lines().filter(part -> !part.isBlank()).toList()) {
            written.add(lead + MarkdownEscaper.escape(line));
            lead = "    ";
          }
        };
    field.accept("answer", entry.answer());
    field.accept("feature", entry.feature());
    field.accept("topic", entry.topic() == null ? "" : entry.topic().label());
    field.accept("from", entry.source().from());
    field.accept("asked", entry.source().question());
    field.accept("said", entry.source().words());
    return written;
  }
}
