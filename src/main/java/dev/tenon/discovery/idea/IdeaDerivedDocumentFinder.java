package dev.tenon.discovery.idea;

import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds the designs and plans that were made from an idea. Later steps therefore do not have to
 * record that they have used the idea.
 */
final class IdeaDerivedDocumentFinder {
  private static final List<String> DERIVED_FILE_NAMES =
      List.of("design.md", "plan.md", "workstreams.md", "backlog.md");

  private IdeaDerivedDocumentFinder() {}

  /**
   * Returns the documents that were made from the idea. Documents that already existed with the
   * same text when the idea became ready do not count.
   */
  static List<MarkdownDocument> find(StoredIdea idea) {
    Project project = idea.project();
    List<Path> features = FileOperations.list(project.file("features"));
    List<Path> sources =
        Stream.concat(
                Stream.of(idea.file(StoredIdea.DRAFT)),
                Stream.concat(
                        Stream.of(project.file("concept.md")),
                        features.stream().map(folder -> folder.resolve("idea.md")))
                    .filter(file -> frontMatterList(project, file, "idea").contains(idea.name())))
            .toList();
    return Stream.concat(Stream.of(project.file("")), features.stream())
        .flatMap(folder -> DERIVED_FILE_NAMES.stream().map(folder::resolve))
        .filter(Files::isRegularFile)
        .filter(
            derived ->
                sources.contains(derived.resolveSibling("idea.md"))
                    || cites(project, derived, sources)
                    || cites(project, derived.resolveSibling("contract.md"), sources))
        .flatMap(derived -> MarkdownDocument.read(project, derived).stream())
        .filter(derived -> !idea.storedState().strings("older").contains(digest(derived)))
        .toList();
  }

  static String digest(MarkdownDocument derived) {
    return Hashes.of(Strings.oneLine(derived.text())).substring(0, 12);
  }

  private static boolean cites(Project project, Path file, List<Path> sources) {
    return frontMatterList(project, file, "context").stream()
        .anyMatch(
            path ->
                sources.stream()
                    .anyMatch(
                        source ->
                            Stream.of(project.root(), FileOperations.parent(file))
                                .anyMatch(
                                    base ->
                                        FileOperations.relative(base, source)
                                            .equals(path.replaceFirst("^\\./", "")))));
  }

  private static List<String> frontMatterList(Project project, Path file, String key) {
    try {
      return MarkdownDocument.read(project, file)
          .map(document -> document.frontMatter().strings(key))
          .orElse(List.of());
    } catch (InputException unreadable) {
      // `tenon check` reports the broken file. Another feature's broken plan must not prevent
      // ideas from being listed.
      return List.of();
    }
  }
}
