package dev.tenon.document.word;

import dev.tenon.document.convert.ListMarker;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.poi.xwpf.usermodel.XWPFNum;
import org.apache.poi.xwpf.usermodel.XWPFNumbering;
import org.jspecify.annotations.Nullable;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTLevelText;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTLvl;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTNum;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTNumLvl;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.STNumberFormat;

/**
 * Computes the numbers of list items as Word displays them. The file does not store the numbers.
 */
final class WordNumbering {
  static final int INDENT_STEP = 720;

  private static final int LEVELS = 9;
  private static final Pattern PLACEHOLDER = Pattern.compile("%([1-9])");

  /**
   * The bullet or number in front of a list item.
   *
   * @param marker the Markdown list marker; empty if the paragraph only continues an item
   * @param label the number as Word shows it, such as "2.1" or "FR-3"; empty for a plain bullet
   * @param indent the item's indent in twentieths of a point
   */
  record ItemNumber(String marker, String label, int indent) {}

  private final @Nullable XWPFNumbering numbering;
  private final Map<Integer, int[]> counts = new HashMap<>();
  private final Set<String> begun = new HashSet<>();

  WordNumbering(@Nullable XWPFNumbering numbering) {
    this.numbering = numbering;
  }

  ItemNumber next(int listId, int statedDepth) {
    int depth = Math.max(0, Math.min(LEVELS - 1, statedDepth));
    CTNum list =
        Optional.ofNullable(numbering)
            .map(all -> all.getNum(BigInteger.valueOf(listId)))
            .map(XWPFNum::getCTNum)
            .orElse(null);
    CTLvl level = list == null ? null : level(list, depth).orElse(null);
    if (list == null || level == null) {
      return new ItemNumber(ListMarker.BULLET, "", INDENT_STEP * (depth + 1));
    }
    int indent = WordElements.indent(level.getPPr()).orElse(INDENT_STEP * (depth + 1));
    String pattern = Optional.ofNullable(level.getLvlText()).map(CTLevelText::getVal).orElse("");
    if (hasFormat(level, STNumberFormat.NONE) || pattern.equals(" ")) {
      return new ItemNumber("", "", indent);
    }
    if (hasFormat(level, STNumberFormat.BULLET)) {
      return new ItemNumber(ListMarker.BULLET, pattern.matches("[☐☑☒]") ? pattern : "", indent);
    }
    // Lists with the same definition share their counters, unless a list sets its own start.
    int[] count = counts.computeIfAbsent(definitionId(list), id -> new int[LEVELS]);
    Optional<Integer> restart =
        override(list, depth).flatMap(own -> WordElements.number(own.getStartOverride()));
    if (begun.add(listId + ":" + depth) && restart.isPresent()) {
      count[depth] = restart.get();
    } else {
      count[depth] =
          count[depth] == 0 ? WordElements.number(level.getStart()).orElse(1) : count[depth] + 1;
    }
    Arrays.fill(count, depth + 1, LEVELS, 0);
    return new ItemNumber(Math.max(1, count[depth]) + ".", label(pattern, list, count), indent);
  }

  private String label(String pattern, CTNum list, int[] count) {
    return PLACEHOLDER
        .matcher(pattern)
        .replaceAll(
            place -> {
              int at = Integer.parseInt(place.group(1)) - 1;
              boolean padded =
                  level(list, at)
                      .filter(level -> hasFormat(level, STNumberFormat.DECIMAL_ZERO))
                      .isPresent();
              return (padded && count[at] < 10 ? "0" : "") + Math.max(1, count[at]);
            });
  }

  /** Returns the list's own format for a depth, or else the format in the list's definition. */
  private Optional<CTLvl> level(CTNum list, int depth) {
    return override(list, depth)
        .map(CTNumLvl::getLvl)
        .or(
            () ->
                Optional.ofNullable(numbering)
                    .map(all -> all.getAbstractNum(BigInteger.valueOf(definitionId(list))))
                    .stream()
                    .flatMap(definition -> definition.getCTAbstractNum().getLvlList().stream())
                    .filter(level -> BigInteger.valueOf(depth).equals(level.getIlvl()))
                    .findFirst());
  }

  private static Optional<CTNumLvl> override(CTNum list, int depth) {
    return list.getLvlOverrideList().stream()
        .filter(level -> BigInteger.valueOf(depth).equals(level.getIlvl()))
        .findFirst();
  }

  private static int definitionId(CTNum list) {
    return WordElements.number(list.getAbstractNumId()).orElse(-1);
  }

  private static boolean hasFormat(CTLvl level, STNumberFormat.Enum format) {
    return level.isSetNumFmt()
        && WordElements.readLeniently(level.getNumFmt()::getVal).equals(Optional.of(format));
  }
}
