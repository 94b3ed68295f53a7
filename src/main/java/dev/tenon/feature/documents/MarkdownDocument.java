package dev.tenon.feature.documents;

import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.Strings;
import dev.tenon.text.LineDiff;
import dev.tenon.text.TextFile;
import dev.tenon.text.TextLines;
import dev.tenon.text.Yaml;
import dev.tenon.text.YamlKeyEditor;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownLines;
import dev.tenon.text.markdown.MarkdownSections;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A Markdown document under {@code .tenon}, either as it was read or as it is about to be written.
 */
public record MarkdownDocument(Project project, Path path, String text) {
  /** Reads the document. Returns empty if there is no such file. */
  public static Optional<MarkdownDocument> read(Project project, Path path) {
    return Optional.of(path)
        .filter(Files::isRegularFile)
        .map(file -> new MarkdownDocument(project, file, project.read(file).content()));
  }

  public String name() {
    return project.displayPath(path);
  }

  public Yaml frontMatter() {
    return parseFrontMatter().yaml();
  }

  public String body() {
    return FrontMatter.body(text, name());
  }

  /** Returns the {@code kind} that Tenon put in the front matter, or "" for a user's own file. */
  public String kind() {
    return frontMatter().string("kind").orElse("");
  }

  public String title() {
    return new MarkdownLines(body()).title().orElse("");
  }

  public String section(String heading) {
    return MarkdownSections.ofDocument(text).get(heading);
  }

  /** Returns a digest of the body that ignores differences in spacing and line wrapping. */
  public String digest() {
    return "d" + Hashes.of(Strings.oneLine(body())).substring(0, 11);
  }

  /** Returns a copy with one top-level front-matter key set, and with no other line changed. */
  public MarkdownDocument with(String key, Object value) {
    return withFrontMatter(yaml -> YamlKeyEditor.set(yaml, name(), List.of(key), value));
  }

  /** Returns a copy whose front matter's YAML is edited. A document that has none gets one. */
  public MarkdownDocument withFrontMatter(UnaryOperator<String> edit) {
    FrontMatter matter = parseFrontMatter();
    if (matter.bodyLine() == 0) {
      String end = TextLines.lineEndOf(text);
      String front = FrontMatter.MINIMAL.replace("\n", end);
      return new MarkdownDocument(project, path, front + text).withFrontMatter(edit);
    }
    var lines = new TextLines(text, name());
    int close = matter.bodyLine() - 1;
    return new MarkdownDocument(
        project,
        path,
        lines.between(0, matter.firstLine())
            + edit.apply(lines.between(matter.firstLine(), close))
            + lines.between(close, lines.count()));
  }

  /** Returns a copy with another text. */
  public MarkdownDocument withText(String other) {
    return new MarkdownDocument(project, path, other);
  }

  /** Returns a copy with the same front matter and another body. */
  public MarkdownDocument withBody(String other) {
    return withText(text.substring(0, text.length() - body().length()) + other);
  }

  /**
   * Returns the diff from this document to another version, without changes of the front matter.
   */
  public String diffTo(MarkdownDocument other) {
    return body().lines().toList().equals(other.body().lines().toList())
        ? ""
        : Strings.printable(LineDiff.of(name(), text, withBody(other.body()).text));
  }

  /** Returns the path from the project's root. */
  public String projectPath() {
    return FileOperations.relative(project.root(), path);
  }

  /** Returns the name of the folder that holds the document, such as its feature's name. */
  public String folderName() {
    return String.valueOf(FileOperations.parent(path).getFileName());
  }

  /** Writes the document, keeping the encoding of the existing file. */
  public void save() {
    TextFile old = Files.isRegularFile(path) ? TextFile.read(path, name()) : TextFile.of("");
    project.write(
        path, old.withContent(project.environment().secrets().replaceWithVariables(text)));
  }

  /**
   * Saves the document. If the existing file has a different body, that file is first copied to
   * {@code superseded/}.
   */
  public void saveWithBackup() {
    supersede();
    save();
  }

  /**
   * Returns the path under {@code superseded/} that {@link #saveWithBackup} would copy the existing
   * file to. Returns empty if there is no existing file, or if it has the same body.
   */
  public Optional<Path> backupPath() {
    return read(project, path)
        .filter(old -> !old.digest().equals(digest()))
        .map(MarkdownDocument::supersededPath);
  }

  private void supersede() {
    backupPath()
        .ifPresent(
            supersededCopy ->
                FileOperations.write(
                    project.requireInsideCheckout(supersededCopy), TextFile.readBytes(path)));
  }

  /** Moves the file to {@code superseded/}. */
  public void moveToSuperseded() {
    FileOperations.write(project.requireInsideCheckout(supersededPath()), TextFile.readBytes(path));
    FileOperations.delete(path);
  }

  // The name includes a hash of the content, so that names do not clash after a crash
  // or between branches.
  private Path supersededPath() {
    return path.resolveSibling("superseded")
        .resolve(
            String.valueOf(path.getFileName()).replaceFirst("\\.md$", "")
                + "-"
                + Hashes.of(text).substring(0, 8)
                + ".md");
  }

  private FrontMatter parseFrontMatter() {
    return FrontMatter.of(new TextLines(text, name()), name());
  }
}
