package dev.tenon.workflow.findings;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.os.Enums;
import dev.tenon.os.FormatVersion;
import dev.tenon.os.Words;
import dev.tenon.os.Yaml;
import dev.tenon.workflow.Prose;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Writes {@code review.md}. */
final class ReviewWriter {
  private static final String FAILED = "Failed specialists";
  private static final String UNSENT = "Not sent";
  private static final String DROPPED = "Dropped";

  /** The headings of the findings, by severity. */
  static final Map<Severity, String> FINDINGS =
      Map.of(
          Severity.CRITICAL,
          "Critical",
          Severity.IMPORTANT,
          "Important",
          Severity.SUGGESTION,
          "Suggestions");

  /** The headings of the lists that each review writes anew. */
  static final List<String> LISTS = List.of(FAILED, UNSENT, DROPPED);

  private final Round round;
  private final Opinion opinion;
  private final StringBuilder page = new StringBuilder();

  ReviewWriter(Round round) {
    this.round = round;
    this.opinion = round.opinion();
  }

  /**
   * {@code failedBefore} failed on the whole feature, and {@code own} is what people have added.
   */
  String page(
      String title,
      List<Finding> findings,
      int lastNumber,
      List<String> failedBefore,
      List<String> own) {
    List<String> failedNow = Specialist.names(opinion.failed());
    List<String> undone =
        failedBefore.stream()
            .filter(name -> !failedNow.contains(name) || !round.whole())
            .filter(
                name ->
                    !round.whole()
                        || !opinion.covers(
                            Enums.named(Specialist.class, name).orElse(Specialist.COMBINED)))
            .toList();
    page.append("---\ntenon: " + FormatVersion.CURRENT + "\n");
    header("commit", round.commit());
    header("changes", round.digest());
    header("last", lastNumber == 0 ? "" : String.valueOf(lastNumber));
    header(
        ReviewFile.FAILED,
        list(
            Stream.concat(undone.stream(), failedNow.stream().filter(name -> round.whole()))
                .toList()));
    header(ReviewFile.FAILED_IN_PART, round.whole() ? "" : list(failedNow));
    page.append("---\n# Review: " + Prose.written(title) + "\n\n")
        .append(opinion.summary(Prose.written(round.what())) + "\n")
        .append(
            findings.isEmpty() ? "There are no findings.\n" : "Tick a finding to dismiss it.\n");
    own.stream()
        .takeWhile(line -> !line.startsWith("## "))
        .forEach(line -> page.append('\n').append(line).append('\n'));
    section(
        FAILED,
        Stream.concat(
            opinion.failures().stream()
                .map(
                    failure ->
                        "- " + failure.specialist() + ": " + Prose.written(failure.reason())),
            undone.stream()
                .map(name -> "- " + Prose.written(name) + ": in an earlier review of the whole")),
        "\n");
    for (Severity severity : Severity.values()) {
      section(
          requireNonNull(FINDINGS.get(severity)),
          findings.stream()
              .filter(finding -> finding.severity() == severity)
              .map(ReviewWriter::item),
          "\n\n");
    }
    section(
        UNSENT,
        opinion.unsent().stream()
            .map(
                unsent -> "- " + Words.code(Words.oneLine(unsent.file())) + ": " + unsent.reason()),
        "\n");
    section(
        DROPPED,
        opinion.dropped().stream()
            .map(
                dropped ->
                    "- "
                        + dropped.severity()
                        + ", by "
                        + dropped.specialist()
                        + ", at "
                        + Words.code(dropped.place().isEmpty() ? "?" : dropped.place())
                        + ", but "
                        + dropped.reason()
                        + ": "
                        + Prose.written(dropped.title())),
        "\n");
    own.stream()
        .dropWhile(line -> !line.startsWith("## "))
        .forEach(line -> page.append('\n').append(line).append('\n'));
    return page.toString();
  }

  private void header(String key, String value) {
    page.append(value.isEmpty() ? "" : key + ": " + value + "\n");
  }

  private static String list(List<String> names) {
    return names.isEmpty() ? "" : names.stream().map(Yaml::scalar).collect(joining(", ", "[", "]"));
  }

  private void section(String heading, Stream<String> items, String gap) {
    String body = items.collect(joining(gap));
    page.append(body.isEmpty() ? "" : "\n## " + heading + "\n\n" + body + "\n");
  }

  private static String item(Finding finding) {
    Finding.Place place = finding.place();
    Finding.Standing standing = finding.standing();
    return "- ["
        + (finding.state() == Finding.State.OPEN ? " " : "x")
        + "] "
        + finding.id()
        + " "
        + Prose.written(finding.title())
        + field("fixed", Prose.written(standing.task()))
        + field("severity", finding.severity().toString())
        + field("at", Words.code(place.toString()) + place.remark())
        + field("code", place.code().isEmpty() ? "" : Words.code(place.code()))
        + field("by", Words.list(Specialist.names(finding.specialists())))
        + field("confidence", finding.confidence().toString())
        + field("check", finding.check().isEmpty() ? "" : Words.code(finding.check()))
        + field("subject", Prose.written(finding.fix()))
        + field("explains", Prose.written(String.join(", ", finding.explains())))
        + field("in", Prose.written(standing.scope()))
        + field("detail", Prose.written(finding.detail()))
        + standing.notes().stream().map(note -> "\n" + note).collect(joining());
  }

  private static String field(String name, String value) {
    return value.isEmpty() ? "" : "\n  - " + name + ": " + value;
  }
}
