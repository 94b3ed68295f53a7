package dev.tenon.verification.findings;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.system.EnumNames;
import dev.tenon.system.Strings;
import dev.tenon.text.Yaml;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownEscaper;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Writes {@code review.md}. */
final class ReviewFileWriter {
  // Any other sentence in review.md is kept as the user's own, so do not reword these.
  static final String HOW_TO_DISMISS = "Tick a finding to dismiss it.";
  static final String NO_FINDINGS = "There are no findings.";
  static final String INCOMPLETE = "The review is incomplete.";

  private static final String FAILED = "Failed specialists";
  private static final String UNSENT = "Not sent";
  private static final String DROPPED = "Dropped";

  /** The headings of the findings, by severity. */
  static final Map<FindingSeverity, String> FINDINGS =
      Map.of(
          FindingSeverity.CRITICAL,
          "Critical",
          FindingSeverity.IMPORTANT,
          "Important",
          FindingSeverity.SUGGESTION,
          "Suggestions");

  /** The headings of the lists that each review writes anew. */
  static final List<String> LISTS = List.of(FAILED, UNSENT, DROPPED);

  private final ReviewRound round;
  private final ReviewPanelResult panelResult;
  private final StringBuilder page = new StringBuilder();

  ReviewFileWriter(ReviewRound round) {
    this.round = round;
    this.panelResult = round.panelResult();
  }

  /**
   * Renders the whole file. {@code failedBefore} lists the specialists that failed in an earlier
   * review of the whole feature, and {@code userSections} is the text that people have added.
   */
  String page(
      String title,
      List<ReviewFinding> findings,
      int lastNumber,
      List<String> failedBefore,
      List<String> userSections) {
    List<String> failedNow = SpecialistReviewer.names(panelResult.failed());
    List<String> stillFailed =
        failedBefore.stream()
            .filter(name -> !failedNow.contains(name) || !round.whole())
            .filter(
                name ->
                    !round.whole()
                        || !panelResult.covers(
                            EnumNames.parse(SpecialistReviewer.class, name)
                                .orElse(SpecialistReviewer.COMBINED)))
            .toList();
    page.append(FrontMatter.OPENING);
    header("commit", round.commit());
    header("changes", round.digest());
    header("last", lastNumber == 0 ? "" : String.valueOf(lastNumber));
    header(
        ReviewFile.FAILED,
        list(
            Stream.concat(stillFailed.stream(), failedNow.stream().filter(name -> round.whole()))
                .toList()));
    header(ReviewFile.FAILED_IN_PART, round.whole() ? "" : list(failedNow));
    page.append("---\n# Review: " + MarkdownEscaper.escape(title) + "\n\n")
        .append(panelResult.summary(MarkdownEscaper.escape(round.what())) + "\n")
        .append(
            !findings.isEmpty()
                ? HOW_TO_DISMISS + "\n"
                : failedNow.isEmpty() && stillFailed.isEmpty()
                    ? NO_FINDINGS + "\n"
                    : INCOMPLETE + "\n");
    userSections.stream()
        .takeWhile(line -> !line.startsWith("## "))
        .forEach(line -> page.append('\n').append(line).append('\n'));
    section(
        FAILED,
        Stream.concat(
            panelResult.failures().stream()
                .map(
                    failure ->
                        "- "
                            + failure.specialist()
                            + ": "
                            + MarkdownEscaper.escape(failure.reason())),
            stillFailed.stream()
                .map(
                    name ->
                        "- "
                            + MarkdownEscaper.escape(name)
                            + ": in an earlier review of the whole")),
        "\n");
    for (FindingSeverity severity : FindingSeverity.values()) {
      section(
          requireNonNull(FINDINGS.get(severity)),
          findings.stream()
              .filter(finding -> finding.severity() == severity)
              .map(ReviewFileWriter::item),
          "\n\n");
    }
    section(
        UNSENT,
        panelResult.unsent().stream()
            .map(unsent -> "- " + Strings.oneLineCodeSpan(unsent.file()) + ": " + unsent.reason()),
        "\n");
    section(
        DROPPED,
        panelResult.dropped().stream()
            .map(
                dropped ->
                    "- "
                        + dropped.severity()
                        + ", by "
                        + dropped.specialist()
                        + ", at "
                        + Strings.codeSpan(dropped.place().isEmpty() ? "?" : dropped.place())
                        + ", but "
                        + dropped.reason()
                        + ": "
                        + MarkdownEscaper.escape(dropped.title())),
        "\n");
    userSections.stream()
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

  private static String item(ReviewFinding finding) {
    ReviewFinding.Place place = finding.place();
    ReviewFinding.FindingStatus standing = finding.standing();
    return "- ["
        + (finding.state() == ReviewFinding.State.OPEN ? " " : "x")
        + "] "
        + finding.id()
        + " "
        + MarkdownEscaper.escape(finding.title())
        + field("fixed", MarkdownEscaper.escape(standing.task()))
        + field("severity", finding.severity().toString())
        + field("at", Strings.codeSpan(place.toString()) + place.remark())
        + field("code", place.code().isEmpty() ? "" : Strings.codeSpan(place.code()))
        + field("by", Strings.list(SpecialistReviewer.names(finding.specialists())))
        + field("confidence", finding.confidence().toString())
        + field("check", finding.check().isEmpty() ? "" : Strings.codeSpan(finding.check()))
        + field("subject", MarkdownEscaper.escape(finding.fix()))
        + field("explains", MarkdownEscaper.escape(String.join(", ", finding.explains())))
        + field("in", MarkdownEscaper.escape(standing.scope()))
        + field("detail", MarkdownEscaper.escape(finding.detail()))
        + standing.notes().stream().map(note -> "\n" + note).collect(joining());
  }

  private static String field(String name, String value) {
    return value.isEmpty() ? "" : "\n  - " + name + ": " + value;
  }
}
