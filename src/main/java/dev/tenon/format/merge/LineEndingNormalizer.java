package dev.tenon.format.merge;

import java.util.stream.Stream;

/**
 * Normalises line ends before a merge and restores them afterwards, so that an editor that changed
 * all line ends causes no conflicts.
 */
final class LineEndingNormalizer {
  private static final String MIXED = "";

  private final String end;
  private final boolean finalLineEnd;

  LineEndingNormalizer(MergeVersions<String> texts) {
    MergeVersions<String> ends = texts.map(LineEndingNormalizer::of);
    boolean mixed = Stream.of(ends.base(), ends.ours(), ends.theirs()).anyMatch(MIXED::equals);
    this.end = mixed ? MIXED : ends.changedValue();
    this.finalLineEnd = texts.map(LineEndingNormalizer::endsWithLineEnd).changedValue();
  }

  private static String of(String text) {
    String rest = text.replace("\r\n", "");
    var ends =
        Stream.of("\r\n", "\n", "\r")
            .filter(end -> (end.length() == 2 ? text : rest).contains(end))
            .toList();
    return ends.isEmpty() ? "\n" : ends.size() == 1 ? ends.get(0) : MIXED;
  }

  private static boolean endsWithLineEnd(String text) {
    return text.isEmpty() || text.endsWith("\n") || text.endsWith("\r");
  }

  /**
   * Converts line ends to LF and ends the last line. If any version mixes line ends, they are not
   * converted.
   */
  String normalize(String text) {
    String even = end.equals(MIXED) ? text : text.replace("\r\n", "\n").replace('\r', '\n');
    return endsWithLineEnd(even) ? even : even + "\n";
  }

  String restore(String merged) {
    String text = finalLineEnd ? merged : merged.replaceFirst("(?:\\r\\n|\\n|\\r)\\z", "");
    return end.equals(MIXED) ? text : text.replace("\n", end);
  }
}
