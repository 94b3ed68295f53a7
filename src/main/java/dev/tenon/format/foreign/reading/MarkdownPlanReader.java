package dev.tenon.format.foreign.reading;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.model.Plan;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.LenientMarkdownScanner;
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

/**
 * Helps a format to read one Markdown file into a {@link ParsedPlan}. It tracks which lines belong
 * to tasks, so that it can report the others.
 */
public final class MarkdownPlanReader {
  private static final int MAX_WARNINGS = 1000;
  private static final int LONGEST_GROUP_TEXT = 1200;
  private static final Pattern BOX =
      Pattern.compile(
          "[\\s>#]*+(?:[-*+•–]|\\d{1,9}[.)])?+\\s*+\\[(?:\\s*+[xX]?\\s*+|[^\\w\\]])](?![(:]|\\[[^\\]]*]$)");
  private static final Pattern BLOCK = Pattern.compile("\\s*+(?:[#|\\[*]|[-+•]\\s|\\d{1,9}[.)])");
  private static final Pattern GOAL = MarkdownSlice.labelPattern("goal|problem");

  public final LenientMarkdownOutline foreignMarkdown;
  public final ParsedPlan parsedPlan;
  public final ExcludedSections excluded;
  private final BitSet taken = new BitSet();
  private final BitSet warned = new BitSet();

  public MarkdownPlanReader(PlanFileEditBuffer files) {
    this(LenientMarkdownOutline.of(files, files.entry()), new ParsedPlan());
  }

  public MarkdownPlanReader(LenientMarkdownOutline foreignMarkdown, ParsedPlan parsedPlan) {
    this.foreignMarkdown = foreignMarkdown;
    this.parsedPlan = parsedPlan;
    this.excluded = new ExcludedSections(foreignMarkdown);
  }

  /**
   * Adds a task whose title is on the line above {@code body}, and whose description is the body.
   */
  public ParsedTask addTask(
      String id, TaskTitleSpan title, TaskDoneMarkEditor.Mark mark, MarkdownSlice body) {
    ParsedTask task = parsedPlan.add(ParsedTask.ofSection(id, title, mark, body, editor -> editor));
    markAsTaskLines(body.withLineAbove());
    return task;
  }

  public void markAsTaskLines(MarkdownSlice lineRange) {
    taken.set(lineRange.from(), lineRange.to());
  }

  /** Finds the headings that start with the pattern, except those nested under another match. */
  public Map<LenientMarkdownScanner.Heading, MatchResult> headings(Pattern pattern) {
    var found = new LinkedHashMap<LenientMarkdownScanner.Heading, MatchResult>();
    int free = 0;
    for (LenientMarkdownScanner.Heading heading : foreignMarkdown.headings) {
      Matcher start = pattern.matcher(heading.text());
      if (heading.line() >= free && start.lookingAt()) {
        found.put(heading, start.toMatchResult());
        free = foreignMarkdown.linesUnder(heading).to();
      }
    }
    return found;
  }

  /** Finds the items that start with the pattern, in order. */
  public static Map<LenientMarkdownScanner.Item, MatchResult> matching(
      List<LenientMarkdownScanner.Item> items, Pattern pattern) {
    var found = new LinkedHashMap<LenientMarkdownScanner.Item, MatchResult>();
    for (LenientMarkdownScanner.Item item : items) {
      Matcher start = pattern.matcher(item.text());
      if (start.lookingAt()) {
        found.put(item, start.toMatchResult());
      }
    }
    return found;
  }

  /** Returns the lines under each item, stopping before the next of these items. */
  public Map<LenientMarkdownScanner.Item, MarkdownSlice> bodies(
      Collection<LenientMarkdownScanner.Item> items) {
    var bodies = new LinkedHashMap<LenientMarkdownScanner.Item, MarkdownSlice>();
    List<LenientMarkdownScanner.Item> all = List.copyOf(items);
    for (int i = 0; i < all.size(); i++) {
      bodies.put(
          all.get(i),
          foreignMarkdown
              .linesUnder(all.get(i))
              .before(i + 1 < all.size() ? all.get(i + 1).line() : Integer.MAX_VALUE));
    }
    return bodies;
  }

  /**
   * Returns the nearest heading above a line, unless it is the document's title or a generic
   * heading such as "Tasks".
   */
  public Optional<LenientMarkdownScanner.Heading> groupOf(int line) {
    List<LenientMarkdownScanner.Heading> above =
        new MarkdownSlice(foreignMarkdown, 0, line).headings();
    return above.isEmpty()
        ? Optional.empty()
        : Optional.of(above.get(above.size() - 1))
            .filter(
                heading ->
                    heading.level() > 1 && !heading.text().matches("(?i)\\W*(?:tasks|to ?do)\\W*"));
  }

