package dev.tenon.delivery.issues;

import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import java.util.List;
import java.util.Optional;

/**
 * The hidden line in an issue that names its task. It also holds what the last push wrote, by which
 * any clone tells a change of the plan from a person's edit.
 *
 * @param title a digest of the title
 * @param text a digest of Tenon's part of the body
 * @param needs the numbers of the issues that it was said to depend on
 */
record IssueMarker(
    long version,
    String plan,
    String task,
    String title,
    String text,
    List<String> labels,
    List<String> needs) {

  static Optional<IssueMarker> parse(String json) {
    return Json.parse(json)
        .map(
            read ->
                new IssueMarker(
                    read.number("tenon"),
                    read.string("plan"),
                    read.string("task"),
                    read.string("title"),
                    read.string("text"),
                    read.strings("labels"),
                    read.strings("needs")));
  }

  /** Blind to what a browser does to white space. */
  static String digest(String text) {
    return Hashes.of(text.strip().replaceAll("\\s+", " ")).substring(0, 12);
  }

  /** JSON that cannot end the comment that it stands in. */
  String json() {
    return new Json()
        .put("tenon", version)
        .put("plan", plan)
        .put("task", task)
        .put("title", title)
        .put("text", text)
        .put("labels", labels)
        .put("needs", needs)
        .toString()
        .replace("--", "-\\u002d")
        .replace(">", "\\u003e")
        .replace("@", "\\u0040");
  }
}
