package dev.tenon.discovery.idea;

import dev.tenon.project.decisions.QuestionTopic;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What an idea needs evidence for. The first five are the questions of a validation. */
@StoredAs("Point")
enum IdeaValidationCriterion {
  PROBLEM(
      "Problem backed by evidence",
      "What shows that this problem exists, and hurts enough to be worth solving?",
      "an assumption",
      "anecdotes or reasoning",
      "data, quotes or a pattern",
      "find the cheapest way to test it, such as asking three people who should have the problem"),
  IMPACT(
      "Cost of not building it",
      "Suppose that this is never built. What happens?",
      "little would change",
      "a workaround stays that costs something",
      "a loss that can be counted",
      "work out what the workaround or the missed opportunity costs, and park the idea if it costs nothing"),
  USERS(
      "Target users identified",
      "Name three to five people, or narrow kinds of people, who would use it in its first week.",
      "nobody in particular",
      "narrow kinds of people",
      "people who can be named and reached",
      "find people whom you could write to today"),
  DIFFERENCE(
      "Reason to switch",
      "Why would someone leave the tool or workaround that they use today for this?",
      "it is only different",
      "better in a way that they care about",
      "better by more than switching costs",
      "name one thing that the current solution cannot do"),
  SIMPLICITY(
      "Said in one sentence",
      "Say what it does in one sentence, for someone outside the field.",
      "it takes jargon or more sentences",
      "an outsider would get the gist",
      "an outsider could repeat it",
      "simplify the idea until it fits in one sentence"),
  COMPETITION(
      "Existing solutions analysed",
      "Which existing solutions or workarounds have you looked at, where, and how do they fall short?",
      "not looked at",
      "read about or seen in use",
      "tried or compared",
      "look at what people use today"),
  DEMAND(
      "Evidence of demand",
      "Who has had this problem or asked for this, and where is that on record: interviews, tickets, analytics, forums?",
      "a belief that people want it",
      "one first-hand case",
      "records of several cases",
      "find one ticket, quote, thread or figure");

  static final List<IdeaValidationCriterion> VALIDATION =
      List.of(PROBLEM, IMPACT, USERS, DIFFERENCE, SIMPLICITY);
  private static final int MAX_SENTENCE_WORDS = 40;
  private static final Pattern EMPTY_ANSWER =
      Pattern.compile(
          "(?i)(?:yes|no|none|nobody|no one|nothing|not much|every(?:one|body)|any(?:one|body))(?: (?:really|much|yet|at all|changes|happens|would|will|change|happen))*[.!]?");

  final String title;
  final String question;
  final String advice;
  private final String weak;
  private final String moderate;
  private final String strong;

  IdeaValidationCriterion(
      String title, String question, String weak, String moderate, String strong, String advice) {
    this.title = title;
    this.question = question;
    this.weak = weak;
    this.moderate = moderate;
    this.strong = strong;
    this.advice = advice;
  }

  @Nullable QuestionTopic topic() {
    return switch (this) {
      case PROBLEM, DEMAND -> QuestionTopic.EVIDENCE_OF_DEMAND;
      case IMPACT -> QuestionTopic.COST_OF_NOT_BUILDING;
      case USERS -> QuestionTopic.USERS;
      case DIFFERENCE -> QuestionTopic.REASON_TO_SWITCH;
      case COMPETITION -> QuestionTopic.EXISTING_SOLUTIONS;
      case SIMPLICITY -> null;
    };
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Returns the three levels as options. The weakest is first, because {@code --yes} takes the
   * first option.
   */
  List<String> ratingOptions() {
    return List.of("weak: " + weak, "moderate: " + moderate, "strong: " + strong);
  }

  /** Whether a fixed rule rates the answer as weak, so that nobody needs to judge it. */
  boolean isObviouslyWeak(String answer) {
    String line = Strings.oneLine(answer);
    return EMPTY_ANSWER.matcher(line).matches()
        || (this == SIMPLICITY && line.chars().filter(c -> c == ' ').count() >= MAX_SENTENCE_WORDS);
  }
}
