package dev.tenon.format.merge;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.text.TextLines;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes and reads git's conflict markers. */
public final class GitConflictMarkers {
  public static final int DEFAULT_SIZE = 7;
  private static final Pattern OPENING = Pattern.compile("(<{7,})(?: .*)?");

  /**
   * The versions in a text with conflict markers. {@code base} is null unless the markers are in
   * git's diff3 style.
   */
  public record Sides(@Nullable String base, String ours, String theirs) {}

  private enum Part {
    SHARED,
    OURS,
    BASE,
    THEIRS
  }

  private final int size;
  private int conflictCount;

  GitConflictMarkers(int size) {
    this.size = size;
  }

  int conflictCount() {
    return conflictCount;
  }

  String conflict(String ours, String theirs) {
    conflictCount++;
    String end = (ours + theirs).endsWith("\r\n") ? "\r\n" : "\n";
    return ("<".repeat(size) + " ours" + end + ours)
        + ("=".repeat(size) + end + theirs)
        + (">".repeat(size) + " theirs" + end);
  }

  /**
   * Returns the text of the side that changed it, or a marked conflict if both did so differently.
   */
  String merge(MergeVersions<String> texts) {
    return texts.hasConflict() ? conflict(texts.ours(), texts.theirs()) : texts.changedValue();
  }

  public static Sides split(String text, String file) {
    var lines = new TextLines(text, file);
    var sides = new MergeVersions<>(new StringBuilder(), new StringBuilder(), new StringBuilder());
    Part part = Part.SHARED;
    boolean hasBase = true;
    int size = 0;
    int opened = 0;
    for (int at = 0; at < lines.count(); at++) {
      String line = lines.get(at);
      Matcher opening = OPENING.matcher(line);
      if (part == Part.SHARED && opening.matches()) {
        part = Part.OURS;
        size = opening.group(1).length();
        opened = at;
      } else if (part == Part.OURS && isMarker(line, "|", size)) {
        part = Part.BASE;
      } else if ((part == Part.OURS || part == Part.BASE) && line.equals("=".repeat(size))) {
        hasBase &= part == Part.BASE;
        part = Part.THEIRS;
      } else if (part == Part.THEIRS && isMarker(line, ">", size)) {
        part = Part.SHARED;
      } else {
        String whole = lines.between(at, at + 1);
        sides.base().append(part == Part.SHARED || part == Part.BASE ? whole : "");
        sides.ours().append(part == Part.SHARED || part == Part.OURS ? whole : "");
        sides.theirs().append(part == Part.SHARED || part == Part.THEIRS ? whole : "");
      }
    }
    if (part != Part.SHARED) {
      throw new InputException(
          ErrorCode.MERGE_CONFLICT,
          file,
          opened + 1,
          "the conflict that starts here has no closing marker",
          "resolve it by hand, or restore its markers with `git checkout -m`");
    }
    MergeVersions<String> texts = sides.map(StringBuilder::toString);
    return new Sides(hasBase ? texts.base() : null, texts.ours(), texts.theirs());
  }

  private static boolean isMarker(String line, String sign, int size) {
    return (line + " ").startsWith(sign.repeat(size) + " ");
  }
}
