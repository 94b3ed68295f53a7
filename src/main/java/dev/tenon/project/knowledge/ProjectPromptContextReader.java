package dev.tenon.project.knowledge;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.FrontMatter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Reads what a project keeps for prompts: its description, architecture, rules, lessons and guides.
 */
public final class ProjectPromptContextReader {
  private static final int LONGEST = 8000;

  private final Project project;

  public ProjectPromptContextReader(Project project) {
    this.project = project;
  }

  /**
   * Returns the documents that describe the project and its architecture, shortened for a prompt.
   */
  public List<BackgroundDocument> documents() {
    return wholeDocuments().stream()
        .map(
            document ->
                new BackgroundDocument(
                    document.file(), truncate(project, document.file(), document.text())))
        .toList();
  }

  /** Returns Tenon's documents about the project, followed by those of other tools. */
  public List<BackgroundDocument> wholeDocuments() {
    List<ForeignRulesOrDescription> foreign =
        new ForeignKnowledgeFiles(project).descriptions().toList();
    var copies = new LegacyImportedFileCopies(project);
    Stream<BackgroundDocument> own =
        Stream.of("project.md", "architecture.md")
            .map(project::file)
            .filter(Files::isRegularFile)
            .map(
                file ->
                    new BackgroundDocument(
                        file,
                        copies
                            .removeFrom(
                                FrontMatter.body(
                                    project.read(file).content(), project.displayPath(file)),
                                foreign)
                            .strip()));
    return Stream.concat(
            own,
            foreign.stream()
                .map(
                    one ->
                        new BackgroundDocument(
                            project.root().resolve(one.path()), one.text().strip())))
        .filter(document -> !document.text().isEmpty())
        .toList();
  }

  /**
   * Returns the files that affect prompts, apart from Tenon's rules and guides. Some may not exist.
   */
  public Stream<Path> files() {
    return Stream.of(
            Stream.of("project.md", "architecture.md").map(project::file),
            Stream.of("lessons", "prompts", "templates")
                .flatMap(folder -> FileOperations.list(project.file(folder)).stream()),
            Stream.concat(
                    Stream.of(AiFactoryPaths.CONFIG),
                    Stream.concat(
                        new ForeignKnowledgeFiles(project).paths().stream(),
                        AiFactoryPaths.of(project).patchesAndSkillContexts().stream()))
                .map(project.root()::resolve))
        .flatMap(some -> some);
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

  /** Shortens a file's text to a length that suits a prompt, and says where the rest is. */
  static String truncate(Project project, Path file, String text) {
    return text.length() <= LONGEST
        ? text
        : Strings.head(text, LONGEST)
            + "\n(The rest is in "
            + FileOperations.relative(project.root(), file)
            + ".)";
  }
}
