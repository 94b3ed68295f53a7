package dev.tenon.workflow.verify;

import dev.tenon.format.FrontMatter;
import dev.tenon.os.Disk;
import dev.tenon.os.FormatVersion;
import dev.tenon.os.Hash;
import dev.tenon.os.Lines;
import dev.tenon.os.Text;
import dev.tenon.workflow.Prose;
import dev.tenon.workflow.scope.Subject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The checks and scenarios of a feature that later features need not pass, in its {@code
 * retired.md}. A line names one by a digest of its steps, so one that is rewritten runs again.
 */
record RetiredChecks(Subject feature) {
  static final String FILE = "retired.md";

  /** What the file says about it, if it is retired. */
  Optional<String> find(EarlierCheck check) {
    String mark = mark(check);
    return text()
        .content()
        .lines()
        .filter(line -> line.contains(mark))
        .findFirst()
        .map(line -> line.replace(mark, "").replaceFirst("^.*?(?=Retired[:.])", "").strip());
  }

  void add(EarlierCheck check, String reason) {
    if (find(check).isPresent()) {
      return;
    }
    Text old = text();
    String end = old.content().contains("\r\n") ? "\r\n" : "\n";
    String line =
        "- "
            + Prose.written(
                check.localId()
                    + ", the "
                    + check.label()
                    + ". Retired"
                    + (reason.isBlank() ? "." : ": " + reason));
    Path file = feature.document(FILE);
    Disk.write(
        file,
        old.with(
                old.content()
                    + (old.content().endsWith("\n") ? "" : end)
                    + feature.project().environment().secrets().asVariables(line)
                    + " "
                    + mark(check)
                    + end)
            .encode(feature.project().shown(file)));
  }

  private static String mark(EarlierCheck check) {
    return "<!-- " + Hash.of(String.join("\n", check.steps())).substring(0, 8) + " -->";
  }

  private Text text() {
    Path file = feature.document(FILE);
    if (!Files.exists(file)) {
      return Text.of(
          "---\ntenon: "
              + FormatVersion.CURRENT
              + "\n---\n# Retired checks and scenarios\n\nLater features need not pass these. Delete a line to have it run again.\n\n");
    }
    String name = feature.project().shown(file);
    Text text = Text.read(file, name);
    // This refuses a newer format.
    var unused = FrontMatter.of(new Lines(text.content(), name), name);
    return text;
  }
}
