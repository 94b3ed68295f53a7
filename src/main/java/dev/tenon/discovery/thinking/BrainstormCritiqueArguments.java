package dev.tenon.discovery.thinking;

import dev.tenon.document.SourceDocument;
import dev.tenon.project.Project;
import dev.tenon.system.Hashes;
import dev.tenon.system.StoredAs;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The input of {@code brainstorm} or {@code critique}.
 *
 * @param source the content that {@code words} names, if it is only read and never rewritten, such
 *     as a web page
 * @param vault whether to use the Obsidian vault, or null to ask
 */
@StoredAs("ThinkingRequest")
public record BrainstormCritiqueArguments(
    String words,
    @Nullable SourceDocument source,
    List<String> techniques,
    @Nullable Boolean vault,
    boolean asConcept,
    boolean print) {

  /**
   * Reads the subject if it is standard input, a URL, or a file that is not a text document. This
   * happens before the flow starts, because standard input can be read only once and a web page may
   * change.
   */
  public static @Nullable SourceDocument readExternalSource(
      Project project, String words, Function<List<String>, List<SourceDocument>> reader) {
    boolean foreign =
        words.equals("-")
            || words.matches("(?i)https?://\\S+")
            || (BrainstormCritiqueSubjectResolver.existingFile(project, words).isPresent()
                && !words.matches("(?i).*\\.(?:md|markdown|txt)|[^.]*\\b(?-i:[A-Z]{4,})"));
    return foreign ? reader.apply(List.of(words)).get(0) : null;
  }

  String subject() {
    return source == null ? words : words + Hashes.of(source.text());
  }
}
