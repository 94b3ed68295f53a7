package dev.tenon.feature.specs;

import dev.tenon.project.Project;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Reads and edits the living specs by area. Edits are collected in a {@link PendingDocumentEdits}.
 */
public record LivingSpecStore(Project project, PendingDocumentEdits pendingEdits) {
  /** A requirement that is currently in force, and the area that it belongs to. */
  public record CurrentRequirement(String area, EditableRequirementsDocument.Item item) {}

  Path file(String area) {
    return project.file("specs/" + area + ".md");
  }

  public List<String> areas() {
    return pendingEdits.list(project.file("specs")).stream()
        .map(file -> file.getFileName().toString().replaceFirst("\\.md$", ""))
        .toList();
  }

  public EditableRequirementsDocument get(String area) {
    return parse(area, pendingEdits.read(file(area)));
  }

  public EditableRequirementsDocument get(String area, String commit) {
    return parse(area, pendingEdits.read(file(area), commit));
  }

  public void put(String area, EditableRequirementsDocument spec) {
    pendingEdits.write(file(area), spec.text());
  }

  public List<CurrentRequirement> all() {
    return areas().stream()
        .flatMap(area -> get(area).items().stream().map(item -> new CurrentRequirement(area, item)))
        .toList();
  }

  public List<CurrentRequirement> all(String commit) {
    return areas().stream()
        .flatMap(
            area ->
                get(area, commit).items().stream().map(item -> new CurrentRequirement(area, item)))
        .toList();
  }

  private EditableRequirementsDocument parse(String area, Optional<String> text) {
    String name = project.displayPath(file(area));
    return text.filter(content -> !content.isBlank())
        .map(content -> new EditableRequirementsDocument(content, name))
        .orElseGet(() -> EditableRequirementsDocument.empty(area, name));
  }
}
