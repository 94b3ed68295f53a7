package dev.tenon.document;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.poi.openxml4j.exceptions.InvalidFormatException;
import org.apache.poi.openxml4j.opc.OPCPackage;
import org.apache.poi.openxml4j.opc.PackagePart;
import org.apache.poi.openxml4j.opc.PackageRelationship;

/**
 * Writes a DOCX file as Markdown. It walks the XML, because POI's own model of a document leaves
 * out text boxes and much of what stands in content controls.
 */
final class WordDocument {
  private static final int DEFAULT_SIZE = 22;
  private static final int LONGEST_HEADING = 100;
  private static final int MAX_SPAN = 50;

  private final MarkdownWriter out = new MarkdownWriter();
  private final WordStyles styles;
  private final WordNumbering numbering;
  private final WordText words;
  private final boolean titled;
  private final boolean allCode;
  private final List<Integer> headingSizes;

  private WordDocument(PackagePart main, WordXml body) throws IOException, InvalidFormatException {
    styles = new WordStyles(related(main, "styles"));
    numbering = new WordNumbering(related(main, "numbering"));
    words = new WordText(styles, main);
    List<WordXml> paragraphs = body.all("p");
    titled = paragraphs.stream().anyMatch(each -> styles.name(each).equals("title"));
    // A document that is set in a typewriter font throughout is not code.
    allCode =
        paragraphs.stream()
            .map(words::of)
            .allMatch(text -> text.isBlank() || text.all(StyledText.Style::code));
    headingSizes =
        paragraphs.stream().anyMatch(each -> styles.headingLevel(each) > 0)
            ? List.of()
            : sizesAboveBody(paragraphs);
  }

  static String markdown(OPCPackage file) throws IOException, InvalidFormatException {
    PackagePart main =
        file.getPartsByName(Pattern.compile("/word/document\\d*\\.xml")).stream()
            .findFirst()
            .orElseThrow(IOException::new);
    WordXml body = WordXml.of(main).at("body");
    var document = new WordDocument(main, body);
    document.blocks(body);
    for (String kind : List.of("footnote", "endnote")) {
      document.notes(body.all(kind + "Reference"), related(main, kind + "s").all(kind));
    }
    return document.out.text();
  }

  private static WordXml related(PackagePart main, String kind)
      throws IOException, InvalidFormatException {
    for (PackageRelationship relation : main.getRelationships()) {
      if (relation.getRelationshipType().endsWith("/" + kind)) {
        return WordXml.of(main.getRelatedPart(relation));
      }
    }
    return WordXml.NONE;
  }

  private void blocks(WordXml parent) {
    for (WordXml child : parent.children()) {
      if (child.name().equals("p")) {
        paragraph(child);
        child.all("txbxContent").forEach(this::blocks);
      } else if (child.name().equals("tbl")) {
        table(child);
      } else if (!child.isLeftOut()) {
        blocks(child);
      }
    }
  }

  private void paragraph(WordXml paragraph) {
    String style = styles.name(paragraph);
    StyledText text = allCode ? words.of(paragraph).withoutCode() : words.of(paragraph);
    if (style.matches("sourcecode|code(block)?|.*preformatted.*")) {
      out.code(text.plain());
      return;
    }
    if (paragraph.all("rect").stream().anyMatch(shape -> shape.attribute("hr").equals("t"))) {
      out.leaveItems(Integer.MIN_VALUE);
      out.paragraph("---");
    }
    if (text.isBlank() || style.matches("toc(\\d|heading)")) {
      return;
    }
    Optional<WordNumbering.Count> count = count(paragraph);
    int heading = headingLevel(paragraph, text);
    WordXml indentation = paragraph.at("pPr", "ind");
    int indent =
        indentation.number(
            "left", indentation.number("start", count.map(WordNumbering.Count::indent).orElse(0)));
    if (heading > 0) {
      out.heading(
          heading, count.map(WordNumbering.Count::label).orElse("") + " " + text.withoutBold());
    } else if (count.isPresent()) {
      item(count.get(), level(indent), text);
    } else if (text.all(StyledText.Style::code)) {
      out.code(text.plain());
    } else if (style.matches("(intense)?quote|quotations|blocktext")) {
      out.quote(text.markdown());
    } else {
      int tabs = text.plain().length() - text.plain().replaceFirst("^\t+", "").length();
      boolean typed = ListMarker.of(text.plain()).isPresent();
      // Text that is indented as far as an item's own continues that item.
      out.paragraphOrItem(
          level(indent + tabs * WordNumbering.STEP) + (typed || indent == 0 ? 0 : 1), text);
    }
  }

