package dev.tenon.document.word;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.poi.ooxml.POIXMLTypeLoader;
import org.apache.poi.ooxml.util.POIXMLUnits;
import org.apache.poi.util.Units;
import org.apache.poi.xwpf.usermodel.IBody;
import org.apache.poi.xwpf.usermodel.XWPFParagraph;
import org.apache.xmlbeans.SchemaType;
import org.apache.xmlbeans.XmlCursor;
import org.apache.xmlbeans.XmlException;
import org.apache.xmlbeans.XmlObject;
import org.jspecify.annotations.Nullable;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTDecimalNumber;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTP;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTPPrBase;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTRow;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTSdtBlock;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTSdtDocPart;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTSdtPr;

/**
 * Finds the visible elements of a Word document. POI's own lists of paragraphs, rows and runs
 * include tracked deletions, and miss text boxes and some of the text in content controls.
 */
final class WordElements {
  private WordElements() {}

  /**
   * Returns the visible descendants with these names, without searching inside those that match.
   */
  static List<XmlObject> find(XmlObject parent, String... names) {
    var found = new ArrayList<XmlObject>();
    try (XmlCursor cursor = parent.newCursor()) {
      collect(cursor, List.of(names), found);
    }
    return found;
  }

  // A cursor visits elements without loading their schema types, of which POI ships only some.
  private static void collect(XmlCursor cursor, List<String> names, List<XmlObject> found) {
    if (!cursor.toFirstChild()) {
      return;
    }
    do {
      if (!isVisible(cursor)) {
        continue;
      }
      if (names.contains(cursor.getName().getLocalPart())) {
        found.add(cursor.getObject());
      } else {
        collect(cursor, names, found);
      }
    } while (cursor.toNextSibling());
    cursor.toParent();
  }

  static List<XWPFParagraph> paragraphs(XmlObject parent, IBody body) {
    return find(parent, "p").stream().map(element -> paragraph(element, body)).toList();
  }

  static XWPFParagraph paragraph(XmlObject element, IBody body) {
    return new XWPFParagraph((CTP) withType(element, CTP.type), body);
  }

  /**
   * Returns the element with the given schema type, parsing it again if necessary. POI leaves the
   * content of newer kinds of drawing, such as text boxes, untyped.
   */
  static XmlObject withType(XmlObject element, SchemaType type) {
    if (type.getJavaClass().isInstance(element)) {
      return element;
    }
    try {
      return type.getTypeSystem()
          .parse(element.xmlText(), type, POIXMLTypeLoader.DEFAULT_XML_OPTIONS);
    } catch (XmlException e) {
      throw new IllegalArgumentException(e);
    }
  }

  static String name(XmlObject element) {
    return element.getDomNode().getLocalName();
  }

  /**
   * Reads a value. The result is empty if it is missing or malformed, as some programs write it.
   */
  static <T> Optional<T> readLeniently(Supplier<@Nullable T> value) {
    try {
      return Optional.ofNullable(value.get());
    } catch (IllegalArgumentException malformed) {
      return Optional.empty();
    }
  }

  static Optional<Integer> number(@Nullable CTDecimalNumber element) {
    return element == null
        ? Optional.empty()
        : readLeniently(element::getVal).map(BigInteger::intValue);
  }

  /** Returns the left indent in twentieths of a point. */
  static Optional<Integer> indent(@Nullable CTPPrBase properties) {
    return Optional.ofNullable(properties)
        .map(CTPPrBase::getInd)
        .map(indent -> indent.isSetLeft() ? indent.xgetLeft() : indent.xgetStart())
        .flatMap(length -> readLeniently(() -> (int) Units.toDXA(POIXMLUnits.parseLength(length))));
  }

  /**
   * Tracked deletions, the fallback copy of a drawing and the table of contents count as invisible.
   */
  private static boolean isVisible(XmlCursor cursor) {
    return switch (cursor.getName().getLocalPart()) {
      case "del", "moveFrom", "Fallback" -> false;
      case "tr" ->
          !(cursor.getObject() instanceof CTRow row && row.isSetTrPr() && row.getTrPr().isSetDel());
      case "sdt" ->
          !(cursor.getObject() instanceof CTSdtBlock control && isTableOfContents(control));
      default -> true;
    };
  }

  private static boolean isTableOfContents(CTSdtBlock control) {
    return Optional.ofNullable(control.getSdtPr())
        .map(CTSdtPr::getDocPartObj)
        .map(CTSdtDocPart::getDocPartGallery)
        .filter(gallery -> "Table of Contents".equals(gallery.getVal()))
        .isPresent();
  }
}
