package dev.tenon.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and writes git's objects and index, without changing any working files. */
public final class GitObjects {
  /** The size in bytes of the largest file that is read into memory as a whole. */
  public static final int MAX_TEXT_BYTES = 2 << 20;

  static final Duration SIGNING_LIMIT = Duration.ofMinutes(2);

  private final Git git;

  public GitObjects(Git git) {
    this.git = git;
  }

  public String emptyTree() {
    return git.run("mktree").text();
  }

  public List<FileChange> changes(String from, String to) {
    List<String> fields =
        git.run(
                "diff-tree",
                "-r",
                "-z",
                "--raw",
                "--no-renames",
                "--ignore-submodules=none",
                from,
                to)
            .fields();
    var changes = new ArrayList<FileChange>();
    for (int i = 0; i + 1 < fields.size(); i += 2) {
      String[] raw = fields.get(i).substring(1).split(" ");
      changes.add(
          new FileChange(
              fields.get(i + 1), GitTreeEntry.of(raw[0], raw[2]), GitTreeEntry.of(raw[1], raw[3])));
    }
    return changes;
  }

  public List<String> changedPaths(String from, String to) {
    return changes(from, to).stream().map(FileChange::path).toList();
  }

  public GitTreeEntry entry(String tree, String path) {
    return git.run("ls-tree", "-z", tree, "--", ":(literal)" + path).fields().stream()
        .map(line -> line.split("[ \t]"))
        .map(parts -> new GitTreeEntry(parts[0], parts[2]))
        .findFirst()
        .orElse(GitTreeEntry.ABSENT);
  }

  /** Returns the tree's files at or below these paths. */
  public Map<String, GitTreeEntry> entries(String tree, Collection<String> paths) {
    return paths.isEmpty() ? new HashMap<>() : list(tree, paths);
  }

  /** Returns all files of a commit or a tree. */
  public Map<String, GitTreeEntry> files(String tree) {
    return list(tree, List.of());
  }

  private Map<String, GitTreeEntry> list(String tree, Collection<String> paths) {
    var entries = new HashMap<String, GitTreeEntry>();
    String[] arguments =
        Stream.concat(
                Stream.of("ls-tree", "-r", "-z", tree, "--"),
                paths.stream().map(path -> ":(literal)" + path))
            .toArray(String[]::new);
    for (String line : git.run(arguments).fields()) {
      int tab = line.indexOf('\t');
      String[] parts = line.substring(0, tab).split(" ", 3);
      entries.put(line.substring(tab + 1), new GitTreeEntry(parts[0], parts[2]));
    }
    return entries;
  }

  /** Returns the whole index. A path with a merge conflict gets the special mode "unmerged". */
  public Map<String, GitTreeEntry> index() {
    return indexEntriesMatching(List.of(":/"));
  }

  public GitTreeEntry stagedEntry(String path) {
    return indexEntriesMatching(List.of(":(literal)" + path))
        .getOrDefault(path, GitTreeEntry.ABSENT);
  }

  /** Returns the index entries that match the pathspecs. */
  public Map<String, GitTreeEntry> indexEntriesMatching(Collection<String> pathspecs) {
    var entries = new HashMap<String, GitTreeEntry>();
    String[] arguments =
        Stream.concat(Stream.of("ls-files", "-s", "-z", "--"), pathspecs.stream())
            .toArray(String[]::new);
    for (String line : git.run(arguments).fields()) {
      String[] parts = line.split("[ \t]", 4);
      entries.put(
          parts[3], new GitTreeEntry(parts[2].equals("0") ? parts[0] : "unmerged", parts[1]));
    }
    return entries;
  }

  /** Puts the entries in the index. {@link GitTreeEntry#ABSENT} removes a path from it. */
  public void stage(Map<String, GitTreeEntry> entries) {
    List<String> gone =
        entries.entrySet().stream()
            .filter(e -> !e.getValue().exists())
            .map(Map.Entry::getKey)
            .toList();
    List<String> lines =
        entries.entrySet().stream()
            .filter(e -> e.getValue().exists())
            .map(e -> e.getValue().mode() + " " + e.getValue().object() + "\t" + e.getKey())
            .toList();
    if (!gone.isEmpty()) {
      git.run(gone, "update-index", "--force-remove", "-z", "--stdin");
    }
    if (!lines.isEmpty()) {
      git.run(lines, "update-index", "-z", "--index-info");
    }
  }

  /**
   * Adds working files to the index. If {@code store} is false, the files are hashed but their
   * blobs are not written.
   */
  public void stageFiles(List<String> paths, boolean store) {
    if (!paths.isEmpty()) {
      git.run(
          paths,
          "update-index",
          "--add",
          "--replace",
          store ? "--remove" : "--info-only",
          "-z",
          "--stdin");
    }
  }

