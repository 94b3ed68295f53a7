package dev.tenon.format;

import dev.tenon.model.PlanProblem;
import dev.tenon.model.TaskField;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Strings;
import dev.tenon.text.ConflictMarkerGuard;
import dev.tenon.text.TextLines;
import dev.tenon.text.Yaml;
import dev.tenon.text.markdown.CodeSpans;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownBlockWalker;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.ListItem;
import org.commonmark.node.Node;

/** A parsed rule file. Each top-level list item is a rule, and prose may surround the rules. */
public final class RuleFileText {
  public static final String CHECK = "check";
  public static final String FORBID = "forbid";
  public static final String OVERRIDES = "overrides";
  public static final String LESSON = "lesson";

  private static final List<String> KEYS = List.of(CHECK, FORBID, OVERRIDES, LESSON);
  private static final Pattern MARKER =
      Pattern.compile("[ \\t]*(?:(?:[-*+]|\\d+[.)])(?:[ \\t]+|$))?");

  /** A field of a rule. Lines count from 1. */
  public record Value(String key, String text, int line) {}

  /** A rule, on the lines from {@code line} to {@code lastLine}. */
  public record Item(String text, int line, int lastLine, List<Value> values) {}

  private record Title(int level, String text, int line, int lastLine) {}

  private final TextLines lines;
  private final String file;
  private final FrontMatter front;
  private final List<Item> items = new ArrayList<>();
  private final List<Title> titles = new ArrayList<>();
  private final List<PlanProblem> problems = new ArrayList<>();

  public RuleFileText(String text, String file) {
    ConflictMarkerGuard.refuse(text, file, 1);
    this.lines = new TextLines(text, file);
    this.file = file;
    this.front = FrontMatter.of(lines, file);
    var markdown = new MarkdownBlockWalker(lines, file);
    markdown.visit(
        front.bodyLine(),
        node -> {
          if (node instanceof ListItem) {
            read(markdown, node);
          } else if (node instanceof Heading heading) {
            titles.add(
                new Title(
                    heading.getLevel(),
                    markdown.firstLineText(node).replaceFirst("^#*", "").strip(),
                    markdown.firstLine(node) + 1,
                    markdown.lastLine(node) + 1));
          } else if (!(node instanceof FencedCodeBlock || node instanceof HtmlBlock)) {
            IntStream.rangeClosed(markdown.firstLine(node) + 1, markdown.lastLine(node) + 1)
                .filter(line -> isField(content(line)))
                .forEach(this::reportStrayField);
          }
        });
  }

  /**
   * Returns a file of another tool, whose rules have been found already. It has no fields, because
   * its author did not write anything in it for Tenon to run.
   */
  public static RuleFileText withoutFields(String text, String file, List<Item> rules) {
    var parsed = new RuleFileText(text, file);
    parsed.items.clear();
    parsed.items.addAll(rules);
    parsed.problems.clear();
    return parsed;
  }

  public String content() {
    return lines.text();
  }

  public Yaml yaml() {
    return front.yaml();
  }

  public List<Item> items() {
    return items;
  }

  /** Returns the errors about fields that were meant to be enforced but cannot be read. */
  public List<PlanProblem> problems() {
    return problems;
  }

  /**
   * Returns the file's text for use in a prompt. The dropped rules and the title are left out, and
   * other headings are demoted to level four.
   */
  public String promptTextWithout(Collection<Item> dropped) {
    var shown = new TreeMap<Integer, String>();
    IntStream.range(front.bodyLine(), lines.count())
        .forEach(at -> shown.put(at + 1, lines.get(at)));
    dropped.forEach(item -> shown.subMap(item.line, item.lastLine + 1).clear());
    for (Title title : titles) {
      shown.subMap(title.line, title.lastLine + 1).clear();
      if (title.level > 1 || !title.equals(titles.get(0))) {
        shown.put(title.line, "#### " + title.text);
      }
    }
    return String.join("\n", shown.values()).strip();
  }

  RuleFileText withText(String text) {
    return new RuleFileText(text, file);
  }

  TextLines lines() {
    return lines;
  }

  int bodyLine() {
    return front.bodyLine();
  }

  /**
   * Returns the line after which a new rule belongs. That is the last line of the "Rules" section,
   * or of the file if it has no sections. The result is empty if there are sections but none is
   * named "Rules".
   */
  OptionalInt insertionLine() {
    List<Title> sections = titles.stream().filter(title -> title.level > 1).toList();
    if (sections.isEmpty()) {
      return OptionalInt.of(lines.count());
    }
    return sections.stream()
        .filter(title -> title.text.equalsIgnoreCase("Rules"))
        .mapToInt(
            rules ->
                titles.stream()
                    .filter(next -> next.line > rules.line)
                    .mapToInt(next -> next.line - 1)
                    .findFirst()
                    .orElse(lines.count()))
        .findFirst();
  }

