package dev.tenon.feature;

import dev.tenon.system.Strings;
import java.util.regex.Pattern;

/** What a spec's heading says about the text below it. */
final class SpecHeadings {
  /** The standing of what is written in a section. */
  enum Zone {
    OTHER,
    REQUIREMENTS,
    REMOVED,
    /** Non-goals, and places that only mention requirements. */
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

  private SpecHeadings() {}

  /** In a plan, the list of which task covers what may be all that states the requirements. */
  static Zone zone(String heading, Zone around, boolean inPlan) {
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
    // These may stand under a title such as "Requirements Document".
    if (words.matches("(?i)introduction|overview|background|notes|references|dependencies")) {
      return Zone.OTHER;
    }
    return REQUIREMENTS.matcher(words).matches() ? Zone.REQUIREMENTS : around;
  }

  static boolean namesCriteria(String heading) {
    return heading.matches("(?iu).*(?:acceptance|criteri|scenario|受け?入れ?(?:基準|条件)|验收|критерии).*");
  }

  /** Without numbering, emphasis, emoji and remarks in brackets. */
  private static String words(String heading) {
    return Strings.head(heading, 200)
        .replaceAll("\\([^)]*\\)", "")
        .replaceAll("[^\\p{L}'’]+", " ")
        .strip();
  }
}
