package dev.tenon.check;

import dev.tenon.git.TreeEntry;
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
 * The commands that have passed, each under a key of all that its outcome depends on. They are kept
 * in the user's state folder, so later processes find them and no repository can bring its own.
 */
public final class ResultCache {
  private static final int MOST_KEPT = 2000;

  /**
   * A command's pass.
   *
   * @param tests what it reported about its tests, in stored form
   * @param leftFiles whether it may have built something that a later command needs
   */
  public record Pass(String output, Json tests, IsolationLevel isolation, boolean leftFiles) {}

  private final CheckInputs inputs;
  private final boolean fresh;
  private final Set<String> reused = new LinkedHashSet<>();
  private String lastTree = "";
  private Map<String, TreeEntry> lastFiles = Map.of();

  /** With {@code fresh}, passes are stored but none is found. */
  public ResultCache(CheckInputs inputs, boolean fresh) {
    this.inputs = inputs;
    this.fresh = fresh;
  }

  /** The results for the id of a commit or tree, and for commands that get these variables. */
  public CachedTreeResults on(String tree, Map<String, String> variables) {
    return new CachedTreeResults(this, inputs, files(tree), variables);
  }

  /** The commands whose result was reused so far, for the closing report. */
  public synchronized List<String> reused() {
    return List.copyOf(reused);
  }

  public synchronized void noteReuse(String command) {
    reused.add(command);
  }

  /** For a command that had to run after all. */
  public synchronized void withdrawReuse(String command) {
    reused.remove(command);
  }

  /** Deletes the oldest results, if there are too many. */
  public void trim() {
    List<Path> files = FileOperations.list(folder());
    if (files.size() > MOST_KEPT) {
      files.stream()
          .map(file -> Map.entry(file, file.toFile().lastModified()))
          .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
          .skip(MOST_KEPT / 2)
          .forEach(old -> FileOperations.delete(old.getKey()));
    }
  }

  // A task usually starts from the commit that was checked last.
  private synchronized Map<String, TreeEntry> files(String tree) {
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
    // Two landings may finish the same command at once, and a file has only one draft.
    synchronized (ResultCache.class) {
      if (read(key).filter(kept -> kept.isolation.compareTo(pass.isolation) > 0).isEmpty()) {
        FileOperations.jot(
            folder().resolve(key),
            Json.stored()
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

  // A file that a power cut has torn counts as absent.
  private Optional<Pass> read(String key) {
    return FileOperations.read(folder().resolve(key))
        .flatMap(Json::parse)
        .flatMap(
            json ->
                Stream.of(IsolationLevel.values())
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
