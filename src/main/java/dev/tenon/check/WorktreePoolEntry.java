package dev.tenon.check;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.git.Worktree;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.process.ProcessId;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The pool's record of one worktree, with the file moves that park and unpark it. An idle worktree
 * is parked: its registration is moved to a place where git does not see it. If the worktree is
 * inside the user's checkout, its files are moved too, so that the user's test runner does not find
 * them. It is unparked to the same path, because installed tools often record that path.
 */
final class WorktreePoolEntry {
  private static final String FILE = "entry.json";

  /** Whether the worktree is in use, and by whom. */
  enum State {
    IDLE,
    /** A process is using the worktree. If that process dies, the worktree can be deleted. */
    HELD,
    /** An attempt is using the worktree, which may hold unsaved work until it is given back. */
    IN_ATTEMPT
  }

  private final Path records;
  private final Json fields;

  private WorktreePoolEntry(Path records, Json facts) {
    this.records = records;
    this.fields = facts;
  }

  static WorktreePoolEntry create(
      Path records, Worktree worktree, WorktreePool.Purpose use, String project) {
    Path parking = worktree.repository().commonFolder().resolve("tenon/idle");
    return new WorktreePoolEntry(
        records,
        Json.withFormatVersion()
            .put("folder", worktree.folder().toString())
            .put("parking", parking.resolve(worktree.folder().getFileName()).toString())
            .put("use", use.name())
            .put("project", project));
  }

  static Optional<WorktreePoolEntry> read(Path records) {
    return FileOperations.read(records.resolve(FILE))
        .flatMap(Json::parse)
        .map(facts -> new WorktreePoolEntry(records, facts))
        // Both folders may be deleted because this record names them, so their
        // names must match the record's.
        .filter(
            entry ->
                Stream.of(entry.folder(), entry.parking())
                    .allMatch(path -> path.endsWith(records.getFileName())));
  }

  Path records() {
    return records;
  }

  Path folder() {
    return Path.of(fields.string("folder"));
  }

  WorktreePool.Purpose use() {
    return WorktreePool.Purpose.valueOf(fields.string("use"));
  }

  String project() {
    return fields.string("project");
  }

  boolean is(State state) {
    return fields.string("state").equals(state.name());
  }

  /** Returns the time of the last change of state, in milliseconds since 1970. */
  long stateChangedAt() {
    return fields.number("since");
  }

  boolean isInstalled() {
    return Files.exists(records.resolve(WorktreeDependencyCache.INSTALL_RECORD));
  }

  /**
   * Whether the process that used the worktree is gone, and no attempt's work can be lost. An
   * attempt's worktree is abandoned only if someone has also deleted its folder.
   */
  boolean isAbandoned() {
    return !is(State.IDLE)
        && ProcessId.from(fields.object("holder")).find().isEmpty()
        && (is(State.HELD) || !Files.exists(folder()));
  }

  void setState(State state) {
    fields
        .put("state", state.name())
        .put("since", System.currentTimeMillis())
        .put("holder", ProcessId.of(ProcessHandle.current()).json())
        .put("bytes", 0);
    save();
  }

  /** Returns the size that was recorded after the worktree became idle, or 0 if none was. */
  long recordedSize() {
    return fields.number("bytes");
  }

  void recordSize(long bytes) {
    fields.put("bytes", bytes);
    save();
  }

  long measureSize() {
    return size(folder()) + size(parking());
  }

  boolean isParked() {
    return Files.isDirectory(parking().resolve("git"))
        && (Files.isDirectory(parking().resolve("files"))
            || Files.isDirectory(folder(), NOFOLLOW_LINKS));
  }

  void park(Worktree worktree) {
    FileOperations.createFolder(parking());
    move(folder().resolve(".git"), parking().resolve("link"), false);
    if (folder().startsWith(worktree.repository().topFolder())) {
      move(folder(), parking().resolve("files"), true);
    }
    worktree.changeRegistration(() -> move(worktree.gitFolder(), parking().resolve("git"), true));
  }

  void unpark(Worktree worktree) {
    if (Files.exists(parking().resolve("files"))) {
      move(parking().resolve("files"), folder(), true);
    }
    move(parking().resolve("link"), folder().resolve(".git"), false);
    move(parking().resolve("git"), worktree.gitFolder(), true);
  }

  /** Deletes the worktree, whether it is parked or not. This record is kept. */
  void deleteFiles(Worktree worktree) {
    FileOperations.delete(parking());
    if (Files.exists(folder(), NOFOLLOW_LINKS) || Files.exists(worktree.gitFolder())) {
      worktree.remove();
    }
  }

  /** Deletes an idle worktree and this record. It works even if the repository no longer exists. */
  void deleteParked() {
    FileOperations.delete(parking());
    FileOperations.delete(folder());
    FileOperations.delete(records);
  }

  private Path parking() {
    return Path.of(fields.string("parking"));
  }

  private void save() {
    FileOperations.writeWithoutSync(records.resolve(FILE), fields.toString());
  }

  // A folder is only renamed, never copied. A copy to another disk would change the
  // timestamps of the installed files.
  private static void move(Path from, Path to, boolean isFolder) {
    FileOperations.createFolder(FileOperations.parent(to));
    var unused =
        FileOperations.unchecked(
            () -> isFolder ? FileOperations.move(from, to) : Files.move(from, to));
  }

  // Another process may take the worktree during the measurement, so missing files count as empty.
  private static long size(Path path) {
    if (!Files.isDirectory(path, NOFOLLOW_LINKS)) {
      return Files.isSymbolicLink(path) ? 0 : path.toFile().length();
    }
    String[] names = path.toFile().list();
    return names == null
        ? 0
        : Stream.of(names).map(path::resolve).mapToLong(WorktreePoolEntry::size).sum();
  }
}
