package dev.tenon.workflow.idea;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.own.Sections;
import dev.tenon.format.own.Sections.Range;
import dev.tenon.os.Hash;
import dev.tenon.os.Lines;
import dev.tenon.os.Words;
import dev.tenon.workflow.Prose;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Edits a document section by section. */
record Draft(String text) {
  /** Stands in a section that the template requires, until there is something to say. */
  static final String UNKNOWN = "Unknown.";

  private static final Pattern BULLET = Pattern.compile("^\\s*(?:[-*+]|\\d+[.)])\\s+");

  /** Empty if the section is missing or says that nothing is known. */
  String get(String heading) {
    String body = Sections.ofDocument(text).get(heading);
    return body.equals(UNKNOWN) ? "" : body;
  }

  /** A section's lines as plain text. */
  List<String> items(String heading) {
    return get(heading).lines().map(Draft::plain).filter(item -> !item.isEmpty()).toList();
  }

  String digest(String heading) {
    return Hash.of(Words.oneLine(get(heading))).substring(0, 12);
  }

  /** An empty body takes the section out. */
  Draft with(String heading, String body) {
    if (get(heading).equals(body)) {
      return this;
    }
    var lines = new Lines(text, "");
    Optional<Range> old = range(heading);
    int from = old.map(Range::heading).orElseGet(() -> placeFor(heading, lines.count()));
    String end = lines.lineEnd(0);
    String before = lines.between(0, from).stripTrailing() + end;
    String after = lines.between(old.map(Range::end).orElse(from), lines.count());
    String title = old.isPresent() ? lines.get(from) : "## " + heading;
    String section = body.isEmpty() ? "" : ("\n" + title + "\n\n" + body + "\n").replace("\n", end);
    return new Draft(before + section + (after.isEmpty() ? "" : end + after));
  }

  /** Puts the lines that the section lacks below those that it has. */
  Draft adding(String heading, String body) {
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

  Draft without(String heading, List<String> items) {
    List<String> gone = items.stream().map(Words::oneLine).filter(item -> !item.isEmpty()).toList();
    return with(
        heading,
        get(heading)
            .lines()
            .filter(line -> !gone.contains(plain(line)))
            .collect(joining("\n"))
            .strip());
  }

  private static String plain(String line) {
    return Words.oneLine(Prose.read(BULLET.matcher(line).replaceFirst("")));
  }

  private int placeFor(String heading, int otherwise) {
    return Part.HEADINGS.stream()
        .dropWhile(earlier -> !earlier.equals(heading))
        .flatMap(later -> range(later).stream())
        .map(Range::heading)
        .findFirst()
        .orElse(otherwise);
  }

  private Optional<Range> range(String heading) {
    return Sections.ofDocument(text).range(heading);
  }
}
