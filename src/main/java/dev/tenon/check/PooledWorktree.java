package dev.tenon.check;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.git.Git;
import dev.tenon.git.Worktree;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import dev.tenon.system.TenonException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A worktree that is used many times. Whatever the previous use did, each use starts with only the
 * files of its commit, the installed packages and the compiler cache.
 */
public final class PooledWorktree {
  private static final String KEPT_INDEX = "tenon-index";

  // Before a worktree is reused, its git folder may hold only KEPT_GIT_FILES, which stay, and
  // TEMPORARY_GIT_FILES, which are deleted. Any other entry, such as a rebase in progress or
  // a config file, prevents the reuse.
  private static final Set<String> KEPT_GIT_FILES =
      Set.of("HEAD", "commondir", "gitdir", "index", "refs", "reftable", KEPT_INDEX);
  private static final Set<String> TEMPORARY_GIT_FILES =
      Set.of(
          "logs",
          "ORIG_HEAD",
          "FETCH_HEAD",
          "AUTO_MERGE",
          "MERGE_MSG",
          "COMMIT_EDITMSG",
          RecursionGuard.MARK);

  /** How the current code differs from the code that the build output was made from. */
  private enum CodeChange {
    NONE,
    EDITS,
    DELETIONS
  }

  private final CheckInputHasher inputs;
  private final WorktreePoolEntry entry;
  private final Worktree worktree;
  private final WorktreeDependencyCache kept;
  private final Json metadata;
  private boolean discardsKept;
  private boolean prepared;
  private CheckIsolationLevel isolation = CheckIsolationLevel.WARM;

  PooledWorktree(CheckInputHasher inputs, WorktreePoolEntry entry, boolean discardsKept) {
    this.inputs = inputs;
    this.entry = entry;
    this.discardsKept = discardsKept;
    this.worktree = new Worktree(inputs.project().repository(), entry.folder());
    this.kept = new WorktreeDependencyCache(worktree, entry.records());
    this.metadata = FileOperations.read(notesFile()).flatMap(Json::parse).orElseGet(Json::new);
  }

  /** Checks out the commit. The worktree is created again if it cannot be reused. */
  public void checkOut(String commit) {
    if (!reuseAt(commit)) {
      entry.deleteFiles(worktree);
      kept.discardRecords();
      worktree.create(commit);
    }
    metadata.put("attributes", attributes()).put("copied", List.of());
    keepIndex();
    save();
  }

  /**
   * Records the files that will be copied from the checkout. They are deleted before the worktree
   * becomes idle.
   */
  public void recordCopies(List<String> paths) {
    if (!paths.isEmpty()) {
      metadata.put(
          "copied",
          Stream.concat(metadata.strings("copied").stream(), paths.stream()).distinct().toList());
      save();
    }
  }

  /**
   * Makes the worktree ready for commands, and runs the set-up unless its kept result is up to
   * date. Returns the set-up's failure, if any.
   *
   * @param wanted {@code FINAL} removes all build output, and {@code CLEAN} removes the build
   *     output of other code
   * @param onSkipped is called if the set-up does not need to run
   */
  public <F> Optional<F> prepare(
      CheckIsolationLevel wanted, Runnable onSkipped, Supplier<Optional<F>> runSetUp) {
    WorktreeSetupFingerprint setup = setupInputs().orElse(null);
    if (prepared) {
      kept.restore(setup != null, copies());
    }
    isolation = removeStaleFiles(wanted, setup);
    metadata.put("unmixed", isolation != CheckIsolationLevel.WARM);
    discardsKept = false;
    prepared = true;
    keepIndex();
    recordBuiltCommit();
    if (setup == null) {
      return Optional.empty();
    }
    if (kept.isCurrent(setup)) {
      onSkipped.run();
      return Optional.empty();
    }
    return kept.install(setup, copies(), runSetUp);
  }

  /**
   * Whether a set-up is configured, and its result can be reused as long as the files are the same.
   */
  public boolean hasReusableSetUp() {
    return setupInputs().filter(setup -> !setup.digest().isEmpty()).isPresent();
  }

  /** Whether a set-up is configured that only installs packages and reads none of these files. */
  public boolean setUpIgnores(List<String> paths) {
    return setupInputs()
        .filter(
            setup ->
                setup.installsOnly()
                    && !setup.digest().isEmpty()
                    && paths.stream().noneMatch(setup.reads()))
        .isPresent();
  }

  private Optional<WorktreeSetupFingerprint> setupInputs() {
    return Optional.ofNullable(inputs.config().worktree().setup())
        .map(command -> WorktreeSetupFingerprint.of(command, inputs, worktree));
  }

  /** Returns the isolation level that the last call of {@link #prepare} achieved. */
  public CheckIsolationLevel isolation() {
    return isolation;
  }

  /** Whether commands have left files here that a later command could use. */
  public boolean hasCommandOutput() {
    return kept.hasOtherFiles(copies());
  }

  /**
   * Takes a snapshot of the tracked files from the current index, for detecting changes to them.
   */
  public TrackedFileSnapshot trackedFiles() {
    return new TrackedFileSnapshot(worktree, entry.records().resolve("tracked-index"));
  }

  /** Deletes the install and the caches, and returns whether there were any. */
  public boolean removeKeptFiles() {
    boolean any = !kept.isEmpty();
    if (any) {
      kept.removeAll(copies());
    }
    return any;
  }

