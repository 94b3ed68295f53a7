package dev.tenon.check.environment;

import dev.tenon.system.Environment;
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
 * Programs and Node packages that are links into the checkout, as `npm link` makes them.
 *
 * @param byFolder the links in each folder of PATH and NODE_PATH that has any
 */
record LinkedPackages(Map<String, List<Path>> byFolder) {
  private static final String MODULES = "node_modules";
  private static final List<String> VARIABLES = List.of("PATH", "NODE_PATH");

  static LinkedPackages in(Environment environment, List<Path> checkouts) {
    var found = new HashMap<String, List<Path>>();
    VARIABLES.stream()
        .flatMap(name -> environment.get(name).stream())
        .flatMap(CheckoutPaths::entries)
        .distinct()
        .forEach(
            entry ->
                CheckoutPaths.absolute(entry)
                    .map(
                        folder ->
                            packages(folder)
                                .filter(Files::isSymbolicLink)
                                .filter(
                                    link ->
                                        checkouts.stream()
                                            .anyMatch(FileOperations.real(link)::startsWith))
                                .toList())
                    .filter(links -> !links.isEmpty())
                    .ifPresent(links -> found.put(entry, links)));
    return new LinkedPackages(found);
  }

  /**
   * Makes a folder to put before a variable's entry, in which its links lead to the worktree
   * instead.
   */
  Optional<Path> standIns(
      String variable, String entry, CheckoutPaths paths, Path files, boolean forChecks) {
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
          .counterpart(link)
          .filter(own -> forChecks || Files.exists(own))
          .ifPresent(
              own -> {
                if (variable.equals("PATH")) {
                  // The shell would pass over a dangling link, and find the checkout's program.
                  EnvironmentScripts.script(
                      standIn,
                      "#!/bin/sh\nexec "
                          + SafeNames.quoted(FileOperations.slashed(own))
                          + " \"$@\"\n");
                } else {
                  EnvironmentScripts.link(standIn, own);
                }
              });
    }
    return Optional.of(folder);
  }

  /**
   * A package of the project, or of a workspace up to two folders down, that is the checkout's
   * code.
   */
  static Optional<Path> installedIn(String prefix, CheckoutPaths paths) {
    Path worktree = paths.worktree();
    Path root = worktree.resolve(prefix);
    List<Path> children = folders(root).toList();
    return intoCheckout(
            Stream.of(
                    Stream.of(worktree, root),
                    children.stream(),
                    children.stream().flatMap(LinkedPackages::folders))
                .flatMap(folders -> folders),
            paths)
        .findFirst();
  }

  /** The same in the folders around the worktrees, where Node looks for what a worktree lacks. */
  static Optional<Path> above(Path home, CheckoutPaths paths) {
    return intoCheckout(Stream.iterate(home, Objects::nonNull, Path::getParent), paths)
        .filter(
            link ->
                !Files.exists(
                    paths
                        .worktree()
                        .resolve(link.toString().substring(link.toString().lastIndexOf(MODULES)))))
        .findFirst();
  }

  // Other people's packages may lie in the checkout's node_modules. No task changes those.
  private static Stream<Path> intoCheckout(Stream<Path> folders, CheckoutPaths paths) {
    return folders
        .distinct()
        .flatMap(folder -> packages(folder.resolve(MODULES)))
        .filter(Files::isSymbolicLink)
        .filter(
            link ->
                paths
                    .counterpart(link)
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
