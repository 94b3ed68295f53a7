package dev.tenon.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.git.GitTreeEntry;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Computes digests of everything that the outcome of a set-up, a check or a gate depends on. */
public final class CheckInputHasher {
  private static final long MAX_HASHED_BYTES = 1 << 20;

  private final Project project;
  private final Config config;
  private final Supplier<Predicate<String>> planFiles;
  private final Supplier<List<String>> copiedPaths;
  private @Nullable TenonFileFilter tenonFiles;
  private @Nullable String environment;

  /** Both suppliers work with git paths, and are not called until a digest is needed. */
  public CheckInputHasher(
      Project project,
      Config config,
      Supplier<Predicate<String>> planFiles,
      Supplier<List<String>> copiedPaths) {
    this.project = project;
    this.config = config;
    this.planFiles = planFiles;
    this.copiedPaths = copiedPaths;
  }

  Project project() {
    return project;
  }

  Config config() {
    return config;
  }

  synchronized TenonFileFilter tenonFiles() {
    if (tenonFiles == null) {
      tenonFiles = new TenonFileFilter(planFiles.get());
    }
    return tenonFiles;
  }

  /**
   * Returns a digest of all inputs except the git tree: the set-up command, the copied files, the
   * environment variables and the installed programs.
   */
  String environmentDigest() {
    return Hashes.of(
        project.prefix(),
        String.valueOf(config.worktree().setup()),
        config.wrap() + (config.sandbox().enabled() ? "\n" + config.sandbox().fingerprint() : ""),
        environment(),
        copiedPaths.get().stream()
            .map(path -> path + " " + digestOfCopy(project.repository().topFolder().resolve(path)))
            .toList()
            .toString());
  }

  /** A digest of the chosen files of a tree or an index. */
  static String digest(Map<String, GitTreeEntry> files, Predicate<String> chosen) {
    return Hashes.of(
        files.entrySet().stream()
            .filter(file -> chosen.test(file.getKey()))
            .map(file -> file.getKey() + " " + file.getValue().mode() + file.getValue().object())
            .sorted()
            .toArray(String[]::new));
  }

  private synchronized String environment() {
    if (environment == null) {
      environment = EnvironmentDigest.of(project.environment());
    }
    return environment;
  }

  private static String digestOfCopy(Path path) {
    return Files.isRegularFile(path) && path.toFile().length() <= MAX_HASHED_BYTES
        ? Hashes.of(
            new String(FileOperations.unchecked(() -> Files.readAllBytes(path)), ISO_8859_1))
        : fingerprintTree(path);
  }

  // Uses file sizes and times. A copied folder may hold all installed packages, and reading its
  // content would take too long.
  private static String fingerprintTree(Path path) {
    return Files.isDirectory(path, NOFOLLOW_LINKS)
        ? Hashes.of(
            FileOperations.list(path).stream()
                .map(CheckInputHasher::fingerprintTree)
                .toArray(String[]::new))
        : EnvironmentDigest.fingerprint(path);
  }
}
