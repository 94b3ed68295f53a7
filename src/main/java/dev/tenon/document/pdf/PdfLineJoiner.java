package dev.tenon.document.pdf;

import dev.tenon.document.convert.StyledParagraphText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Detects where a PDF's lines were wrapped, and joins them again. */
final class PdfLineJoiner {
  private static final Pattern WORD = Pattern.compile("\\p{L}++(-\\p{L}++)*+");
  private static final Pattern HYPHENATED = Pattern.compile("(?<!\\p{L})(\\p{L}++)[-‐]$");
  private static final Pattern NO_SPACES =
      Pattern.compile("[\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}]");
  private static final float SINGLE_SPACING = 1.45f;

  private final Map<String, Integer> words = new HashMap<>();
  private final float margin;
  private final float spacing;

  PdfLineJoiner(List<PdfTextRun> runs) {
    runs.forEach(
        run ->
            WORD.matcher(run.plain().toLowerCase(Locale.ROOT))
                .results()
                .forEach(word -> words.merge(word.group(), 1, Integer::sum)));
    // If all lines are short, the longest one does not show the margin. So the margin is assumed
    // to be at least three quarters of the way across the page.
    margin =
        (float)
            runs.stream()
                .mapToDouble(run -> Math.max(run.right(), 0.75 * run.pageSize().width()))
                .max()
                .orElse(0);
    spacing = spacing(runs);
  }

  /**
   * Returns the largest line spacing within a paragraph, as a multiple of the font size. It is a
   * little more than the median spacing of lines that continue a sentence.
   */
  private static float spacing(List<PdfTextRun> runs) {
    var distances = new ArrayList<Float>();
    for (int at = 1; at < runs.size(); at++) {
      PdfTextRun line = runs.get(at);
      PdfTextRun above = runs.get(at - 1);
      if (startsLowerCase(line)
          && line.isJustBelow(above, 2.6f)
          && !line.isOnSameLineAs(above)
          && above.plain().length() > 40) {
        distances.add((line.y() - above.y()) / line.size());
      }
    }
    Collections.sort(distances);
    return distances.isEmpty() ? SINGLE_SPACING : distances.get(distances.size() / 2) * 1.12f;
  }

  boolean hasParagraphSpacing(PdfTextRun above, PdfTextRun line) {
    return line.isJustBelow(above, spacing);
  }

  /** Whether {@code line} continues the line above it, which ended only for lack of room. */
  boolean isWrapped(PdfTextRun above, PdfTextRun line) {
    String text = line.plain();
    float firstWord =
        (line.right() - line.left())
            * (text.split(" ")[0].length() + 2)
            / Math.max(1, text.length());
    boolean full = above.right() + firstWord > margin;
    boolean midSentence = !above.plain().matches(".*[.!?:。]");
    if (line.page() != above.page() || line.y() < above.y()) {
      return midSentence && (full || startsLowerCase(line));
    }
    return hasParagraphSpacing(above, line) && (full || (midSentence && startsLowerCase(line)));
  }

  void join(StyledParagraphText text, StyledParagraphText next) {
    String before = text.plain().strip();
    String after = next.plain().strip();
    Matcher broken = HYPHENATED.matcher(before.substring(Math.max(0, before.length() - 60)));
    Matcher rest = WORD.matcher(after);
    if (broken.find() && rest.lookingAt()) {
      text.dropLast();
      text.add(keepsHyphen(broken.group(1), rest.group()) ? "-" : "");
    } else if (!before.isEmpty() && !NO_SPACES.matcher(after).lookingAt()) {
      text.add(" ");
    }
    text.add(next);
  }

  /**
   * Whether the hyphen at a line's end is part of the word, as in "sign-in" but not in
   * "imple-ment". This is guessed from the other words in the document.
   */
  private boolean keepsHyphen(String head, String tail) {
    return Character.isUpperCase(tail.charAt(0))
        || (count(head + tail) == 0
            && (count(head + "-" + tail) > 0 || count(head) > 1 || count(tail) > 1));
  }

  private int count(String word) {
    return words.getOrDefault(word.toLowerCase(Locale.ROOT), 0);
  }

  private static boolean startsLowerCase(PdfTextRun line) {
    return !line.plain().isEmpty() && Character.isLowerCase(line.plain().charAt(0));
  }
}
