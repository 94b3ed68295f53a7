package dev.tenon.document;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.document.convert.FontStyleGuesser;
import dev.tenon.document.convert.ListMarker;
import dev.tenon.document.convert.MarkdownWriter;
import dev.tenon.document.convert.StyledParagraphText;
import dev.tenon.document.convert.UnreadableDocumentErrors;
import dev.tenon.system.Strings;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.poi.openxml4j.opc.OPCPackage;
import org.apache.poi.sl.usermodel.Placeholder;
import org.apache.poi.xslf.usermodel.XMLSlideShow;
import org.apache.poi.xslf.usermodel.XSLFGroupShape;
import org.apache.poi.xslf.usermodel.XSLFShape;
import org.apache.poi.xslf.usermodel.XSLFSlide;
import org.apache.poi.xslf.usermodel.XSLFTable;
import org.apache.poi.xslf.usermodel.XSLFTextParagraph;
import org.apache.poi.xslf.usermodel.XSLFTextRun;
import org.apache.poi.xslf.usermodel.XSLFTextShape;

/**
 * Converts a PPTX file to Markdown. Each slide becomes a section, with the speaker notes as a block
 * quote.
 */
final class PowerPointToMarkdown {
  private static final Set<Placeholder> HEADERS_AND_FOOTERS =
      Set.of(
          Placeholder.FOOTER, Placeholder.HEADER, Placeholder.SLIDE_NUMBER, Placeholder.DATETIME);
  private static final Pattern CONTINUED =
      Pattern.compile("(?i)\\s*\\((cont(inued|'?d|\\.)?|\\d+ ?(/|of) ?\\d+)\\)$");
  private static final int LONGEST_TITLE = 100;

  private final MarkdownWriter out = new MarkdownWriter();
  private String lastTitle = "";
  private boolean inSection;

  private PowerPointToMarkdown() {}

  static String toMarkdown(OPCPackage file, String name) {
    UnreadableDocumentErrors.checkPageLimit(
        name, file.getPartsByName(Pattern.compile("/ppt/slides/[^/]+\\.xml")).size(), "slide");
    var powerPointDocument = new PowerPointToMarkdown();
    new XMLSlideShow(file)
        .getSlides().stream().filter(slide -> !slide.isHidden()).forEach(powerPointDocument::slide);
    return powerPointDocument.out.text();
  }

  private void slide(XSLFSlide slide) {
    var shapes = new ArrayList<>(inReadingOrder(slide.getShapes()));
    Optional<XSLFTextShape> title = title(shapes);
    title.ifPresent(shapes::remove);
    title.ifPresent(found -> heading(slide, found, shapes));
    for (XSLFShape shape : shapes) {
      out.closeItems(0);
      if (shape instanceof XSLFTable table) {
        out.table(
            table.getRows().stream()
                .map(row -> row.getCells().stream().map(PowerPointToMarkdown::markdownOf).toList())
                .toList());
      } else if (shape instanceof XSLFTextShape text) {
        paragraphs(text);
      }
    }
    out.closeItems(0);
    if (slide.getNotes() != null) {
      String notes =
          texts(inReadingOrder(slide.getNotes().getShapes()))
              .map(PowerPointToMarkdown::markdownOf)
              .collect(joining("\n"));
      out.quote(notes.isBlank() ? "" : "Notes: " + notes);
    }
  }

  private void heading(XSLFSlide slide, XSLFTextShape title, List<XSLFShape> rest) {
    String text = CONTINUED.matcher(Strings.oneLine(title.getText())).replaceFirst("");
    boolean cover =
        lastTitle.isEmpty()
            && (title.getPlaceholder() == Placeholder.CENTERED_TITLE || rest.isEmpty());
    boolean bare =
        rest.isEmpty() && slide.getShapes().stream().allMatch(XSLFTextShape.class::isInstance);
    boolean divider =
        !cover
            && (bare
                || "secHead"
                    .equals(String.valueOf(slide.getSlideLayout().getXmlObject().getType())));
    // A repeated title is written once, so that a list that spans several slides stays one list.
    if (!text.equals(lastTitle)) {
      out.heading(cover ? 1 : inSection && !divider ? 3 : 2, text);
    }
    inSection |= divider;
    lastTitle = text;
  }

