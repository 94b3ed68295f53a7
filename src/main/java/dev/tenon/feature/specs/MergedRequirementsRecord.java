package dev.tenon.feature.specs;

import dev.tenon.feature.TargetFeature;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.markdown.FrontMatter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A feature's {@code finish.md}, which records where each of its requirements went in the living
 * specs. A requirement that is listed there is not merged again, so later edits to the living specs
 * are preserved.
 */
public final class MergedRequirementsRecord {
  private static final Pattern ROW =
      Pattern.compile(
          "[-*+]\\h+`(.+)`\\h+(added|changed|removed)\\h+`(.*)#(.*)`\\h+<!--\\h*(\\w+)\\h*-->\\h*");

  /**
   * Records that the requirement {@code id}, whose text had this digest, was merged as {@code
   * entry} in the living spec of {@code area}.
   */
  public record Row(
      String id, RequirementDelta.Kind kind, String area, String entry, String digest) {
    private String line() {
      return "- `%s` %s `%s#%s` <!-- %s -->".formatted(id, kind, area, entry, digest);
    }
  }

  private final PendingDocumentEdits pendingEdits;
  private final Path file;
  private final String name;
  private final String opening;

  public MergedRequirementsRecord(TargetFeature scope, PendingDocumentEdits pendingEdits) {
    this.pendingEdits = pendingEdits;
    this.file = scope.document("finish.md");
    this.name = scope.project().displayPath(file);
    this.opening = FrontMatter.MINIMAL + "# What " + scope.name() + " did to the living specs\n\n";
    // Parsing the front matter throws if the file has a newer format version.
    var unused = FrontMatter.of(lines(), name);
  }

  public List<Row> rows() {
    return lines().text().lines().flatMap(line -> row(line).stream()).toList();
  }

  public Optional<Row> of(String id) {
    return rows().stream().filter(row -> row.id.equals(id)).findFirst();
  }

  public void put(Row row) {
    remove(row.id);
    TextLines lines = lines();
    pendingEdits.write(
        file,
        TextSplice.apply(
            lines.text(),
            List.of(TextSplice.insertAfter(lines, lines.count() - 1, List.of(row.line())))));
  }

  public void remove(String id) {
    TextLines lines = lines();
    IntStream.range(0, lines.count())
        .filter(at -> row(lines.get(at)).filter(row -> row.id.equals(id)).isPresent())
        .findFirst()
        .ifPresent(
            at ->
                pendingEdits.write(
                    file, lines.between(0, at) + lines.between(at + 1, lines.count())));
  }

  public static Optional<Row> row(String line) {
    return Optional.of(ROW.matcher(line))
        .filter(Matcher::matches)
        .filter(found -> !found.group(3).matches(".*[/\\\\].*"))
        .map(
            found ->
                new Row(
                    found.group(1),
                    RequirementDelta.Kind.named(found.group(2)).orElseThrow(),
                    found.group(3),
                    found.group(4),
                    found.group(5)));
  }

  private TextLines lines() {
    return new TextLines(pendingEdits.read(file).orElse(opening), name);
  }
}
