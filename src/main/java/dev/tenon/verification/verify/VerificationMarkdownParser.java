package dev.tenon.verification.verify;

import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.system.Json;
import dev.tenon.text.markdown.CodeSpans;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.text.markdown.MarkdownLines;
import dev.tenon.text.markdown.MarkdownParser;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.text.markdown.MarkdownTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Node;

/**
 * Reads {@code verify.md} back into the fields of the JSON that {@code tenon verify} prints. That
 * file is all that another clone has of a verification.
 */
final class VerificationMarkdownParser {
  private final MarkdownDocument document;
  private final MarkdownSections sections;
  private final Map<String, String> outputByFailure = new LinkedHashMap<>();

  VerificationMarkdownParser(MarkdownDocument document) {
    this.document = document;
    this.sections = MarkdownSections.ofDocument(document.text());
    String failures = sections.get("Failures");
    var lines = new MarkdownLines(failures);
    String heading = "";
    for (Node block : MarkdownParser.children(MarkdownParser.parse(failures))) {
      if (block instanceof Heading) {
        int line = block.getSourceSpans().get(0).getLineIndex();
        heading = lines.headingAt(line).map(MarkdownLines.HeadingLine::text).orElse("");
      } else if (block instanceof FencedCodeBlock code) {
        outputByFailure.putIfAbsent(heading, code.getLiteral().stripTrailing());
      }
    }
  }

  Json parse() {
    List<String> opening =
        document
            .body()
            .lines()
            .takeWhile(line -> !line.startsWith("## "))
            .filter(line -> !line.isBlank() && !line.startsWith("# ") && !line.startsWith("**"))
            .map(MarkdownEscaper::unescape)
            .toList();
    return new Json()
        .put("verdict", document.frontMatter().string("verdict").orElse(""))
        .put("commit", document.frontMatter().string("commit").orElse(""))
        .put(
            "reasons",
            opening.stream()
                .filter(line -> line.startsWith("- "))
                .map(line -> line.substring(2))
                .toList())
        .put("notes", opening.stream().filter(line -> !line.startsWith("- ")).toList())
        .put("requirements", rows("Requirements", 4).map(this::requirement).toList())
        .put("checks", rows("Checks and gates", 3).map(this::check).toList())
        .put("scenarios", rows("Scenarios", 5).map(this::scenario).toList());
  }

  private Json requirement(List<String> cells) {
    return new Json()
        .put("id", cells.get(0))
        .put("text", cells.get(1))
        .put("status", firstWord(cells.get(2)))
        .put("evidence", CodeSpans.in(cells.get(2)).toList())
        .put(
            "lacks",
            output(
                heading ->
                    heading.startsWith(
                        cells.get(0) + " " + VerificationFailure.HEADLINE_START_OF_REQUIREMENT)));
  }

  private Json check(List<String> cells) {
    String result = firstWord(cells.get(2));
    return new Json()
        .put("id", cells.get(0))
        .put("kind", List.of("gate", "set-up").contains(cells.get(0)) ? cells.get(0) : "check")
        .put("command", CodeSpans.unwrap(cells.get(1)))
        .put("ok", result.equals("passed"))
        .put("waived", result.equals("waived"))
        .put("weak", cells.get(2).startsWith(result + ", weak"))
        .put(
            "output",
            output(
                heading ->
                    heading.endsWith(cells.get(1) + VerificationFailure.HEADLINE_END_OF_CHECK)));
  }

  private Json scenario(List<String> cells) {
    String status = firstWord(cells.get(4));
    return new Json()
        .put("id", cells.get(0))
        .put("title", cells.get(1).replaceFirst(" \\(critical\\)$", ""))
        .put("critical", cells.get(1).endsWith(" (critical)"))
        .put("method", cells.get(3).equals("hand") ? "manual" : cells.get(3))
        .put("status", status)
        .put(
            "detail",
            status.equals("failed")
                ? output(heading -> heading.startsWith(cells.get(0) + " "))
                : cells.get(4).replaceFirst("^\\w*\\.? ?", ""));
  }

  private Stream<List<String>> rows(String section, int columns) {
    return sections
        .get(section)
        .lines()
        .dropWhile(line -> !MarkdownTable.isRule(line))
        .skip(1)
        .map(row -> MarkdownTable.cells(row).stream().map(MarkdownEscaper::unescape).toList())
        .filter(cells -> cells.size() >= columns);
  }

  private String output(Predicate<String> isHeading) {
    return outputByFailure.entrySet().stream()
        .filter(failure -> isHeading.test(failure.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse("");
  }

  private static String firstWord(String cell) {
    return cell.replaceFirst("(?s)\\W.*", "");
  }
}
