package dev.tenon.check.sandbox;

import java.nio.file.Path;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one job may do. A rule covers everything below its path, except where a longer path has a
 * rule. Whatever no rule covers is read-only.
 *
 * @param rules real paths, sorted so that a folder comes before its content
 * @param network whether the job may reach anything but its own servers
 */
record SandboxPolicy(NavigableMap<Path, Access> rules, boolean network) {
  /** What a job may do with a path. */
  enum Access {
    WRITABLE,
    READ_ONLY,
    HIDDEN
  }

  /** Returns the access that applies to a path, or nothing if no rule covers it. */
  Optional<Access> ruleFor(@Nullable Path path) {
    return Stream.iterate(path, Objects::nonNull, Path::getParent)
        .map(rules::get)
        .filter(Objects::nonNull)
        .findFirst();
  }

  boolean isWritable(@Nullable Path path) {
    return ruleFor(path).equals(Optional.of(Access.WRITABLE));
  }

  /**
   * Returns the writable folders above a path that is not writable. They must not be renamed, or a
   * job could move the path away and put its own files in that place.
   */
  Set<Path> fixedFolders() {
    var folders = new TreeSet<Path>();
    rules.forEach(
        (path, access) -> {
          if (access != Access.WRITABLE) {
            Stream.iterate(path.getParent(), this::isWritable, Path::getParent)
                .forEach(folders::add);
          }
        });
    return folders;
  }
}
