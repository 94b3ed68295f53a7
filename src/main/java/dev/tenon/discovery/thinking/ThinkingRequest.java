package dev.tenon.discovery.thinking;

import dev.tenon.document.SourceDocument;
import dev.tenon.project.Project;
import dev.tenon.system.Hashes;
import dev.tenon.system.StoredAs;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What {@code brainstorm} or {@code critique} was asked for.
 *
 * @param source what the words name, if that is read and never replaced
 * @param vault whether to use the vault; null to ask
 */
@StoredAs("ThinkingRequest")
public record ThinkingRequest(
    String words,
    @Nullable SourceDocument source,
    List<String> techniques,
    @Nullable Boolean vault,
    boolean asConcept,
    boolean print) {

  /**
   * Standard input comes only once and a page may change, so they are read before the flow starts.
   */
  public static @Nullable SourceDocument read(
      Project project, String words, Function<List<String>, List<SourceDocument>> reader) {
    boolean foreign =
        words.equals("-")
            || words.matches("(?i)https?://\\S+")
            || (ThinkingSubjectResolver.file(project, words).isPresent()
                && !words.matches("(?i).*\\.(?:md|markdown|txt)|[^.]*\\b(?-i:[A-Z]{4,})"));
    return foreign ? reader.apply(List.of(words)).get(0) : null;
  }

  String subject() {
    return source == null ? words : words + Hashes.of(source.text());
  }
}
