package dev.tenon.discovery.interview;

import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.feature.documents.SpecBuildDetailsReader;
import dev.tenon.flow.NonAnswerDetector;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.CodeSpans;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.text.markdown.MarkdownTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a feature's spec or design says on how it is built. With no model, both steps need these
 * answers from the user, so the later step reads them from the earlier one's documents.
 *
 * @param approach the approach, or "" if it is not settled
 * @param failures items such as "the file is empty: say so"
 */
public record EarlierBuildAnswers(String approach, List<String> files, List<String> failures) {
  private static final Pattern CHOSEN = Pattern.compile("(?m)^\\*\\*Chosen: (.+?)\\.?\\*\\*");

  /** Reads the text of a spec, which may be "". */
  public static EarlierBuildAnswers inSpec(String spec) {
    var sections = MarkdownSections.ofDocument(spec);
    return new EarlierBuildAnswers(
        settled(Stream.of(sections.get("Approach"))).findFirst().orElse(""),
        SpecBuildDetailsReader.components(spec).stream()
            .flatMap(component -> component.files().stream())
            .distinct()
            .toList(),
        settled(tableRows(sections.get("Components"))).toList());
  }

  /** Reads the design in a feature's folder, and the documents of its components. */
  public static EarlierBuildAnswers inDesign(Project project, Path folder) {
    Optional<MarkdownDocument> design = MarkdownDocument.read(project, folder.resolve("design.md"));
    List<MarkdownDocument> components =
        FileOperations.list(folder.resolve("components")).stream()
            .filter(file -> file.toString().endsWith(".md"))
            .flatMap(file -> MarkdownDocument.read(project, file).stream())
            .toList();
    Stream<String> approach =
        design.stream()
            .flatMap(
                document ->
                    CHOSEN
                        .matcher(document.text())
                        .results()
                        .limit(1)
                        .flatMap(
                            chosen ->
                                Stream.of(
                                    chosen.group(1),
                                    document.section("Summary").split("\n\n", 2)[0])));
    Stream<String> failures =
        Stream.concat(design.stream(), components.stream())
            .map(document -> document.section("Errors"))
            .flatMap(errors -> Stream.concat(listItems(errors), tableRows(errors)));
    return new EarlierBuildAnswers(
        settled(approach).collect(Collectors.joining(": ")),
        components.stream()
            .flatMap(component -> listItems(component.section("Files")))
            .map(CodeSpans::unwrap)
            .distinct()
            .toList(),
        settled(failures).toList());
  }

  private static Stream<String> listItems(String text) {
    return text.lines()
        .filter(line -> line.matches("[-*+] .*"))
        .map(line -> line.substring(2).strip());
  }

  /** Returns the rows below the header of each table, with a colon between their cells. */
  private static Stream<String> tableRows(String text) {
    return Stream.of(text.split("\n\n"))
        .filter(block -> block.startsWith("|"))
        .flatMap(table -> table.lines().skip(2))
        .map(
            row ->
                MarkdownTable.cells(row).stream()
                    .filter(cell -> !cell.isBlank())
                    .collect(Collectors.joining(": ")));
  }

  private static Stream<String> settled(Stream<String> texts) {
    return texts
        .map(text -> Strings.oneLine(MarkdownEscaper.unescape(text)))
        .filter(text -> !text.isEmpty() && !text.equals(NonAnswerDetector.UNSETTLED))
        .distinct();
  }
}
