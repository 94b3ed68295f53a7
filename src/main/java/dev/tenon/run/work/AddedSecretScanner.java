package dev.tenon.run.work;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.git.GitObjects;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.git.Repository;
import dev.tenon.system.EnvironmentSecrets;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.system.WindowsPrograms;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Finds the secrets that an attempt has added to files or file names. It also finds the
 * placeholders that mask secrets, which an agent may have copied from its brief or from a log.
 */
final class AddedSecretScanner {

  private final EnvironmentSecrets secrets;
  private final Repository repository;
  private final GitObjects gitObjects;
  private final Path folder;
  private final String base;
  private final Map<String, Boolean> committed = new HashMap<>();
  private final List<String> leakingFiles = new ArrayList<>();
  private final List<String> leakingNames = new ArrayList<>();
  private final Set<String> leaked = new TreeSet<>();
  private final Set<String> filesWithPlaceholders = new TreeSet<>();
  private final Set<String> placeholders = new TreeSet<>();

  AddedSecretScanner(EnvironmentSecrets secrets, Repository repository, Path folder, String base) {
    this.secrets = secrets;
    this.repository = repository;
    this.gitObjects = repository.gitObjects();
    this.folder = folder;
    this.base = base;
  }

  /** Whether the file's name contains a secret, so that the file cannot be saved at all. */
  boolean hasSecretInName(String path) {
    return noteLeaks(path, secrets.valuesIn(path), leakingNames);
  }

  /**
   * If the attempt added secrets or placeholders to the file, returns a copy in which variables
   * replace them. For a large file it returns the version from before the attempt.
   */
  Optional<GitTreeEntry> cleanCopy(String path) {
    Path file = folder.resolve(path);
    if (secrets.isEmpty() || !Files.isRegularFile(file, NOFOLLOW_LINKS)) {
      return Optional.empty();
    }
    String now =
        FileOperations.unchecked(
            () -> {
              try (InputStream content = Files.newInputStream(file)) {
                return secrets.extract(content);
              }
            });
    if (now.isEmpty()) {
      return Optional.empty();
    }
    GitTreeEntry before = gitObjects.entry(base, path);
    // The old version is read separately, because `git grep` cannot search a
    // file that a filter encrypts.
    String earlier = before.isFile() ? repository.readContent(path, before, secrets::extract) : "";
    Map<String, String> added = secrets.valuesIn(now);
    added.keySet().removeIf(earlier::contains);
    boolean leaks = noteLeaks(path, added, leakingFiles);
    boolean copiesPlaceholder = notePlaceholders(path, now, earlier);
    if (!leaks && !copiesPlaceholder) {
      return Optional.empty();
    }
    if (file.toFile().length() > GitObjects.MAX_TEXT_BYTES) {
      return Optional.of(before);
    }
    String content =
        new String(FileOperations.unchecked(() -> Files.readAllBytes(file)), ISO_8859_1);
    // Windows calls every file executable.
    boolean executable =
        WindowsPrograms.IS_WINDOWS ? before.mode().equals("100755") : Files.isExecutable(file);
    return Optional.of(
        new GitTreeEntry(
            executable ? "100755" : "100644",
            repository.store(path, secrets.replaceWithVariables(content).getBytes(ISO_8859_1))));
  }

  /** Returns the reason why the attempt cannot land, if the scan has found anything. */
  Optional<String> describeFindings() {
    if (!leaked.isEmpty()) {
      return Optional.of(
          "it wrote a secret from the environment into "
              + Strings.list(Stream.concat(leakingFiles.stream(), leakingNames.stream()).toList())
              + ": the value of "
              + Strings.list(leaked)
              + ". If that value is not a secret, the user can list the variable under `secrets.exempt` in the config");
    }
    return placeholders.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "it wrote the placeholder that hides the value of "
                + Strings.list(placeholders)
                + " into "
                + Strings.list(filesWithPlaceholders)
                + ". The value must be read from the environment");
  }

  private boolean noteLeaks(String path, Map<String, String> found, List<String> places) {
    List<String> added =
        found.entrySet().stream()
            .filter(secret -> !isCommitted(secret.getKey()))
            .map(Map.Entry::getValue)
            .toList();
    if (!added.isEmpty()) {
      leaked.addAll(added);
      places.add(secrets.hide(path));
    }
    return !added.isEmpty();
  }

  private boolean notePlaceholders(String path, String now, String earlier) {
    var added = new TreeSet<>(secrets.placeholdersIn(now));
    added.removeAll(secrets.placeholdersIn(earlier));
    if (!added.isEmpty()) {
      placeholders.addAll(added);
      filesWithPlaceholders.add(path);
    }
    return !added.isEmpty();
  }

  /**
   * Whether the branch already contains the value. Such a value, for example a development
   * password, does not count as leaked.
   */
  private boolean isCommitted(String value) {
    // The value is passed on standard input, because anyone can read a process's arguments.
    return committed.computeIfAbsent(
        value,
        unused ->
            repository
                .git()
                .tryRun(
                    (value + "\n").getBytes(UTF_8),
                    Duration.ofMinutes(2),
                    "grep",
                    "-qF",
                    "-f",
                    "-",
                    base,
                    "--")
                .ok());
  }
}
