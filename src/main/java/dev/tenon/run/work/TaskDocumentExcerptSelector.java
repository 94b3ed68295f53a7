package dev.tenon.run.work;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatterPosition;
import dev.tenon.text.markdown.MarkdownLines;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Selects the parts of a plan's specs and designs that one task's agent needs, within a size limit.
 */
final class TaskDocumentExcerptSelector {
  private static final int BUDGET = 16_000;
  private static final int LONGEST_SECTION = 5_000;
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]{5,}");

  private record Section(int document, String text, int score) {}

  private TaskDocumentExcerptSelector() {}

  /**
   * Returns the selected sections of each document, in their original order. If all documents fit
   * in the limit, every section is selected.
   */
  static List<String> select(List<BackgroundDocument> documents, Task task) {
    var sections = new ArrayList<Section>();
    boolean allFits =
        documents.stream().mapToLong(document -> document.text().length()).sum() <= BUDGET;
    for (int i = 0; i < documents.size(); i++) {
      List<String> parts = sections(documents.get(i));
      if (documents.get(i).file().endsWith("research.md")
          && ownFrontMatter(documents.get(i)).isPresent()) {
        parts = List.of(findings(documents.get(i).text(), task));
      }
      for (int at = 0; at < parts.size(); at++) {
        sections.add(
            new Section(
                i,
                allFits ? parts.get(at) : Strings.head(parts.get(at), LONGEST_SECTION),
                score(parts.get(at), task) + (at == 0 ? 20 : 0)));
      }
    }
    Set<Section> chosen = Collections.newSetFromMap(new IdentityHashMap<>());
    int remainingLength = BUDGET;
    for (Section section :
        sections.stream().sorted(Comparator.comparingInt(Section::score).reversed()).toList()) {
      if (allFits || (section.score > 0 && section.text.length() <= remainingLength)) {
        chosen.add(section);
        remainingLength -= section.text.length();
      }
    }
    return IntStream.range(0, documents.size())
        .mapToObj(
            document ->
                sections.stream()
                    .filter(section -> section.document == document && chosen.contains(section))
                    .map(Section::text)
                    .collect(joining("\n\n")))
        .toList();
  }

  /**
   * Selects the findings in Tenon's research document that name one of the task's files or share
   * words with the task.
   */
  private static String findings(String research, Task task) {
    Set<String> words =
        Strings.keywords(
            String.join(
                " ",
                task.title(),
                task.description(),
                String.join(" ", task.files()),
                String.join(" ", task.all(TaskField.CONTEXT))));
    return research
        .lines()
        .filter(
            line ->
                line.startsWith("- ")
                    && Strings.keywords(line).stream()
                            .filter(words::contains)
                            .mapToInt(word -> word.contains("/") ? 2 : 1)
                            .sum()
                        >= 2)
        .collect(joining("\n"));
  }

  private static Optional<FrontMatterPosition> ownFrontMatter(BackgroundDocument document) {
    return FrontMatterPosition.atTop(new TextLines(document.text(), ""))
        .filter(block -> block.content().startsWith("tenon:"));
  }

  /**
   * Splits a document into sections. It drops Tenon's front matter and an idea's validation
   * section, which do not help an agent.
   */
  private static List<String> sections(BackgroundDocument document) {
    return split(ownFrontMatter(document).map(FrontMatterPosition::body).orElse(document.text()))
        .stream()
        .filter(
            section ->
                !document.file().endsWith("idea.md") || !section.startsWith("## Validation\n"))
        .toList();
  }

  /**
   * Splits at headings of levels 1 to 3. A heading with no text under it joins the next section.
   */
  private static List<String> split(String text) {
    var parts = new ArrayList<String>();
    var part = new StringBuilder();
    boolean hasBody = false;
    var markdown = new MarkdownLines(text);
    for (int at = 0; at < markdown.count(); at++) {
      String line = markdown.get(at);
      boolean heading = markdown.outerHeadingAt(at).filter(found -> found.level() <= 3).isPresent();
      if (heading && hasBody) {
        parts.add(part.toString().strip());
        part.setLength(0);
      }
      hasBody = !heading && (hasBody || !line.isBlank());
      part.append(line).append('\n');
    }
    if (hasBody) {
      parts.add(part.toString().strip());
    }
    return parts;
  }

  private static int score(String section, Task task) {
    int score = 0;
    for (String id : task.all(TaskField.COVERS)) {
      // US2 is "User Story 2", and 4.1 is the first criterion of "Requirement 4".
      String pattern =
          id.matches("US-?\\d+")
              ? "(?im)^#.*(?:story|US)\\W*" + id.replaceAll("\\D", "") + "(?!\\d)"
              : id.matches("[\\d.]+")
                  ? "(?m)^#+\\s\\D*" + id.replaceFirst("\\..*", "") + "(?!\\d)"
                  : "(?<!\\w)" + Pattern.quote(id) + "(?!\\w)";
      score += Pattern.compile(pattern).matcher(section).find() ? 100 : 0;
    }
    score += 10 * (int) task.files().stream().filter(section::contains).count();
    String lower = section.toLowerCase(Locale.ROOT);
    return score
        + (int)
            WORD.matcher(task.title().toLowerCase(Locale.ROOT))
                .results()
                .map(MatchResult::group)
                .distinct()
                .filter(lower::contains)
                .count();
  }
}
