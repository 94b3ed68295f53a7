package dev.tenon.workflow.verify;

import dev.tenon.format.FrontMatter;
import dev.tenon.os.Disk;
import dev.tenon.os.FormatVersion;
import dev.tenon.os.Lines;
import dev.tenon.os.Text;
import dev.tenon.workflow.Prose;
import dev.tenon.workflow.scope.Subject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * The failures that the user has accepted, in {@code known-issues.md}. To take one back, they
 * delete its line.
 */
record KnownIssues(Subject subject) {
  /** A failure's id. That of a requirement may begin with its area, as in {@code cart/total}. */
  static final String ID = "([\\p{L}\\p{N}_./-]*[\\p{L}\\p{N}_])";

  private static final Pattern LINE = Pattern.compile("(?m)^[-*+]\\h+\\**" + ID + "[*:]*\\h+(.*)$");

  Path path() {
    return subject.document("known-issues.md");
  }

  /** What is said of each, by its id. */
  Map<String, String> all() {
    var all = new TreeMap<String, String>(String.CASE_INSENSITIVE_ORDER);
    LINE.matcher(text().content())
        .results()
        .forEach(line -> all.put(line.group(1), line.group(2).strip()));
    return all;
  }

  void add(Failure failure, String reason) {
    if (!all().containsKey(failure.id())) {
      Text old = text();
      String end = old.content().contains("\r\n") ? "\r\n" : "\n";
      String line =
          "- "
              + Prose.written(
                  failure.label().replaceFirst("\\.?$", ".")
                      + " Accepted"
                      + (reason.isBlank() ? "." : ": " + reason));
      Disk.write(
          path(),
          old.with(
                  old.content()
                      + (old.content().endsWith("\n") || old.content().isEmpty() ? "" : end)
                      + subject.project().environment().secrets().hide(line)
                      + end)
              .encode(subject.project().shown(path())));
    }
  }

  private Text text() {
    if (!Files.exists(path())) {
      return Text.of("---\ntenon: " + FormatVersion.CURRENT + "\n---\n# Known issues\n\n");
    }
    String name = subject.project().shown(path());
    Text text = Text.read(path(), name);
    var unused = FrontMatter.of(new Lines(text.content(), name), name);
    return text;
  }
}
