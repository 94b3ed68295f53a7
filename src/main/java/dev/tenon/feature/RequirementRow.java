package dev.tenon.feature;

import static java.util.stream.Collectors.joining;

import dev.tenon.text.markdown.MarkdownTable;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A table row that states a requirement. Columns such as priority and status are not part of the
 * requirement's text.
 */
record RequirementRow(String id, String text, String detail, boolean removed) {
  private static final Pattern TEXT =
      Pattern.compile(
          "(?i).*(?:requirement|description|statement|story|text)(?!.*\\b(?:id|type)\\b).*");

  static Optional<RequirementRow> of(SpecSection row) {
    List<String> cells = MarkdownTable.cells(row.text);
    List<String> names = MarkdownTable.cells(row.header);
    int own =
        IntStream.range(0, Math.min(2, cells.size() - 1))
            .filter(
                at ->
                    RequirementIds.parseLeadingId(cells.get(at))
                        .filter(lead -> lead.rest().matches("~*"))
                        .isPresent())
            .findFirst()
            .orElse(-1);
    if (own < 0) {
      return Optional.empty();
    }
    List<Integer> named =
        IntStream.range(own + 1, Math.min(cells.size(), names.size())).boxed().toList();
    int text =
        named.stream()
            .filter(at -> TEXT.matcher(names.get(at)).matches())
            .findFirst()
            .orElse(own + 1);
    return Optional.of(
        new RequirementRow(
            RequirementIds.parseLeadingId(cells.get(own)).orElseThrow().id(),
            cells.get(text),
            named.stream()
                .filter(at -> at != text && !cells.get(at).isEmpty())
                .filter(
                    at ->
                        SpecHeadingClassifier.namesCriteria(names.get(at))
                            || TEXT.matcher(names.get(at)).matches())
                .map(at -> cells.get(at).replaceAll("(?i)<br\\s*/?>", "\n"))
                .collect(joining("\n")),
            cells.get(own).startsWith("~~")
                || cells.stream()
                    .anyMatch(cell -> cell.matches("(?i)\\W*(?:removed|withdrawn)\\W*"))));
  }
}
