package dev.tenon.feature;

import dev.tenon.system.Strings;
import java.util.regex.Pattern;

/** Classifies the sections of a spec by their headings. */
final class SpecHeadingClassifier {
  /** What kind of content a section holds. */
  enum Zone {
    OTHER,
    REQUIREMENTS,
    REMOVED,
    /** Non-goals, and sections that only mention requirements without stating them. */
    IGNORED
  }

  private static final Pattern REQUIREMENTS =
      Pattern.compile(
          "(?iu).*(?:requirements?\\b|requisitos|exigences|anforderungen|требования|要件|需求).*");
  private static final Pattern REMOVED =
      Pattern.compile(
          "(?i)(?:requirements? )?(?:removed|deleted|dropped|withdrawn|obsolete|deprecated)(?: (?:requirements?|in .*|from .*))?");
  private static final Pattern IGNORED =
      Pattern.compile(
          "(?i).*(?:non ?goals?|out of scope|not in scope|not building|won.?t have|will not have|non requirements).*"
              + "|(?:future|deferred|later|excluded|renamed)(?: (?:requirements?|work|enhancements|considerations|scope))?"
              + "|open questions|assumptions|risks(?: and .*)?|clarifications|change ?log|revision history|examples?"
              + "|glossary|definitions|terminology|key entities");
  private static final Pattern MENTIONS =
      Pattern.compile(
          "(?i)(?:.* )?traceability(?: .*)?|(?:requirements? )?coverage(?: (?:matrix|map|table))?|requirements? mapping");

  private SpecHeadingClassifier() {}

  /**
   * Classifies a heading that is nested in the given zone. A coverage section is normally ignored,
   * but in a plan it may be the only place that states the requirements.
   */
  static Zone classify(String heading, Zone around, boolean inPlan) {
    String words = words(heading);
    if (around == Zone.IGNORED || around == Zone.REMOVED) {
      return around;
    }
    if (REMOVED.matcher(words).matches()) {
      return Zone.REMOVED;
    }
    if ((IGNORED.matcher(words).matches() && !words.matches("(?i)(?:goals|scope|in scope) .*"))
        || heading.matches("(?i).*\\((?:out.of.scope|non.?goals?)\\)\\W*")
        || (!inPlan && MENTIONS.matcher(words).matches())) {
      return Zone.IGNORED;
    }
    // These sections hold no requirements, even under a title such as "Requirements Document".
    if (words.matches("(?i)introduction|overview|background|notes|references|dependencies")) {
      return Zone.OTHER;
    }
    return REQUIREMENTS.matcher(words).matches() ? Zone.REQUIREMENTS : around;
  }

  static boolean namesCriteria(String heading) {
    return heading.matches("(?iu).*(?:acceptance|criteri|scenario|受け?入れ?(?:基準|条件)|验收|критерии).*");
  }

  /** Returns the heading without numbering, emphasis, emoji and remarks in parentheses. */
  private static String words(String heading) {
    return Strings.head(heading, 200)
        .replaceAll("\\([^)]*\\)", "")
        .replaceAll("[^\\p{L}'’]+", " ")
        .strip();
  }
}
