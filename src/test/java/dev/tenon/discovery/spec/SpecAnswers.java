package dev.tenon.discovery.spec;

import static java.util.stream.Collectors.joining;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.Sandbox;
import java.util.List;
import java.util.stream.IntStream;

/** What a model might answer while a cart is specified. */
final class SpecAnswers {
  static final String DUMP =
      "buyers lose their items at reload. keep the cart for 30 days. done when a reload shows the same items. only the cart, no checkout";
  static final String CONTRACT =
      "{'title': 'Cart', 'problem': 'Buyers lose items.', 'goals': ['The cart lasts 30 days'], 'success': ['A reload shows the same items'], 'inScope': ['Keeping the cart'], 'outOfScope': ['Checkout'], 'supersedes': []}";

  private SpecAnswers() {}

  /** Four levels, each with a true quotation, and so many questions. */
  static String assessment(String levels, int questions) {
    List<String> quotes =
        List.of(
            "buyers lose their items",
            "keep the cart for 30 days",
            "a reload shows the same items",
            "only the cart, no checkout");
    String[] each = levels.split(" ", -1);
    return "{'contradictions': [], 'ratings': ["
        + IntStream.range(0, 4)
            .mapToObj(
                i ->
                    "{'dimension': '%s', 'level': '%s', 'quote': '%s'}"
                        .formatted(
                            List.of("PROBLEM", "GOALS", "SUCCESS", "SCOPE").get(i),
                            each[i],
                            quotes.get(i)))
            .collect(joining(", "))
        + "], 'questions': ["
        + IntStream.rangeClosed(1, questions)
            .mapToObj(
                n ->
                    "{'dimension': '%s', 'question': 'Question %s?', 'options': ['this', 'that']}"
                        .formatted(n == questions ? "SCOPE" : "PROBLEM", n))
            .collect(joining(", "))
        + "]}";
  }

  static String need(String id, String text) {
    return "{'id': '%s', 'text': '%s', 'acceptance': ['Add 1 item, reload, and see it']}"
        .formatted(id, text);
  }

  static String phase(String title, String needs, String covers) {
    return "{'title': '%s', 'goal': 'It works.', 'needs': [%s], 'covers': ['%s']}"
        .formatted(title, needs, covers);
  }

  static String breakdown(List<String> needs, String... phases) {
    return "{'requirements': ["
        + String.join(", ", needs)
        + "], 'phases': ["
        + String.join(", ", phases)
        + "]}";
  }

  static String component(String name, String covers, String file, boolean loop) {
    return "{'name': '%s', 'does': 'It stores.', 'trivial': false, 'files': ['%s'], 'covers': ['%s'], 'failures': [{'when': 'Storage is full', 'then': 'It says so'}]%s}"
        .formatted(
            name,
            file,
            covers,
            loop
                ? ", 'loop': {'playground': 'a test', 'experiment': 'Add and reload', 'check': 'npm test'}"
                : "");
  }

  static String blueprint(String... components) {
    return "{'approach': 'In local storage.', 'innerLoop': 'npm test', 'components': ["
        + String.join(", ", components)
        + "]}";
  }

  static AgentScript sure(Sandbox repo) {
    return new AgentScript(repo)
        .says("assess", assessment("CLEAR CLEAR CLEAR MOSTLY", 0))
        .says("write-contract", CONTRACT)
        .says(
            "breakdown",
            breakdown(List.of(need("R1", "The cart is kept")), phase("Cart", "", "R1")))
        .says("write-spec-1", blueprint(component("Store", "R1", "cart.js", true)));
  }
}
