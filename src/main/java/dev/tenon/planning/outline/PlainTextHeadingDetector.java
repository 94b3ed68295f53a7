package dev.tenon.planning.outline;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;

/** Finds the headings of a plain-text document, and turns them into Markdown headings. */
final class PlainTextHeadingDetector {
  private static final Pattern NUMBERED =
      Pattern.compile("(\\d+(?:\\.\\d+)+|\\d+(?=[.)]))[.)]? +(.*)");
  private static final Pattern CAPITALS = Pattern.compile("(?=.*\\p{Lu}{3})[^\\p{Ll}\\p{Lo}]+");
  private static final Pattern LIST_ITEM = Pattern.compile("\\s*([-*+]|\\d+[.)]) .*");

  private final List<String> lines;
  private final BitSet code;
  private boolean capitals;
  private boolean inWork;
  private boolean inNumberedList;

  private PlainTextHeadingDetector(List<String> lines, BitSet code) {
    this.lines = lines;
    this.code = code;
  }

  static void markHeadings(List<String> lines, BitSet code) {
    new PlainTextHeadingDetector(lines, code).mark();
  }

  private void mark() {
    boolean first = true;
    for (int i = 0; i < lines.size(); i++) {
      var line = lines.get(i);
      if (line.isBlank()) {
        continue;
      }
      int level = code.get(i) ? 0 : level(i, first);
      if (level > 0) {
        lines.set(i, "#".repeat(level) + " " + line.strip());
        tidyBody(i + 1);
      }
      if (!line.startsWith(" ")) {
        inNumberedList = level == 0 && NUMBERED.matcher(line).matches();
      }
      first = false;
    }
  }

  /** The heading level of a line, or 0 if it is not a heading. */
  private int level(int at, boolean first) {
    var line = lines.get(at).stripTrailing();
    var next = nextText(at);
    if (next.isEmpty()
        || line.length() > 80
        || line.matches("([\\s#>|<]|[-*+] ).*|.*[.,;!。]|[^\\p{L}]*")
        || lines.get(at + 1).matches("[-=]{3,} *")) {
      return 0;
    }
    var topic = OutlineSectionKind.matchExactly(line.replace("*", ""));
    boolean known = topic != OutlineSectionKind.OTHER && !line.matches(".*: +\\S.*");
    boolean apart = at == 0 || lines.get(at - 1).isBlank() || lines.get(at - 1).startsWith("#");
    var numbered = NUMBERED.matcher(line);
    if (numbered.matches()) {
      return isNumberedHeading(numbered.group(2), next, known, apart)
          ? Math.min(4, (capitals && !known ? 2 : 1) + numbered.group(1).split("\\.").length)
          : 0;
    }
    boolean colon = line.matches(".*[:：]\\**");
    if (first && !known && !colon) {
      if (OutlineTaskTitleExtractor.isImperative(line)
          && OutlineTaskTitleExtractor.isImperative(next)) {
        return 0;
      }
      return lines.get(at + 1).isBlank() || lines.get(at + 1).matches("(- |[\\w ]+:).*") ? 1 : 0;
    }
    if (CAPITALS.matcher(line).matches() && (apart || known)) {
      capitals = true;
      return nestedLevel(2, topic);
    }
    boolean phrase = line.split(" ").length <= 5;
    if (phrase && (colon || line.matches("\\*\\*[^*]+\\*\\*"))) {
      return nestedLevel(5, topic);
    }
    if (apart && topic == OutlineSectionKind.STAGE) {
      return nestedLevel(5, topic);
    }
    return apart && (known || (phrase && LIST_ITEM.matcher(next).matches()))
        ? nestedLevel(5, topic)
        : 0;
  }

  /**
   * A numbered heading is followed by its own text, whereas a list item is followed by the next
   * item.
   */
  private boolean isNumberedHeading(String words, String next, boolean known, boolean apart) {
    if (CAPITALS.matcher(words).matches() && words.length() > 4) {
      return true;
    }
    boolean listed = LIST_ITEM.matcher(next).matches() && next.matches("\\d.*");
    if (known) {
      return apart && (!listed || next.startsWith("1"));
    }
    return apart
        && !inNumberedList
        && !listed
        && !next.startsWith(" ")
        && words.split(" ").length <= 7;
  }

  /**
   * Returns the level to use. Plain-text headings all look alike, so those that follow a heading
   * such as "Features" are nested one level below it.
   */
  private int nestedLevel(int level, OutlineSectionKind topic) {
    if (topic == OutlineSectionKind.OTHER
        || topic == OutlineSectionKind.STAGE
        || topic == OutlineSectionKind.FIELD) {
      return inWork ? level + 1 : level;
    }
    inWork = topic.listsWork();
    return level;
  }

  /**
   * Removes the indent of the text under a plain heading, so that it is not parsed as code. In a
   * section of work, it also turns consecutive capitalised lines into a list.
   */
  private void tidyBody(int from) {
    int start = from;
    while (lines.get(start).isBlank()) {
      start++;
    }
    var indent = lines.get(start).replaceFirst("\\S.*", "");
    for (int i = start; !indent.isEmpty() && i < lines.size(); i++) {
      if (lines.get(i).startsWith(indent)) {
        lines.set(i, lines.get(i).substring(indent.length()));
      } else if (!lines.get(i).isBlank()) {
        break;
      }
    }
    int end = start;
    while (end < lines.size() && lines.get(end).matches("\\p{Lu}.*\\p{Ll}.*[^:]")) {
      end++;
    }
    if (inWork && end - start > 1 && (end == lines.size() || lines.get(end).isBlank())) {
      lines.subList(start, end).replaceAll(line -> "- " + line);
    }
  }

  private String nextText(int at) {
    return lines.subList(at + 1, lines.size()).stream()
        .filter(line -> !line.isBlank())
        .findFirst()
        .orElse("");
  }
}
