package dev.tenon.document.word;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.tenon.document.convert.ListMarker;
import dev.tenon.document.convert.MarkdownWriter;
import dev.tenon.document.convert.StyledParagraphText;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.poi.openxml4j.opc.OPCPackage;
import org.apache.poi.xwpf.usermodel.IBody;
import org.apache.poi.xwpf.usermodel.XWPFAbstractFootnoteEndnote;
import org.apache.poi.xwpf.usermodel.XWPFDocument;
import org.apache.poi.xwpf.usermodel.XWPFParagraph;
import org.apache.xmlbeans.XmlObject;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTDecimalNumber;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTFtnEdnRef;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTNumPr;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTTc;

/** Converts a DOCX file to Markdown. */
public final class WordToMarkdown {

  private static final int LONGEST_HEADING = 100;
  private static final int MAX_SPAN = 50;

  private final MarkdownWriter out = new MarkdownWriter();
  private final XWPFDocument document;
  private final WordStyles styles;
  private final WordNumbering numbering;
  private final WordTextReader textReader;
  private final boolean titled;
  private final boolean allCode;
  private final List<Integer> headingSizes;

  private WordToMarkdown(XWPFDocument document) {
    this.document = document;
    styles = new WordStyles(document.getStyles());
    numbering = new WordNumbering(document.getNumbering());
    textReader = new WordTextReader(styles);
    List<XWPFParagraph> paragraphs = WordElements.paragraphs(document.getDocument(), document);
    titled = paragraphs.stream().anyMatch(each -> styles.name(each.getStyleID()).equals("title"));
    // If the whole document is in a monospaced font, that font does not indicate code.
    allCode =
        paragraphs.stream()
            .map(textReader::read)
            .allMatch(
                text -> text.isBlank() || text.allStylesMatch(StyledParagraphText.Style::code));
    headingSizes =
        paragraphs.stream().anyMatch(each -> styles.headingLevel(each) > 0)
            ? List.of()
            : sizesAboveBody(paragraphs);
  }

  public static String toMarkdown(OPCPackage file) throws IOException {
    var document = new XWPFDocument(file);
    var word = new WordToMarkdown(document);
    word.blocks(document.getDocument());
    word.notes("foot", document.getFootnotes());
    word.notes("end", document.getEndnotes());
    return word.out.text();
  }

  private void blocks(XmlObject parent) {
    for (XmlObject block : WordElements.find(parent, "p", "tbl")) {
      if (WordElements.name(block).equals("p")) {
        paragraph(WordElements.paragraph(block, document));
        WordElements.find(block, "txbxContent").forEach(this::blocks);
      } else {
        table(block);
      }
    }
  }

  private void paragraph(XWPFParagraph paragraph) {
    String style = styles.name(paragraph.getStyleID());
    StyledParagraphText text =
        allCode ? textReader.read(paragraph).withoutCode() : textReader.read(paragraph);
    if (style.matches("sourcecode|code(block)?|.*preformatted.*")) {
      out.code(text.plain());
      return;
    }
    if (hasHorizontalRule(paragraph)) {
      out.closeItems(Integer.MIN_VALUE);
      out.paragraph("---");
    }
    if (text.isBlank() || style.matches("toc(\\d|heading)")) {
      return;
    }
    Optional<WordNumbering.ItemNumber> count = nextItemNumber(paragraph);
    int heading = headingLevel(paragraph, text);
    int indent =
        WordElements.indent(paragraph.getCTP().getPPr())
            .or(() -> count.map(WordNumbering.ItemNumber::indent))
            .orElse(0);
    if (heading > 0) {
      out.heading(
          heading,
          count.map(WordNumbering.ItemNumber::label).orElse("") + " " + text.markdownWithoutBold());
    } else if (count.isPresent()) {
      item(count.get(), level(indent), text);
    } else if (text.allStylesMatch(StyledParagraphText.Style::code)) {
      out.code(text.plain());
    } else if (style.matches("(intense)?quote|quotations|blocktext")) {
      out.quote(text.markdown());
    } else {
      int tabs = text.plain().length() - text.plain().replaceFirst("^\t+", "").length();
      boolean typed = ListMarker.of(text.plain()).isPresent();
      // A paragraph that is indented as far as a list item's text continues that item.
      out.paragraphOrItem(
          level(indent + tabs * WordNumbering.INDENT_STEP) + (typed || indent == 0 ? 0 : 1), text);
    }
  }

  private static boolean hasHorizontalRule(XWPFParagraph paragraph) {
    return WordElements.find(paragraph.getCTP(), "rect").stream()
        .anyMatch(
            shape ->
                shape.selectAttribute("urn:schemas-microsoft-com:office:office", "hr") != null);
  }