  private void item(WordNumbering.Count count, int level, StyledText text) {
    if (count.marker().isEmpty()) {
      out.leaveItems(level + 1);
      out.paragraph(text.markdown());
    } else if (count.label().matches(".*[\\p{L}☐☑☒].*")) {
      // A label such as "FR-3" is an id that other text refers to.
      out.item(level, ListMarker.BULLET, count.label() + " " + text.markdown());
    } else {
      out.item(level, count.marker(), text.markdown());
    }
  }

  /** Coarse, so that items which were dragged a little stay siblings. */
  private static int level(int indent) {
    return Math.round(indent / 180f);
  }

  private Optional<WordNumbering.Count> count(WordXml paragraph) {
    String list = styles.property(paragraph, "pPr", "numPr", "numId").value();
    int depth = styles.property(paragraph, "pPr", "numPr", "ilvl").number("val", 0);
    return list.isEmpty() || list.equals("0")
        ? Optional.empty()
        : Optional.of(numbering.next(list, depth));
  }

  private int headingLevel(WordXml paragraph, StyledText text) {
    if (styles.name(paragraph).equals("title")) {
      return 1;
    }
    int level = styles.headingLevel(paragraph);
    if (!headingSizes.isEmpty() && text.plain().length() <= LONGEST_HEADING) {
      level = headingSizes.indexOf(size(paragraph)) + 1;
    }
    return level > 0 && titled ? level + 1 : level;
  }

  /** Where no heading has a heading's style, larger type marks them. Largest first. */
  private List<Integer> sizesAboveBody(List<WordXml> paragraphs) {
    var characters = new TreeMap<Integer, Integer>();
    paragraphs.forEach(
        each -> characters.merge(size(each), words.of(each).plain().length(), Integer::sum));
    int body =
        characters.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(0);
    return List.copyOf(characters.tailMap(body + 2, true).descendingKeySet());
  }

  private int size(WordXml paragraph) {
    int inherited = styles.property(paragraph, "rPr", "sz").number("val", DEFAULT_SIZE);
    return paragraph.all("r").stream()
        .filter(run -> !run.at("t").text().isBlank())
        .mapToInt(run -> run.at("rPr", "sz").number("val", inherited))
        .min()
        .orElse(inherited);
  }

  private void table(WordXml table) {
    List<WordXml> rows = table.all("tr");
    // A table may only frame the text.
    if (rows.stream().allMatch(row -> row.all("tc").size() < 2)
        || table.all("p").stream().anyMatch(each -> styles.headingLevel(each) > 0)) {
      blocks(table);
      return;
    }
    out.leaveItems(Integer.MIN_VALUE);
    out.table(
        rows.stream().map(row -> row.all("tc").stream().flatMap(this::cell).toList()).toList());
  }

  private Stream<String> cell(WordXml cell) {
    int span = Math.min(MAX_SPAN, cell.at("tcPr", "gridSpan").number("val", 1));
    return Stream.concat(Stream.of(oneLine(cell)), IntStream.range(1, span).mapToObj(column -> ""));
  }

  private void notes(List<WordXml> references, List<WordXml> notes) {
    Set<String> used = Set.copyOf(references.stream().map(WordText::noteMark).toList());
    out.leaveItems(Integer.MIN_VALUE);
    notes.stream()
        .filter(note -> used.contains(WordText.noteMark(note)))
        .forEach(note -> out.quote(WordText.noteMark(note) + " " + oneLine(note)));
  }

  private String oneLine(WordXml holder) {
    return holder.all("p").stream()
        .map(
            each ->
                (count(each).map(WordNumbering.Count::label).orElse("")
                        + " "
                        + words.of(each).markdown())
                    .strip())
        .collect(joining(" "));
  }
}
