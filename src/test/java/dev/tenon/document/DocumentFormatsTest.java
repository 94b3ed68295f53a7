package dev.tenon.document;

import static dev.tenon.document.SampleDocuments.item;
import static dev.tenon.document.SampleDocuments.paragraph;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import java.awt.Rectangle;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDDocumentOutline;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDOutlineItem;
import org.apache.poi.sl.usermodel.AutoNumberingScheme;
import org.apache.poi.sl.usermodel.Placeholder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentFormatsTest {
  @TempDir Path dir;

  @Test
  void oneDocumentGivesTheSameTextAndTasksInEveryFormatWhateverItsName() {
    var folder = Sandbox.folder(dir);
    Map<String, byte[]> documents = SampleDocuments.inEveryFormat();
    var plans = new HashSet<List<String>>();
    documents.forEach(
        (name, bytes) -> {
          assertThat(read(bytes)).as(name).isEqualTo(read(documents.get("prd.md")));
          FileOperations.write(folder.root().resolve("wrong.txt"), bytes);
          plans.add(
              SamplePlan.tasks(folder.tenon("plan", "--from", "wrong.txt", "--dry-run", "--json")));
        });
    assertThat(plans).singleElement().satisfies(tasks -> assertThat(tasks).hasSize(2));
  }

  @Test
  void aPdfLosesItsFurnitureAndItsLineBreaks() {
    assertThat(
            read(
                SampleDocuments.pdf(
                    """
        72 40 9 Shop, draft 3
        72 100 16 Features
        72 130 11 1. Keep the cart of a customer who has left, and remind them of it in a friendly way that is imple-
        85 143 11 mented by mail
        72 690 11 2. Take payments by card, and by every other means that the bank of the shop offers to
        300 760 9 Page 1 of 2
        """,
                    """
        72 40 9 Shop, draft 3
        85 100 11 small businesses
        90 120 dot
        102 120 11 Drawn bullet
        72 150 10m if (paid) {
        84 162 10m ship();
        72 174 10m }
        300 760 9 Page 2 of 2
        """)))
        .isEqualTo(
            """
        # Features

        1. Keep the cart of a customer who has left, and remind them of it in a friendly way that is implemented by mail
        2. Take payments by card, and by every other means that the bank of the shop offers to small businesses
           - Drawn bullet

        ```
        if (paid) {
          ship();
        }
        ```
        """);
  }

  @Test
  void aPdfsTableKeepsWrappedAndEmptyCells() {
    assertThat(
            read(
                SampleDocuments.pdf(
                    """
        72 100 11 ID
        150 100 11 Requirement
        400 100 11 Priority
        72 120 11 FR-1
        150 120 11 Keep the cart
        150 133 11 for a month
        400 120 11 High
        72 153 11 FR-2
        400 153 11 Low
        """)))
        .isEqualTo(
            """
        | ID | Requirement | Priority |
        |---|---|---|
        | FR-1 | Keep the cart for a month | High |
        | FR-2 |  | Low |
        """);
  }

  @Test
  void aPdfsTableGoesOnOverAPageBreak() {
    String header = "72 100 11 ID\n150 100 11 Requirement\n";
    assertThat(
            read(
                SampleDocuments.pdf(
                    header + "72 120 11 FR-1\n150 120 11 Keep the cart",
                    header + "150 120 11 for a month\n72 140 11 FR-2\n150 140 11 Export")))
        .isEqualTo(
            "| ID | Requirement |\n|---|---|\n| FR-1 | Keep the cart for a month |\n| FR-2 | Export |\n");
  }

  @Test
  void aBoldPhraseStaysWholeAroundCode() {
    assertThat(read("<ul><li><b>The <code>list</code> command </b>shows 2*3</ul>".getBytes(UTF_8)))
        .isEqualTo("- **The `list` command** shows 2\\*3\n");
  }

  @Test
  void bookmarksMarkHeadingsOfOrdinarySizeAndScannedPagesAreNamed() {
    byte[] pdf =
        SampleDocuments.pdf(
            document -> {
              var outline = new PDDocumentOutline();
              var chapter = new PDOutlineItem();
              var section = new PDOutlineItem();
              chapter.setTitle("Features");
              section.setTitle("Cart");
              chapter.addLast(section);
              outline.addLast(chapter);
              document.getDocumentCatalog().setDocumentOutline(outline);
            },
            "72 100 11 Features\n72 130 11 Cart\n72 160 11 It holds items.",
            "picture",
            "");
    assertThat(read(pdf))
        .isEqualTo(
            "# Features\n\n## Cart\n\nIt holds items.\n\n> Tenon skipped pages that are scanned or contain only pictures: page 2 of standard input.\n");
  }

  @Test
  void wordIsReadWithItsChangesAccepted() {
    String body =
        paragraph("Verzeichnis1", "Steps 1")
            + "<sdt><sdtContent>"
            + paragraph("berschrift1", "Steps")
            + "</sdtContent></sdt>"
            + item(2, 0, "First")
            + item(2, 1, "Inner")
            + item(2, 0, "Second")
            + item(3, 0, "Export orders")
            + """
            <p><r><t>Pay by </t></r><del><r><delText>cheque</delText></r></del><moveFrom><r><t>moved</t></r></moveFrom>
            <ins><r><rPr><b/></rPr><t>ca</t></r><r><rPr><b/></rPr><t>rd</t></r></ins><r><rPr><vanish/></rPr><t>hidden</t></r>
            <r><pict><txbxContent><p><r><t>In a box</t></r></p></txbxContent></pict></r></p>
            <p><r><t>•</t><tab/><t>☒ Typed by hand</t></r></p>
            <tbl><tr><tc><p><r><t>A</t></r></p></tc><tc><p><r><t>B|C</t></r></p></tc></tr>
            <tr><trPr><del/></trPr><tc><p><r><t>gone</t></r></p></tc></tr></tbl>
            """
            + paragraph("SourceCode", "npm test");
    assertThat(read(SampleDocuments.docx(body)))
        .isEqualTo(
            """
        # Steps

        1. First
           1. Inner
        2. Second
        - FR-1 Export orders

        Pay by **card**

        In a box

        - [x] Typed by hand

        | A | B\\|C |
        |---|---|

        ```
        npm test
        ```
        """);
  }

  @Test
  void wordKeepsNotesNewerTextBoxesAndRowsInContentControlsAlsoInTheStrictFormat() {
    var parts =
        new HashMap<>(
            SampleDocuments.docxParts(
                """
        <p><pPr><ind w:left='0.5x'/></pPr><r><t>Sign</t><noBreakHyphen/><t>in</t></r><r><footnoteReference w:id='1'/></r>
        <r><x:AlternateContent xmlns:x='http://schemas.openxmlformats.org/markup-compatibility/2006'>
        <x:Choice><txbxContent><p><r><rPr><b/></rPr><t>In a box</t></r></p></txbxContent></x:Choice>
        <x:Fallback><txbxContent><p><r><t>Its copy</t></r></p></txbxContent></x:Fallback></x:AlternateContent></r></p>
        <p><r><pict><rect xmlns='urn:schemas-microsoft-com:vml' xmlns:o='urn:schemas-microsoft-com:office:office' o:hr='t'/></pict></r></p>
            <tbl><sdt><sdtContent><tr><tc><p><r><t>A</t></r></p></tc><tc><p><r><t>B</t></r></p></tc></tr></sdtContent></sdt></tbl>
        """));
    String expected =
        "Sign-in[^1]\n\n**In a box**\n\n---\n\n| A | B |\n|---|---|\n\n> [^1] A note\n";
    assertThat(read(SampleDocuments.zip(parts))).isEqualTo(expected);
    parts.replaceAll(
        (name, xml) ->
            xml.replaceAll(
                "schemas.openxmlformats.org/(wordprocessingml|officeDocument)/2006",
                "purl.oclc.org/ooxml/$1"));
    assertThat(read(SampleDocuments.zip(parts))).isEqualTo(expected);
  }

  @Test
  void largerTypeMarksHeadingsInWordWhereNoStyleDoes() {
    assertThat(
            read(
                SampleDocuments.docx(
                    "<p><r><rPr><sz w:val='26'/></rPr><t>Cart</t></r></p>"
                        + paragraph("", "It holds items."))))
        .isEqualTo("# Cart\n\nIt holds items.\n");
  }

  @Test
  void slidesKeepNumbersTablesAndNotesButNotHiddenSlides() {
    byte[] deck =
        SampleDocuments.pptx(
            show -> {
              var steps = SampleDocuments.slide(show, "Steps", "First", "Second");
              steps
                  .getPlaceholder(1)
                  .getTextParagraphs()
                  .forEach(each -> each.setBulletAutoNumber(AutoNumberingScheme.arabicPeriod, 1));
              Arrays.stream(show.getNotesSlide(steps).getPlaceholders())
                  .filter(shape -> shape.getPlaceholder() == Placeholder.BODY)
                  .forEach(shape -> shape.setText("Mind the order"));
              SampleDocuments.slide(show, "Dropped", "Never").setHidden(true);
              var table =
                  SampleDocuments.slide(show, "Steps (continued)", "Third").createTable(1, 2);
              table.setAnchor(new Rectangle(50, 400, 300, 50));
              table.getCell(0, 0).setText("A");
              table.getCell(0, 1).setText("B");
            });
    assertThat(read(deck))
        .isEqualTo(
            "## Steps\n\n1. First\n2. Second\n\n> Notes: Mind the order\n\n- Third\n\n| A | B |\n|---|---|\n");
  }

  @Test
  void aSlideWithOnlyATitleOpensASection() {
    byte[] deck =
        SampleDocuments.pptx(
            show -> {
              SampleDocuments.slide(show, "Shop");
              SampleDocuments.slide(show, "Features");
              SampleDocuments.slide(show, "Cart", "Holds items");
            });
    assertThat(read(deck)).isEqualTo("# Shop\n\n## Features\n\n### Cart\n\n- Holds items\n");
  }

  @Test
  void aPageGivesOnlyWhatItsReaderSees() {
    String page =
        """
        <html><title>Shop</title><style>.off { display: none } @media print { h2 { display: none } }</style>
        <nav><ul><li>Home</ul></nav><script>alert(1)</script>
        <h2><a href="#x">Steps</a></h2><p hidden>a</p><p style="display:none">b</p><p class=off>c</p><!-- d -->
        <ol start=3><li><p>Run <code>make</code></p><pre>a
          b</pre><li><input type=checkbox checked> See <a href="https://example.com/x">this</a></ol>
        <table><tr><th rowspan=2>A<th>B<tr><td>C</table>
        <p>&lt;div&gt; is text<footer>Imprint</footer>
        """;
    assertThat(read(page.getBytes(UTF_8)))
        .isEqualTo(
            """
        # Shop

        ## Steps

        3. Run `make`

           ```
           a
             b
           ```

        4. [x] See [this](https://example.com/x)

        | A | B |
        |---|---|
        |  | C |

        \\<div> is text
        """);
  }

  @ParameterizedTest
  @CsvSource({
    "Shift_JIS,Shift_JIS,買い物",
    "windows-1251,windows-1251,Корзина",
    "iso-8859-1,windows-1252,5 €",
    "utf-8,UTF-16,Größe",
    "utf-8,windows-1252,Größe",
    "utf-8,UTF-16LE,Größe",
    "windows-1251,UTF-16,Größe",
    "nonsense,UTF-8,Größe"
  })
  void aPagesCharsetIsHonoured(String declared, String actual, String words) {
    assertThat(
            read(
                ("<html><meta charset='" + declared + "'><p>" + words)
                    .getBytes(Charset.forName(actual))))
        .isEqualTo(words + "\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<div align=center>Logo</div>\n\n# Shop\n",
        "Files start with %PDF-1.7\n",
        "<!-- note -->\n- A\n"
      })
  void markdownIsNotTakenForAnotherFormat(String text) {
    assertThat(read(text.getBytes(UTF_8))).isEqualTo(text);
  }

  private String read(byte[] bytes) {
    var folder = Sandbox.folder(dir);
    return SourceDocumentReader.read(
                Project.find(folder.environment(), folder.root()),
                List.of("-"),
                new ByteArrayInputStream(bytes))
            .get(0)
            .text()
        + "\n";
  }
}
