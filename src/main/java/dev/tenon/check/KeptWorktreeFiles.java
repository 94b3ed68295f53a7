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
 * The untracked files that stay in a worktree from one use to the next. One kind is the install,
 * which the set-up made and nothing may alter. The other is the caches, which commands may change.
 */
final class KeptWorktreeFiles {
  static final String FACTS = "install.json";
  static final String ENVIRONMENT = "environment";

  /**
   * How the install was made.
   *
   * @param command a digest of the set-up command
   * @param digest of the inputs that it is current for, or "" if the set-up must run again
   * @param dependencies the only dependencies that it has ever held, or "" if they have changed
   * @param builds whether it holds more than folders of packages
   * @param compiles whether the set-up also fills a compiler's cache, which is no part of it
   */
  private record Install(
      InstalledFiles files,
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
  private final Path facts;
  private final Path names;
  private @Nullable Install install;
  private boolean hasCaches;

  /** {@code records} is a folder of this worktree's, where no command has any business. */
  KeptWorktreeFiles(Worktree worktree, Path records) {
    this.worktree = worktree;
    this.facts = records.resolve(FACTS);
    this.names = records.resolve("install.bin");
  }

  /** Deletes all else that the last user added, and the install too if that was altered. */
  void restore(boolean hasSetUp, List<Path> copies) {
    install = read().orElse(null);
    List<Path> untracked = new ArrayList<>(UntrackedFiles.in(worktree));
    Install known = install;
    // Packages with no record are what a set-up left when it failed or was killed.
    Predicate<Path> mayBeCache =
        path ->
            known != null
                ? !known.files.has(path)
                : !(hasSetUp && UntrackedFiles.holdsPackages(path));
    List<Path> caches =
        UntrackedFiles.caches(worktree, untracked.stream().filter(mayBeCache).toList());
    hasCaches = !caches.isEmpty();
    untracked.removeAll(caches);
    if (known == null || !known.files.restore(untracked, copies)) {
      forgetInstall();
      UntrackedFiles.delete(untracked, copies);
    } else if (known.compiles && !hasCaches) {
      install = known.outdated();
    }
  }

  boolean isEmpty() {
    return install == null && !hasCaches;
  }

  /** Whether some kept file may have been built from other code than the worktree has now. */
  boolean hasBuildOutput(@Nullable SetupInputs setup) {
    return hasCaches || (install != null && install.builds && !installsOnly(setup));
  }

  /** Whether the install may still hold a package that the project no longer asks for. */
  boolean hasOldPackages(@Nullable SetupInputs setup) {
    return install != null
        && setup != null
        && !setup.prunes()
        && !install.dependencies.equals(setup.dependencies());
  }

  /** Whether the install was made by another set-up command, or by one that is no longer set. */
  boolean isOfAnotherSetUp(@Nullable SetupInputs setup) {
    return install != null
        && (setup == null || !install.command.equals(Hashes.of(setup.command())));
  }

  void removeAll(List<Path> copies) {
    forget();
    UntrackedFiles.delete(UntrackedFiles.in(worktree), copies);
  }

  /** Leaves only installed packages, or all of an install that is known to build nothing. */
  void removeBuildOutput(@Nullable SetupInputs setup, List<Path> copies) {
    Install known = install;
    List<Path> output =
        UntrackedFiles.in(worktree).stream()
            .filter(
                path ->
                    known == null
                        || !known.files.has(path)
                        || !(installsOnly(setup) || UntrackedFiles.holdsPackages(path)))
            .toList();
    if (known != null && (known.compiles || (known.builds && !installsOnly(setup)))) {
      FileOperations.delete(facts);
      install = known.outdated();
    }
    UntrackedFiles.delete(output, copies);
    hasCaches = false;
  }

  boolean isCurrent(SetupInputs setup) {
    return install != null && !setup.digest().isEmpty() && install.digest.equals(setup.digest());
  }

  /** Runs the set-up over what is kept, notes what it made, and returns its failure. */
  <F> Optional<F> install(SetupInputs setup, List<Path> copies, Supplier<Optional<F>> run) {
    Install before = install;
    boolean inPlace = !isEmpty();
    forgetInstall();
    Optional<F> failure = run.get();
    if (failure.isPresent() && inPlace) {
      // Many set-ups are written for an empty folder, and fail when their files are there already.
      removeAll(copies);
      return install(setup, copies, run);
    }
    if (failure.isEmpty()) {
      record(setup, before, copies);
    }
    return failure;
  }

  /** Whether anything untracked is there besides the install and the copied files. */
  boolean hasOtherFiles(List<Path> copies) {
    Install known = install;
    return UntrackedFiles.besides(UntrackedFiles.in(worktree), copies)
        .anyMatch(path -> known == null || !known.files.has(path));
  }

  private void record(SetupInputs setup, @Nullable Install before, List<Path> copies) {
    List<Path> made = new ArrayList<>(UntrackedFiles.in(worktree));
    List<Path> compiled =
        UntrackedFiles.caches(
            worktree, made.stream().filter(UntrackedFiles::isCompilerCache).toList());
    // A cache that was there before may be a check's, and then says nothing about the set-up.
    boolean compiles = !compiled.isEmpty() && (!hasCaches || before == null || before.compiles);
    made.removeAll(compiled);
    // A move to another commit undoes changes to tracked files, so they must be made again.
    boolean changesTracked = !worktree.git().run("ls-files", "-z", "--modified").fields().isEmpty();
    var recorded =
        new Install(
            InstalledFiles.of(made, copies),
            Hashes.of(setup.command()),
            changesTracked ? "" : setup.digest(),
            before == null || before.dependencies.equals(setup.dependencies())
                ? setup.dependencies()
                : "",
            !UntrackedFiles.besides(made, copies).allMatch(UntrackedFiles::holdsPackages),
            compiles);
    recorded.files.write(names);
    FileOperations.jot(
        facts,
        Json.stored()
            .put("command", recorded.command)
            .put("digest", recorded.digest)
            .put("dependencies", recorded.dependencies)
            .put("builds", recorded.builds)
            .put("compiles", recorded.compiles)
            .toString());
    install = recorded;
  }

  private Optional<Install> read() {
    return FileOperations.read(facts)
        .flatMap(Json::parse)
        .flatMap(
            json ->
                InstalledFiles.read(names)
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

  /** For a worktree that is made anew. */
  void forget() {
    // A set-up may have installed packages there too.
    FileOperations.delete(facts.resolveSibling(ENVIRONMENT));
    forgetInstall();
    hasCaches = false;
  }

  private void forgetInstall() {
    install = null;
    FileOperations.delete(facts);
  }

  private static boolean installsOnly(@Nullable SetupInputs setup) {
    return setup != null && setup.installsOnly();
  }
}
