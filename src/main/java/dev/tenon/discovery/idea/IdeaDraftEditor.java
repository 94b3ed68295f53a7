package dev.tenon.discovery.idea;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.Hashes;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.text.markdown.MarkdownSections.Range;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads and edits the sections of an idea's Markdown document. Each edit returns a new editor. */
record IdeaDraftEditor(String text) {
  /** The placeholder in a required section that has no content yet. */
  static final String UNKNOWN = "Unknown.";

  private static final Pattern BULLET = Pattern.compile("^\\s*(?:[-*+]|\\d+[.)])\\s+");

  /** Returns a section's text, or "" if the section is missing or holds only the placeholder. */
  String get(String heading) {
    String body = MarkdownSections.ofDocument(text).get(heading);
    return body.equals(UNKNOWN) ? "" : body;
  }

  /** Returns a section's lines as plain text, without list markers. */
  List<String> items(String heading) {
    return get(heading)
        .lines()
        .map(IdeaDraftEditor::plain)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  String digest(String heading) {
    return Hashes.of(Strings.oneLine(get(heading))).substring(0, 12);
  }

  /** Replaces a section's body, or adds the section. An empty body removes the section. */
  IdeaDraftEditor with(String heading, String body) {
    if (get(heading).equals(body)) {
      return this;
    }
    var lines = new TextLines(text, "");
    Optional<Range> old = range(heading);
    int from = old.map(Range::heading).orElseGet(() -> placeFor(heading, lines.count()));
    String end = lines.lineEnd(0);
    String before = lines.between(0, from).stripTrailing() + end;
    String after = lines.between(old.map(Range::end).orElse(from), lines.count());
    String title = old.isPresent() ? lines.get(from) : "## " + heading;
    String section = body.isEmpty() ? "" : ("\n" + title + "\n\n" + body + "\n").replace("\n", end);
    return new IdeaDraftEditor(before + section + (after.isEmpty() ? "" : end + after));
  }

  /** Appends those lines of {@code body} that the section does not have yet. */
  IdeaDraftEditor adding(String heading, String body) {
    List<String> known = items(heading);
    String added =
        body.lines().filter(line -> !known.contains(plain(line))).collect(joining("\n")).strip();
    String old = get(heading);
    boolean continuesList =
        added.startsWith("- ") && old.substring(old.lastIndexOf('\n') + 1).startsWith("- ");
    return added.isEmpty()
        ? this
        : with(heading, (old + (continuesList ? "\n" : "\n\n") + added).strip());
  }

  IdeaDraftEditor without(String heading, List<String> items) {
    List<String> gone =
        items.stream().map(Strings::oneLine).filter(item -> !item.isEmpty()).toList();
    return with(
        heading,
        get(heading)
            .lines()
            .filter(line -> !gone.contains(plain(line)))
            .collect(joining("\n"))
            .strip());
  }

  private static String plain(String line) {
    return Strings.oneLine(MarkdownEscaper.read(BULLET.matcher(line).replaceFirst("")));
  }

  private int placeFor(String heading, int otherwise) {
    return IdeaSection.HEADINGS.stream()
        .dropWhile(earlier -> !earlier.equals(heading))
        .flatMap(later -> range(later).stream())
        .map(Range::heading)
        .findFirst()
        .orElse(otherwise);
  }

  private Optional<Range> range(String heading) {
    return MarkdownSections.ofDocument(text).range(heading);
  }
}
