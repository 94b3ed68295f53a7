package dev.tenon.format.foreign;

import dev.tenon.format.Background;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.foreign.reading.Document;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.Listing;
import dev.tenon.format.foreign.reading.MarkdownReading;
import dev.tenon.format.foreign.reading.Marks;
import dev.tenon.format.foreign.reading.Passage;
import dev.tenon.format.foreign.reading.Title;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A plan whose tasks are headings, each with all that stands under it. */
abstract class SectionFormat extends ForeignFormat {
  private final Pattern heading;
  private final int level;

  /** The first group of {@code heading} is the task's number. */
  SectionFormat(String name, String heading, int level, String... places) {
    super(name, places);
    this.heading = Pattern.compile("(?i)(?:✅\\s*)?[*_]*+" + heading);
    this.level = level;
  }

  /** The start of the heading of the task with this id. */
  abstract String opening(String id);

  /** Reads a task's fields from its section. */
  abstract void read(Found task, Passage section, MarkdownReading reading);

  String id(String number) {
    return number;
  }

  Marks.Mark mark(Passage section) {
    return Marks.section(section);
  }

  Map<Document.Heading, MatchResult> headings(MarkdownReading reading) {
    return reading.headings(heading);
  }

  @Override
  Listing list(PlanFiles files) {
    var reading = new MarkdownReading(files);
    headings(reading)
        .forEach(
            (found, start) -> {
              Passage section = reading.document.under(found);
              boolean ticked =
                  section.from() < section.to()
                      && reading.document.line(section.from()).equals(Marks.DONE_LINE);
              Title title = Title.from(reading.document, found.line(), found.start() + start.end());
              Marks.Mark mark = mark(section);
              Found task =
                  reading.listing.add(
                      new Found(
                          id(start.group(1)),
                          title.text(),
                          mark.status(),
                          reading.document.name(),
                          found.line(),
                          Marks.editor(reading.document, mark, List.of(title))));
              task.describe(
                  new Passage(reading.document, section.from() + (ticked ? 1 : 0), section.to())
                      .text());
              reading.take(section.withOpening());
              read(task, section, reading);
            });
    reading.listing.chain();
    String sample = "#".repeat(level) + " " + opening(id("7")) + " Title";
    reading.warnOfIds(
        Pattern.compile("(?i)\\s*(?:#++|\\*\\*)(?:task\\s+|(?=WS-))((?:WS-)?\\d+):"), sample);
    reading.warnOfHeadings(
        Pattern.compile("(?i)\\W*+(?:\\w++\\s++task\\s*+:|task\\s++\\S++\\s*+:)"), sample);
    return reading.finish(sample);
  }

  @Override
  List<Background> documents(PlanFiles files) {
    return ownProse(files);
  }

  @Override
  String firstId() {
    return id("1");
  }

  @Override
  void append(PlanFiles files, String id, String title) {
    var reading = new MarkdownReading(files);
    reading.appendSection(headings(reading).keySet(), level, opening(id) + " " + title);
  }
}
