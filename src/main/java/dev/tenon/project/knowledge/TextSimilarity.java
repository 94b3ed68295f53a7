package dev.tenon.project.knowledge;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Compares short texts by their words, ignoring case, spacing and punctuation. */
public final class TextSimilarity {
  // Matches spaces and punctuation. The groups capture the marks that carry meaning and are kept:
  // those in C#, !=, 1.5 and -1, and a code span that holds only punctuation.
  private static final Pattern NOISE =
      Pattern.compile(
          "`(\\p{P}+)`|(#|!(?==)|(?<=\\d)\\.(?=\\d)|(?<![\\p{L}\\p{N}])-(?=\\d))|[\\p{P}\\p{Z}\\s`]");
  private static final Pattern WORD = Pattern.compile("\\p{IsIdeographic}|[\\p{L}\\p{N}]{3,}");
  private static final Set<String> COMMON =
      Set.of(
          ("the and for with that this from not are was were has have had its into when then than but all any can"
                  + " one out use make add new src now will should must there which what each only also")
              .split(" "));

  private TextSimilarity() {}

  /** Returns a key that is equal for texts that differ only in case, spacing and punctuation. */
  public static String key(String text) {
    return NOISE.matcher(normalize(text)).replaceAll("$1$2");
  }

  /** Returns the stems of a text's words, without very common words. */
  public static Set<String> stems(String text) {
    return WORD.matcher(normalize(text))
        .results()
        .map(MatchResult::group)
        .filter(word -> !COMMON.contains(word))
        .map(word -> word.replaceFirst("(?<=.{3})(?:ing|ed|es|e|(?<!s)s)$", ""))
        .collect(Collectors.toSet());
  }

  /** Whether two short texts have most of their words in common. */
  public static boolean areSimilar(String one, String other) {
    Set<String> first = stems(one);
    Set<String> second = stems(other);
    long shared = first.stream().filter(second::contains).count();
    return shared >= 3 && 3 * shared >= 2L * Math.max(first.size(), second.size());
  }

  static String normalize(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
  }
}
