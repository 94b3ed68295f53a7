package dev.tenon.format.foreign.reading;

import dev.tenon.format.PlanFiles;
import dev.tenon.os.Words;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads one Markdown file into a listing, and accounts for the lines that became no task. */
public final class MarkdownReading {
  private static final int MOST_WARNINGS = 1000;
  private static final int LONGEST_GROUP_TEXT = 1200;
  private static final Pattern BOX =
      Pattern.compile(
          "[\\s>#]*+(?:[-*+•–]|\\d{1,9}[.)])?+\\s*+\\[(?:\\s*+[xX]?\\s*+|[^\\w\\]])](?![(:]|\\[[^\\]]*]$)");
  private static final Pattern BLOCK = Pattern.compile("\\s*+(?:[#|\\[*]|[-+•]\\s|\\d{1,9}[.)])");
  private static final Pattern GOAL = Passage.label("goal|problem");

  public final Document document;
  public final Listing listing;
  private final BitSet taken = new BitSet();
  private final BitSet warned = new BitSet();

  public MarkdownReading(PlanFiles files) {
    this(Document.of(files, files.entry()), new Listing());
  }

  public MarkdownReading(Document document, Listing listing) {
    this.document = document;
    this.listing = listing;
  }

  /** Adds the task that stands on the line above {@code body}, and is described by it. */
  public Found task(String id, Title title, Marks.Mark mark, Passage body) {
    Found task =
        listing.add(
            new Found(
                id,
                title.text(),
                mark.status(),
                document.name(),
                body.from() - 1,
                Marks.editor(document, mark, List.of(title))));
    task.describe(body.text());
    take(body.withOpening());
    return task;
  }

  public void take(Passage passage) {
    taken.set(passage.from(), passage.to());
  }

  /** The headings that start with the pattern, but for those under another one. */
  public Map<Document.Heading, MatchResult> headings(Pattern pattern) {
    var found = new LinkedHashMap<Document.Heading, MatchResult>();
    int free = 0;
    for (Document.Heading heading : document.headings) {
      Matcher start = pattern.matcher(heading.text());
      if (heading.line() >= free && start.lookingAt()) {
        found.put(heading, start.toMatchResult());
        free = document.under(heading).to();
      }
    }
    return found;
  }

  /** The items that start with the pattern, in order. */
  public static Map<Document.Item, MatchResult> matching(
      List<Document.Item> items, Pattern pattern) {
    var found = new LinkedHashMap<Document.Item, MatchResult>();
    for (Document.Item item : items) {
      Matcher start = pattern.matcher(item.text());
      if (start.lookingAt()) {
        found.put(item, start.toMatchResult());
      }
    }
    return found;
  }

  /** For each of the items, what stands under it and before the next of them. */
  public Map<Document.Item, Passage> bodies(Collection<Document.Item> items) {
    var bodies = new LinkedHashMap<Document.Item, Passage>();
    List<Document.Item> all = List.copyOf(items);
    for (int i = 0; i < all.size(); i++) {
      bodies.put(
          all.get(i),
          document
              .under(all.get(i))
              .before(i + 1 < all.size() ? all.get(i + 1).line() : Integer.MAX_VALUE));
    }
    return bodies;
  }

  /** The nearest heading above a line, unless that is the document's title. */
  public Optional<Document.Heading> groupOf(int line) {
    List<Document.Heading> above = new Passage(document, 0, line).headings();
    return above.isEmpty()
        ? Optional.empty()
        : Optional.of(above.get(above.size() - 1))
            .filter(
                heading ->
                    heading.level() > 1 && !heading.text().matches("(?i)\\W*(?:tasks|to ?do)\\W*"));
  }

  /** Tells a task's agent of the heading above its line. */
  public void nameGroup(Found task, int line) {
    groupOf(line).ifPresent(heading -> describeGroup(task, heading.text(), ""));
  }

  /** Tells a task's agent which group it belongs to, and what is said of that group. */
  public static void describeGroup(Found task, String title, String text) {
    task.describe(
        "It is part of \""
            + title
            + "\"."
            + (text.isBlank() ? "" : "\n" + Words.head(text, LONGEST_GROUP_TEXT)));
  }

  /** Sums up, and warns of boxes that are no task. {@code sample} shows a line that is one. */
  public Listing finish(String sample) {
    warnOfBoxes(sample);
    return summarize();
  }

