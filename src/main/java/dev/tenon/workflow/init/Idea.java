package dev.tenon.workflow.init;

import dev.tenon.workflow.detect.Technologies;
import java.util.List;

/** A project as its user describes it. All of it is empty if they have not. */
record Idea(String text, List<Choice> stack, List<String> features, List<String> qualities) {
  static final Idea NONE = of("");

  /** {@code topic} is "Language" or the like; {@code why} may be "". */
  record Choice(String topic, String name, String why) {}

  static Idea of(String text) {
    return new Idea(text, List.of(), List.of(), List.of());
  }

  /** With the technologies that the text itself names. */
  static Idea asStated(String text) {
    return new Idea(
        text,
        Technologies.namedIn(text).stream()
            .map(each -> new Choice(each.kind().label(), each.name(), ""))
            .toList(),
        List.of(),
        List.of());
  }
}