  /**
   * Makes the index match these working files, which may have been deleted. {@code isPresent} says
   * which of them exist.
   */
  public void stageWorkingFiles(List<String> paths, Predicate<String> isPresent) {
    Map<Boolean, List<String>> present =
        paths.stream().collect(Collectors.partitioningBy(isPresent));
    // Removals are staged first, because a file may have become a folder, or a folder a link.
    stage(
        present.getOrDefault(false, List.of()).stream()
            .collect(Collectors.toMap(path -> path, path -> GitTreeEntry.ABSENT)));
    stageFiles(present.getOrDefault(true, List.of()), true);
  }

  /** Returns the blob id that the content would get at this path, after git's filters have run. */
  public String hashAs(String path, byte[] content) {
    return git.run(content, "hash-object", "--stdin", "--path=" + path).text();
  }

  /** Returns a blob's content, or empty if it is larger than {@link #MAX_TEXT_BYTES}. */
  public Optional<byte[]> smallBlob(GitTreeEntry entry) {
    return Optional.of(readBlob(entry, blob -> blob.readNBytes(MAX_TEXT_BYTES + 1)))
        .filter(bytes -> bytes.length <= MAX_TEXT_BYTES);
  }

  public <T> T readBlob(GitTreeEntry entry, Git.OutputReader<T> reader) {
    return git.read(reader, "cat-file", "blob", entry.object());
  }

  /**
   * Returns a blob's content with no size limit. Use it only for blobs that are known to be small,
   * such as Tenon's own documents and symbolic links.
   */
  public byte[] blob(GitTreeEntry entry) {
    return git.run("cat-file", "blob", entry.object()).bytes();
  }

  /** Reads a file from a commit, a tree, or an index stage such as {@code :1}. */
  public Optional<byte[]> read(String version, String path) {
    return Optional.of(git.tryRun("cat-file", "blob", "--end-of-options", version + ":" + path))
        .filter(Git.Result::ok)
        .map(Git.Result::bytes);
  }

  /**
   * Like {@link #read}, but reads at most {@link #MAX_TEXT_BYTES} bytes. It is meant for a file
   * that a model has named, which may be of any size.
   */
  public Optional<byte[]> readStart(String version, String path) {
    String name = version + ":" + path;
    return git.find("cat-file", "-t", "--end-of-options", name)
        .filter("blob"::equals)
        .map(
            type ->
                git.read(
                    blob -> blob.readNBytes(MAX_TEXT_BYTES),
                    "cat-file",
                    "blob",
                    "--end-of-options",
                    name));
  }

  public String store(byte[] content) {
    return git.run(content, "hash-object", "-w", "--stdin").text();
  }

  /**
   * Creates a commit in the user's name. Signing may take two minutes, or {@code signingTimeout} if
   * that is shorter.
   */
  public String commit(
      String tree, List<String> parents, String message, boolean signed, Duration signingTimeout) {
    var arguments = new ArrayList<>(List.of("commit-tree", signed ? "-S" : "--no-gpg-sign", tree));
    parents.forEach(parent -> arguments.addAll(List.of("-p", parent)));
    Git.Result result =
        git.tryRun(
            (message + "\n").getBytes(UTF_8),
            signed ? Collections.min(List.of(SIGNING_LIMIT, signingTimeout)) : SIGNING_LIMIT,
            arguments.toArray(String[]::new));
    if (!result.ok()) {
      throw signed
          ? new StopException(
              ErrorCode.SIGNING,
              "The commit could not be signed: " + result.error(),
              "unlock your signing key, then run the same command again")
          : Git.failure("commit-tree", result);
    }
    return result.text();
  }

  /**
   * Creates an unsigned commit in Tenon's name, so that it does not depend on the user's identity
   * or signing settings.
   */
  public String commitAsTenon(String tree, @Nullable String parent, String message) {
    Git anonymous =
        git.withVariable("GIT_AUTHOR_NAME", "Tenon")
            .withVariable("GIT_AUTHOR_EMAIL", "tenon@localhost")
            .withVariable("GIT_COMMITTER_NAME", "Tenon")
            .withVariable("GIT_COMMITTER_EMAIL", "tenon@localhost");
    byte[] text = (message + "\n").getBytes(UTF_8);
    return (parent == null
            ? anonymous.run(text, "commit-tree", "--no-gpg-sign", tree)
            : anonymous.run(text, "commit-tree", "--no-gpg-sign", "-p", parent, tree))
        .text();
  }
}
