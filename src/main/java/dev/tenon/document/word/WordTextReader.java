package dev.tenon.document.word;

import dev.tenon.document.convert.FontStyleGuesser;
import dev.tenon.document.convert.StyledParagraphText;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.poi.ooxml.util.POIXMLUnits;
import org.apache.poi.openxml4j.opc.PackageRelationship;
import org.apache.poi.xwpf.usermodel.IRunBody;
import org.apache.poi.xwpf.usermodel.XWPFParagraph;
import org.apache.poi.xwpf.usermodel.XWPFRun;
import org.apache.xmlbeans.XmlCursor;
import org.apache.xmlbeans.XmlObject;
import org.jspecify.annotations.Nullable;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTFonts;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTHyperlink;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTOnOff;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTR;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTRPr;

/** Reads the text of Word paragraphs, as if all tracked changes had been accepted. */
record WordTextReader(WordStyles styles) {
  // This is how POI writes a reference to a note in a run's text.
  private static final Pattern NOTE_REFERENCE = Pattern.compile("\\[(foot|end)noteRef:(-?\\d+)]");

  StyledParagraphText read(XWPFParagraph paragraph) {
    var text = new StyledParagraphText();
    append(paragraph.getCTP(), paragraph, StyledParagraphText.Style.PLAIN, text);
    return text;
  }

  /** Returns the smallest font size in the paragraph, in half points. */
  int size(XWPFParagraph paragraph) {
    return WordElements.find(paragraph.getCTP(), "r").stream()
        .map(element -> run(element, paragraph))
        .filter(run -> !run.text().isBlank())
        .mapToInt(run -> styles.size(run, paragraph))
        .min()
        .orElse(0);
  }

  /** Returns the Markdown label of a note and of references to it. The kind is "foot" or "end". */
  static String noteMark(String kind, String id) {
    return "[^" + (kind.equals("end") ? "e" : "") + id + "]";
  }

  private void append(
      XmlObject parent,
      XWPFParagraph paragraph,
      StyledParagraphText.Style style,
      StyledParagraphText text) {
    for (XmlObject element : WordElements.find(parent, "r", "hyperlink", "oMath")) {
      switch (WordElements.name(element)) {
        case "hyperlink" ->
            append(element, paragraph, style.linkedTo(target(element, paragraph)), text);
        case "oMath" ->
            WordElements.find(element, "t").forEach(symbols -> text.add(textOf(symbols), style));
        default -> append(run(element, paragraph), style, text);
      }
    }
  }

  private void append(XWPFRun run, StyledParagraphText.Style style, StyledParagraphText text) {
    if (isOn(run, CTRPr::getVanishList)) {
      return;
    }
    String words =
        NOTE_REFERENCE
            .matcher(run.text().replace('\u2011', '-'))
            .replaceAll(note -> noteMark(note.group(1), note.group(2)));
    boolean struck = isOn(run, CTRPr::getStrikeList) || isOn(run, CTRPr::getDstrikeList);
    text.add(
        words,
        words.matches("\\[\\^e?\\d+]")
            ? StyledParagraphText.Style.PLAIN
            : style.with(isOn(run, CTRPr::getBList), isCode(run), struck));
  }

  private static XWPFRun run(XmlObject element, IRunBody paragraph) {
    return new XWPFRun((CTR) WordElements.withType(element, CTR.type), paragraph);
  }

  private boolean isOn(XWPFRun run, Function<CTRPr, List<CTOnOff>> property) {
    return styles
        .runProperty(run, property)
        .flatMap(flag -> WordElements.readLeniently(() -> POIXMLUnits.parseOnOff(flag)))
        .orElse(false);
  }

  private boolean isCode(XWPFRun run) {
    return styles.name(run.getStyle()).matches("verbatimchar|sourcetext|.*code(char)?")
        || styles
            .runProperty(run, CTRPr::getRFontsList)
            .map(CTFonts::getAscii)
            .filter(FontStyleGuesser::isMonospaced)
            .isPresent();
  }

  private static @Nullable String target(XmlObject hyperlink, XWPFParagraph paragraph) {
    String id = ((CTHyperlink) WordElements.withType(hyperlink, CTHyperlink.type)).getId();
    PackageRelationship link =
        id == null ? null : paragraph.getPart().getPackagePart().getRelationship(id);
    return link == null ? null : link.getTargetURI().toString();
  }

  private static String textOf(XmlObject element) {
    try (XmlCursor cursor = element.newCursor()) {
      return cursor.getTextValue();
    }
  }
}
