package dev.tenon.workflow.scope;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.FrontMatter;
import dev.tenon.os.Disk;
import dev.tenon.os.FormatVersion;
import dev.tenon.os.Lines;
import dev.tenon.os.Text;
import java.nio.file.Files;

/**
 * A Markdown document of a feature to which Tenon only adds entries, and from which users delete
 * them.
 *
 * @param opening what a new document says before its first entry
 */
public record DecisionFile(Subject subject, String name, String opening) {
  public String content() {
    return text().content();
  }

  /** Adds lines at the end, in the file's own encoding and line ends, with secrets left out. */
  public void append(String lines) {
    Text old = text();
    String end = old.content().contains("\r\n") ? "\r\n" : "\n";
    String before = old.content().isEmpty() || old.content().endsWith("\n") ? "" : end;
    String added =
        subject
            .project()
            .environment()
            .secrets()
            .asVariables(lines)
            .lines()
            .map(line -> line + end)
            .collect(joining());
    Disk.write(subject.document(name), old.with(old.content() + before + added).encode(shown()));
  }

  private Text text() {
    if (!Files.exists(subject.document(name))) {
      return Text.of("---\ntenon: " + FormatVersion.CURRENT + "\n---\n" + opening + "\n\n");
    }
    Text text = Text.read(subject.document(name), shown());
    // This refuses a newer format.
    var unused = FrontMatter.of(new Lines(text.content(), shown()), shown());
    return text;
  }

  private String shown() {
    return subject.project().shown(subject.document(name));
  }
}
