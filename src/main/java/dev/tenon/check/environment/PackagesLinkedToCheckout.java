package dev.tenon.check.environment;

import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.SafeNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The programs and Node packages that are symbolic links into the checkout, such as those that
 * {@code npm link} creates.
 *
 * @param byFolder the links in each folder of PATH and NODE_PATH that has any
 */
record PackagesLinkedToCheckout(Map<String, List<Path>> byFolder) {
  private static final String MODULES = "node_modules";
  private static final List<String> VARIABLES = List.of("PATH", "NODE_PATH");

  static PackagesLinkedToCheckout find(EnvironmentVariables environment, List<Path> checkouts) {
    var found = new HashMap<String, List<Path>>();
    VARIABLES.stream()
        .flatMap(name -> environment.get(name).stream())
        .flatMap(CheckoutToWorktreePathMapper::entries)
        .distinct()
        .forEach(
            entry ->
                CheckoutToWorktreePathMapper.absolute(entry)
                    .map(
                        folder ->
                            packages(folder)
                                .filter(Files::isSymbolicLink)
                                .filter(
                                    link ->
                                        checkouts.stream()
                                            .anyMatch(FileOperations.realPath(link)::startsWith))
                                .toList())
                    .filter(links -> !links.isEmpty())
                    .ifPresent(links -> found.put(entry, links)));
    return new PackagesLinkedToCheckout(found);
  }

  /**
   * Creates a folder with replacements for the links in one entry of PATH or NODE_PATH. The
   * replacements lead to the worktree, and the caller puts the folder in front of that entry.
   */
  Optional<Path> createReplacementFolder(
      String variable,
      String entry,
      CheckoutToWorktreePathMapper paths,
      Path files,
      boolean forChecks) {
    List<Path> links = byFolder.get(entry);
    if (links == null || !VARIABLES.contains(variable)) {
      return Optional.empty();
    }
    Path folder =
        files.resolve(
            "links-" + Hashes.of(variable, entry, String.valueOf(forChecks)).substring(0, 8));
    FileOperations.delete(folder);
    for (Path link : links) {
      Path standIn = folder.resolve(Path.of(entry).relativize(link));
      paths
          .toWorktreePath(link)
          .filter(own -> forChecks || Files.exists(own))
          .ifPresent(
              own -> {
                if (variable.equals("PATH")) {
                  // A script is used because the shell would skip a broken link and
                  // run the checkout's program.
                  ScriptAndSymlinkFiles.writeScript(
                      standIn,
                      "#!/bin/sh\nexec "
                          + SafeNames.shellQuote(FileOperations.withForwardSlashes(own))
                          + " \"$@\"\n");
                } else {
                  ScriptAndSymlinkFiles.createLink(standIn, own);
                }
              });
    }
    return Optional.of(folder);
  }

  /**
   * Finds a package in the worktree's {@code node_modules} that links to the checkout's code. It
   * searches the project's root and workspaces up to two folders below it.
   */
  static Optional<Path> findInWorktree(String prefix, CheckoutToWorktreePathMapper paths) {
    Path worktree = paths.worktree();
    Path root = worktree.resolve(prefix);
    List<Path> children = folders(root).toList();
    return linksIntoCheckout(
            Stream.of(
                    Stream.of(worktree, root),
                    children.stream(),
                    children.stream().flatMap(PackagesLinkedToCheckout::folders))
                .flatMap(folders -> folders),
            paths)
        .findFirst();
  }

  /**
   * Finds a package above the worktrees that links to the checkout's code and that the worktree
   * lacks. Node would load such a package, because it also searches parent folders.
   */
  static Optional<Path> findInParentFolders(Path home, CheckoutToWorktreePathMapper paths) {
    return linksIntoCheckout(Stream.iterate(home, Objects::nonNull, Path::getParent), paths)
        .filter(
            link ->
                !Files.exists(
                    paths
                        .worktree()
                        .resolve(link.toString().substring(link.toString().lastIndexOf(MODULES)))))
        .findFirst();
  }

  // Links into the checkout's node_modules are ignored. Those are third-party
  // packages, which no task changes.
  private static Stream<Path> linksIntoCheckout(
      Stream<Path> folders, CheckoutToWorktreePathMapper paths) {
    return folders
        .distinct()
        .flatMap(folder -> packages(folder.resolve(MODULES)))
        .filter(Files::isSymbolicLink)
        .filter(
            link ->
                paths
                    .toWorktreePath(link)
                    .map(own -> "/" + FileOperations.relative(paths.worktree(), own))
                    .filter(own -> !own.contains("/" + MODULES + "/"))
                    .isPresent());
  }

  private static Stream<Path> packages(Path folder) {
    return list(folder)
        .flatMap(entry -> name(entry).startsWith("@") ? list(entry) : Stream.of(entry));
  }

  private static Stream<Path> folders(Path folder) {
    return list(folder)
        .filter(entry -> !name(entry).startsWith(".") && !name(entry).equals(MODULES))
        .filter(Files::isDirectory);
  }

  private static Stream<Path> list(Path folder) {
    return Files.isReadable(folder) ? FileOperations.list(folder).stream() : Stream.empty();
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }
}