  private void paragraphs(XSLFTextShape shape) {
    var counts = new TreeMap<Integer, Integer>();
    for (XSLFTextParagraph paragraph : shape.getTextParagraphs()) {
      StyledParagraphText text = inline(paragraph);
      int level = paragraph.getIndentLevel();
      if (text.isBlank()) {
        continue;
      }
      counts.tailMap(level, false).clear();
      if (paragraph.getAutoNumberingScheme() != null) {
        int start = requireNonNullElse(paragraph.getAutoNumberingStartAt(), 1);
        out.item(
            level, counts.merge(level, start, (last, first) -> last + 1) + ".", text.markdown());
      } else if (paragraph.isBullet() && ListMarker.of(text.plain()).isEmpty()) {
        out.item(level, ListMarker.BULLET, text.markdown());
      } else if (text.allStylesMatch(StyledParagraphText.Style::code)) {
        out.code(text.plain());
      } else {
        out.paragraphOrItem(level, text);
      }
    }
  }

  /** Returns the slide's title placeholder, or else its first text box if that is short. */
  private static Optional<XSLFTextShape> title(List<XSLFShape> shapes) {
    return texts(shapes)
        .filter(
            shape ->
                shape.getPlaceholder() == Placeholder.TITLE
                    || shape.getPlaceholder() == Placeholder.CENTERED_TITLE)
        .findFirst()
        .or(
            () ->
                texts(shapes)
                    .findFirst()
                    .filter(
                        shape ->
                            shape.getTextParagraphs().stream()
                                    .noneMatch(XSLFTextParagraph::isBullet)
                                && shape.getText().strip().matches(".{1," + LONGEST_TITLE + "}")));
  }

  /**
   * Returns the shapes that have content, sorted from top to bottom and left to right. The file
   * stores them from back to front, which is not the reading order.
   */
  private static List<XSLFShape> inReadingOrder(List<XSLFShape> shapes) {
    return shapes.stream()
        .filter(
            shape ->
                shape.getPlaceholder() == null
                    || !HEADERS_AND_FOOTERS.contains(shape.getPlaceholder()))
        .filter(
            shape ->
                shape instanceof XSLFGroupShape
                    || shape instanceof XSLFTable
                    || (shape instanceof XSLFTextShape text && !text.getText().isBlank()))
        .sorted(
            Comparator.<XSLFShape>comparingLong(shape -> Math.round(bounds(shape).getY() / 20))
                .thenComparingDouble(shape -> bounds(shape).getX()))
        .flatMap(
            shape ->
                shape instanceof XSLFGroupShape group
                    ? inReadingOrder(group.getShapes()).stream()
                    : Stream.of(shape))
        .toList();
  }

  private static Rectangle2D bounds(XSLFShape shape) {
    try {
      return requireNonNullElse(shape.getAnchor(), new Rectangle2D.Double());
    } catch (NullPointerException e) {
      // POI throws this for a group or table that has no position.
      return new Rectangle2D.Double();
    }
  }

  private static Stream<XSLFTextShape> texts(List<XSLFShape> shapes) {
    return shapes.stream().filter(XSLFTextShape.class::isInstance).map(XSLFTextShape.class::cast);
  }

  private static String markdownOf(XSLFTextShape shape) {
    return shape.getTextParagraphs().stream()
        .map(each -> inline(each).markdown())
        .collect(joining("\n"));
  }

  private static StyledParagraphText inline(XSLFTextParagraph paragraph) {
    var text = new StyledParagraphText();
    for (XSLFTextRun run : paragraph.getTextRuns()) {
      text.add(
          requireNonNullElse(run.getRawText(), ""),
          StyledParagraphText.Style.PLAIN.with(
              run.isBold(),
              FontStyleGuesser.isMonospaced(run.getFontFamily()),
              run.isStrikethrough()));
    }
    return text;
  }
}
