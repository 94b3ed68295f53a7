package dev.tenon.document.pdf;

import dev.tenon.document.convert.FontStyleGuesser;
import dev.tenon.document.convert.ListMarker;
import dev.tenon.document.convert.StyledParagraphText;
import dev.tenon.document.convert.UnreadableDocumentErrors;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.io.IOException;
import java.io.Writer;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.pdfbox.contentstream.operator.Operator;
import org.apache.pdfbox.cos.COSBase;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.text.PDFTextStripper;
import org.apache.pdfbox.text.TextPosition;

/**
 * Groups a PDF's glyphs into text runs. It keeps the order in which they are drawn, so that columns
 * are not mixed up.
 */
final class PdfTextRunExtractor extends PDFTextStripper {
  private final String name;
  private final List<PdfTextRun> runs = new ArrayList<>();
  private final List<TextPosition> glyphs = new ArrayList<>();
  private final PdfBulletShapes dots = new PdfBulletShapes();
  private StyledParagraphText text = new StyledParagraphText();
  private boolean afterSpace;
  private int characters;
  private int unknown;

  private PdfTextRunExtractor(String name) {
    this.name = name;
  }

  static List<PdfTextRun> extract(PDDocument document, String name) throws IOException {
    var reader = new PdfTextRunExtractor(name);
    reader.writeText(document, Writer.nullWriter());
    if (reader.unknown * 3 > reader.characters) {
      throw new InputException(
          ErrorCode.SCANNED,
          name + " has no readable text: its fonts do not say which letters they show",
          "run it through OCR (`ocrmypdf --force-ocr`), or pass the original document");
    }
    return reader.runs;
  }

  @Override
  protected void processOperator(Operator operator, List<COSBase> operands) throws IOException {
    dots.recordOperator(
        operator.getName(),
        operands,
        getGraphicsState().getCurrentTransformationMatrix(),
        getCurrentPage().getCropBox());
    super.processOperator(operator, operands);
  }

  @Override
  protected void writeWordSeparator() {
    text.add(" ");
  }

  @Override
  protected void writeLineSeparator() {
    endRun();
  }

  @Override
  protected void writeString(String word, List<TextPosition> positions) {
    positions.forEach(this::add);
  }

  @Override
  protected void endPage(PDPage page) {
    endRun();
    dots.clear();
  }

  private void add(TextPosition glyph) {
    if (++characters > UnreadableDocumentErrors.MAX_CHARACTERS) {
      throw UnreadableDocumentErrors.tooMuchText(name);
    }
    String letters = glyph.getUnicode();
    if (letters.isBlank() || letters.equals("\u00A0")) {
      text.add(" ");
      afterSpace = true;
      return;
    }
    // Text at an angle is taken to be a watermark, and is skipped.
    if (glyph.getDir() == 0
        && Math.abs(glyph.getTextMatrix().getShearY())
            > 0.2 * Math.abs(glyph.getTextMatrix().getScaleX())) {
      return;
    }
    char first = letters.charAt(0);
    unknown += Character.isISOControl(first) || first == '\uFFFD' ? 1 : 0;
    if (!glyphs.isEmpty() && startsNewRun(glyph)) {
      endRun();
    }
    if (glyphs.isEmpty()) {
      text = new StyledParagraphText();
    }
    String font = glyph.getFont().getName();
    boolean ligature = first >= '\uFB00' && first <= '\uFB06';
    text.add(
        ligature ? Normalizer.normalize(letters, Normalizer.Form.NFKC) : letters,
        StyledParagraphText.Style.PLAIN.with(
            FontStyleGuesser.isBold(font), FontStyleGuesser.isMonospaced(font), false));
    glyphs.add(glyph);
    afterSpace = false;
  }

  private boolean startsNewRun(TextPosition glyph) {
    TextPosition last = glyphs.get(glyphs.size() - 1);
    float size = Math.max(size(glyph), size(last));
    float gap = glyph.getXDirAdj() - right(last);
    if (gap < -2 * size) {
      return true;
    }
    if (glyphs.size() < 6 && gap > 0.2 * size && isLoneMarker()) {
      text.add("  ");
      return false;
    }
    // Allow a wider gap after a space, because justified text stretches its spaces.
    return gap > (afterSpace ? 2.5 : 0.75) * size;
  }

  private boolean isLoneMarker() {
    String start = text.plain() + "  ";
    return ListMarker.of(start + "x")
        .filter(marker -> marker.length() == start.length() || start.strip().matches("[☐☑☒]"))
        .isPresent();
  }

  private void endRun() {
    if (glyphs.isEmpty()) {
      return;
    }
    TextPosition first = glyphs.get(0);
    // Use the middle glyph's size, because a bullet or footnote mark at either end may differ.
    TextPosition middle = glyphs.get(glyphs.size() / 2);
    float y = middle.getYDirAdj();
    Optional<Float> dot = dots.findBulletBefore(first.getXDirAdj(), y, size(middle));
    var whole = new StyledParagraphText();
    whole.add(dot.isPresent() ? "• " : "");
    whole.add(text);
    boolean turned = first.getDir() % 180 != 0;
    var sheet =
        new PdfTextRun.PageSize(
            turned ? first.getPageHeight() : first.getPageWidth(),
            turned ? first.getPageWidth() : first.getPageHeight());
    runs.add(
        new PdfTextRun(
            getCurrentPageNo(),
            sheet,
            dot.orElse(first.getXDirAdj()),
            right(glyphs.get(glyphs.size() - 1)),
            y,
            size(middle),
            whole));
    glyphs.clear();
  }

  private static float right(TextPosition glyph) {
    return glyph.getXDirAdj() + glyph.getWidthDirAdj();
  }

  private static float size(TextPosition glyph) {
    return Math.max(1, Math.round(Math.abs(glyph.getYScale()) * 2) / 2f);
  }
}
