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
 * Finds the parts of a Word document that its reader sees. POI's own lists of paragraphs, rows and
 * runs include tracked deletions, and miss text boxes and some of what content controls hold.
 */
final class WordElements {
  private WordElements() {}

  /** The visible elements with these names at any depth, but not those inside each other. */
  static List<XmlObject> find(XmlObject parent, String... names) {
    var found = new ArrayList<XmlObject>();
    try (XmlCursor cursor = parent.newCursor()) {
      collect(cursor, List.of(names), found);
    }
    return found;
  }

  // A cursor passes elements without loading their types, of which POI ships only some.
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

  /** POI leaves the content of newer kinds of drawing, such as a text box, without a type. */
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

  /** Empty if the value is missing, or is malformed, as some programs write it. */
  static <T> Optional<T> lenient(Supplier<@Nullable T> value) {
    try {
      return Optional.ofNullable(value.get());
    } catch (IllegalArgumentException malformed) {
      return Optional.empty();
    }
  }

  static Optional<Integer> number(@Nullable CTDecimalNumber element) {
    return element == null ? Optional.empty() : lenient(element::getVal).map(BigInteger::intValue);
  }

  /** The left indent in twentieths of a point. */
  static Optional<Integer> indent(@Nullable CTPPrBase properties) {
    return Optional.ofNullable(properties)
        .map(CTPPrBase::getInd)
        .map(indent -> indent.isSetLeft() ? indent.xgetLeft() : indent.xgetStart())
        .flatMap(length -> lenient(() -> (int) Units.toDXA(POIXMLUnits.parseLength(length))));
  }

  /** Not visible are tracked deletions, the second copy of a drawing and the table of contents. */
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
