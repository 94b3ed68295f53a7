package dev.tenon.planning.plan;

import static java.util.stream.Collectors.joining;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.Sandbox;
import java.util.stream.Stream;

/** What a sound model answers at each step of planning. */
final class PlanningAnswers {
  static final String SURVEY =
      "{'complexity': 'MEDIUM', 'requirements': [{'id': 'R1', 'text': 'Prices are in cents'}, {'id': 'R2', 'text': 'Tax is added', 'inferred': true}], 'explorers': [%s]}";
  static final String REASONING =
      "'reasoning': {'approach': 'One module a rule.', 'notBuilding': ['Coupons'], 'risks': [{'risk': 'Rounding.', 'mitigation': 'Test it.'}], 'assumptions': [{'text': 'One currency'}, {'text': 'Node 20', 'basis': 'package.json'}]}";
  static final String ROLLOUT =
      "'rollout': {'blastRadius': 'Every order', 'migration': 'Backfill', 'rollout': 'Behind a flag', 'rollback': 'Drop the flag', 'pointOfNoReturn': 'T2'}";
  static final String FIRST = AgentScript.task("T1", "'covers': ['R1']");
  static final String SECOND = AgentScript.task("T2", "'covers': ['R2']", "'needs': ['T1']");

  static final String PLAN = "'plan': " + draft(FIRST, SECOND);

  private PlanningAnswers() {}

  /** A first reply with more members, such as {@link #PLAN}. */
  static String direct(String... members) {
    return "{" + String.join(", ", members) + ", " + SURVEY.formatted("").substring(1);
  }

  static String approaches(int count) {
    return "{'recommended': 'Own', 'reason': 'It is small.', 'approaches': ["
        + Stream.of("Own", "Intl", "Library", "Service")
            .limit(count)
            .map(
                name ->
                    "{'name': '%s', 'how': 'By %<s.', 'builtIn': %s, 'pros': ['good'], 'cons': ['bad'], 'winsWhen': 'sometimes', 'effort': 'small', 'migration': 'both ways'}"
                        .formatted(name, name.equals("Intl")))
            .collect(joining(", "))
        + "]}";
  }

  static String challenge(String premise, String... questions) {
    return "{'attacks': ["
        + Stream.of("DEPENDENCY_FAILURE", "TENFOLD_SCALE", "ROLLBACK_COST")
            .map(
                angle ->
                    "{'angle': '"
                        + angle
                        + "', 'verdict': 'WITHSTANDS', 'finding': 'Nothing gives.'}, ")
            .collect(joining())
        + "{'angle': 'PREMISE_COLLAPSE', 'verdict': '"
        + premise
        + "', 'finding': 'Yen has no cents.', 'change': 'Keep an exponent.'}], 'questions': ["
        + String.join(", ", questions)
        + "]}";
  }

  static String question(String topic, String text, String more) {
    return "{'topic': '"
        + topic
        + "', 'question': '"
        + text
        + "', 'options': ['this', 'that'], 'reason': 'It is usual.', 'searched': 'src'"
        + more
        + "}";
  }

  static String draft(String... tasks) {
    return "{'title': 'Cart', 'goal': 'A cart.', "
        + REASONING
        + ", 'tasks': ["
        + String.join(", ", tasks)
        + "]}";
  }

  static AgentScript sound(Sandbox repo) {
    return new AgentScript(repo)
        .says("survey", SURVEY.formatted(""))
        .says("approaches", approaches(3))
        .says("challenge", challenge("BENDS"))
        .says("draft", draft(FIRST, SECOND));
  }
}
