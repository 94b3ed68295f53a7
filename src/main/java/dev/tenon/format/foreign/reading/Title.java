package dev.tenon.format.foreign.reading;

import dev.tenon.format.Splice;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A task's title in a line of Markdown, without the marks around it. */
public record Title(Document document, int start, int end) {
  private static final Pattern LEAD =
      Pattern.compile("(?:[*_]{2}(?=[\\s:.]|$)|[:.)](?![\\w/])|:|[-–—](?=\\s)|✅|\\s)*+");
  private static final Pattern TRAIL =
      Pattern.compile(
          "(?i)(?:\\s|<!--.{0,200}?-->|✅(?: done| complete)?|[_*]?\\((?:P|(?:depends on|blocked by)[^()]{0,200})\\)[_*]?\\.?)++$");

  /** The rest of a line, from an offset that follows an id. */
  public static Title from(Document document, int line, int offset) {
    int lineStart = document.lines.start(line);
    String text = document.line(line);
    Matcher lead =
        LEAD.matcher(text).region(Math.min(offset - lineStart, text.length()), text.length());
    int start = lead.lookingAt() ? lead.end() : lead.regionStart();
    Matcher trail = TRAIL.matcher(text).region(Math.max(start, text.length() - 400), text.length());
    return new Title(
        document, lineStart + start, lineStart + (trail.find() ? trail.start() : text.length()));
  }

  public String text() {
    return document
        .written(start, end)
        .replace("**init**", "__init__")
        .replaceAll("(`[^`]*+`)|(?<!/)\\*\\*(?!/)", "$1");
  }

  public Splice replaced(String title) {
    boolean closesBold =
        document.written(start, end).replaceAll("`[^`]*+`", "").split("\\*\\*", -1).length % 2 == 0;
    return new Splice(
        start,
        end,
        (start == end && !document.written(start - 1, start).isBlank() ? " " : "")
            + title
            + (closesBold ? "**" : ""));
  }
}
