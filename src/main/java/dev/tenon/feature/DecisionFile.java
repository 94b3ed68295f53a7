package dev.tenon.feature;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.FileOperations;
import dev.tenon.system.FormatVersion;
import dev.tenon.text.TextFile;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatter;
import java.nio.file.Files;

/**
 * A Markdown document of a feature to which Tenon only adds entries, and from which users delete
 * them.
 *
 * @param opening what a new document says before its first entry
 */
public record DecisionFile(FeatureScope scope, String name, String opening) {
  public String content() {
    return text().content();
  }

  /** Adds lines at the end, in the file's own encoding and line ends, with secrets left out. */
  public void append(String lines) {
    TextFile old = text();
    String end = old.content().contains("\r\n") ? "\r\n" : "\n";
    String before = old.content().isEmpty() || old.content().endsWith("\n") ? "" : end;
    String added =
        scope
            .project()
            .environment()
            .secrets()
            .asVariables(lines)
            .lines()
            .map(line -> line + end)
            .collect(joining());
    FileOperations.write(
        scope.document(name), old.with(old.content() + before + added).encode(shown()));
  }

  private TextFile text() {
    if (!Files.exists(scope.document(name))) {
      return TextFile.of("---\ntenon: " + FormatVersion.CURRENT + "\n---\n" + opening + "\n\n");
    }
    TextFile text = TextFile.read(scope.document(name), shown());
    // This refuses a newer format.
    var unused = FrontMatter.of(new TextLines(text.content(), shown()), shown());
    return text;
  }

  private String shown() {
    return scope.project().shown(scope.document(name));
  }
}
