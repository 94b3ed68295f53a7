package dev.tenon.format.foreign;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.foreign.reading.MarkdownPlanReader;
import dev.tenon.format.foreign.reading.MarkdownSlice;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskDoneMarkEditor;
import dev.tenon.format.foreign.reading.TaskTitleSpan;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The base class for formats in which each task is a heading with the section under it. */
abstract class TaskPerHeadingFormat extends ForeignPlanFormat {
  private final Pattern heading;
  private final int level;

  /** {@code heading} is a regex for a task's heading, whose first group is the task's number. */
  TaskPerHeadingFormat(String name, String heading, int level, String... places) {
    super(name, places);
    this.heading = Pattern.compile("(?i)(?:✅\\s*)?[*_]*+" + heading);
    this.level = level;
  }

  /** Returns the text that starts the heading of the task with this id, such as "Task 3:". */
  abstract String headingPrefix(String id);

  /** Reads a task's fields from its section. */
  abstract void read(ParsedTask task, MarkdownSlice section, MarkdownPlanReader reader);

  String id(String number) {
    return number;
  }

  TaskDoneMarkEditor.Mark mark(MarkdownSlice section) {
    return TaskDoneMarkEditor.fromSection(section);
  }

  Map<LenientMarkdownScanner.Heading, MatchResult> headings(MarkdownPlanReader reader) {
    return reader.headings(heading);
  }

  @Override
  ParsedPlan parse(PlanFileEditBuffer files) {
    var reader = new MarkdownPlanReader(files);
    headings(reader)
        .forEach(
            (found, start) -> {
              MarkdownSlice section = reader.foreignMarkdown.linesUnder(found);
              TaskTitleSpan title =
                  TaskTitleSpan.from(
                      reader.foreignMarkdown, found.line(), found.start() + start.end());
              ParsedTask task = reader.addTask(id(start.group(1)), title, mark(section), section);
              read(task, section, reader);
            });
    reader.parsedPlan.orderSequentially();
    String sample = "#".repeat(level) + " " + headingPrefix(id("7")) + " Title";
    reader.warnOfIds(
        Pattern.compile("(?i)\\s*(?:#++|\\*\\*)(?:task\\s+|(?=WS-))((?:WS-)?\\d+):"), sample);
    reader.warnOfHeadings(
        Pattern.compile("(?i)\\W*+(?:\\w++\\s++task\\s*+:|task\\s++\\S++\\s*+:)"), sample);
    return reader.finish(sample);
  }

  @Override
  List<BackgroundDocument> sharedBackground(PlanFileEditBuffer files) {
    return planProseAsBackground(files);
  }

  @Override
  String firstId() {
    return id("1");
  }

  @Override
  void append(PlanFileEditBuffer files, String id, String title) {
    var reader = new MarkdownPlanReader(files);
    reader.appendSection(headings(reader).keySet(), level, headingPrefix(id) + " " + title);
  }
}
