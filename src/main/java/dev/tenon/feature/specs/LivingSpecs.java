package dev.tenon.feature.specs;

import dev.tenon.project.Project;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Reads and edits the living specs by area. Edits are collected in a {@link PendingDocumentEdits}.
 */
public record LivingSpecs(Project project, PendingDocumentEdits pendingEdits) {
  /** A requirement that is currently in force, and the area that it belongs to. */
  public record CurrentRequirement(String area, LivingSpec.Item item) {}

  Path file(String area) {
    return project.file("specs/" + area + ".md");
  }

  public List<String> areas() {
    return pendingEdits.list(project.file("specs")).stream()
        .map(file -> file.getFileName().toString().replaceFirst("\\.md$", ""))
        .toList();
  }

  public LivingSpec get(String area) {
    return parse(area, pendingEdits.read(file(area)));
  }

  public LivingSpec get(String area, String commit) {
    return parse(area, pendingEdits.read(file(area), commit));
  }

  public void put(String area, LivingSpec spec) {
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

  private LivingSpec parse(String area, Optional<String> text) {
    String name = project.displayPath(file(area));
    return text.filter(content -> !content.isBlank())
        .map(content -> new LivingSpec(content, name))
        .orElseGet(() -> LivingSpec.empty(area, name));
  }
}
