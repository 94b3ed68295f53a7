package dev.tenon.check;

import dev.tenon.git.GitTreeEntry;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Caches the commands that have passed, each under a key that covers all inputs of the command. The
 * cache is in the user's state folder, so later processes find it and a cloned repository cannot
 * supply its own results.
 */
public final class ResultCache {
  private static final int MAX_ENTRIES = 2000;

  /**
   * A successful run of a command.
   *
   * @param tests the test results that the command reported, as JSON
   * @param leftFiles whether the command may have built something that a later command needs
   */
  public record Pass(String output, Json tests, CheckIsolationLevel isolation, boolean leftFiles) {}

  private final CheckInputHasher inputs;
  private final boolean fresh;
  private final Set<String> reusedCommands = new LinkedHashSet<>();
  private String lastTree = "";
  private Map<String, GitTreeEntry> lastFiles = Map.of();

  /** If {@code fresh} is true, passes are still stored, but lookups find nothing. */
  public ResultCache(CheckInputHasher inputs, boolean fresh) {
    this.inputs = inputs;
    this.fresh = fresh;
  }

  /** Returns the cache for one commit or tree id, and for commands that get these variables. */
  public GitTreePassedCommandCache forTree(String tree, Map<String, String> variables) {
    return new GitTreePassedCommandCache(this, inputs, files(tree), variables);
  }

  /** Returns the commands whose results have been reused so far, for the final report. */
  public synchronized List<String> reusedCommands() {
    return List.copyOf(reusedCommands);
  }

  public synchronized void recordReuse(String command) {
    reusedCommands.add(command);
  }

  /** Removes a command from the list of reused results, because it had to run after all. */
  public synchronized void withdrawReuse(String command) {
    reusedCommands.remove(command);
  }

  /** Deletes the oldest results, if there are too many. */
  public void trim() {
    List<Path> files = FileOperations.list(folder());
    if (files.size() > MAX_ENTRIES) {
      files.stream()
          .map(file -> Map.entry(file, file.toFile().lastModified()))
          .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
          .skip(MAX_ENTRIES / 2)
          .forEach(old -> FileOperations.delete(old.getKey()));
    }
  }

  // The last listing is kept, because a task usually starts from the commit that was checked last.
  private synchronized Map<String, GitTreeEntry> files(String tree) {
    if (!tree.equals(lastTree)) {
      lastFiles = inputs.project().repository().gitObjects().files(tree);
      lastTree = tree;
    }
    return lastFiles;
  }

  Optional<Pass> find(String key) {
    return fresh ? Optional.empty() : read(key);
  }

  void store(String key, Pass pass) {
    // Two landings may finish the same command at once, and would write the same temporary file.
    synchronized (ResultCache.class) {
      if (read(key).filter(kept -> kept.isolation.compareTo(pass.isolation) > 0).isEmpty()) {
        FileOperations.writeWithoutSync(
            folder().resolve(key),
            Json.withFormatVersion()
                .put("isolation", pass.isolation.name())
                .put("leftFiles", pass.leftFiles)
                .put("output", pass.output)
                .put("tests", pass.tests)
                .toString());
      }
    }
  }

  void remove(String key) {
    FileOperations.delete(folder().resolve(key));
  }

  // A file that was damaged by a power cut is treated as absent.
  private Optional<Pass> read(String key) {
    return FileOperations.read(folder().resolve(key))
        .flatMap(Json::parse)
        .flatMap(
            json ->
                Stream.of(CheckIsolationLevel.values())
                    .filter(isolation -> isolation.name().equals(json.string("isolation")))
                    .map(
                        known ->
                            new Pass(
                                json.string("output"),
                                json.object("tests"),
                                known,
                                json.flag("leftFiles")))
                    .findFirst());
  }

  private Path folder() {
    return inputs.project().privateFolder().resolve("results");
  }
}
