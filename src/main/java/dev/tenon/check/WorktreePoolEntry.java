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
 * The pool's record of one worktree, and the moves that put it away. An idle worktree is parked:
 * its registration is moved out of git's sight. One that lies inside the user's checkout is moved
 * too, so that their own test runner does not find it. It comes back to the same path, which
 * installed tools often record.
 */
final class WorktreePoolEntry {
  private static final String FILE = "entry.json";

  /** What may be done with the worktree. */
  enum State {
    IDLE,
    /** A process has it. If that dies, the worktree holds nothing worth saving. */
    HELD,
    /** An attempt has it, and it may hold work until the attempt gives it back. */
    IN_ATTEMPT
  }

  private final Path records;
  private final Json facts;

  private WorktreePoolEntry(Path records, Json facts) {
    this.records = records;
    this.facts = facts;
  }

  static WorktreePoolEntry create(
      Path records, Worktree worktree, WorktreePool.Use use, String project) {
    Path parking = worktree.repository().commonFolder().resolve("tenon/idle");
    return new WorktreePoolEntry(
        records,
        Json.stored()
            .put("folder", worktree.folder().toString())
            .put("parking", parking.resolve(worktree.folder().getFileName()).toString())
            .put("use", use.name())
            .put("project", project));
  }

  static Optional<WorktreePoolEntry> read(Path records) {
    return FileOperations.read(records.resolve(FILE))
        .flatMap(Json::parse)
        .map(facts -> new WorktreePoolEntry(records, facts))
        // Both folders get deleted on this record's word, so they must bear its name.
        .filter(
            entry ->
                Stream.of(entry.folder(), entry.parking())
                    .allMatch(path -> path.endsWith(records.getFileName())));
  }

  Path records() {
    return records;
  }

  Path folder() {
    return Path.of(facts.string("folder"));
  }

  WorktreePool.Use use() {
    return WorktreePool.Use.valueOf(facts.string("use"));
  }

  String project() {
    return facts.string("project");
  }

  boolean is(State state) {
    return facts.string("state").equals(state.name());
  }

  /** When it came into its state, in milliseconds since 1970. */
  long since() {
    return facts.number("since");
  }

  boolean isInstalled() {
    return Files.exists(records.resolve(KeptWorktreeFiles.FACTS));
  }

  /** Whether its process was killed, or someone has deleted an attempt's folder by hand. */
  boolean isAbandoned() {
    return !is(State.IDLE)
        && ProcessId.from(facts.object("holder")).find().isEmpty()
        && (is(State.HELD) || !Files.exists(folder()));
  }

  void become(State state) {
    facts
        .put("state", state.name())
        .put("since", System.currentTimeMillis())
        .put("holder", ProcessId.of(ProcessHandle.current()).json())
        .put("bytes", 0);
    save();
  }

  /** The size that was noted since it became idle, or 0. */
  long notedBytes() {
    return facts.number("bytes");
  }

  void noteBytes(long bytes) {
    facts.put("bytes", bytes);
    save();
  }

  long measure() {
    return size(folder()) + size(parking());
  }

  boolean isParked() {
    return Files.isDirectory(parking().resolve("git"))
        && (Files.isDirectory(parking().resolve("files"))
            || Files.isDirectory(folder(), NOFOLLOW_LINKS));
  }

  void park(Worktree worktree) {
    FileOperations.folder(parking());
    move(folder().resolve(".git"), parking().resolve("link"), false);
    if (folder().startsWith(worktree.repository().top())) {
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

  /** Deletes the worktree, parked or not. The record stays. */
  void deleteFiles(Worktree worktree) {
    FileOperations.delete(parking());
    if (Files.exists(folder(), NOFOLLOW_LINKS) || Files.exists(worktree.gitFolder())) {
      worktree.remove();
    }
  }

  /** For one that is idle, perhaps of a repository that is gone. */
  void deleteParked() {
    FileOperations.delete(parking());
    FileOperations.delete(folder());
    FileOperations.delete(records);
  }

  private Path parking() {
    return Path.of(facts.string("parking"));
  }

  private void save() {
    FileOperations.jot(records.resolve(FILE), facts.toString());
  }

  // A folder is only renamed. A copy to another disk would change the times of the install's files.
  private static void move(Path from, Path to, boolean isFolder) {
    FileOperations.folder(FileOperations.parent(to));
    var unused =
        FileOperations.unchecked(
            () -> isFolder ? FileOperations.move(from, to) : Files.move(from, to));
  }

  // Another process may take the worktree meanwhile, so files that vanish count as empty.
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
