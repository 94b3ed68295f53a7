package dev.tenon.project.knowledge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.model.PathSet;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Selects the lessons that are relevant to a piece of work. Lessons about the same files rank
 * first, and then lessons that share words with its topic.
 */
public final class LessonSelector {
  private static final int MOST_LESSONS = 5;
  private static final int MOST_BYTES = 3000;
  private static final int LONGEST_LESSON = 900;

  // Tenon itself puts these words into many lessons, so a match on them means nothing.
  private static final Set<String> IGNORED_WORDS =
      TextSimilarity.stems("task attempt check gate failed exit passed changed test txt file work");

  private record Match(Lesson lesson, long files, long words) {}

  private LessonSelector() {}

  /** Returns the relevant lessons, the most relevant first. Paths in the topic count as files. */
  public static List<Lesson> ranked(List<Lesson> lessons, String topic, Collection<String> files) {
    if (lessons.isEmpty()) {
      return lessons;
    }
    var wanted = new PathSet(Stream.concat(files.stream(), paths(topic)).toList());
    var words = new HashSet<>(TextSimilarity.stems(topic));
    words.removeAll(IGNORED_WORDS);
    return lessons.stream()
        .map(
            lesson -> {
              String text =
                  String.join(" ", lesson.title(), lesson.cause(), lesson.remedy(), lesson.notes());
              return new Match(
                  lesson,
                  Stream.concat(lesson.files().stream(), paths(text))
                      .distinct()
                      .filter(file -> wanted.overlaps(new PathSet(List.of(file))))
                      .count(),
                  Stream.of(lesson.title(), text + " " + lesson.files())
                      .flatMap(part -> TextSimilarity.stems(part).stream())
                      .filter(words::contains)
                      .count());
            })
        .filter(match -> match.files > 0 || match.words > 0)
        .sorted(Comparator.comparingLong(Match::files).thenComparingLong(Match::words).reversed())
        .map(Match::lesson)
        .toList();
  }

  /** Formats the few most relevant lessons for a prompt. */
  public static String formatForPrompt(
      List<Lesson> lessons, String topic, Collection<String> files) {
    var chosen = new ArrayList<String>();
    int bytes = 0;
    for (Lesson lesson : ranked(lessons, topic, files)) {
      String text =
          Strings.head(
                  lesson.title()
                      + (lesson.seen() > 1 ? " (seen " + lesson.seen() + " times)" : "")
                      + "\n"
                      + lesson.body(),
                  LONGEST_LESSON)
              .strip();
      int size = text.getBytes(UTF_8).length + 2;
      if (chosen.size() < MOST_LESSONS && bytes + size <= MOST_BYTES) {
        chosen.add(text);
        bytes += size;
      }
    }
    return String.join("\n\n", chosen);
  }

  private static Stream<String> paths(String text) {
    return Pattern.compile("(?<![\\w./-])\\w[\\w-]*+(?:[/.][\\w-]++)++")
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .filter(path -> path.matches(".*(?:/.*|\\w\\w\\.[a-z]\\w*)"))
        .distinct()
        .limit(200);
  }
}
