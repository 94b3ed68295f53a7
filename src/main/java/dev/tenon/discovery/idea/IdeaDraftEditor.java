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
  String sectionText(String heading) {
    String body = MarkdownSections.ofDocument(text).get(heading);
    return body.equals(UNKNOWN) ? "" : body;
  }

  /** Returns a section's lines as plain text, without list markers. */
  List<String> items(String heading) {
    return sectionText(heading)
        .lines()
        .map(IdeaDraftEditor::plain)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  String digest(String heading) {
    return Hashes.of(Strings.oneLine(sectionText(heading))).substring(0, 12);
  }

  /** Replaces a section's body, or adds the section. An empty body removes the section. */
  IdeaDraftEditor withSection(String heading, String body) {
    if (sectionText(heading).equals(body)) {
      return this;
    }
    var lines = new TextLines(text, "");
    Optional<Range> old = range(heading);
    int from = old.map(Range::heading).orElseGet(() -> insertionLine(heading, lines.count()));
    String end = lines.lineEnd(0);
    String before = lines.between(0, from).stripTrailing() + end;
    String after = lines.between(old.map(Range::end).orElse(from), lines.count());
    String title = old.isPresent() ? lines.get(from) : "## " + heading;
    String section = body.isEmpty() ? "" : ("\n" + title + "\n\n" + body + "\n").replace("\n", end);
    return new IdeaDraftEditor(before + section + (after.isEmpty() ? "" : end + after));
  }

  /** Appends those lines of {@code body} that the section does not have yet. */
  IdeaDraftEditor withLinesAdded(String heading, String body) {
    List<String> known = items(heading);
    String added =
        body.lines().filter(line -> !known.contains(plain(line))).collect(joining("\n")).strip();
    String old = sectionText(heading);
    boolean continuesList =
        added.startsWith("- ") && old.substring(old.lastIndexOf('\n') + 1).startsWith("- ");
    return added.isEmpty()
        ? this
        : withSection(heading, (old + (continuesList ? "\n" : "\n\n") + added).strip());
  }

  IdeaDraftEditor withoutItems(String heading, List<String> items) {
    List<String> gone =
        items.stream().map(Strings::oneLine).filter(item -> !item.isEmpty()).toList();
    return withSection(
        heading,
        sectionText(heading)
            .lines()
            .filter(line -> !gone.contains(plain(line)))
            .collect(joining("\n"))
            .strip());
  }

  private static String plain(String line) {
    return Strings.oneLine(MarkdownEscaper.unescape(BULLET.matcher(line).replaceFirst("")));
  }

  private int insertionLine(String heading, int otherwise) {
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
