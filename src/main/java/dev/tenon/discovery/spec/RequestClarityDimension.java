package dev.tenon.discovery.spec;

import dev.tenon.project.decisions.QuestionTopic;
import dev.tenon.system.StoredAs;
import java.util.List;

/**
 * An aspect of a request that must be understood before a contract is written. Each aspect is worth
 * 20 points of the {@link RequestClarityScore}.
 */
@StoredAs("Dimension")
enum RequestClarityDimension {
  PROBLEM(
      "What is the problem, who has it, and why does it matter?",
      "(?:the )?problems?(?: statement| description| definition)?",
      "motivation|why|background"),
  GOALS(
      "What should be true afterwards? Put `;` between goals.",
      "(?:\\w+ )?(?<!non )(?:goals?|objectives?)(?: and (?:non goals|objectives))?|(?:desired )?outcomes?"),
  SUCCESS(
      "How will you know that it is done? Give results that a test could check, with `;` between them.",
      "success (?:criteria|metrics|measures)",
      "acceptance(?: criteria)?|definition of done|done when"),
  SCOPE(
      "What must it do? Put `;` between the items.",
      "in scope|in",
      "mvp(?: scope)?|simplest version",
      "scope(?: boundaries)?",
      "(?:core |key )?features|(?:functional )?requirements"),
  CONSISTENCY(
      "What is left out, so that nobody builds it? Put `;` between the items.",
      "out of scope|not in scope|out|non ?goals?|not building");

  /** The question that the user is asked if no model is available. */
  final String question;

  /** Patterns of the headings under which a source may already answer the question, best first. */
  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  final List<String> headings;

  RequestClarityDimension(String question, String... headings) {
    this.question = question;
    this.headings = List.of(headings);
  }

  QuestionTopic topic() {
    return switch (this) {
      case PROBLEM -> QuestionTopic.PROBLEM;
      case GOALS -> QuestionTopic.GOALS;
      case SUCCESS -> QuestionTopic.SUCCESS_CRITERIA;
      case SCOPE -> QuestionTopic.SCOPE;
      case CONSISTENCY -> QuestionTopic.OUT_OF_SCOPE;
    };
  }
}
