package dev.tenon.planning.outline;

import java.util.List;
import java.util.stream.Stream;

/**
 * A section, paragraph, list item or table row of a document, independent of its markup.
 *
 * @param text the heading or first paragraph, on one line and without emphasis
 * @param lead the bold words at the start of the text, or a row's name; empty if there are none
 * @param source the Markdown of the node and its children, without its own heading or bullet
 * @param topic the topic that the text names exactly; stored because every entry looks up the
 *     topics of its headings
 */
record OutlineNode(
    Kind kind,
    String text,
    String lead,
    String source,
    List<OutlineNode> children,
    OutlineSectionKind topic) {

  OutlineNode(Kind kind, String text, String lead, String source, List<OutlineNode> children) {
    this(kind, text, lead, source, children, OutlineSectionKind.matchExactly(text));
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