  /** Finds the title, the goal and the prose around the tasks. */
  public Listing summarize() {
    listing.title =
        document.headings.stream()
            .filter(heading -> heading.level() == 1 && !taken.get(heading.line()))
            .findFirst()
            .map(
                heading ->
                    document
                        .written(heading.start(), heading.end())
                        .replaceFirst(
                            "(?i)^(?:tasks|(?:implementation |fix )?plan|spec|contract)\\s*[:：]\\s*",
                            ""))
            .orElse("");
    Optional<Document.Heading> goal =
        document
            .heading("goals?|summary|overview|problem statement")
            .filter(heading -> !taken.get(heading.line()) && heading.level() == 2);
    int firstTask = taken.isEmpty() ? document.lines.count() : taken.nextSetBit(0);
    int firstSection =
        document.headings.stream()
            .filter(heading -> heading.level() > 1)
            .map(Document.Heading::line)
            .findFirst()
            .orElse(firstTask);
    listing.goal =
        document.whole().before(Math.min(firstTask, firstSection)).values(GOAL).stream()
            .findFirst()
            .or(
                () ->
                    goal.filter(heading -> heading.line() < firstTask)
                        .map(heading -> document.under(heading).before(firstTask).text()))
            .orElse("");
    var prose = new StringBuilder();
    for (int at = taken.nextClearBit(document.hidden().bodyLine());
        at < document.lines.count();
        at = taken.nextClearBit(at + 1)) {
      // A quote under the title tells another tool's agent how to work, which would mislead
      // Tenon's.
      if (at > firstSection || !document.line(at).startsWith(">")) {
        prose
            .append(document.written(document.lines.start(at), document.lines.end(at)))
            .append('\n');
      }
    }
    listing.prose = prose.toString();
    List<String> sections =
        document.headings.stream()
            .filter(
                heading ->
                    heading.level() == 2
                        && !goal.equals(Optional.of(heading))
                        && isUntaken(document.under(heading).withOpening()))
            .map(Document.Heading::text)
            .toList();
    if (!sections.isEmpty()) {
      listing.leftOut.add("The sections that hold no task: " + Words.list(sections));
    }
    return listing;
  }

  private boolean isUntaken(Passage passage) {
    return taken.get(passage.from(), passage.to()).isEmpty();
  }

  /** Warns of headings, items and rows that a terminal's codes may keep from being a task. */
  public void warnOfColours(String sample) {
    if (document.lines.text().indexOf('\033') < 0) {
      return;
    }
    var tasks = new BitSet();
    listing.tasks.stream()
        .filter(task -> task.file.equals(document.name()))
        .forEach(task -> tasks.set(task.line - 1));
    for (int at = 0; at < document.lines.count(); at++) {
      String plain = Words.uncoloured(document.line(at));
      // A table's row that starts with a code is read, but with its cells in the wrong columns.
      if ((!tasks.get(at) || document.line(at).startsWith("\033"))
          && !document.hidden().hidesOnPurpose(at)
          && !plain.equals(document.line(at))
          && BLOCK.matcher(plain).lookingAt()) {
        warn(at, sample);
      }
    }
  }

  public void warnOfBoxes(String sample) {
    warnOfColours(sample);
    var wellFormed = new BitSet();
    document.boxes().forEach(box -> wellFormed.set(box.line()));
    for (int at = 0; at < document.lines.count(); at++) {
      if (!(taken.get(at) && wellFormed.get(at))
          && !document.hidden().hidesOnPurpose(at)
          && BOX.matcher(document.line(at)).lookingAt()) {
        warn(at, sample);
      }
    }
  }

  /** Warns of lines that start with an id, the pattern's first group, which no task has. */
  public void warnOfIds(Pattern lookalike, String sample) {
    Set<String> ids =
        listing.tasks.stream().map(task -> Needs.fold(task.id)).collect(Collectors.toSet());
    for (int at = 0; at < document.lines.count(); at++) {
      Matcher line = lookalike.matcher(document.line(at));
      if (!document.hidden().hidesOnPurpose(at)
          && line.lookingAt()
          && !ids.contains(Needs.fold(line.group(1)))
          && !BOX.matcher(document.line(at)).lookingAt()) {
        warn(at, sample);
      }
    }
  }

  /** Warns of headings that start with the pattern, and belong to no task. */
  public void warnOfHeadings(Pattern lookalike, String sample) {
    document.headings.stream()
        .filter(
            heading -> !taken.get(heading.line()) && lookalike.matcher(heading.text()).lookingAt())
        .forEach(heading -> warn(heading.line(), sample));
  }

  private void warn(int line, String sample) {
    if (listing.problems.size() < MOST_WARNINGS && !warned.get(line)) {
      warned.set(line);
      listing.warn(
          document.name(),
          line,
          "unread-task",
          "this line looks like a task, but is not read as one",
          "if it is one, write it as `"
              + sample
              + "`, outside any quote or code block"
              + (document.line(line).contains("\033") ? ", and with no colour codes" : ""));
    }
  }

  /** Writes a box after the last of these items, in its manner; with none, at the end. */
  public void appendBox(Collection<Document.Item> items, String text) {
    Optional<Document.Item> last = items.stream().reduce((earlier, later) -> later);
    String bullet =
        items.stream()
            .reduce((earlier, later) -> later.indent() <= earlier.indent() ? later : earlier)
            .map(Document.Item::nextBullet)
            .orElse("- ");
    document.insertAfter(
        last.map(item -> document.under(item).last()).orElse(document.lines.count() - 1),
        bullet + "[ ] " + text);
  }

  /** Writes a heading after the last of these sections, at its level; with none, at the end. */
  public void appendSection(Collection<Document.Heading> sections, int level, String text) {
    Optional<Document.Heading> last = sections.stream().reduce((earlier, later) -> later);
    document.insertAfter(
        last.map(heading -> document.under(heading).last()).orElse(document.lines.count() - 1),
        "",
        "#".repeat(last.map(Document.Heading::level).orElse(level)) + " " + text);
  }
}
