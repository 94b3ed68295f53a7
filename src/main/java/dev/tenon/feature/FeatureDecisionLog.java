package dev.tenon.feature;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.FileOperations;
import dev.tenon.system.FormatVersion;
import dev.tenon.text.TextFile;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatter;
import java.nio.file.Files;

/**
 * A feature's Markdown document that records decisions. Tenon only appends entries, and a user
 * withdraws a decision by deleting its entry.
 *
 * @param opening the text that a new document has before its first entry
 */
public record FeatureDecisionLog(TargetFeature scope, String name, String opening) {
  public String content() {
    return text().content();
  }

  /**
   * Appends lines, keeping the file's encoding and line endings. Secrets are replaced by the names
   * of their variables.
   */
  public void append(String lines) {
    TextFile old = text();
    String end = TextLines.lineEndOf(old.content());
    String before = old.content().isEmpty() || old.content().endsWith("\n") ? "" : end;
    String added =
        scope
            .project()
            .environment()
            .secrets()
            .replaceWithVariables(lines)
            .lines()
            .map(line -> line + end)
            .collect(joining());
    FileOperations.write(
        scope.document(name),
        old.withContent(old.content() + before + added).encode(displayPath()));
  }

  private TextFile text() {
    if (!Files.exists(scope.document(name))) {
      return TextFile.of("---\ntenon: " + FormatVersion.CURRENT + "\n---\n" + opening + "\n\n");
    }
    TextFile text = TextFile.read(scope.document(name), displayPath());
    // Parsing the front matter throws if the file has a newer format version.
    var unused = FrontMatter.of(new TextLines(text.content(), displayPath()), displayPath());
    return text;
  }

  private String displayPath() {
    return scope.project().displayPath(scope.document(name));
  }
}
