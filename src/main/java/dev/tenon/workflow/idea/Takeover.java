package dev.tenon.workflow.idea;

import dev.tenon.os.Disk;
import dev.tenon.os.Names;
import dev.tenon.project.Project;
import dev.tenon.workflow.document.Md;
import dev.tenon.workflow.document.Paper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An idea that another tool keeps in {@code ideas/NAME}, which is only read. Its ratings do not
 * come along, since Tenon has not seen what they rest on.
 */
record Takeover(Project project, Path folder) {
  static List<Takeover> all(Project project) {
    return Disk.list(project.root().resolve("ideas")).stream()
        .filter(folder -> Files.isRegularFile(folder.resolve(Idea.DRAFT)))
        .map(folder -> new Takeover(project, folder))
        .toList();
  }

  static Optional<Takeover> named(Project project, String name) {
    return all(project).stream().filter(idea -> idea.name().equals(Names.slug(name, 60))).findAny();
  }

  String name() {
    return Names.slug(String.valueOf(folder.getFileName()), 60);
  }

  String command() {
    return "tenon idea new " + name();
  }

  void fill(Sitting sitting) {
    Paper paper = Paper.at(project, folder.resolve(Idea.DRAFT)).orElseThrow();
    var draft = new Draft(paper.text());
    sitting.title = paper.title().isEmpty() ? name() : paper.title();
    sitting.summary = "Taken over from " + Disk.relative(project.root(), folder);
    sitting.remarks.add(sitting.summary + ", which stays as it is. Validate it again here.");
    for (Part part : Part.values()) {
      Stream.of(part.heading, part.heading + " & gaps")
          .map(draft::get)
          .filter(text -> !text.isEmpty() && !text.matches("(?i)\\W*not yet defined\\W*"))
          .findFirst()
          .ifPresent(text -> sitting.added.put(part, Md.block(text)));
    }
    sitting.open.addAll(draft.items(Part.OPEN));
    sitting.backlog.addAll(draft.items("Research backlog"));
    sitting.notes.add(Md.block(paper.body()));
    sitting.notes.addAll(texts("sessions", ".*"));
    sitting.competitors.addAll(texts("research", "competitors"));
    sitting.market.addAll(texts("research", "(?!competitors\\.).*"));
  }

  private List<String> texts(String subfolder, String stem) {
    return Disk.list(folder.resolve(subfolder)).stream()
        .filter(file -> String.valueOf(file.getFileName()).matches(stem + "\\.md"))
        .flatMap(file -> Paper.at(project, file).stream())
        .map(paper -> Md.block(paper.body()))
        .toList();
  }
}