  /**
   * Records the commit that the build output comes from. Call it once that commit has been made.
   */
  public void recordBuiltCommit() {
    if (prepared) {
      // An agent builds its uncommitted changes, so its output belongs to no commit.
      metadata.put("built", entry.use() == WorktreePool.Purpose.CHECKS ? worktree.head() : null);
      save();
    }
  }

  /** Puts the worktree into storage until its next use. Returns false if it cannot be reused. */
  boolean park() {
    try {
      if (entry.isParked()) {
        return true;
      }
      if (!worktree.isLinked()
          || Files.exists(worktree.folder().resolve(".gitmodules"))
          || !clearGitFolder()) {
        return false;
      }
      Path top = FileOperations.realPath(worktree.folder());
      copies().stream()
          .filter(copy -> FileOperations.realPath(FileOperations.parent(copy)).startsWith(top))
          .forEach(FileOperations::delete);
      entry.park(worktree);
      return true;
    } catch (TenonException | UncheckedIOException beyondRepair) {
      return false;
    }
  }

  private boolean reuseAt(String commit) {
    try {
      if (!entry.isParked()) {
        return false;
      }
      entry.unpark(worktree);
      FileOperations.copy(gitFile(KEPT_INDEX), gitFile("index"));
      worktree.pointAt(commit);
      kept.restore(inputs.config().worktree().setup() != null, List.of());
      // A change to .gitattributes can affect how the unchanged files must be checked out.
      return worktree.git().tryRun("read-tree", "--reset", "-u", commit).ok()
          && attributes().equals(metadata.string("attributes"));
    } catch (TenonException | UncheckedIOException beyondRepair) {
      return false;
    }
  }

  private CheckIsolationLevel removeStaleFiles(
      CheckIsolationLevel wanted, @Nullable WorktreeSetupFingerprint setup) {
    if (discardsKept
        || kept.wasMadeByAnotherSetUp(setup)
        || (wanted != CheckIsolationLevel.WARM && kept.hasOldPackages(setup))) {
      kept.removeAll(copies());
    }
    boolean hasStaleOutput = false;
    if (kept.hasBuildOutput(setup)) {
      CodeChange change = changeSinceBuild();
      hasStaleOutput = change != CodeChange.NONE || !metadata.flag("unmixed");
      // Compilers often keep the output of a deleted source, which could decide a check's result.
      if (wanted == CheckIsolationLevel.FINAL
          || change == CodeChange.DELETIONS
          || (wanted == CheckIsolationLevel.CLEAN && hasStaleOutput)) {
        kept.removeBuildOutput(setup, copies());
        hasStaleOutput = false;
      }
    }
    if (wanted == CheckIsolationLevel.FINAL) {
      return wanted;
    }
    return hasStaleOutput || kept.hasOldPackages(setup)
        ? CheckIsolationLevel.WARM
        : CheckIsolationLevel.CLEAN;
  }

  private CodeChange changeSinceBuild() {
    if (!metadata.has("built")) {
      return CodeChange.EDITS;
    }
    Git.Result diff =
        worktree
            .git()
            .tryRun(
                "diff-index",
                "--cached",
                "-z",
                "--name-status",
                "--no-renames",
                metadata.string("built"));
    if (!diff.ok()) {
      return CodeChange.DELETIONS;
    }
    var change = CodeChange.NONE;
    List<String> fields = diff.fields();
    for (int at = 0; at + 1 < fields.size() && change != CodeChange.DELETIONS; at += 2) {
      if (!inputs.tenonFiles().test(fields.get(at + 1))) {
        change = fields.get(at).equals("D") ? CodeChange.DELETIONS : CodeChange.EDITS;
      }
    }
    return change;
  }

  // Saves a copy of the index for the next reuse. A command may set flags in the live index that
  // would hide an edit from the next checkout.
  private void keepIndex() {
    FileOperations.copy(gitFile("index"), gitFile(KEPT_INDEX));
  }

  private boolean clearGitFolder() {
    for (Path file : FileOperations.list(worktree.gitFolder())) {
      String name = file.getFileName().toString();
      if (TEMPORARY_GIT_FILES.contains(name)) {
        FileOperations.delete(file);
      } else if (!KEPT_GIT_FILES.contains(name) && !isLinkToKeys(file)) {
        return false;
      }
    }
    return true;
  }

  // A new worktree gets such a link so that a content filter can find its keys.
  private boolean isLinkToKeys(Path file) {
    Path common = worktree.repository().commonFolder();
    return Files.isSymbolicLink(file)
        && Files.isDirectory(file)
        && FileOperations.realPath(file)
            .equals(FileOperations.realPath(common.resolve(file.getFileName())));
  }

  private List<Path> copies() {
    return metadata.strings("copied").stream().map(worktree.folder()::resolve).toList();
  }

  private String attributes() {
    Path file = worktree.folder().resolve(".gitattributes");
    return Hashes.of(Files.isRegularFile(file) ? FileOperations.read(file).orElse("") : "");
  }

  private void save() {
    String json = metadata.toString();
    // Replacing a file costs far more than reading it, and this is called several times a task.
    if (!FileOperations.read(notesFile()).orElse("").equals(json)) {
      FileOperations.writeWithoutSync(notesFile(), json);
    }
  }

  private Path notesFile() {
    return entry.records().resolve("contents.json");
  }

  private Path gitFile(String name) {
    return worktree.gitFolder().resolve(name);
  }
}
