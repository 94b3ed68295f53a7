package dev.tenon.check;

import dev.tenon.git.GitObjects;
import dev.tenon.git.TreeEntry;
import dev.tenon.git.Worktree;
import dev.tenon.model.CheckCommandAnalysis;
import dev.tenon.model.PathSet;
import dev.tenon.system.Hashes;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * What a set-up's result depends on in one worktree. A plain install depends on its manifests and
 * lock files, and so does a set-up whose {@code worktree.locks} names them. Any other set-up may
 * also build, so it depends on all the code.
 *
 * @param digest changes when the set-up must run again; "" if it must run every time
 * @param dependencies changes when other packages are asked for
 * @param installsOnly whether its result is known not to depend on the sources
 * @param prunes whether it is known to remove the packages that are no longer asked for
 * @param reads tells the manifests, lock files and scripts that it is known to read
 */
record SetupInputs(
    String command,
    String digest,
    String dependencies,
    boolean installsOnly,
    boolean prunes,
    Predicate<String> reads) {
  // The start of the variables that differ from task to task, such as the port.
  private static final String OF_THE_TASK = "TENON_";

  /** For the files that the worktree's index has now. */
  static SetupInputs of(String command, CheckInputs inputs, Worktree worktree) {
    Map<String, TreeEntry> index = new GitObjects(worktree.git()).index();
    var manifests = new InstallManifests(worktree, index);
    String prefix = inputs.project().prefix();
    List<String> named = inputs.config().worktree().locks();
    Optional<InstallCommand> install = InstallCommand.of(command);
    Set<InstallManifests.Kind> kinds =
        install.map(InstallCommand::kinds).orElse(EnumSet.allOf(InstallManifests.Kind.class));
    boolean python = install.isPresent() && kinds.contains(InstallManifests.Kind.PYTHON);
    Set<String> scripts =
        CheckCommandAnalysis.words(command).stream()
            .map(word -> prefix + word.replaceFirst("^\\./", ""))
            .filter(index::containsKey)
            .collect(Collectors.toSet());
    Set<String> lists = python ? manifests.listsNamedBy(command) : Set.of();
    Predicate<String> isLock =
        named == null
            ? path -> lists.contains(path) || kinds.stream().anyMatch(kind -> kind.has(path))
            : new PathSet(named.stream().map(pattern -> prefix + pattern).toList())::contains;
    List<String> locks = manifests.files(isLock);
    boolean plain = install.isPresent() && locks.stream().noneMatch(manifests::builds);
    // Names that match nothing may be misspelt, and would never call for a new set-up.
    boolean installsOnly = named == null ? plain : !locks.isEmpty();
    boolean everyTime =
        (named != null && named.isEmpty())
            || command.contains(OF_THE_TASK)
            || scripts.stream().anyMatch(script -> manifests.text(script).contains(OF_THE_TASK));
    // Any other set-up may call one of the package's scripts, so all of a manifest counts for it.
    String dependencies =
        plain
            ? manifests.digest(manifests.files(isLock.or(scripts::contains)))
            : CheckInputs.digest(index, isLock.or(scripts::contains));
    String files =
        installsOnly
            ? dependencies + (python ? manifests.editableSources() : "")
            : CheckInputs.digest(index, inputs.records().negate());
    return new SetupInputs(
        command,
        everyTime ? "" : Hashes.of(files, inputs.surroundings()),
        dependencies,
        installsOnly,
        install.filter(InstallCommand::prunes).isPresent(),
        isLock.or(scripts::contains));
  }
}
