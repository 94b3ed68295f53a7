package dev.tenon.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.document.pdf.PdfFallbackFonts;
import dev.tenon.system.FileOperations;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.font.PDType1Font;
import org.apache.pdfbox.pdmodel.font.Standard14Fonts.FontName;
import org.apache.pdfbox.pdmodel.graphics.color.PDDeviceGray;
import org.apache.pdfbox.pdmodel.graphics.image.PDImageXObject;
import org.apache.poi.xslf.usermodel.SlideLayout;
import org.apache.poi.xslf.usermodel.XMLSlideShow;
import org.apache.poi.xslf.usermodel.XSLFSlide;

/** Documents for tests, made from a few lines of description. */
public final class SampleDocuments {
  private SampleDocuments() {}

  /** Changes a document before it is saved. */
  interface Change<T> {
    void apply(T document) throws IOException;
  }

  static byte[] pdf(String... pages) {
    return pdf(document -> {}, pages);
  }

  /**
   * A page's lines are "x y size text", with y from the top, "x y dot" for a drawn bullet, or
   * "picture". A size that ends in "m" is monospaced.
   */
  static byte[] pdf(Change<PDDocument> change, String... pages) {
    return FileOperations.unchecked(
        () -> {
          PdfFallbackFonts.useBuiltIn();
          try (var document = new PDDocument()) {
            for (String lines : pages) {
              var page = new PDPage();
              document.addPage(page);
              try (var canvas = new PDPageContentStream(document, page)) {
                for (String line : lines.lines().toList()) {
                  draw(document, canvas, line.split(" ", 4));
                }
              }
            }
            change.apply(document);
            var out = new ByteArrayOutputStream();
            document.save(out);
            return out.toByteArray();
          }
        });
  }

  private static void draw(PDDocument document, PDPageContentStream canvas, String[] line)
      throws IOException {
    if (line[0].equals("picture")) {
      canvas.drawImage(
          new PDImageXObject(
              document,
              new ByteArrayInputStream(new byte[] {0}),
              null,
              1,
              1,
              8,
              PDDeviceGray.INSTANCE),
          0,
          0,
          612,
          792);
      return;
    }
    float x = Float.parseFloat(line[0]);
    float y = 792 - Float.parseFloat(line[1]);
    if (line[2].equals("dot")) {
      canvas.addRect(x, y + 2, 4, 4);
      canvas.fill();
      return;
    }
    canvas.beginText();
    canvas.setFont(
        new PDType1Font(line[2].endsWith("m") ? FontName.COURIER : FontName.HELVETICA),
        Float.parseFloat(line[2].replace("m", "")));
    canvas.newLineAtOffset(x, y);
    canvas.showText(line[3]);
    canvas.endText();
  }

  /** The body is WordprocessingML. Styles have German ids; list 1 has bullets, 2 numbers, 3 ids. */
  public static byte[] docx(String body) {
    return zip(docxParts(body));
  }

  /** Its one footnote has the id 1. */
  static Map<String, String> docxParts(String body) {
    String main = "'http://schemas.openxmlformats.org/wordprocessingml/2006/main'";
    String space = " xmlns=" + main + " xmlns:w=" + main;
    return Map.of(
        "[Content_Types].xml",
        """
        <Types xmlns='http://schemas.openxmlformats.org/package/2006/content-types'>
        <Default Extension='rels' ContentType='application/vnd.openxmlformats-package.relationships+xml'/>
        <Default Extension='xml' ContentType='application/xml'/></Types>
        """,
        "_rels/.rels",
        relations(relation("officeDocument", "word/document.xml")),
        "word/_rels/document.xml.rels",
        relations(
            relation("styles", "styles.xml")
                + relation("numbering", "numbering.xml")
                + relation("footnotes", "footnotes.xml")),
        "word/footnotes.xml",
        "<footnotes"
            + space
            + "><footnote w:id='1'>"
            + paragraph("", "A note")
            + "</footnote></footnotes>",
        "word/styles.xml",
        "<styles"
            + space
            + ">"
            + style("Titel", "Title")
            + style("berschrift1", "heading 1")
            + style("Verzeichnis1", "toc 1")
            + "</styles>",
        "word/numbering.xml",
        "<numbering"
            + space
            + ">"
            + list(1, "bullet", "•")
            + list(2, "decimal", "%1.")
            + list(3, "decimal", "FR-%1")
            + "</numbering>",
        "word/document.xml",
        "<document" + space + "><body>" + body + "</body></document>");
  }

