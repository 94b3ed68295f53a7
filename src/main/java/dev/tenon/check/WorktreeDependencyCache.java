package dev.tenon.check;

import dev.tenon.git.Worktree;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Manages the untracked files that stay in a worktree from one use to the next. There are two
 * kinds. The install consists of the files that the set-up created, and must not be changed. The
 * caches may be changed by any command.
 */
final class WorktreeDependencyCache {
  static final String INSTALL_RECORD = "install.json";
  static final String ENVIRONMENT = "environment";

  /**
   * Describes how the install was made.
   *
   * @param command a digest of the set-up command
   * @param digest a digest of the inputs for which the install is up to date, or "" if the set-up
   *     must run again
   * @param dependencies a digest of the dependencies if the install has never had any others, and
   *     otherwise ""
   * @param builds whether the install contains more than package folders
   * @param compiles whether the set-up also fills a compiler cache, which is not part of the
   *     install
   */
  private record Install(
      SetupOutputIndex files,
      String command,
      String digest,
      String dependencies,
      boolean builds,
      boolean compiles) {
    Install outdated() {
      return new Install(files, command, "", dependencies, builds, compiles);
    }
  }

  private final Worktree worktree;
  private final Path installRecord;
  private final Path names;
  private @Nullable Install install;
  private boolean hasCaches;

  /** {@code records} is the folder for this worktree's metadata, which commands do not touch. */
  WorktreeDependencyCache(Worktree worktree, Path records) {
    this.worktree = worktree;
    this.installRecord = records.resolve(INSTALL_RECORD);
    this.names = records.resolve("install.bin");
  }

  /**
   * Deletes the untracked files that the previous use added, except caches. It also deletes the
   * install if that was modified.
   */
  void restore(boolean hasSetUp, List<Path> copies) {
    install = read().orElse(null);
    List<Path> untracked = new ArrayList<>(UntrackedFiles.listIn(worktree));
    Install known = install;
    // Package folders without an install record were left by a set-up that failed or was killed.
    Predicate<Path> mayBeCache =
        path ->
            known != null
                ? !known.files.contains(path)
                : !(hasSetUp && UntrackedFiles.isPackageFolder(path));
    List<Path> caches =
        UntrackedFiles.filterCaches(worktree, untracked.stream().filter(mayBeCache).toList());
    hasCaches = !caches.isEmpty();
    untracked.removeAll(caches);
    if (known == null || !known.files.deleteAddedAndVerify(untracked, copies)) {
      forgetInstall();
      UntrackedFiles.delete(untracked, copies);
    } else if (known.compiles && !hasCaches) {
      install = known.outdated();
    }
  }

  boolean isEmpty() {
    return install == null && !hasCaches;
  }

  /** Whether any kept file may have been built from other code than the worktree has now. */
  boolean hasBuildOutput(@Nullable WorktreeSetupFingerprint setup) {
    return hasCaches || (install != null && install.builds && !installsOnly(setup));
  }

  /** Whether the install may still contain a package that the project no longer requires. */
  boolean hasOldPackages(@Nullable WorktreeSetupFingerprint setup) {
    return install != null
        && setup != null
        && !setup.prunes()
        && !install.dependencies.equals(setup.dependencies());
  }

  /** Whether the install was made by a set-up command that has since been changed or removed. */
  boolean wasMadeByAnotherSetUp(@Nullable WorktreeSetupFingerprint setup) {
    return install != null
        && (setup == null || !install.command.equals(Hashes.of(setup.command())));
  }

  void removeAll(List<Path> copies) {
    discardRecords();
    UntrackedFiles.delete(UntrackedFiles.listIn(worktree), copies);
  }

