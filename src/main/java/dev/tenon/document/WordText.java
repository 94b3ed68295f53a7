package dev.tenon.document;

import org.apache.poi.openxml4j.opc.PackagePart;
import org.apache.poi.openxml4j.opc.PackageRelationship;
import org.jspecify.annotations.Nullable;

/** The words of a Word paragraph, as they read with all tracked changes accepted. */
record WordText(WordStyles styles, PackagePart part) {
  StyledText of(WordXml paragraph) {
    var text = new StyledText();
    append(paragraph, StyledText.Style.PLAIN, text);
    return text;
  }

  private void append(WordXml parent, StyledText.Style style, StyledText text) {
    for (WordXml child : parent.children()) {
      if (child.isLeftOut()) {
        continue;
      }
      switch (child.name()) {
        case "pPr", "rPr", "txbxContent" -> {}
        case "t" -> text.add(child.text(), style);
        case "tab" -> text.add("\t", style);
        case "br", "cr" -> text.add("\n");
        case "noBreakHyphen" -> text.add("-", style);
        case "footnoteReference", "endnoteReference" -> text.add(noteMark(child));
        case "hyperlink" -> append(child, style.linkedTo(target(child.attribute("id"))), text);
        case "r" -> {
          if (!has(child, "vanish")) {
            append(
                child,
                style.with(
                    has(child, "b"), isCode(child), has(child, "strike") || has(child, "dstrike")),
                text);
          }
        }
        default -> append(child, style, text);
      }
    }
  }

  /** The same for a note and for the reference to it. */
  static String noteMark(WordXml note) {
    return "[^" + (note.name().startsWith("end") ? "e" : "") + note.attribute("id") + "]";
  }

  private boolean has(WordXml run, String property) {
    return styles.property(run, "rPr", property).isOn();
  }

  private boolean isCode(WordXml run) {
    return styles.name(run).matches("verbatimchar|sourcetext|.*code(char)?")
        || FontStyles.isMonospaced(styles.property(run, "rPr", "rFonts").attribute("ascii"));
  }

  private @Nullable String target(String id) {
    PackageRelationship link = id.isEmpty() ? null : part.getRelationship(id);
    return link == null ? null : link.getTargetURI().toString();
  }
}
