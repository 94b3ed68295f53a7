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

/**
 * Reads what a project keeps in {@code .tenon} for prompts: its description, architecture, rules,
 * lessons and guides.
 */
public final class ProjectPromptContextReader {
  private static final int LONGEST = 8000;

  private final Project project;

  public ProjectPromptContextReader(Project project) {
    this.project = project;
  }

  /** Returns the project's description and its architecture document, if they exist. */
  public List<BackgroundDocument> documents() {
    return Stream.of("project.md", "architecture.md")
        .map(project::file)
        .flatMap(file -> read(file).stream())
        .toList();
  }

  /** Returns the files other than rules and guides that affect prompts. Some may not exist. */
  public Stream<Path> files() {
    return Stream.concat(
        Stream.of("project.md", "architecture.md").map(project::file),
        Stream.of("lessons", "prompts", "templates")
            .flatMap(folder -> FileOperations.list(project.file(folder)).stream()));
  }

  /** Returns the rules for these files, from general to specific. An empty list gives all rules. */
  public String rules(List<String> files) {
    return ProjectRules.of(project).formatForPrompt(files);
  }

  /** Returns the few lessons that are most relevant to work on this topic and these files. */
  public String lessons(String topic, List<String> files) {
    return LessonSelector.formatForPrompt(new LessonStore(project).readable(), topic, files);
  }

  public String guide(String command) {
    return CommandGuide.read(project, command).rules();
  }

  private Optional<BackgroundDocument> read(Path file) {
    return text(file)
        .map(
            text -> {
              String body = FrontMatter.body(text, project.displayPath(file)).strip();
              return new BackgroundDocument(file, truncate(project, file, body));
            })
        .filter(document -> !document.text().isEmpty());
  }

  /** Shortens a file's text to a length that suits a prompt, and says where the rest is. */
  static String truncate(Project project, Path file, String text) {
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
