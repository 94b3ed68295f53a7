package dev.tenon.document;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.poi.ooxml.util.DocumentHelper;
import org.apache.poi.openxml4j.opc.PackagePart;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;

/**
 * An element of a Word file, or the lack of one. Names are local, so that strict and transitional
 * files read alike.
 */
record WordXml(@Nullable Element element) {
  static final WordXml NONE = new WordXml(null);

  static WordXml of(PackagePart part) throws IOException {
    try (InputStream in = part.getInputStream()) {
      return new WordXml(DocumentHelper.readDocument(in).getDocumentElement());
    } catch (SAXException e) {
      throw new IOException(e);
    }
  }

  boolean exists() {
    return element != null;
  }

  String name() {
    return element == null ? "" : element.getLocalName();
  }

  String text() {
    return element == null ? "" : element.getTextContent();
  }

  List<WordXml> children() {
    var children = new ArrayList<WordXml>();
    for (Node node = element == null ? null : element.getFirstChild();
        node != null;
        node = node.getNextSibling()) {
      if (node instanceof Element child) {
        children.add(new WordXml(child));
      }
    }
    return children;
  }

  /** The elements of this name at any depth, but not those inside each other or deleted. */
  List<WordXml> all(String name) {
    return children().stream()
        .filter(child -> !child.isLeftOut())
        .flatMap(child -> child.name().equals(name) ? Stream.of(child) : child.all(name).stream())
        .toList();
  }

  /** Tracked deletions, the second copy of a drawing, and the table of contents. */
  boolean isLeftOut() {
    return switch (name()) {
      case "del", "moveFrom", "Fallback" -> true;
      case "tr" -> at("trPr", "del").exists();
      case "sdt" -> at("sdtPr", "docPartObj", "docPartGallery").value().equals("Table of Contents");
      default -> false;
    };
  }

  WordXml at(String... path) {
    WordXml found = this;
    for (String name : path) {
      found =
          found.children().stream()
              .filter(child -> child.name().equals(name))
              .findFirst()
              .orElse(NONE);
    }
    return found;
  }

  String attribute(String name) {
    if (element != null) {
      NamedNodeMap attributes = element.getAttributes();
      for (int i = 0; i < attributes.getLength(); i++) {
        if (name.equals(attributes.item(i).getLocalName())) {
          return attributes.item(i).getNodeValue();
        }
      }
    }
    return "";
  }

  String value() {
    return attribute("val");
  }

  int number(String attribute, int otherwise) {
    String value = attribute(attribute);
    return value.matches("-?\\d{1,9}") ? Integer.parseInt(value) : otherwise;
  }

  boolean isOn() {
    return exists() && !Set.of("0", "false", "off").contains(value());
  }
}
