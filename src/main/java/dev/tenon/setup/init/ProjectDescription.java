package dev.tenon.setup.init;

import dev.tenon.detect.TechnologyCatalog;
import java.util.List;

/** The user's description of a project. All fields are empty if the user has given none. */
record ProjectDescription(
    String text, List<Choice> stack, List<String> features, List<String> qualities) {
  static final ProjectDescription NONE = of("");

  /**
   * One chosen technology. {@code topic} is a category such as "Language", and {@code why} may be
   * "".
   */
  record Choice(String topic, String name, String why) {}

  static ProjectDescription of(String text) {
    return new ProjectDescription(text, List.of(), List.of(), List.of());
  }

  /** Creates a description whose stack consists of the technologies that the text names. */
  static ProjectDescription withMentionedStack(String text) {
    return new ProjectDescription(
        text,
        TechnologyCatalog.mentionedIn(text).stream()
            .map(each -> new Choice(each.kind().label(), each.name(), ""))
            .toList(),
        List.of(),
        List.of());
  }
}