  /** Adds the name of the heading above the line to the task's description. */
  public void addGroupName(ParsedTask task, int line) {
    groupOf(line).ifPresent(heading -> describeGroup(task, heading.text(), ""));
  }

  /** Adds the title and text of the task's group to the task's description. */
  public static void describeGroup(ParsedTask task, String title, String text) {
    task.addDescription(
        "It is part of \""
            + title
            + "\"."
            + (text.isBlank() ? "" : "\n" + Strings.head(text, LONGEST_GROUP_TEXT)));
  }

  /**
   * Reads remarks on the status of tasks, warns about checkboxes that were not read as tasks, and
   * returns the finished plan. {@code sample} is a correct task line to show in the warnings.
   */
  public ParsedPlan finish(String sample) {
    parsedPlan.tasks.forEach(task -> TaskStatusRemarks.apply(task, this));
    warnOfBoxes(sample);
    return summarize();
  }

  /** Fills in the plan's title, its goal and the prose around its tasks, and returns the plan. */
  public ParsedPlan summarize() {
    parsedPlan.title =
        foreignMarkdown.headings.stream()
            .filter(heading -> heading.level() == 1 && !taken.get(heading.line()))
            .findFirst()
            .map(
                heading ->
                    foreignMarkdown
                        .originalText(heading.start(), heading.end())
                        .replaceFirst(
                            "(?i)^(?:tasks|(?:implementation |fix )?plan|spec|contract)\\s*[:：]\\s*",
                            ""))
            .orElse("");
    Optional<LenientMarkdownScanner.Heading> goal =
        foreignMarkdown
            .findHeading("goals?|summary|overview|problem statement")
            .filter(heading -> !taken.get(heading.line()) && heading.level() == 2);
    int firstTask = taken.isEmpty() ? foreignMarkdown.lines.count() : taken.nextSetBit(0);
    int firstSection =
        foreignMarkdown.headings.stream()
            .filter(heading -> heading.level() > 1)
            .map(LenientMarkdownScanner.Heading::line)
            .findFirst()
            .orElse(firstTask);
    parsedPlan.goal =
        foreignMarkdown.whole().before(Math.min(firstTask, firstSection)).valuesAfter(GOAL).stream()
            .findFirst()
            .or(
                () ->
                    goal.filter(heading -> heading.line() < firstTask)
                        .map(
                            heading ->
                                foreignMarkdown.linesUnder(heading).before(firstTask).text()))
            .orElse("");
    var prose = new StringBuilder();
    for (int at = taken.nextClearBit(foreignMarkdown.scanner().bodyLine());
        at < foreignMarkdown.lines.count();
        at = taken.nextClearBit(at + 1)) {
      // Skip a quote under the title. It instructs another tool's agent, and
      // would mislead Tenon's.
      if (at > firstSection || !foreignMarkdown.line(at).startsWith(">")) {
        prose
            .append(
                foreignMarkdown.originalText(
                    foreignMarkdown.lines.start(at), foreignMarkdown.lines.end(at)))
            .append('\n');
      }
    }
    parsedPlan.prose = prose.toString();
    List<String> sections =
        foreignMarkdown.headings.stream()
            .filter(
                heading ->
                    heading.level() == 2
                        && !goal.equals(Optional.of(heading))
                        && hasNoTaskLines(foreignMarkdown.linesUnder(heading).withLineAbove()))
            .map(LenientMarkdownScanner.Heading::text)
            .toList();
    if (!sections.isEmpty()) {
      parsedPlan.unreadContent.add("The sections that contain no task: " + Strings.list(sections));
    }
    return parsedPlan;
  }

  private boolean hasNoTaskLines(MarkdownSlice lineRange) {
    return taken.get(lineRange.from(), lineRange.to()).isEmpty();
  }

