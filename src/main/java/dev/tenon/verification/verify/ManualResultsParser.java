package dev.tenon.verification.verify;

import dev.tenon.feature.Scenario;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.verification.scenario.ScenarioResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses a person's results for manual scenarios, such as {@code 1:PASS 2:FAIL button hidden}. */
final class ManualResultsParser {
  private static final String WORD = "(pass(?:ed)?|ok|fail(?:ed)?|skip(?:ped)?)\\b[\\s:,;-]*";
  private static final Pattern ENTRY =
      Pattern.compile("(?i)(?<![^\\s,;])([a-z][\\w.-]*\\d|\\d+)\\s*[:=]\\s*" + WORD);
  private static final Pattern ALONE = Pattern.compile("(?is)" + WORD + "(.*)");

  @StoredAs("Answer")
  record Answer(ScenarioResult.Outcome outcome, String remark) {}

  private ManualResultsParser() {}

  /** Returns the results by scenario id. The number 2 is short for S2. */
  static Map<String, Answer> parse(String text, List<Scenario> scenarios) {
    List<MatchResult> entries = ENTRY.matcher(text).results().toList();
    if (!text.isBlank()
        && (entries.isEmpty() || !text.substring(0, entries.get(0).start()).isBlank())) {
      throw refusal("each result must start with its scenario's number");
    }
    var answers = new LinkedHashMap<String, Answer>();
    for (int i = 0; i < entries.size(); i++) {
      MatchResult entry = entries.get(i);
      String named = entry.group(1);
      String id =
          scenarios.stream()
              .map(Scenario::id)
              .filter(known -> known.equalsIgnoreCase(named) || known.equalsIgnoreCase("S" + named))
              .findFirst()
              .orElseThrow(
                  () ->
                      refusal(
                          named
                              + " is not one of the scenarios "
                              + Strings.list(scenarios.stream().map(Scenario::id).toList())));
      if (answers.put(
              id,
              answer(
                  entry.group(2),
                  text.substring(
                      entry.end(),
                      i + 1 < entries.size() ? entries.get(i + 1).start() : text.length())))
          != null) {
        throw refusal(id + " has two results");
      }
    }
    return answers;
  }

  /** Parses a result without a number, which applies to the one scenario that was asked about. */
  static Optional<Answer> parseSingle(String text) {
    return Optional.of(ALONE.matcher(text))
        .filter(Matcher::matches)
        .map(found -> answer(found.group(1), found.group(2)));
  }

  private static Answer answer(String word, String remark) {
    char first = Character.toLowerCase(word.charAt(0));
    return new Answer(
        first == 'f'
            ? ScenarioResult.Outcome.FAILED
            : first == 's' ? ScenarioResult.Outcome.SKIPPED : ScenarioResult.Outcome.PASSED,
        Strings.oneLine(remark).replaceFirst("[,;]$", ""));
  }

  private static InputException refusal(String cause) {
    return new InputException(
        ErrorCode.BAD_RESULTS, cause, "write results as in `1:PASS 2:FAIL button hidden 3:SKIP`");
  }
}
