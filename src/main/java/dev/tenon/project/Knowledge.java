package dev.tenon.project;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.Background;
import dev.tenon.format.FrontMatter;
import dev.tenon.os.Disk;
import dev.tenon.os.Lines;
import dev.tenon.os.Text;
import dev.tenon.os.Words;
import dev.tenon.plan.PathSet;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** What a project has written down under {@code .tenon} for whoever works on it. */
public final class Knowledge {
  private static final int LONGEST = 8000;
  private static final int LONGEST_LESSON = 800;
  private static final int MOST_LESSONS = 5;

  private final Project project;

  public Knowledge(Project project) {
    this.project = project;
  }

  /** Its description and architecture, where it has them. */
  public List<Background> documents() {
    return Stream.of("project.md", "architecture.md")
        .map(project::file)
        .flatMap(file -> read(file).stream())
        .toList();
  }

  /**
   * The general rules, then those of the areas that these files lie in. With no files, of all
   * areas.
   */
  public String rules(List<String> files) {
    Path base = project.file("rules/base.md");
    return Stream.concat(
            Stream.of(project.file("rules.md"), base),
            markdown("rules").filter(file -> !file.equals(base) && governs(file, files)))
        .flatMap(file -> read(file).stream())
        .map(Background::text)
        .collect(joining("\n\n"));
  }

  /** The few lessons that share the most words and paths with the topic. */
  public String lessons(String topic) {
    Set<String> words = Words.telling(topic);
    ToLongFunction<String> shared =
        lesson -> Words.telling(lesson).stream().filter(words::contains).count();
    return markdown("lessons")
        .flatMap(file -> read(file).stream())
        .map(Background::text)
        .filter(lesson -> shared.applyAsLong(lesson) > 0)
        .sorted(Comparator.comparingLong(shared).reversed())
        .limit(MOST_LESSONS)
        .map(lesson -> Words.head(lesson, LONGEST_LESSON))
        .collect(joining("\n\n"));
  }

  public String guide(String command) {
    return Guide.read(project, command).rules();
  }

  private boolean governs(Path rules, List<String> files) {
    List<String> paths =
        text(rules)
            .map(
                text ->
                    FrontMatter.of(new Lines(text, project.shown(rules)), project.shown(rules))
                        .yaml()
                        .strings("paths"))
            .orElse(List.of());
    return paths.isEmpty() || files.isEmpty() || new PathSet(paths).overlaps(new PathSet(files));
  }

  private Stream<Path> markdown(String folder) {
    return Disk.list(project.file(folder)).stream().filter(file -> file.toString().endsWith(".md"));
  }

  private Optional<Background> read(Path file) {
    return text(file)
        .map(
            text -> {
              var lines = new Lines(text, project.shown(file));
              String body =
                  lines
                      .between(FrontMatter.of(lines, project.shown(file)).bodyLine(), lines.count())
                      .strip();
              return new Background(
                  file,
                  body.length() <= LONGEST
                      ? body
                      : Words.head(body, LONGEST)
                          + "\n(The rest is in "
                          + Disk.relative(project.root(), file)
                          + ".)");
            })
        .filter(document -> !document.text().isEmpty());
  }

  private Optional<String> text(Path file) {
    return Files.isRegularFile(file)
        ? Optional.of(Text.read(project.writable(file), project.shown(file)).content())
        : Optional.empty();
  }
}
