package dev.tenon.setup.agentfiles;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Collects changes to the project's files in memory, and then applies them together. If a file
 * cannot be read, nothing has been written yet, and a dry run can show all the changes.
 */
public final class PendingFileEdits {
  /**
   * The change to one file. {@code before} is null for a new file, and {@code after} is null for a
   * deleted file.
   */
  public record Change(Path file, String name, @Nullable TextFile before, @Nullable String after) {}

  private final Project project;
  private final Map<Path, Change> changes = new LinkedHashMap<>();
  private final Set<String> notes = new LinkedHashSet<>();

  public PendingFileEdits(Project project) {
    this.project = project;
  }

  public Project project() {
    return project;
  }

  /** Returns a file's text with the pending changes applied. The path is relative to the root. */
  public Optional<String> read(String path) {
    return Optional.ofNullable(change(path).after);
  }

  public void write(String path, String text) {
    stage(path, text);
  }

  public void delete(String path) {
    stage(path, null);
  }

  public String displayPath(String path) {
    return project.displayPath(project.root().resolve(path));
  }

  /** Adds a message for the user. */
  public void addNote(String note) {
    notes.add(note);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  public List<Change> changes() {
    return changes.values().stream()
        .filter(
            change ->
                !Objects.equals(
                    change.before == null ? null : change.before.content(), change.after))
        .toList();
  }

  public void apply() {
    var contents = new LinkedHashMap<Path, byte[]>();
    for (Change change : changes()) {
      if (change.after != null) {
        contents.put(
            change.file,
            requireNonNullElse(change.before, TextFile.of(""))
                .withContent(change.after)
                .encode(change.name));
      }
    }
    contents.forEach(FileOperations::write);
    for (Change change : changes()) {
      if (change.after == null) {
        FileOperations.delete(change.file);
        for (Path folder = FileOperations.parent(change.file);
            !folder.equals(project.root()) && FileOperations.list(folder).isEmpty();
            folder = FileOperations.parent(folder)) {
          FileOperations.delete(folder);
        }
      }
    }
  }

  private void stage(String path, @Nullable String text) {
    Change old = change(path);
    changes.put(old.file, new Change(old.file, old.name, old.before, text));
  }

  // Changes are stored by real path, because two paths may be links to the same file.
  private Change change(String path) {
    Path file = project.requireInsideCheckout(project.root().resolve(path));
    if (Files.isSymbolicLink(file) && !Files.exists(file)) {
      throw new InputException(
          ErrorCode.NOT_FOUND,
          displayPath(path) + " is a broken link",
          "create the file that it points to, or delete the link");
    }
    return changes.computeIfAbsent(
        FileOperations.realPath(file),
        real -> {
          TextFile text = Files.exists(real) ? TextFile.read(real, displayPath(path)) : null;
          return new Change(real, displayPath(path), text, text == null ? null : text.content());
        });
  }
}
