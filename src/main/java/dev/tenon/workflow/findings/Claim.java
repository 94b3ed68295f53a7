package dev.tenon.workflow.findings;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.os.Enums;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.plan.CheckCommand;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A finding as a model states it, before Tenon has looked at the place. */
@StoredAs("Claim")
public record Claim(
    @JsonPropertyDescription("critical, important or suggestion") String severity,
    @JsonPropertyDescription("The path, as the diff gives it") String file,
    @JsonPropertyDescription("The number that the diff gives the line") @Nullable Integer line,
    @JsonPropertyDescription("A short piece of that line, copied exactly") @Nullable String quote,
    @JsonPropertyDescription("The fault, in one line") String title,
    @JsonPropertyDescription("When it does harm, and how to mend it") String detail,
    @JsonPropertyDescription(
            "True if the fault is that something is not there; `file` is where it belongs")
        @Nullable Boolean missing,
    @JsonPropertyDescription("True if you could not confirm it") @Nullable Boolean unsure,
    @JsonPropertyDescription(
            "A one-line shell command that fails now and passes once it is mended, if you know one")
        @Nullable String check,
    @JsonPropertyDescription(
            "The change that mends it, as an imperative commit subject of at most 60 characters")
        @Nullable String fix,
    @JsonPropertyDescription("The id of the earlier finding that this is")
        @Nullable String earlier) {
  /** A specialist's whole reply. */
  @StoredAs("Reply")
  public record Reply(List<Claim> findings) {
    public List<String> problems() {
      var problems = new ArrayList<String>();
      for (int at = 0; at < findings.size(); at++) {
        Claim claim = findings.get(at);
        if (Enums.named(Severity.class, claim.severity).isEmpty()) {
          problems.add("/findings/" + at + "/severity: must be critical, important or suggestion");
        }
        if (Words.oneLine(claim.title).isEmpty()) {
          problems.add("/findings/" + at + "/title: is empty");
        }
      }
      return problems;
    }
  }

  Severity gravity() {
    return Enums.named(Severity.class, severity).orElseThrow();
  }

  Finding at(Finding.Place place, Specialist specialist, List<String> explains) {
    String command = requireNonNullElse(check, "").strip();
    boolean proves =
        command.equals(Words.printable(command))
            && command.lines().count() == 1
            && CheckCommand.whyItCannotFail(command).isEmpty();
    return new Finding(
        requireNonNullElse(earlier, "").strip().toUpperCase(Locale.ROOT),
        gravity(),
        place,
        Words.oneLine(title),
        Words.oneLine(detail),
        proves ? command : "",
        Words.oneLine(requireNonNullElse(fix, "")),
        List.of(specialist),
        Boolean.TRUE.equals(unsure) ? Finding.Confidence.LOW : Finding.Confidence.MEDIUM,
        Finding.Standing.NEW,
        explains);
  }
}
