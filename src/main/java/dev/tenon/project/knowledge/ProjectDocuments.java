package dev.tenon.project.knowledge;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.FrontMatter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a project has written down under {@code .tenon} for whoever works on it. */
public final class ProjectDocuments {
  private static final int LONGEST = 8000;

  private final Project project;

  public ProjectDocuments(Project project) {
    this.project = project;
  }

  /** Its description and architecture, where it has them. */
  public List<BackgroundDocument> documents() {
    return Stream.of("project.md", "architecture.md")
        .map(project::file)
        .flatMap(file -> read(file).stream())
        .toList();
  }

  /** The files, besides rules and guides, that shape a prompt. Some may not exist. */
  public Stream<Path> files() {
    return Stream.concat(
        Stream.of("project.md", "architecture.md").map(project::file),
        Stream.of("lessons", "prompts", "templates")
            .flatMap(folder -> FileOperations.list(project.file(folder)).stream()));
  }

  /** The rules for these files, from general to specific. With no files, those of all areas. */
  public String rules(List<String> files) {
    return ProjectRules.of(project).prompt(files);
  }

  /** The few lessons that bear most on work with this topic and these files. */
  public String lessons(String topic, List<String> files) {
    return LessonSelector.prompt(new LessonStore(project).readable(), topic, files);
  }

  public String guide(String command) {
    return CommandGuide.read(project, command).rules();
  }

  private Optional<BackgroundDocument> read(Path file) {
    return text(file)
        .map(
            text -> {
              String body = FrontMatter.body(text, project.shown(file)).strip();
              return new BackgroundDocument(file, cut(project, file, body));
            })
        .filter(document -> !document.text().isEmpty());
  }

  /** As much of a file's text as a prompt can bear. */
  static String cut(Project project, Path file, String text) {
    return text.length() <= LONGEST
        ? text
        : Strings.head(text, LONGEST)
            + "\n(The rest is in "
            + FileOperations.relative(project.root(), file)
            + ".)";
  }

  private Optional<String> text(Path file) {
    return Files.isRegularFile(file) ? Optional.of(project.read(file).content()) : Optional.empty();
  }
}