  /**
   * Warns about headings, items and table rows that may not be read as tasks because they contain
   * terminal colour codes.
   */
  public void warnOfColours(String sample) {
    if (foreignMarkdown.lines.text().indexOf('\033') < 0) {
      return;
    }
    var tasks = new BitSet();
    parsedPlan.tasks.stream()
        .filter(task -> task.file.equals(foreignMarkdown.name()))
        .forEach(task -> tasks.set(task.line - 1));
    for (int at = 0; at < foreignMarkdown.lines.count(); at++) {
      String plain = Strings.uncoloured(foreignMarkdown.line(at));
      // A table row that starts with a colour code is read, but its cells are in
      // the wrong columns.
      if ((!tasks.get(at) || foreignMarkdown.line(at).startsWith("\033"))
          && !foreignMarkdown.scanner().hidesOnPurpose(at)
          && !plain.equals(foreignMarkdown.line(at))
          && BLOCK.matcher(plain).lookingAt()) {
        warn(at, sample);
      }
    }
  }

  public void warnOfBoxes(String sample) {
    warnOfColours(sample);
    var wellFormed = new BitSet();
    foreignMarkdown.boxes().forEach(box -> wellFormed.set(box.line()));
    for (int at = 0; at < foreignMarkdown.lines.count(); at++) {
      if (!(taken.get(at) && wellFormed.get(at))
          && excluded.at(at).isEmpty()
          && !foreignMarkdown.scanner().hidesOnPurpose(at)
          && BOX.matcher(foreignMarkdown.line(at)).lookingAt()) {
        warn(at, sample);
      }
    }
  }

  /**
   * Warns about lines that start with an id that no task has. The id is the pattern's first group.
   */
  public void warnOfIds(Pattern lookalike, String sample) {
    Set<String> ids =
        parsedPlan.tasks.stream()
            .map(task -> Plan.normalizeId(task.id))
            .collect(Collectors.toSet());
    for (int at = 0; at < foreignMarkdown.lines.count(); at++) {
      Matcher line = lookalike.matcher(foreignMarkdown.line(at));
      if (!foreignMarkdown.scanner().hidesOnPurpose(at)
          && line.lookingAt()
          && !ids.contains(Plan.normalizeId(line.group(1)))
          && !BOX.matcher(foreignMarkdown.line(at)).lookingAt()) {
        warn(at, sample);
      }
    }
  }

  /** Warns about headings that start with the pattern but belong to no task. */
  public void warnOfHeadings(Pattern lookalike, String sample) {
    foreignMarkdown.headings.stream()
        .filter(
            heading -> !taken.get(heading.line()) && lookalike.matcher(heading.text()).lookingAt())
        .forEach(heading -> warn(heading.line(), sample));
  }

  private void warn(int line, String sample) {
    if (parsedPlan.problems.size() < MAX_WARNINGS && !warned.get(line)) {
      warned.set(line);
      parsedPlan.warn(
          foreignMarkdown.name(),
          line,
          ErrorCode.UNREAD_TASK,
          "this line looks like a task, but is not read as one",
          "if it is a task, write it as `"
              + sample
              + "`, outside any quote or code block"
              + (foreignMarkdown.line(line).contains("\033") ? ", and with no colour codes" : ""));
    }
  }

  /**
   * Adds a checkbox after the last of these items, in the same bullet style. If there are no items,
   * it goes at the end of the file.
   */
  public void appendBox(Collection<LenientMarkdownScanner.Item> all, String text) {
    List<LenientMarkdownScanner.Item> items =
        excluded.outside(all, LenientMarkdownScanner.Item::line);
    Optional<LenientMarkdownScanner.Item> last = items.stream().reduce((earlier, later) -> later);
    String bullet =
        items.stream()
            .reduce((earlier, later) -> later.indent() <= earlier.indent() ? later : earlier)
            .map(item -> TaskIdSequence.nextBullet(item.bullet()))
            .orElse("- ");
    foreignMarkdown.insertAfter(
        last.map(item -> foreignMarkdown.linesUnder(item).lastContentLine())
            .orElse(foreignMarkdown.lines.count() - 1),
        bullet + "[ ] " + text);
  }

  /**
   * Adds a heading after the last of these sections, at the same level. If there are no sections,
   * it goes at the end of the file.
   */
  public void appendSection(
      Collection<LenientMarkdownScanner.Heading> sections, int level, String text) {
    Optional<LenientMarkdownScanner.Heading> last =
        excluded.outside(sections, LenientMarkdownScanner.Heading::line).stream()
            .reduce((earlier, later) -> later);
    foreignMarkdown.insertAfter(
        last.map(heading -> foreignMarkdown.linesUnder(heading).lastContentLine())
            .orElse(foreignMarkdown.lines.count() - 1),
        "",
        "#".repeat(last.map(LenientMarkdownScanner.Heading::level).orElse(level)) + " " + text);
  }
}
