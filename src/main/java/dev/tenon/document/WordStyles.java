package dev.tenon.document;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Looks up a paragraph's or run's properties: its own first, then those of its styles. */
final class WordStyles {
  private static final int MAX_ANCESTORS = 20;

  private final Map<String, WordXml> byId = new HashMap<>();

  WordStyles(WordXml styles) {
    styles.all("style").forEach(style -> byId.put(style.attribute("styleId"), style));
  }

  /** The path starts with {@code pPr} or {@code rPr}. */
  WordXml property(WordXml owner, String... path) {
    return Stream.concat(Stream.of(owner), ancestry(id(owner)).stream())
        .map(holder -> holder.at(path))
        .filter(WordXml::exists)
        .findFirst()
        .orElse(WordXml.NONE);
  }

  /**
   * In lower case and without spaces. Built-in names are English in every language; ids are not.
   */
  String name(WordXml owner) {
    String id = id(owner);
    String name = byId.getOrDefault(id, WordXml.NONE).at("name").value();
    return (name.isEmpty() ? id : name).toLowerCase(Locale.ROOT).replace(" ", "");
  }

  /** From 1, or 0 for body text. */
  int headingLevel(WordXml paragraph) {
    String name = name(paragraph);
    if (name.matches("heading[1-9]")) {
      return name.charAt(name.length() - 1) - '0';
    }
    int outline = property(paragraph, "pPr", "outlineLvl").number("val", 9);
    return outline >= 0 && outline < 9 ? outline + 1 : 0;
  }

  private static String id(WordXml owner) {
    return (owner.name().equals("r") ? owner.at("rPr", "rStyle") : owner.at("pPr", "pStyle"))
        .value();
  }

  private List<WordXml> ancestry(String id) {
    var styles = new ArrayList<WordXml>();
    for (WordXml style = byId.get(id);
        style != null && styles.size() < MAX_ANCESTORS;
        style = byId.get(style.at("basedOn").value())) {
      styles.add(style);
    }
    return styles;
  }
}