  /**
   * Deletes the untracked files except installed packages. If the set-up is known to build nothing,
   * the whole install stays.
   */
  void removeBuildOutput(@Nullable WorktreeSetupFingerprint setup, List<Path> copies) {
    Install known = install;
    List<Path> output =
        UntrackedFiles.listIn(worktree).stream()
            .filter(
                path ->
                    known == null
                        || !known.files.contains(path)
                        || !(installsOnly(setup) || UntrackedFiles.isPackageFolder(path)))
            .toList();
    if (known != null && (known.compiles || (known.builds && !installsOnly(setup)))) {
      FileOperations.delete(installRecord);
      install = known.outdated();
    }
    UntrackedFiles.delete(output, copies);
    hasCaches = false;
  }

  boolean isCurrent(WorktreeSetupFingerprint setup) {
    return install != null && !setup.digest().isEmpty() && install.digest.equals(setup.digest());
  }

  /**
   * Runs the set-up on top of the kept files and records what it created. Returns the set-up's
   * failure, if any.
   */
  <F> Optional<F> install(
      WorktreeSetupFingerprint setup, List<Path> copies, Supplier<Optional<F>> run) {
    Install before = install;
    boolean inPlace = !isEmpty();
    forgetInstall();
    Optional<F> failure = run.get();
    if (failure.isPresent() && inPlace) {
      // Many set-ups expect an empty folder, and fail when their files already exist.
      removeAll(copies);
      return install(setup, copies, run);
    }
    if (failure.isEmpty()) {
      record(setup, before, copies);
    }
    return failure;
  }

  /** Whether there are untracked files other than the install and the copied files. */
  boolean hasOtherFiles(List<Path> copies) {
    Install known = install;
    return UntrackedFiles.withoutCopies(UntrackedFiles.listIn(worktree), copies)
        .anyMatch(path -> known == null || !known.files.contains(path));
  }

  private void record(WorktreeSetupFingerprint setup, @Nullable Install before, List<Path> copies) {
    List<Path> made = new ArrayList<>(UntrackedFiles.listIn(worktree));
    List<Path> compiled =
        UntrackedFiles.filterCaches(
            worktree, made.stream().filter(UntrackedFiles::isCompilerCache).toList());
    // A cache that existed before may come from a check, so it does not show
    // that the set-up compiles.
    boolean compiles = !compiled.isEmpty() && (!hasCaches || before == null || before.compiles);
    made.removeAll(compiled);
    // Checking out another commit undoes changes to tracked files, so
    // such a set-up must run again.
    boolean changesTracked = !worktree.git().run("ls-files", "-z", "--modified").fields().isEmpty();
    var recorded =
        new Install(
            SetupOutputIndex.of(made, copies),
            Hashes.of(setup.command()),
            changesTracked ? "" : setup.digest(),
            before == null || before.dependencies.equals(setup.dependencies())
                ? setup.dependencies()
                : "",
            !UntrackedFiles.withoutCopies(made, copies).allMatch(UntrackedFiles::isPackageFolder),
            compiles);
    recorded.files.write(names);
    FileOperations.writeWithoutSync(
        installRecord,
        Json.withFormatVersion()
            .put("command", recorded.command)
            .put("digest", recorded.digest)
            .put("dependencies", recorded.dependencies)
            .put("builds", recorded.builds)
            .put("compiles", recorded.compiles)
            .toString());
    install = recorded;
  }

  private Optional<Install> read() {
    return FileOperations.read(installRecord)
        .flatMap(Json::parse)
        .flatMap(
            json ->
                SetupOutputIndex.read(names)
                    .map(
                        files ->
                            new Install(
                                files,
                                json.string("command"),
                                json.string("digest"),
                                json.string("dependencies"),
                                json.flag("builds"),
                                json.flag("compiles"))));
  }

  /** Discards all records of the kept files. It is called when the worktree is created again. */
  void discardRecords() {
    // A set-up may also have installed packages into the environment folder.
    FileOperations.delete(installRecord.resolveSibling(ENVIRONMENT));
    forgetInstall();
    hasCaches = false;
  }

  private void forgetInstall() {
    install = null;
    FileOperations.delete(installRecord);
  }

  private static boolean installsOnly(@Nullable WorktreeSetupFingerprint setup) {
    return setup != null && setup.installsOnly();
  }
}
