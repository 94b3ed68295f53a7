package dev.tenon.feature.specs;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.git.Git;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StopException;
import dev.tenon.text.LineDiff;
import dev.tenon.text.TextFile;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The documents of a commit, together with edits that are not saved yet. An edit to a symbolic link
 * changes its target, so the link remains a link. A file that git ignores is read from the checkout
 * and is written back there.
 */
public final class PendingDocumentEdits {
  private final Project project;
  private final Repository repository;
  private final String commit;
  private final Set<String> uncommitted;
  private final Map<String, Optional<TextFile>> originals = new HashMap<>();
  private final Map<String, TextFile> edits = new LinkedHashMap<>();
  // The files or folders that are moved, each with its new place, and the files that are deleted.
  private final Map<String, String> moves = new LinkedHashMap<>();
  private final Set<String> deletions = new LinkedHashSet<>();

  public PendingDocumentEdits(Project project, String commit) {
    this.project = project;
    this.repository = project.repository();
    this.commit = commit;
    this.uncommitted = repository.uncommittedPaths().keySet();
  }

  /** Whether the file has uncommitted changes in the checkout. */
  public boolean hasUncommittedChanges(Path file) {
    return uncommitted.contains(path(file));
  }

  /** Lists the Markdown files in a folder. */
  List<Path> list(Path folder) {
    return Stream.concat(
            repository.gitObjects().entries(commit, List.of(path(folder))).keySet().stream()
                .map(repository.topFolder()::resolve),
            FileOperations.list(FileOperations.realPath(folder)).stream()
                .filter(file -> Files.isRegularFile(file) && isIgnored(path(file))))
        .filter(
            file ->
                file.toString().endsWith(".md")
                    && FileOperations.parent(file).equals(FileOperations.realPath(folder)))
        .distinct()
        .sorted()
        .toList();
  }

  public synchronized Optional<String> read(Path file) {
    String path = path(file);
    return Optional.ofNullable(edits.get(path)).or(() -> original(path)).map(TextFile::content);
  }

  /**
   * Reads the file from another commit. A file that git ignores has no history, so it is read from
   * the checkout.
   */
  public Optional<String> read(Path file, String other) {
    String path = path(file);
    return (isIgnored(path) ? original(path) : stored(other, path)).map(TextFile::content);
  }

  public void write(Path file, String content) {
    if (read(file).equals(Optional.of(content))) {
      return;
    }
    requireCommitted(path(file));
    String path = path(file);
    edits.put(path, original(path).orElse(TextFile.of("")).withContent(content));
  }

  public void delete(Path file) {
    requireCommitted(path(file));
    deletions.add(path(file));
  }

  /** Moves a file or a folder, if it exists. Files in it that git does not track stay untracked. */
  public void move(Path from, Path to) {
    if (Files.exists(from)) {
      trackedAt(path(from)).keySet().forEach(this::requireCommitted);
      moves.put(path(from), path(to));
    }
  }

  private Map<String, GitTreeEntry> trackedAt(String path) {
    return repository.gitObjects().entries(commit, List.of(path));
  }

  private void requireCommitted(String path) {
    if (uncommitted.contains(path)) {
      throw new StopException(
          ErrorCode.FILE_IN_THE_WAY,
          "Finishing would overwrite your uncommitted "
              + project.displayPath(repository.topFolder().resolve(path))
              + ".",
          "commit or move that file, then run the same command again");
    }
  }

  /**
   * Returns the paths of all that is edited, deleted or moved, relative to the repository's root.
   */
  public List<String> paths() {
    return Stream.of(edits.keySet(), deletions, moves.values())
        .flatMap(Collection::stream)
        .toList();
  }

  public String diff() {
    return Stream.concat(edits.keySet().stream(), deletions.stream())
        .map(
            path ->
                LineDiff.of(
                    path,
                    original(path).map(TextFile::content).orElse(""),
                    edits.getOrDefault(path, TextFile.of("")).content()))
        .collect(joining());
  }

  /** Stores the edited files that git does not ignore as blobs, and returns their tree entries. */
  public Map<String, GitTreeEntry> storeBlobs() {
    var entries = new HashMap<String, GitTreeEntry>();
    edits.forEach(
        (path, text) -> {
          if (!isIgnored(path)) {
            GitTreeEntry old = repository.gitObjects().entry(commit, path);
            entries.put(
                path,
                new GitTreeEntry(
                    old.isFile() ? old.mode() : "100644",
                    repository
                        .git()
                        .run(text.encode(path), "hash-object", "-w", "--stdin", "--path=" + path)
                        .text()));
          }
        });
    deletions.forEach(
        path -> trackedAt(path).keySet().forEach(file -> entries.put(file, GitTreeEntry.ABSENT)));
    moves.forEach(
        (from, to) ->
            trackedAt(from)
                .forEach(
                    (file, entry) -> {
                      entries.put(file, GitTreeEntry.ABSENT);
                      entries.put(to + file.substring(from.length()), entry);
                    }));
    return entries;
  }

  /** Writes the edited files that git ignores to the checkout, and returns their paths. */
  public List<String> saveIgnored() {
    List<String> ignored = repository.ignoredAmong(edits.keySet());
    ignored.forEach(
        path -> requireNonNull(edits.get(path)).write(repository.topFolder().resolve(path), path));
    return ignored;
  }

  /**
   * Moves and deletes the files that git does not track. Call this once the checkout has the new
   * commit.
   */
  public void moveUntracked() {
    Path top = repository.topFolder();
    deletions.forEach(path -> FileOperations.delete(top.resolve(path)));
    moves.forEach((from, to) -> moveRest(top.resolve(from), top.resolve(to)));
  }

  private static void moveRest(Path from, Path to) {
    if (Files.isDirectory(from, LinkOption.NOFOLLOW_LINKS)) {
      FileOperations.list(from).forEach(entry -> moveRest(entry, to.resolve(entry.getFileName())));
      if (FileOperations.list(from).isEmpty()) {
        FileOperations.delete(from);
      }
    } else if (Files.exists(from) && !Files.exists(to)) {
      FileOperations.createFolder(FileOperations.parent(to));
      var unused = FileOperations.unchecked(() -> FileOperations.move(from, to));
    }
  }

  private Optional<TextFile> original(String path) {
    Path file = repository.topFolder().resolve(path);
    return originals.computeIfAbsent(
        path,
        unused ->
            stored(commit, path)
                .or(
                    () ->
                        Files.isRegularFile(file) && isIgnored(path)
                            ? Optional.of(TextFile.read(file, project.displayPath(file)))
                            : Optional.empty()));
  }

  private Optional<TextFile> stored(String in, String path) {
    return Optional.of(repository.git().tryRun("cat-file", "--filters", in + ":" + path))
        .filter(Git.Result::ok)
        .map(blob -> TextFile.decode(blob.bytes(), path));
  }

  private boolean isIgnored(String path) {
    return repository.ignores(path);
  }

  private String path(Path file) {
    return project.gitPath(project.requireInsideCheckout(file)).orElseThrow();
  }
}
