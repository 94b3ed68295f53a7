package dev.tenon.delivery.finish;

import dev.tenon.project.PromptRenderer;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.io.FilenameUtils;

/**
 * The documents whose text goes into the request for document edits. A manual can be far larger
 * than a prompt, so the pages that name a changed file come first.
 *
 * @param text the chosen documents, each under its path
 * @param leftOut the paths of the documents that did not fit
 */
record DocumentExcerpts(String text, List<String> leftOut) {
  private static final Pattern HISTORY =
      Pattern.compile(
          "(?i)(?:.*/)?(?:change[-_]?log|changes|history|news|release[-_]?notes|releases|whats[-_]?new)\\.[^/]+");
  private static final int LONGEST_HISTORY = 2000;

  /** Pages that name no changed file are added only while the text is shorter than this. */
  private static final int LONGEST_WITH_UNRELATED_PAGES = 12_000;

  /**
   * Chooses from {@code documents}, which maps paths to contents. Documents in the project's root
   * and in hidden folders describe the whole project, so every feature may concern them.
   */
  static DocumentExcerpts choose(
      Map<String, String> documents, List<String> changedFiles, int longest) {
    List<String> names =
        changedFiles.stream()
            .map(FilenameUtils::getBaseName)
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    var relevance = new HashMap<String, Long>();
    documents.forEach(
        (path, content) ->
            relevance.put(
                path,
                !path.contains("/") || path.startsWith(".")
                    ? Long.MAX_VALUE
                    : names.stream()
                        .filter(name -> path.contains(name) || content.contains(name))
                        .count()));
    var text = new StringBuilder();
    var leftOut = new ArrayList<String>();
    var byRelevance = new ArrayList<>(documents.entrySet());
    byRelevance.sort(
        Comparator.comparingLong(document -> -relevance.getOrDefault(document.getKey(), 0L)));
    for (Map.Entry<String, String> document : byRelevance) {
      String path = document.getKey();
      String excerpt = excerpt(path, document.getValue());
      int limit = relevance.getOrDefault(path, 0L) > 0 ? longest : LONGEST_WITH_UNRELATED_PAGES;
      if (text.length() + excerpt.length() > limit) {
        leftOut.add(path);
      } else {
        text.append(Strings.codeSpan(path)).append('\n');
        text.append(PromptRenderer.wrapAsMaterial(excerpt)).append("\n\n");
      }
    }
    return new DocumentExcerpts(text.toString().strip(), leftOut);
  }

  /** Truncates a long changelog, because its latest entries are enough to write the next one. */
  private static String excerpt(String path, String content) {
    if (!HISTORY.matcher(path).matches() || content.length() <= LONGEST_HISTORY) {
      return content;
    }
    return content.substring(0, content.lastIndexOf('\n', LONGEST_HISTORY) + 1)
        + "(The rest of this file is left out. An edit's `old` must be unique in all of it.)";
  }
}
