package dev.tenon.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.system.CrashPoint;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Applies a list of changes to the user's index and working files, without touching other paths. It
 * is safe to repeat, because a path that already has its new content is no obstacle.
 */
public final class CheckoutChangeApplier {
  private final Repository repository;
  private final Path top;
  private final LockedGitIndexUpdate index;
  private final List<FileChange> changes;
  private final Set<String> removed;
  private @Nullable Map<String, GitTreeEntry> stagedEntries;

  public CheckoutChangeApplier(
      Repository repository, LockedGitIndexUpdate index, List<FileChange> changes) {
    this.repository = repository;
    this.top = repository.topFolder();
    this.index = index;
    this.changes = changes;
    this.removed =
        changes.stream()
            .filter(change -> !change.after().exists())
            .map(FileChange::path)
            .collect(Collectors.toSet());
  }

  /**
   * Returns the user's staged, edited, untracked and ignored files that the update would overwrite.
   *
   * @param resuming whether an earlier update was interrupted, which can leave a file missing or
   *     empty
   */
  public List<String> obstacles(boolean resuming) {
    Map<String, GitTreeEntry> working =
        workingEntries(changes.stream().map(FileChange::path).toList());
    var obstacles = new TreeSet<String>();
    for (FileChange change : changes) {
      String path = change.path();
      Set<GitTreeEntry> expected = Set.copyOf(List.of(change.before(), change.after()));
      if (!expected.contains(stagedEntries().getOrDefault(path, GitTreeEntry.ABSENT))) {
        obstacles.add(path);
      } else if (change.before().isSubmodule() || change.after().isSubmodule()) {
        continue;
      } else if (Files.isDirectory(top.resolve(path), NOFOLLOW_LINKS)) {
        if (change.after().exists()) {
          addFilesUnder(top.resolve(path), obstacles);
        }
      } else if (!expected.contains(working.getOrDefault(path, GitTreeEntry.ABSENT))
          && !hasNothingToLose(path, resuming)) {
        obstacles.add(path);
      }
      if (change.after().exists()) {
        fileInPlaceOfFolder(path).ifPresent(obstacles::add);
      }
    }
    return List.copyOf(obstacles);
  }

  /**
   * Returns the index as it was before the update. It is cached, because no other process can
   * change the index while it is locked.
   */
  public Map<String, GitTreeEntry> stagedEntries() {
    if (stagedEntries == null) {
      stagedEntries = new GitObjects(repository.git()).index();
    }
    return stagedEntries;
  }

  /** Returns the entries that git would store for these working files. */
  public Map<String, GitTreeEntry> workingEntries(List<String> paths) {
    List<String> files =
        paths.stream().filter(path -> FileOperations.hasFileAt(top, path)).toList();
    if (files.isEmpty()) {
      return Map.of();
    }
    var scratch = new GitObjects(index.draft());
    var known = new HashMap<>(stagedEntries());
    known.keySet().retainAll(new HashSet<>(files));
    known.values().removeIf(entry -> entry.mode().equals("unmerged"));
    // Staging the entries again clears flags such as assume-unchanged, which would hide an edit.
    scratch.stage(known);
    scratch.stageFiles(files, false);
    var working = new HashMap<>(scratch.index());
    working.keySet().retainAll(new HashSet<>(files));
    return working;
  }

  /**
   * Applies the changes to the index and the working files, and {@code indexOnly} only to the
   * index.
   */
  public void apply(Map<String, GitTreeEntry> indexOnly) {
    Git git = index.draft();
    var entries = new HashMap<>(indexOnly);
    changes.forEach(change -> entries.put(change.path(), change.after()));
    new GitObjects(git).stage(entries);
    removed.stream().filter(path -> FileOperations.hasFileAt(top, path)).forEach(this::remove);
    List<String> written =
        changes.stream()
            .filter(change -> change.after().exists() && !change.after().isSubmodule())
            .map(FileChange::path)
            .toList();
    GitWorkingTreeFiles.restoreFromIndex(git, written);
    changes.stream()
        .filter(change -> change.after().isSubmodule())
        .forEach(new Submodules(repository)::updateCheckout);
    CrashPoint.haltIfSelected("landing.files");
    index.commit();
  }

  private boolean hasNothingToLose(String path, boolean resuming) {
    Path file = top.resolve(path);
    return Files.exists(file, NOFOLLOW_LINKS)
        ? resuming && file.toFile().length() == 0
        : resuming || repository.booleanConfig("core.sparseCheckout", false);
  }

  private void addFilesUnder(Path folder, Set<String> obstacles) {
    for (Path entry : FileOperations.list(folder)) {
      if (Files.isDirectory(entry, NOFOLLOW_LINKS)) {
        addFilesUnder(entry, obstacles);
      } else if (!removed.contains(FileOperations.relative(top, entry))) {
        obstacles.add(FileOperations.relative(top, entry));
      }
    }
  }

  private Optional<String> fileInPlaceOfFolder(String path) {
    for (int slash = path.indexOf('/'); slash > 0; slash = path.indexOf('/', slash + 1)) {
      String folder = path.substring(0, slash);
      if (!removed.contains(folder)
          && (stagedEntries().containsKey(folder) || FileOperations.hasFileAt(top, folder))) {
        return Optional.of(folder);
      }
    }
    return Optional.empty();
  }

  private void remove(String path) {
    FileOperations.delete(top.resolve(path));
    Path folder = FileOperations.parent(top.resolve(path));
    while (!folder.equals(top) && folder.toFile().delete()) {
      folder = FileOperations.parent(folder);
    }
  }
}
