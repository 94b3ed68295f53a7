package dev.tenon.format.foreign;

import dev.tenon.format.Fit;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.foreign.reading.Document;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.MarkdownReading;
import dev.tenon.format.foreign.reading.Mentions;
import dev.tenon.format.foreign.reading.Passage;
import dev.tenon.format.foreign.reading.StatedChecks;
import dev.tenon.plan.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A chunked plan: {@code ## 2. Name}, then {@code Depends on: 1 | Parallel: 3}. */
final class Chunks extends SectionFormat {
  private static final String ID = "\\d+(?:\\.?[A-Za-z]\\b|\\.\\d+)?";
  private static final Pattern COVERAGE = Pattern.compile("(.*?)\\s*(?:→|->)\\s*(.*)");

  Chunks() {
    super("chunks", "(?:chunk\\s++)?(" + ID + ")(?=[.:*]|\\s)", 2, "plan-*.md");
  }

  @Override
  public Fit fit(PlanFiles files) {
    boolean marked =
        has(files, "^##\\s+\\**(?:chunk\\s+)?\\d")
            && has(files, "^\\W{0,9}Depends on\\W{0,9}:")
            && has(files, "^#\\s+IMPLEMENTATION PLAN|\\|\\W{0,9}Parallel\\W{0,9}:");
    return Fit.of(marked && isInPlace(files), marked);
  }

  @Override
  String opening(String id) {
    return id + ".";
  }

  @Override
  Map<Document.Heading, MatchResult> headings(MarkdownReading reading) {
    Map<Document.Heading, MatchResult> headings = super.headings(reading);
    int level = headings.keySet().stream().mapToInt(Document.Heading::level).min().orElse(0);
    headings.keySet().removeIf(heading -> heading.level() > level);
    return headings;
  }

  @Override
  void read(Found task, Passage section, MarkdownReading reading) {
    Document document = reading.document;
    task.glean(section);
    task.stated = section.property("depends on").flatMap(ids -> Mentions.ids(ids, ID)).orElse(null);
    document
        .whole()
        .before(reading.listing.tasks.get(0).line)
        .values(Passage.label("gates"))
        .forEach(
            gates ->
                Mentions.CODE
                    .matcher(gates)
                    .results()
                    .forEach(
                        code ->
                            task.add(
                                Field.CHECK, StatedChecks.in(Passage.of("Run " + code.group())))));
    var covered = new ArrayList<String>();
    for (Document.Item item :
        document
            .heading("requirements? coverage")
            .map(heading -> document.under(heading).items())
            .orElse(List.of())) {
      Matcher line = COVERAGE.matcher(item.text());
      if (line.matches() && Mentions.ids(line.group(2), ID).orElse(List.of()).contains(task.id)) {
        covered.add("- " + line.group(1));
        task.add(
            Field.COVERS,
            Pattern.compile("\\b[A-Z]{1,4}-?\\d+(?:\\.\\d+)*\\b")
                .matcher(line.group(1))
                .results()
                .filter(id -> id.start() < 4)
                .map(MatchResult::group)
                .toList());
      }
    }
    task.describe("It meets these requirements:", String.join("\n", covered));
  }
}
