package dev.tenon.document.word;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.poi.xwpf.usermodel.XWPFParagraph;
import org.apache.poi.xwpf.usermodel.XWPFRun;
import org.apache.poi.xwpf.usermodel.XWPFStyle;
import org.apache.poi.xwpf.usermodel.XWPFStyles;
import org.jspecify.annotations.Nullable;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTPPrBase;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTRPr;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTStyle;

/** Looks up a paragraph's or run's properties: its own first, then those of its styles. */
final class WordStyles {
  private static final int MAX_ANCESTORS = 20;
  private static final int DEFAULT_SIZE = 22;

  private final Map<String, XWPFStyle> byId = new HashMap<>();

  WordStyles(@Nullable XWPFStyles styles) {
    if (styles != null) {
      styles.getStyles().forEach(style -> byId.put(style.getStyleId(), style));
    }
  }

  <T> Optional<T> paragraphProperty(
      XWPFParagraph paragraph, Function<CTPPrBase, @Nullable T> property) {
    return Stream.<CTPPrBase>concat(
            Stream.ofNullable(paragraph.getCTP().getPPr()),
            ancestry(paragraph.getStyleID()).flatMap(style -> Stream.ofNullable(style.getPPr())))
        .flatMap(properties -> Stream.ofNullable(property.apply(properties)))
        .findFirst();
  }

  <T> Optional<T> runProperty(XWPFRun run, Function<CTRPr, List<T>> property) {
    return Stream.concat(Stream.ofNullable(run.getCTR().getRPr()), runProperties(run.getStyle()))
        .flatMap(properties -> property.apply(properties).stream())
        .findFirst();
  }

  /** Returns the run's font size in half points, or else the size in its paragraph's style. */
  int size(XWPFRun run, XWPFParagraph paragraph) {
    return Stream.concat(
            Stream.ofNullable(run.getCTR().getRPr()), runProperties(paragraph.getStyleID()))
        .flatMap(properties -> properties.getSzList().stream())
        .flatMap(size -> WordElements.readLeniently(size::getVal).stream())
        .flatMap(
            size ->
                size instanceof BigInteger halfPoints
                    ? Stream.of(halfPoints.intValue())
                    : Stream.empty())
        .findFirst()
        .orElse(DEFAULT_SIZE);
  }

  /**
   * Returns a style's name in lower case and without spaces. Names are used because those of
   * built-in styles are always English, whereas their ids depend on Word's language.
   */
  String name(@Nullable String id) {
    return Optional.ofNullable(id)
        .map(byId::get)
        .map(XWPFStyle::getName)
        .orElse(Objects.toString(id, ""))
        .toLowerCase(Locale.ROOT)
        .replace(" ", "");
  }

  /** Returns the paragraph's heading level, starting at 1, or 0 for body text. */
  int headingLevel(XWPFParagraph paragraph) {
    String name = name(paragraph.getStyleID());
    if (name.matches("heading[1-9]")) {
      return name.charAt(name.length() - 1) - '0';
    }
    int outline =
        paragraphProperty(paragraph, CTPPrBase::getOutlineLvl)
            .flatMap(WordElements::number)
            .orElse(9);
    return outline >= 0 && outline < 9 ? outline + 1 : 0;
  }

  private Stream<CTRPr> runProperties(@Nullable String styleId) {
    return ancestry(styleId).flatMap(style -> Stream.ofNullable(style.getRPr()));
  }

  private Stream<CTStyle> ancestry(@Nullable String id) {
    var styles = new ArrayList<CTStyle>();
    for (XWPFStyle style = id == null ? null : byId.get(id);
        style != null && styles.size() < MAX_ANCESTORS;
        style = style.getBasisStyleID() == null ? null : byId.get(style.getBasisStyleID())) {
      styles.add(style.getCTStyle());
    }
    return styles.stream();
  }
}
