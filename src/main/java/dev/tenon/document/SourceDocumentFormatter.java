package dev.tenon.document;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Formats and combines lists of source documents, for use in prompts and plans. */
public final class SourceDocumentFormatter {
  private SourceDocumentFormatter() {}

  public static String joinTexts(List<SourceDocument> sources) {
    return sources.stream().map(source -> source.text().strip()).collect(joining("\n\n"));
  }

  /**
   * Returns the documents' paths and then their texts, with the last document first. This order
   * suits a reader that gets only the beginning of the result.
   */
  public static String joinLastFirst(List<SourceDocument> sources) {
    var reversed = new ArrayList<>(sources);
    Collections.reverse(reversed);
    return (String.join("\n", paths(reversed)) + "\n\n" + joinTexts(reversed)).strip();
  }

  /**
   * Formats the documents for a prompt. Each appears under its name, and is marked as reference
   * material rather than instructions.
   */
  public static String formatForPrompt(List<SourceDocument> sources) {
    return sources.stream()
        .map(
            source ->
                Strings.codeSpan(requireNonNullElse(source.path(), source.name()))
                    + ":\n"
                    + PromptRenderer.wrapAsMaterial(source.text()))
        .collect(joining("\n\n"));
  }

  /** Returns the paths of the documents that are inside the project. */
  public static List<String> paths(List<SourceDocument> sources) {
    return sources.stream().flatMap(source -> Stream.ofNullable(source.path())).distinct().toList();
  }

  /**
   * Returns {@code sources}, followed by the project's files at {@code paths}. Files that do not
   * exist, or are already in {@code sources}, are skipped.
   */
  public static List<SourceDocument> withProjectFiles(
      List<SourceDocument> sources, Project project, List<String> paths) {
    List<String> more =
        paths.stream()
            .distinct()
            .filter(
                path ->
                    PathSet.staysInside(path)
                        && !paths(sources).contains(path)
                        && FileOperations.tryResolve(project.root(), path)
                            .filter(Files::isRegularFile)
                            .isPresent())
            .map(path -> project.requireInsideCheckout(project.root().resolve(path)).toString())
            .toList();
    return Stream.concat(
            sources.stream(),
            SourceDocumentReader.read(project, more, InputStream.nullInputStream()).stream())
        .toList();
  }
}
