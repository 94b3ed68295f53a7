package dev.tenon.document;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Counts list items as Word does when it shows them: the file holds no numbers. */
final class WordNumbering {
  static final int STEP = 720;

  private static final int LEVELS = 9;
  private static final Pattern PLACE = Pattern.compile("%([1-9])");

  /**
   * What stands before an item.
   *
   * @param marker for Markdown; empty if the paragraph only continues an item
   * @param label the number as Word shows it, such as "2.1" or "FR-3"; empty for a bullet
   * @param indent in twentieths of a point
   */
  record Count(String marker, String label, int indent) {}

  private final Map<String, WordXml> lists = new HashMap<>();
  private final Map<String, WordXml> definitions = new HashMap<>();
  private final Map<String, int[]> counts = new HashMap<>();
  private final Set<String> begun = new HashSet<>();

  WordNumbering(WordXml numbering) {
    numbering.all("num").forEach(list -> lists.put(list.attribute("numId"), list));
    numbering
        .all("abstractNum")
        .forEach(each -> definitions.put(each.attribute("abstractNumId"), each));
  }

  Count next(String listId, int statedDepth) {
    int depth = Math.max(0, Math.min(LEVELS - 1, statedDepth));
    WordXml list = lists.getOrDefault(listId, WordXml.NONE);
    WordXml level = level(list, depth);
    WordXml indentation = level.at("pPr", "ind");
    int indent = indentation.number("left", indentation.number("start", STEP * (depth + 1)));
    String format = level.at("numFmt").value();
    WordXml pattern = level.at("lvlText");
    if (format.equals("none") || (pattern.exists() && pattern.value().equals(" "))) {
      return new Count("", "", indent);
    }
    if (format.equals("bullet") || !level.exists()) {
      return new Count(
          ListMarker.BULLET, pattern.value().matches("[☐☑☒]") ? pattern.value() : "", indent);
    }
    // Lists with one definition count on, unless one says where it starts.
    int[] count = counts.computeIfAbsent(list.at("abstractNumId").value(), id -> new int[LEVELS]);
    WordXml restart = ofDepth(list.all("lvlOverride"), depth).at("startOverride");
    if (begun.add(listId + ":" + depth) && restart.exists()) {
      count[depth] = restart.number("val", 1);
    } else {
      count[depth] = count[depth] == 0 ? level.at("start").number("val", 1) : count[depth] + 1;
    }
    Arrays.fill(count, depth + 1, LEVELS, 0);
    String label =
        PLACE
            .matcher(pattern.value())
            .replaceAll(
                place -> {
                  int at = Integer.parseInt(place.group(1)) - 1;
                  boolean padded =
                      level(list, at).at("numFmt").value().equals("decimalZero") && count[at] < 10;
                  return (padded ? "0" : "") + Math.max(1, count[at]);
                });
    return new Count(Math.max(1, count[depth]) + ".", label, indent);
  }

  private WordXml level(WordXml list, int depth) {
    WordXml own = ofDepth(list.all("lvl"), depth);
    return own.exists()
        ? own
        : ofDepth(
            definitions.getOrDefault(list.at("abstractNumId").value(), WordXml.NONE).all("lvl"),
            depth);
  }

  private static WordXml ofDepth(List<WordXml> levels, int depth) {
    return levels.stream()
        .filter(level -> level.number("ilvl", -1) == depth)
        .findFirst()
        .orElse(WordXml.NONE);
  }
}
