package dev.tenon.discovery.idea;

import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.text.markdown.MarkdownBuilder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Imports an idea that another tool keeps in {@code ideas/NAME}, without changing that folder.
 * Ratings are not imported, because Tenon has not seen the evidence for them.
 */
public record ForeignIdeaImporter(Project project, Path folder) {
  static List<ForeignIdeaImporter> all(Project project) {
    return FileOperations.list(project.root().resolve("ideas")).stream()
        .filter(folder -> Files.isRegularFile(folder.resolve(StoredIdea.DRAFT)))
        .map(folder -> new ForeignIdeaImporter(project, folder))
        .toList();
  }

  static Optional<ForeignIdeaImporter> find(Project project, String name) {
    return all(project).stream()
        .filter(idea -> idea.name().equals(SafeNames.slug(name, 60)))
        .findAny();
  }

  String name() {
    return SafeNames.slug(String.valueOf(folder.getFileName()), 60);
  }

  public String importCommand() {
    return "tenon idea new " + name();
  }

  void importInto(IdeaChanges ideaChanges) {
    MarkdownDocument document =
        MarkdownDocument.read(project, folder.resolve(StoredIdea.DRAFT)).orElseThrow();
    var draft = new IdeaDraftEditor(document.text());
    ideaChanges.title = document.title().isEmpty() ? name() : document.title();
    ideaChanges.summary = "Imported from " + FileOperations.relative(project.root(), folder);
    ideaChanges.remarks.add(
        ideaChanges.summary + ", which was not changed. Validate the idea again in Tenon.");
    for (IdeaSection ideaSection : IdeaSection.values()) {
      Stream.of(ideaSection.heading, ideaSection.heading + " & gaps")
          .map(draft::sectionText)
          .filter(text -> !text.isEmpty() && !text.matches("(?i)\\W*not yet defined\\W*"))
          .findFirst()
          .ifPresent(text -> ideaChanges.added.put(ideaSection, MarkdownBuilder.block(text)));
    }
    ideaChanges.openQuestions.addAll(draft.items(IdeaSection.OPEN));
    ideaChanges.researchItems.addAll(draft.items("Research backlog"));
    ideaChanges.notes.add(MarkdownBuilder.block(document.body()));
    ideaChanges.notes.addAll(readDocuments("sessions", ".*"));
    ideaChanges.competitors.addAll(readDocuments("research", "competitors"));
    ideaChanges.market.addAll(readDocuments("research", "(?!competitors\\.).*"));
  }

  private List<String> readDocuments(String subfolder, String stem) {
    return FileOperations.list(folder.resolve(subfolder)).stream()
        .filter(file -> String.valueOf(file.getFileName()).matches(stem + "\\.md"))
        .flatMap(file -> MarkdownDocument.read(project, file).stream())
        .map(document -> MarkdownBuilder.block(document.body()))
        .toList();
  }
}
