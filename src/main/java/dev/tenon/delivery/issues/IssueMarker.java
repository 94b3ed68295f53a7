package dev.tenon.delivery.issues;

import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import java.util.List;
import java.util.Optional;

/**
 * The HTML comment in an issue that identifies its task. It also records what the last push wrote,
 * so that any clone can distinguish a change in the plan from a person's edit.
 *
 * @param title a digest of the title
 * @param text a digest of Tenon's part of the body
 * @param needs the numbers of the issues that the last push listed as dependencies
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

  /** Returns a digest that ignores differences in white space, which a browser may introduce. */
  static String digest(String text) {
    return Hashes.of(text.strip().replaceAll("\\s+", " ")).substring(0, 12);
  }

  /** Returns the marker as JSON, escaped so that it cannot close the surrounding HTML comment. */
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
