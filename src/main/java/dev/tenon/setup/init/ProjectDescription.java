package dev.tenon.setup.init;

import dev.tenon.detect.TechnologyCatalog;
import java.util.List;

/** A project as its user describes it. All of it is empty if they have not. */
record ProjectDescription(
    String text, List<Choice> stack, List<String> features, List<String> qualities) {
  static final ProjectDescription NONE = of("");

  /** {@code topic} is "Language" or the like; {@code why} may be "". */
  record Choice(String topic, String name, String why) {}

  static ProjectDescription of(String text) {
    return new ProjectDescription(text, List.of(), List.of(), List.of());
  }

  /** With the technologies that the text itself names. */
  static ProjectDescription asStated(String text) {
    return new ProjectDescription(
        text,
        TechnologyCatalog.namedIn(text).stream()
            .map(each -> new Choice(each.kind().label(), each.name(), ""))
            .toList(),
        List.of(),
        List.of());
  }
}
