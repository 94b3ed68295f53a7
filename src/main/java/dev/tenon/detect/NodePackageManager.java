package dev.tenon.detect;

import dev.tenon.system.Json;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Node's package managers. If a folder has the lock files of several, the one listed first here is
 * used.
 */
@SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
public enum NodePackageManager {
  PNPM("pnpm-lock.yaml"),
  YARN("yarn.lock"),
  BUN("bun.lock", "bun.lockb"),
  NPM("package-lock.json", "npm-shrinkwrap.json");

  private final List<String> lockFiles;

  NodePackageManager(String... locks) {
    this.lockFiles = List.of(locks);
  }

  /**
   * Returns the package manager that the manifest declares, or else the one whose files exist
   * according to {@code has}.
   */
  public static Optional<NodePackageManager> of(Json manifest, Predicate<String> has) {
    String declared = manifest.string("packageManager").replaceFirst("@.*", "");
    return Stream.of(values())
        .filter(manager -> manager.toString().equals(declared))
        .findFirst()
        .or(() -> Stream.of(values()).filter(manager -> manager.hasLockFile(has)).findFirst())
        .or(() -> Optional.of(PNPM).filter(unused -> has.test("pnpm-workspace.yaml")));
  }

  boolean hasLockFile(Predicate<String> has) {
    return lockFiles.stream().anyMatch(has);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
