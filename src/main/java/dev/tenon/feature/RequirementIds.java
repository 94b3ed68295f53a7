package dev.tenon.feature;

import dev.tenon.model.Requirement;
import dev.tenon.system.SafeNames;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses and classifies the ids that specs give to requirements. */
public final class RequirementIds {
  /** The kind of requirement that an id's prefix indicates. */
  enum Kind {
    DEMAND,
    /** A non-functional requirement. User stories do not restate these. */
    QUALITY,
    STORY,
    /** An acceptance or success criterion, which says how to measure a requirement. */
    CRITERION
  }

  /**
   * The id at the start of a text, and the text that follows it.
   *
   * @param marked whether emphasis or punctuation sets the id apart. That is not the case in "UTF-8
   *     is used", where UTF-8 only looks like an id.
   */
  record LeadingId(String id, String rest, boolean marked) {}

  private static final Pattern LEAD =
      Pattern.compile(
          "(?:\\[[ xX]]\\s+)?(?:~~)?([*_`\\[]{0,4}+)"
              + "([A-Za-z][\\w.-]{0,40}\\d[a-z]?|\\d{1,4}(?:\\.\\d{1,4}){1,5})(?![\\p{Alnum}%]|[.-]\\w)"
              + "((?:[*_`\\]:：.)]|\\s+[-–—:](?=\\s)){0,6}+)(.*)",
          Pattern.DOTALL);
  private static final Pattern CRITERION = Pattern.compile("(?m)^\\W*(AC-?\\d[\\d.]{0,20}\\b)");

  private RequirementIds() {}

  static Optional<LeadingId> parseLeadingId(String text) {
    Matcher found = LEAD.matcher(text);
    if (!found.matches()) {
      return Optional.empty();
    }
    String rest = found.group(4).strip();
    // In "**FR-1: Title** text" the emphasis ends after the title.
    if (found.group(1).contains("**") && !found.group(3).contains("**")) {
      rest = rest.replaceFirst("\\*\\*", "");
    }
    return Optional.of(
        new LeadingId(
            found.group(2), rest, !found.group(1).isEmpty() || !found.group(3).isEmpty()));
  }

  /** Returns the letters before the id's number, such as FR. */
  static String prefix(String id) {
    return id.replaceFirst("[-_.]?\\d.*", "");
  }

  static Kind kind(String id) {
    return switch (prefix(id)) {
      case "US" -> Kind.STORY;
      case "NFR" -> Kind.QUALITY;
      case "AC", "SC" -> Kind.CRITERION;
      default -> Kind.DEMAND;
    };
  }

  /**
   * Whether the id clearly names a requirement, under whatever heading it appears. FR-1 does, but
   * R1 could also name a risk.
   */
  static boolean isUnambiguous(String id) {
    return id.matches("(?:N?FR|REQ|US|SC|AC)(?:[-_][A-Z]+)?[-_]?\\d.*");
  }

  static List<String> criterionIds(String detail) {
    return CRITERION
        .matcher(detail)
        .results()
        .map(found -> Requirement.normalizeId(found.group(1)))
        .toList();
  }

  /** Returns the id for a heading of the form "Requirement: NAME". */
  public static String idOf(String name) {
    return ownId(name).map(LeadingId::id).orElseGet(() -> SafeNames.slug(name, 100));
  }

  /** Returns a requirement's text without the id that it may begin with. */
  public static String withoutId(String id, String text) {
    return ownId(text)
        .filter(own -> own.id().equals(id) && !own.rest().isEmpty())
        .map(LeadingId::rest)
        .orElse(text);
  }

  static Optional<LeadingId> ownId(String name) {
    return parseLeadingId(name)
        .filter(each -> each.id().matches("R\\d+") || isUnambiguous(each.id()));
  }

  static boolean isCommonId(String id) {
    return isUnambiguous(id) || prefix(id).equalsIgnoreCase("R");
  }
}
