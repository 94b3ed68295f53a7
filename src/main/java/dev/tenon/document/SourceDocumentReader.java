package dev.tenon.document;

import static java.util.stream.Collectors.joining;

import dev.tenon.document.convert.UnreadableDocumentErrors;
import dev.tenon.github.IssueReader;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads the documents that {@code --from} names, and converts each to Markdown. */
public final class SourceDocumentReader {
  private static final Pattern ADDRESS = Pattern.compile("(?is)[a-z][a-z0-9+.-]+://.*");

  private final Project project;
  private final InterruptFlag interruption;
  private final Consumer<String> notes;
  private final List<SourceDocument> sources = new ArrayList<>();
  private final Set<Path> filesRead = new HashSet<>();
  private long characters;

  private SourceDocumentReader(
      Project project, InterruptFlag interruption, Consumer<String> notes) {
    this.interruption = interruption;
    this.notes = notes;
    this.project = project;
  }

  /**
   * Reads the documents. Each argument is a file, a folder, a feature's name, a URL, a GitHub
   * issue, or {@code -} for standard input.
   */
  public static List<SourceDocument> read(
      Project project, List<String> arguments, InputStream standardInput) {
    return read(project, arguments, standardInput, new InterruptFlag(), note -> {});
  }

  /** Reads the documents, and sends a message to {@code notes} when it has to wait for GitHub. */
  public static List<SourceDocument> read(
      Project project,
      List<String> arguments,
      InputStream standardInput,
      InterruptFlag interruption,
      Consumer<String> notes) {
    var reader = new SourceDocumentReader(project, interruption, notes);
    arguments.stream().distinct().forEach(argument -> reader.readArgument(argument, standardInput));
    return List.copyOf(reader.sources);
  }

  private void readArgument(String argument, InputStream standardInput) {
    Optional<IssueReader.Document> issue =
        IssueReader.read(
            project.environment(), project.findRepository(), argument, interruption, notes);
    if (issue.isPresent()) {
      add(new SourceDocument(issue.get().name(), null, issue.get().markdown()), argument);
    } else if (argument.equals("-")) {
      String name = "standard input";
      add(new SourceDocument(name, null, DocumentBytes.of(standardInput, name).toMarkdown()), name);
    } else if (ADDRESS.matcher(argument).matches()) {
      DocumentBytes page =
          new DocumentDownloader(project.environment(), DocumentDownloader.TIME_LIMIT)
              .download(argument);
      add(new SourceDocument(page.name(), null, page.toMarkdown()), page.name());
    } else {
      Path path = locate(argument);
      if (Files.isDirectory(path)) {
        readFolder(FileOperations.realPath(path), argument);
      } else {
        readFile(path, argument).ifPresent(source -> add(source, argument));
      }
    }
  }

  private Path locate(String argument) {
    // An empty argument probably comes from an unset shell variable. It must not be taken to mean
    // the whole project.
    if (!argument.isBlank()) {
      Path path = project.directory().resolve(argument);
      if (Files.exists(path)) {
        return path;
      }
      Path feature = project.file("features").resolve(argument);
      if (argument.matches("[^./][^/]*") && Files.isDirectory(feature)) {
        return project.requireInsideCheckout(feature);
      }
    }
    throw new InputException(
        ErrorCode.NOT_FOUND,
        argument.isBlank() ? "--from is empty" : argument + " does not exist",
        "pass a file, a folder, a feature's name, or a URL that starts with https://");
  }

  /**
   * Reads all documents in a folder. One error lists every file that fails, so that the user can
   * fix them all at once.
   */
  private void readFolder(Path folder, String argument) {
    var failures = new ArrayList<InputException>();
    boolean found = false;
    for (Path file : DocumentFolderScanner.findDocuments(project, folder)) {
      Optional<SourceDocument> source;
      try {
        source = readFile(file, project.displayPath(file));
      } catch (InputException e) {
        failures.add(e);
        continue;
      }
      if (source.isEmpty() || !source.get().text().isBlank()) {
        found = true;
        source.ifPresent(each -> add(each, argument));
      }
    }
    if (!failures.isEmpty()) {
      throw new InputException(
          failures.get(0).code(),
          failures.stream().map(InputException::getMessage).collect(joining("\n")),
          failures.stream().map(InputException::remedy).distinct().collect(joining("; "))
              + "; or name the other documents, each with its own --from");
    }
    if (!found) {
      throw new InputException(
          ErrorCode.EMPTY_SOURCE,
          argument + " contains no documents",
          "pass a folder with Markdown, text, PDF, DOCX, PPTX or HTML files that are neither hidden nor ignored by git");
    }
  }

  /** Reads a file. The result is empty if the same file has already been read. */
  private Optional<SourceDocument> readFile(Path named, String shown) {
    // A pipe, as in `--from <(command)`, has no real path.
    Path file = Files.isRegularFile(named) ? FileOperations.realPath(named) : named;
    if (!filesRead.add(file)) {
      return Optional.empty();
    }
    String path =
        file.startsWith(project.root()) ? FileOperations.relative(project.root(), file) : null;
    return Optional.of(
        new SourceDocument(
            String.valueOf(file.getFileName()), path, DocumentBytes.of(file, shown).toMarkdown()));
  }

  private void add(SourceDocument source, String shown) {
    if (source.text().isBlank()) {
      throw new InputException(
          ErrorCode.EMPTY_SOURCE, shown + " is empty", "pass a document that says what to build");
    }
    characters += source.text().length();
    if (characters > UnreadableDocumentErrors.MAX_CHARACTERS) {
      throw UnreadableDocumentErrors.tooMuchText(
          sources.isEmpty() ? shown : "with " + shown + ", the input");
    }
    sources.add(source);
  }
}
