package dev.tenon.verification.findings;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.model.CheckCommandAnalyzer;
import dev.tenon.system.EnumNames;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A finding as a model reports it, before Tenon has checked the location that it cites. */
@StoredAs("Claim")
public record ReportedFinding(
    @JsonPropertyDescription("critical, important or suggestion") String severity,
    @JsonPropertyDescription("The path, as the diff gives it") String file,
    @JsonPropertyDescription("The line's number in the diff") @Nullable Integer line,
    @JsonPropertyDescription("A short piece of that line, copied exactly") @Nullable String quote,
    @JsonPropertyDescription("The fault, in one line") String title,
    @JsonPropertyDescription("When it does harm, and how to fix it") String detail,
    @JsonPropertyDescription(
            "True if the fault is that something is missing. `file` is then where it belongs")
        @Nullable Boolean missing,
    @JsonPropertyDescription("True if you could not confirm it") @Nullable Boolean unsure,
    @JsonPropertyDescription(
            "A one-line shell command that fails now and passes once the fault is fixed, if you know one")
        @Nullable String check,
    @JsonPropertyDescription(
            "The change that fixes it, as an imperative commit subject of at most 60 characters")
        @Nullable String fix,
    @JsonPropertyDescription("The id of the earlier finding that this one repeats")
        @Nullable String earlier) {
  /** A specialist's whole reply. */
  @StoredAs("Reply")
  public record Reply(List<ReportedFinding> findings) {
    public List<String> problems() {
      var problems = new ArrayList<String>();
      for (int at = 0; at < findings.size(); at++) {
        ReportedFinding reportedFinding = findings.get(at);
        if (EnumNames.parse(FindingSeverity.class, reportedFinding.severity).isEmpty()) {
          problems.add("/findings/" + at + "/severity: must be critical, important or suggestion");
        }
        if (Strings.oneLine(reportedFinding.title).isEmpty()) {
          problems.add("/findings/" + at + "/title: is empty");
        }
      }
      return problems;
    }
  }

  FindingSeverity parsedSeverity() {
    return EnumNames.parse(FindingSeverity.class, severity).orElseThrow();
  }

  ReviewFinding toFinding(
      ReviewFinding.Place place, SpecialistReviewer specialist, List<String> explains) {
    String command = requireNonNullElse(check, "").strip();
    boolean proves =
        command.equals(Strings.printable(command))
            && command.lines().count() == 1
            && CheckCommandAnalyzer.whyItCannotFail(command).isEmpty();
    return new ReviewFinding(
        requireNonNullElse(earlier, "").strip().toUpperCase(Locale.ROOT),
        parsedSeverity(),
        place,
        Strings.oneLine(title),
        Strings.oneLine(detail),
        proves ? command : "",
        Strings.oneLine(requireNonNullElse(fix, "")),
        List.of(specialist),
        Boolean.TRUE.equals(unsure)
            ? ReviewFinding.Confidence.LOW
            : ReviewFinding.Confidence.MEDIUM,
        ReviewFinding.FindingStatus.NEW,
        explains);
  }
}