  /** Returns the indentation and bullet at the start of a line. */
  String marker(int line) {
    Matcher marker = MARKER.matcher(lines.get(line - 1).replace('\u00A0', ' '));
    return marker.lookingAt() ? marker.group() : "";
  }

  private void read(MarkdownBlockWalker markdown, Node node) {
    int first = markdown.firstLine(node) + 1;
    int last = markdown.lastLine(node) + 1;
    var examples = new HashSet<Integer>();
    for (Node child : MarkdownBlockWalker.children(node)) {
      if (child instanceof FencedCodeBlock) {
        IntStream.rangeClosed(markdown.firstLine(child) + 1, markdown.lastLine(child) + 1)
            .forEach(examples::add);
      }
    }
    if (isField(content(first))) {
      reportStrayField(first);
      return;
    }
    var words = new ArrayList<>(List.of(content(first).replaceFirst("^\\\\(?=\\p{Punct})", "")));
    var values = new ArrayList<Value>();
    for (int line = first + 1; line <= last; line++) {
      if (examples.contains(line) || !readField(line, values)) {
        words.add(lines.get(line - 1));
      }
    }
    String text = Strings.oneLine(String.join(" ", words));
    if (!text.isEmpty() || !values.isEmpty()) {
      items.add(new Item(text, first, last, values));
    }
  }

  /** Whether the text is only a {@code check} or {@code forbid} key followed by one code span. */
  public static boolean isField(String text) {
    return TaskFieldSyntax.key(text)
        .filter(key -> key.name().matches("(?i)check|forbid"))
        .filter(key -> CodeSpans.PATTERN.matcher(text.substring(key.valueStart())).matches())
        .isPresent();
  }

  private boolean readField(int line, List<Value> values) {
    String content = content(line);
    Optional<TaskFieldSyntax.Key> found = TaskFieldSyntax.key(content);
    if (found.isEmpty()) {
      return false;
    }
    String written = found.get().name();
    String key = written.toLowerCase(Locale.ROOT);
    String value = content.substring(found.get().valueStart()).strip();
    if (!KEYS.contains(key)) {
      Strings.closest(key, List.of(CHECK, FORBID), key.startsWith(FORBID) ? 3 : 2)
          .filter(meant -> value.startsWith("`") && key.charAt(0) == meant.charAt(0))
          .ifPresent(
              meant ->
                  problem(
                      line,
                      ErrorCode.UNKNOWN_FIELD,
                      "a rule has no field `" + written + "`",
                      "did you mean `" + meant + "`?"));
      return false;
    }
    if (key.equals(OVERRIDES) || key.equals(LESSON)) {
      values.add(new Value(key, value, line));
      return true;
    }
    // A line such as "Check: that it reads well" is prose, not a field.
    if (!written.equals(key) && !value.startsWith("`")) {
      return false;
    }
    commands(value)
        .filter(texts -> !texts.isEmpty() && texts.stream().noneMatch(String::isEmpty))
        .ifPresentOrElse(
            texts -> texts.forEach(text -> values.add(new Value(key, text, line))),
            () ->
                problem(
                    line,
                    ErrorCode.BAD_FIELD,
                    "this `" + key + "` cannot be read",
                    "write its value on this line, alone between backticks"));
    return true;
  }

  // A trailing space matters in a pattern, so a single code span is trimmed only
  // as CommonMark does.
  private static Optional<List<String>> commands(String value) {
    Matcher span = CodeSpans.PATTERN.matcher(value);
    return span.matches()
        ? Optional.of(List.of(span.group(2).replaceFirst("^ (.*\\S.*) $", "$1")))
        : TaskFieldSyntax.values(TaskField.CHECK, value);
  }

  private String content(int line) {
    return lines.get(line - 1).substring(marker(line).length()).replace('\u00A0', ' ').strip();
  }

  private void reportStrayField(int line) {
    problem(
        line,
        ErrorCode.STRAY_FIELD,
        "this field does not belong to a rule",
        "start its rule with `- ` at the start of the line, and indent the field by two spaces");
  }

  private void problem(int line, ErrorCode code, String message, String remedy) {
    problems.add(PlanProblem.error(line, code, List.of(), message, remedy));
  }
}
