package dev.tenon.project.decisions;

import static java.util.stream.Collectors.joining;

import dev.tenon.project.Project;
import dev.tenon.system.ProcessLock;
import dev.tenon.text.TextFile;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;

/**
 * A Markdown file that records what the user has decided: {@code decisions.md}, or one of a
 * feature's lists such as {@code known-issues.md}. A user withdraws a decision by deleting its
 * entry.
 *
 * @param opening the text that a new file has before its first entry
 */
public record DecisionFile(Project project, Path path, String opening) {
  public String content() {
    return text().content();
  }

  public boolean exists() {
    return Files.exists(path);
  }

  public String name() {
    return project.displayPath(path);
  }

  /**
   * Appends lines, with the file's line endings. Secrets are replaced by the names of their
   * variables.
   */
  public void append(String lines) {
    edit(
        old -> {
          String end = TextLines.lineEndOf(old);
          return old
              + (old.isEmpty() || old.endsWith("\n") ? "" : end)
              + project
                  .environment()
                  .secrets()
                  .replaceWithVariables(lines)
                  .lines()
                  .map(line -> line + end)
                  .collect(joining());
        });
  }

  /** Changes the file under the write lock, and keeps its encoding. No change creates no file. */
  public void edit(UnaryOperator<String> change) {
    ProcessLock.run(
        project.writeLock(),
        () -> {
          TextFile old = text();
          String changed = change.apply(old.content());
          if (!changed.equals(old.content())) {
            project.write(path, old.withContent(changed));
          }
        });
  }

  private TextFile text() {
    if (!exists()) {
      return TextFile.of(FrontMatter.MINIMAL + opening + "\n\n");
    }
    TextFile text = project.read(path);
    // Parsing the front matter throws if the file has a newer format version.
    var unused = FrontMatter.of(new TextLines(text.content(), name()), name());
    return text;
  }
}
