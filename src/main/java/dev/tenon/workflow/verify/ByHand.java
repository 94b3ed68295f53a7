package dev.tenon.workflow.verify;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.os.Hash;
import dev.tenon.os.InputException;
import dev.tenon.os.Words;
import dev.tenon.workflow.scenario.Tried;
import dev.tenon.workflow.scope.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Puts scenarios to a person: one by one in a terminal, and all at once to a caller. */
final class ByHand {
  private static final String LATER = "leave them open";
  private static final String KEY = "verify-manual";

  private final Case work;
  private final Flow flow;

  ByHand(Case work) {
    this.work = work;
    this.flow = work.flow();
  }

  /** What the person has said in this flow. */
  Optional<Tried> answered(Tried open) {
    return flow.recall(key(open), Results.Answer.class)
        .map(answer -> open.answered(answer.outcome(), answer.remark()));
  }

  /** {@code serving} says how to start the app, where Tenon cannot keep it running. */
  void ask(List<Tried> scenarios, String serving) {
    String fault = "";
    while (true) {
      List<Tried> open = scenarios.stream().filter(tried -> answered(tried).isEmpty()).toList();
      if (open.isEmpty()) {
        return;
      }
      // A refused answer is kept, so that a later process asks again with the same words.
      String key = KEY + (fault.isEmpty() ? "" : "-" + Hash.of(fault).substring(0, 4));
      String answer =
          flow.ask(
              key,
              flow.isAttended()
                  ? Question.of(
                      fault
                          + "By hand, "
                          + (scenarios.size() - open.size() + 1)
                          + " of "
                          + scenarios.size()
                          + ": "
                          + guide(open.get(0))
                          + "\n\nAnswer pass, fail or skip; or for several, as in `1:PASS 2:FAIL what you saw`.")
                  : Question.verbatim(
                      fault
                          + serving
                          + open.stream().map(ByHand::guide).collect(joining("\n\n"))
                          + "\n\nA person must try these. Reply with their results, as in `1:PASS 2:FAIL what they saw 3:SKIP`, where 2 is S2.",
                      LATER));
      try {
        take(answer, open);
        flow.forget(key);
        fault = "";
      } catch (InputException unclear) {
        String again =
            Words.code(Words.head(Words.oneLine(answer), 60))
                + " was not understood: "
                + unclear.getMessage()
                + ".\n\n";
        if (again.equals(fault)) {
          flow.forget(key);
        }
        fault = again;
      }
    }
  }

  private void take(String answer, List<Tried> open) {
    if (answer.equalsIgnoreCase(LATER)) {
      open.forEach(tried -> keep(tried, new Results.Answer(Tried.Outcome.OPEN, tried.detail())));
      return;
    }
    Optional<Results.Answer> alone =
        Results.alone(answer).filter(any -> flow.isAttended() || open.size() == 1);
    if (alone.isPresent()) {
      boolean unexplained =
          alone.get().outcome() == Tried.Outcome.FAILED
              && alone.get().remark().isEmpty()
              && flow.isAttended();
      keep(
          open.get(0),
          unexplained
              ? new Results.Answer(
                  Tried.Outcome.FAILED,
                  Words.oneLine(
                      flow.ask(key(open.get(0)) + "-seen", Question.of("What happened instead?"))))
              : alone.get());
      return;
    }
    Map<String, Results.Answer> results =
        Results.of(answer, open.stream().map(Tried::scenario).toList());
    open.stream()
        .filter(tried -> results.containsKey(tried.scenario().id()))
        .forEach(tried -> keep(tried, requireNonNull(results.get(tried.scenario().id()))));
  }

  private void keep(Tried tried, Results.Answer answer) {
    var unused = flow.once(key(tried), Results.Answer.class, () -> answer);
  }

  private String key(Tried tried) {
    return work.key("said", tried.scenario());
  }

  private static String guide(Tried tried) {
    Scenario scenario = tried.scenario();
    var lines =
        new ArrayList<>(
            List.of(
                scenario.label()
                    + (scenario.covers().isEmpty()
                        ? ""
                        : " (" + Words.list(scenario.covers()) + ")")));
    if (!tried.detail().isEmpty()) {
      lines.add(Words.wrapped("  ", "Tenon could not play it. " + Words.head(tried.detail(), 400)));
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
      lines.add(Words.wrapped("  ", "Expected: " + scenario.expected()));
    }
    return String.join("\n", lines);
  }
}
