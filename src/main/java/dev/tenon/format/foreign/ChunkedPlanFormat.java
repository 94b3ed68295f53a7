package dev.tenon.format.foreign;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.foreign.reading.CheckCommandExtractor;
import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.MarkdownPlanReader;
import dev.tenon.format.foreign.reading.MarkdownSlice;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskProseReferenceExtractor;
import dev.tenon.model.TaskField;
import dev.tenon.text.markdown.CodeSpans;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The format of a plan in chunks. Each task is a heading such as {@code ## 2. Name}, followed by a
 * line such as {@code Depends on: 1 | Parallel: 3}.
 */
final class ChunkedPlanFormat extends TaskPerHeadingFormat {
  private static final String ID = "\\d+(?:\\.?[A-Za-z]\\b|\\.\\d+)?";
  private static final Pattern COVERAGE = Pattern.compile("(.*?)\\s*(?:→|->)\\s*(.*)");

  ChunkedPlanFormat() {
    super("chunks", "(?:chunk\\s++)?(" + ID + ")(?=[.:*]|\\s)", 2, "plan-*.md");
  }

  @Override
  public PlanFormatConfidence confidence(PlanFileEditBuffer files) {
    boolean marked =
        entryContains(files, "^##\\s+\\**(?:chunk\\s+)?\\d")
            && entryContains(files, "^\\W{0,9}Depends on\\W{0,9}:")
            && entryContains(files, "^#\\s+IMPLEMENTATION PLAN|\\|\\W{0,9}Parallel\\W{0,9}:");
    return PlanFormatConfidence.of(marked && isAtUsualPath(files), marked);
  }

  @Override
  String headingPrefix(String id) {
    return id + ".";
  }

  @Override
  Map<LenientMarkdownScanner.Heading, MatchResult> headings(MarkdownPlanReader reader) {
    Map<LenientMarkdownScanner.Heading, MatchResult> headings = super.headings(reader);
    int level =
        headings.keySet().stream().mapToInt(LenientMarkdownScanner.Heading::level).min().orElse(0);
    headings.keySet().removeIf(heading -> heading.level() > level);
    return headings;
  }

  @Override
  void read(ParsedTask task, MarkdownSlice section, MarkdownPlanReader reader) {
    LenientMarkdownOutline foreignMarkdown = reader.foreignMarkdown;
    task.addReferencesAndChecks(section);
    task.statedNeeds =
        section
            .property("depends on")
            .flatMap(ids -> TaskProseReferenceExtractor.leadingIds(ids, ID))
            .orElse(null);
    foreignMarkdown
        .whole()
        .before(reader.parsedPlan.tasks.get(0).line)
        .valuesAfter(MarkdownSlice.labelPattern("gates"))
        .forEach(
            gates ->
                CodeSpans.PATTERN
                    .matcher(gates)
                    .results()
                    .forEach(
                        code ->
                            task.add(
                                TaskField.CHECK,
                                CheckCommandExtractor.inProse(
                                    MarkdownSlice.of("Run " + code.group())))));
    var covered = new ArrayList<String>();
    for (LenientMarkdownScanner.Item item :
        foreignMarkdown
            .findHeading("requirements? coverage")
            .map(heading -> foreignMarkdown.linesUnder(heading).items())
            .orElse(List.of())) {
      Matcher line = COVERAGE.matcher(item.text());
      if (line.matches()
          && TaskProseReferenceExtractor.leadingIds(line.group(2), ID)
              .orElse(List.of())
              .contains(task.id)) {
        covered.add("- " + line.group(1));
        task.add(
            TaskField.COVERS,
            Pattern.compile("\\b[A-Z]{1,4}-?\\d+(?:\\.\\d+)*\\b")
                .matcher(line.group(1))
                .results()
                .filter(id -> id.start() < 4)
                .map(MatchResult::group)
                .toList());
      }
    }
    task.addDescription("It meets these requirements:", String.join("\n", covered));
  }
}
