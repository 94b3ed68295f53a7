package dev.tenon.verification.verify;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.feature.Scenario;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.text.LineWrapper;
import dev.tenon.verification.scenario.ScenarioResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Asks a person to try scenarios. A terminal shows them one at a time, and any other caller gets
 * them all in one question.
 */
final class ManualScenarioPrompter {
  private static final String LATER = "leave them open";
  private static final String KEY = "verify-manual";

  private final VerificationContext verification;
  private final FlowSession session;

  ManualScenarioPrompter(VerificationContext verification) {
    this.verification = verification;
    this.session = verification.session();
  }

  /** Returns the result that the person has given for the scenario in this flow, if any. */
  Optional<ScenarioResult> findAnswer(ScenarioResult open) {
    return session
        .history()
        .findResult(key(open), ManualResultsParser.Answer.class)
        .map(answer -> open.withManualResult(answer.outcome(), answer.remark()));
  }

  /**
   * Asks until every scenario has an answer. {@code startInstructions} tells the person how to
   * start the app when Tenon cannot keep it running.
   */
  void ask(List<ScenarioResult> scenarios, String startInstructions) {
    String errorMessage = "";
    while (true) {
      List<ScenarioResult> open =
          scenarios.stream().filter(result -> findAnswer(result).isEmpty()).toList();
      if (open.isEmpty()) {
        return;
      }
      // An invalid answer stays in the journal, so that a resumed flow repeats the same question
      // with the same error message.
      String key =
          KEY + (errorMessage.isEmpty() ? "" : "-" + Hashes.of(errorMessage).substring(0, 4));
      String answer =
          session
              .flow()
              .ask(
                  key,
                  session.responders().isAttended()
                      ? Question.of(
                          errorMessage
                              + "By hand, "
                              + (scenarios.size() - open.size() + 1)
                              + " of "
                              + scenarios.size()
                              + ": "
                              + instructions(open.get(0))
                              + "\n\nAnswer pass, fail or skip. You can answer for several at once, as in `1:PASS 2:FAIL what you saw`.")
                      : Question.verbatim(
                          errorMessage
                              + startInstructions
                              + open.stream()
                                  .map(ManualScenarioPrompter::instructions)
                                  .collect(joining("\n\n"))
                              + "\n\nA person must try these. Reply with their results, as in `1:PASS 2:FAIL what they saw 3:SKIP`, where 2 is S2.",
                          LATER));
      try {
        applyAnswer(answer, open);
        session.history().forget(key);
        errorMessage = "";
      } catch (InputException unclear) {
        String again =
            Strings.codeSpan(Strings.head(Strings.oneLine(answer), 60))
                + " was not understood: "
                + unclear.getMessage()
                + ".\n\n";
        if (again.equals(errorMessage)) {
          session.history().forget(key);
        }
        errorMessage = again;
      }
    }
  }

  private void applyAnswer(String answer, List<ScenarioResult> open) {
    if (answer.equalsIgnoreCase(LATER)) {
      open.forEach(
          result ->
              saveAnswer(
                  result,
                  new ManualResultsParser.Answer(ScenarioResult.Outcome.OPEN, result.detail())));
      return;
    }
    Optional<ManualResultsParser.Answer> alone =
        ManualResultsParser.parseSingle(answer)
            .filter(any -> session.responders().isAttended() || open.size() == 1);
    if (alone.isPresent()) {
      boolean unexplained =
          alone.get().outcome() == ScenarioResult.Outcome.FAILED
              && alone.get().remark().isEmpty()
              && session.responders().isAttended();
      saveAnswer(
          open.get(0),
          unexplained
              ? new ManualResultsParser.Answer(
                  ScenarioResult.Outcome.FAILED,
                  Strings.oneLine(
                      session
                          .flow()
                          .ask(key(open.get(0)) + "-seen", Question.of("What happened instead?"))))
              : alone.get());
      return;
    }
    Map<String, ManualResultsParser.Answer> results =
        ManualResultsParser.parse(answer, open.stream().map(ScenarioResult::scenario).toList());
    open.stream()
        .filter(result -> results.containsKey(result.scenario().id()))
        .forEach(result -> saveAnswer(result, requireNonNull(results.get(result.scenario().id()))));
  }

  private void saveAnswer(ScenarioResult result, ManualResultsParser.Answer answer) {
    var unused = session.flow().once(key(result), ManualResultsParser.Answer.class, () -> answer);
  }

  private String key(ScenarioResult result) {
    return verification.key("said", result.scenario());
  }

  private static String instructions(ScenarioResult result) {
    Scenario scenario = result.scenario();
    var lines =
        new ArrayList<>(
            List.of(
                scenario.label()
                    + (scenario.covers().isEmpty()
                        ? ""
                        : " (" + Strings.list(scenario.covers()) + ")")));
    if (!result.detail().isEmpty()) {
      lines.add(
          LineWrapper.paragraph(
              "  ", "Tenon could not run it. " + Strings.head(result.detail(), 400)));
    }
    for (int i = 0; i < scenario.steps().size(); i++) {
      lines.add(
          "  "
              + (i + 1)
              + ". "
              + (scenario.method() == Scenario.Method.COMMAND ? "Run: " : "")
              + scenario.steps().get(i));
    }
    scenario.data().forEach(value -> lines.add("  Data: " + value));
    if (!scenario.expected().isEmpty()) {
      lines.add(LineWrapper.paragraph("  ", "Expected: " + scenario.expected()));
    }
    return String.join("\n", lines);
  }
}