  private static String relations(String each) {
    return "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
        + each
        + "</Relationships>";
  }

  private static String relation(String kind, String target) {
    return "<Relationship Id='%1$s' Type='http://schemas.openxmlformats.org/officeDocument/2006/relationships/%1$s' Target='%2$s'/>"
        .formatted(kind, target);
  }

  private static String style(String id, String name) {
    return "<style w:styleId='%s'><name w:val='%s'/></style>".formatted(id, name);
  }

  private static String list(int id, String format, String label) {
    return """
        <abstractNum w:abstractNumId='%1$d'>
        <lvl w:ilvl='0'><numFmt w:val='%2$s'/><lvlText w:val='%3$s'/></lvl>
        <lvl w:ilvl='1'><numFmt w:val='%2$s'/></lvl>
        </abstractNum><num w:numId='%1$d'><abstractNumId w:val='%1$d'/></num>
        """
        .formatted(id, format, label);
  }

  static String paragraph(String style, String text) {
    return "<p><pPr><pStyle w:val='%s'/></pPr><r><t>%s</t></r></p>".formatted(style, text);
  }

  static String item(int list, int depth, String text) {
    return "<p><pPr><numPr><ilvl w:val='%d'/><numId w:val='%d'/></numPr></pPr><r><t>%s</t></r></p>"
        .formatted(depth, list, text);
  }

  static byte[] pptx(Change<XMLSlideShow> change) {
    return FileOperations.unchecked(
        () -> {
          try (var show = new XMLSlideShow()) {
            change.apply(show);
            var out = new ByteArrayOutputStream();
            show.write(out);
            return out.toByteArray();
          }
        });
  }

  /** With no lines it is a title slide. A line that starts with a space is one level deeper. */
  static XSLFSlide slide(XMLSlideShow show, String title, String... lines) {
    XSLFSlide slide =
        show.createSlide(
            show.getSlideMasters()
                .get(0)
                .getLayout(lines.length == 0 ? SlideLayout.TITLE : SlideLayout.TITLE_AND_CONTENT));
    slide.getPlaceholder(0).setText(title);
    slide.getPlaceholder(1).clearText();
    for (String line : lines) {
      var paragraph = slide.getPlaceholder(1).addNewTextParagraph();
      paragraph.setIndentLevel(line.startsWith(" ") ? 1 : 0);
      paragraph.addNewTextRun().setText(line.strip());
    }
    return slide;
  }

  static byte[] zip(Map<String, String> parts) {
    return FileOperations.unchecked(
        () -> {
          var out = new ByteArrayOutputStream();
          try (var zip = new ZipOutputStream(out)) {
            for (var part : new TreeMap<>(parts).entrySet()) {
              zip.putNextEntry(new ZipEntry(part.getKey()));
              zip.write(part.getValue().getBytes(UTF_8));
            }
          }
          return out.toByteArray();
        });
  }

  /** One short document in every format, by file name. */
  public static Map<String, byte[]> inEveryFormat() {
    return Map.of(
        "prd.md",
            "# Shop\n\n## Features\n\n- Search the catalogue\n  - By name\n- Take card payments\n\n## Non-goals\n\n- A mobile app"
                .getBytes(UTF_8),
        "prd.html",
            """
        <!doctype html><h1>Shop</h1><h2>Features</h2>
        <ul><li>Search the catalogue<ul><li>By name</ul><li>Take card payments</ul>
        <h2>Non-goals</h2><ul><li>A mobile app</ul>
        """
                .getBytes(UTF_8),
        "prd.docx",
            docx(
                paragraph("Titel", "Shop")
                    + paragraph("berschrift1", "Features")
                    + item(1, 0, "Search the catalogue")
                    + item(1, 1, "By name")
                    + item(1, 0, "Take card payments")
                    + paragraph("berschrift1", "Non-goals")
                    + item(1, 0, "A mobile app")),
        "prd.pptx",
            pptx(
                show -> {
                  slide(show, "Shop");
                  slide(show, "Features", "Search the catalogue", " By name", "Take card payments");
                  slide(show, "Non-goals", "A mobile app");
                }),
        "prd.pdf",
            pdf(
                """
            72 90 20 Shop
            72 130 15 Features
            72 150 11 • Search the catalogue
            90 164 11 • By name
            72 178 11 • Take card payments
            72 210 15 Non-goals
            72 230 11 • A mobile app
            """));
  }
}
