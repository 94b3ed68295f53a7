package dev.tenon.workflow.plan.outline;

import java.util.List;
import java.util.stream.Stream;

/**
 * A part of a document, whichever way it was typed.
 *
 * @param text its heading or first paragraph, on one line and without emphasis
 * @param lead the bold words that open the text, or a row's name; empty if there are none
 * @param source its Markdown, with all that is under it but without its own heading or bullet
 */
record OutlineNode(Kind kind, String text, String lead, String source, List<OutlineNode> children) {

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

  /** Every node below this one, in document order. */
  Stream<OutlineNode> descendants() {
    return children.stream().flatMap(child -> Stream.concat(Stream.of(child), child.descendants()));
  }
}
