package dev.tenon.workflow;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a choice from a numbered list: {@code 1, 3, 5}, {@code 1-4}, {@code all except 2}, {@code
 * none}, or ids.
 */
public final class ListSelectionParser {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,6})(?:-(\\d{1,6}))?");

  private ListSelectionParser() {}

  /** The chosen ids, in the list's order. */
  public static List<String> parse(String answer, List<String> ids) {
    String[] sides =
        answer
            .toLowerCase(Locale.ROOT)
            .replaceAll("(?<=\\d)\\s*(?:[-–—]|to|\\.\\.)\\s*(?=\\d)", "-")
            .split("(?<![\\w-])(?:except|but(?: not)?|without)(?![\\w-])", 2);
    Set<String> chosen = named(sides.length > 1 && sides[0].isBlank() ? "all" : sides[0], ids);
    if (sides.length > 1) {
      chosen.removeAll(named(sides[1], ids));
    }
    return ids.stream().filter(chosen::contains).toList();
  }

  /** Formats a selection as a user would type it, with consecutive numbers as ranges. */
  public static String format(Collection<String> chosen, List<String> ids) {
    var parts = new ArrayList<String>();
    for (int from = 0; from < ids.size(); from++) {
      if (chosen.contains(ids.get(from)) && (from == 0 || !chosen.contains(ids.get(from - 1)))) {
        long length = ids.stream().skip(from).takeWhile(chosen::contains).count();
        parts.add((from + 1) + (length == 1 ? "" : "-" + (from + length)));
      }
    }
    return parts.isEmpty() ? "none" : String.join(", ", parts);
  }

  private static Set<String> named(String words, List<String> ids) {
    var chosen = new HashSet<String>();
    for (String word : words.strip().replaceFirst("\\.$", "").split("[\\s,;，]+")) {
      Matcher range = RANGE.matcher(word);
      Optional<String> id = ids.stream().filter(word::equalsIgnoreCase).findFirst();
      if (range.matches()) {
        int from = Integer.parseInt(range.group(1));
        int to = range.group(2) == null ? from : Integer.parseInt(range.group(2));
        if (from < 1 || to < from || to > ids.size()) {
          throw invalidSelection(word + " is not in the list, which goes from 1 to " + ids.size());
        }
        chosen.addAll(ids.subList(from - 1, to));
      } else if (id.isPresent()) {
        chosen.add(id.get());
      } else if (word.matches("all|everything")) {
        chosen.addAll(ids);
      } else if (!word.matches("|none|and|for|only")) {
        throw invalidSelection(word + " is not in the list");
      }
    }
    return chosen;
  }

  private static InputException invalidSelection(String cause) {
    return new InputException(
        ErrorCode.BAD_SELECTION,
        cause,
        "write numbers or ids, as in `1, 3, 5`, `1-4` or `all except 2`");
  }
}
