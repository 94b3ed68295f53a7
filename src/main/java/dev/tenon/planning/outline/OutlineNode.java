package dev.tenon.planning.outline;

import java.util.List;
import java.util.stream.Stream;

/**
 * A part of a document, whichever way it was typed.
 *
 * @param text its heading or first paragraph, on one line and without emphasis
 * @param lead the bold words that open the text, or a row's name; empty if there are none
 * @param source its Markdown, with all that is under it but without its own heading or bullet
 * @param topic what its text names exactly; kept because every entry asks it of its headings
 */
record OutlineNode(
    Kind kind,
    String text,
    String lead,
    String source,
    List<OutlineNode> children,
    OutlineTopic topic) {

  OutlineNode(Kind kind, String text, String lead, String source, List<OutlineNode> children) {
    this(kind, text, lead, source, children, OutlineTopic.exactly(text));
  }

  enum Kind {
    SECTION,
    /** A line such as "It must support:", with the list that it introduces. */
    LEAD_IN,
    PARAGRAPH,
    BULLET,
    /** An item of a numbered list. */
    STEP,
    /** An unticked checklist item. */
    TODO,
    /** An entry that is ticked, struck out or otherwise closed. */
    DONE,
    ROW
  }

  boolean isHeading() {
    return kind == Kind.SECTION || kind == Kind.LEAD_IN;
  }

  boolean isEntry() {
    return !isHeading() && kind != Kind.PARAGRAPH;
  }

  /** The nodes and all that is below them, in document order. */
  static Stream<OutlineNode> all(List<OutlineNode> nodes) {
    return nodes.stream().flatMap(node -> Stream.concat(Stream.of(node), node.descendants()));
  }

  /** Every node below this one, in document order. */
  Stream<OutlineNode> descendants() {
    return all(children);
  }
}