  private void item(WordNumbering.ItemNumber count, int level, StyledParagraphText text) {
    if (count.marker().isEmpty()) {
      out.closeItems(level + 1);
      out.paragraph(text.markdown());
    } else if (count.label().matches(".*[\\p{L}☐☑☒].*")) {
      // Keep a label such as "FR-3", because it is an id that other text refers to.
      out.item(level, ListMarker.BULLET, count.label() + " " + text.markdown());
    } else {
      out.item(level, count.marker(), text.markdown());
    }
  }

  /**
   * Converts an indent to a list level. The steps are coarse, so that items with slightly different
   * indents stay on the same level.
   */
  private static int level(int indent) {
    return Math.round(indent / 180f);
  }

  private Optional<WordNumbering.ItemNumber> nextItemNumber(XWPFParagraph paragraph) {
    int list = listProperty(paragraph, CTNumPr::getNumId);
    return list == 0
        ? Optional.empty()
        : Optional.of(numbering.next(list, listProperty(paragraph, CTNumPr::getIlvl)));
  }

  private int listProperty(XWPFParagraph paragraph, Function<CTNumPr, CTDecimalNumber> property) {
    return styles
        .paragraphProperty(
            paragraph,
            properties -> properties.isSetNumPr() ? property.apply(properties.getNumPr()) : null)
        .flatMap(WordElements::number)
        .orElse(0);
  }

  private int headingLevel(XWPFParagraph paragraph, StyledParagraphText text) {
    if (styles.name(paragraph.getStyleID()).equals("title")) {
      return 1;
    }
    int level = styles.headingLevel(paragraph);
    if (!headingSizes.isEmpty() && text.plain().length() <= LONGEST_HEADING) {
      level = headingSizes.indexOf(textReader.size(paragraph)) + 1;
    }
    return level > 0 && titled ? level + 1 : level;
  }

  /**
   * Returns the font sizes that are larger than the body text's, largest first. They identify the
   * headings of a document that uses no heading styles.
   */
  private List<Integer> sizesAboveBody(List<XWPFParagraph> paragraphs) {
    var characters = new TreeMap<Integer, Integer>();
    paragraphs.forEach(
        each ->
            characters.merge(
                textReader.size(each), textReader.read(each).plain().length(), Integer::sum));
    int body =
        characters.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(0);
    return List.copyOf(characters.tailMap(body + 2, true).descendingKeySet());
  }

  private void table(XmlObject table) {
    List<List<XmlObject>> rows =
        WordElements.find(table, "tr").stream().map(row -> WordElements.find(row, "tc")).toList();
    // A table that is only used for layout is written as ordinary blocks.
    if (rows.stream().allMatch(cells -> cells.size() < 2)
        || WordElements.paragraphs(table, document).stream()
            .anyMatch(each -> styles.headingLevel(each) > 0)) {
      blocks(table);
      return;
    }
    out.closeItems(Integer.MIN_VALUE);
    out.table(rows.stream().map(cells -> cells.stream().flatMap(this::cell).toList()).toList());
  }

  private Stream<String> cell(XmlObject cell) {
    int span =
        Optional.ofNullable(((CTTc) WordElements.withType(cell, CTTc.type)).getTcPr())
            .flatMap(properties -> WordElements.number(properties.getGridSpan()))
            .orElse(1);
    return Stream.concat(
        Stream.of(oneLine(cell, document)),
        IntStream.range(1, Math.min(MAX_SPAN, span)).mapToObj(column -> ""));
  }

  /** Writes the footnotes or endnotes that the visible text refers to. */
  private void notes(String kind, List<? extends XWPFAbstractFootnoteEndnote> notes) {
    Set<BigInteger> used =
        WordElements.find(document.getDocument(), kind + "noteReference").stream()
            .map(
                reference ->
                    ((CTFtnEdnRef) WordElements.withType(reference, CTFtnEdnRef.type)).getId())
            .collect(toSet());
    out.closeItems(Integer.MIN_VALUE);
    for (XWPFAbstractFootnoteEndnote note : notes) {
      if (used.contains(note.getId())) {
        out.quote(
            WordTextReader.noteMark(kind, note.getId().toString())
                + " "
                + oneLine(note.getCTFtnEdn(), note));
      }
    }
  }

  private String oneLine(XmlObject holder, IBody body) {
    return WordElements.paragraphs(holder, body).stream()
        .map(
            each ->
                (nextItemNumber(each).map(WordNumbering.ItemNumber::label).orElse("")
                        + " "
                        + textReader.read(each).markdown())
                    .strip())
        .collect(joining(" "));
  }
}
