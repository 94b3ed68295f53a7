package dev.tenon.delivery.issues;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The body of an issue. Tenon's text is between two HTML comments, and people may add text before
 * and after them.
 */
record IssueBody(String before, IssueMarker marker, String text, String after) {
  private static final String END = "<!-- /tenon -->";
  private static final Pattern START = Pattern.compile("(?m)^<!-- tenon (\\{.*}) -->");
  private static final Pattern TICK = Pattern.compile("(?m)^([ \\t]*(?:[-*+]|\\d+[.)]) +)\\[[xX]]");

  static Optional<IssueBody> parse(String body) {
    Matcher start = START.matcher(body);
    if (!start.find()) {
      return Optional.empty();
    }
    int end = body.indexOf(END, start.end());
    return IssueMarker.parse(start.group(1))
        .map(
            marker ->
                new IssueBody(
                    body.substring(0, start.start()),
                    marker,
                    body.substring(start.end(), end < 0 ? body.length() : end).strip(),
                    end < 0 ? "" : body.substring(end + END.length())));
  }

  /** Returns a digest of the text that ignores ticks, so that ticking a box is not an edit. */
  static String digest(String text) {
    return IssueMarker.digest(unticked(text));
  }

  /** Returns {@code newText} with the same boxes ticked as in the current text. */
  String keepingTicks(String newText) {
    Set<String> ticked =
        text.lines()
            .filter(line -> TICK.matcher(line).find())
            .map(IssueBody::unticked)
            .collect(toSet());
    return newText
        .lines()
        .map(line -> ticked.contains(line) ? line.replaceFirst("\\[ ]", "[x]") : line)
        .collect(joining("\n"));
  }

  private static String unticked(String text) {
    return TICK.matcher(text).replaceAll("$1[ ]");
  }

  String render() {
    return before + "<!-- tenon " + marker.json() + " -->\n\n" + text + "\n\n" + END + after;
  }
}
