package dev.tenon.discovery.fromcode;

import dev.tenon.git.Git;
import dev.tenon.git.GitObjects;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Compares the code with the baseline, without a model. */
final class CodeChangeFinder {
  /**
   * A file that differs from the baseline.
   *
   * @param from its path in the baseline, or "" if the file is new
   * @param to its path now, or "" if the file was deleted
   * @param before its earlier text, which is "" if this clone does not have that version
   */
  record ChangedFile(String from, String to, String before, String after) {
    String path() {
      return to.isEmpty() ? from : to;
    }

    String status() {
      return from.isEmpty() ? "added" : to.isEmpty() ? "deleted" : "changed";
    }
  }

  private final CodeSnapshot code;
  private final Project project;
  private final CodeBaseline baseline;
  private final Map<String, GitTreeEntry> byFeatures;
  private final SortedMap<String, String> expected;
  private final Map<String, String> renames;
  private final SortedSet<String> paths = new TreeSet<>();
  private final List<ChangedFile> different = new ArrayList<>();
  private final List<ChangedFile> changed;

  CodeChangeFinder(CodeSnapshot code, CodeBaseline baseline) {
    this.code = code;
    this.project = code.project();
    this.baseline = baseline;
    this.byFeatures = new FinishedFeatureCommitReplayer(project, baseline).changedFiles();
    this.expected = new TreeMap<>(baseline.files());
    byFeatures.forEach(
        (path, entry) -> {
          if (!entry.isFile()) {
            expected.remove(path);
          } else if (expected.containsKey(path) || CodeSnapshot.isCodeIn(baseline.paths(), path)) {
            expected.put(path, entry.object());
          }
        });
    this.renames = code.blobs().keySet().containsAll(expected.keySet()) ? Map.of() : findRenames();
    baseline.paths().forEach(path -> paths.add(currentPath(path)));
    expected.forEach(
        (from, blob) -> {
          String to = code.blobs().containsKey(from) ? from : renames.getOrDefault(from, "");
          if (!to.equals(from) || !blob.equals(code.blobs().get(from))) {
            different.add(
                new ChangedFile(
                    from, to, code.text(from, blob).orElse(""), code.text(to).orElse("")));
          }
        });
    code.codeIn(paths).stream()
        .filter(file -> !expected.containsKey(file) && !renames.containsValue(file))
        .forEach(file -> different.add(new ChangedFile("", file, "", code.text(file).orElse(""))));
    this.changed = withoutMoves(different);
  }

  /** Returns the paths that have been read, under their present names. */
  SortedSet<String> paths() {
    return paths;
  }

  /** Returns the files whose code has changed by more than moves, comments and blank lines. */
  List<ChangedFile> changed() {
    return changed;
  }

  /** Returns the files to which code from this file may have moved unchanged. */
  Stream<String> destinationsOf(String path) {
    return Stream.concat(
            Stream.ofNullable(renames.get(path)),
            changed.stream().anyMatch(file -> file.from.equals(path))
                ? Stream.empty()
                : Stream.concat(
                    different.stream().map(ChangedFile::to), byFeatures.keySet().stream()))
        .distinct();
  }

  /** Returns the baseline's files as they are once the selected changes are in the specs. */
  SortedMap<String, String> filesAfter(Predicate<ChangedFile> selected) {
    var files = new TreeMap<>(expected);
    different.stream()
        .filter(selected)
        .forEach(
            file -> {
              files.remove(file.from);
              Optional.ofNullable(code.blobs().get(file.to))
                  .ifPresent(blob -> files.put(file.to, blob));
            });
    return files;
  }

  private static List<ChangedFile> withoutMoves(List<ChangedFile> files) {
    var balances = new LinkedHashMap<ChangedFile, Map<String, Integer>>();
    var total = new HashMap<String, Integer>();
    for (ChangedFile file : files) {
      // The code of a deleted file whose text is lost cannot be shown to have moved.
      var balance =
          new HashMap<String, Integer>(
              file.to.isEmpty() && file.before.isEmpty() ? Map.of(file.from, -1) : Map.of());
      if (!SourceDeclarationSplitter.code(file.from, file.before)
          .equals(SourceDeclarationSplitter.code(file.to, file.after))) {
        SourceDeclarationSplitter.split(file.from, file.before)
            .forEach(block -> balance.merge(block, -1, Integer::sum));
        SourceDeclarationSplitter.split(file.to, file.after)
            .forEach(block -> balance.merge(block, 1, Integer::sum));
      }
      balance.values().removeIf(count -> count == 0);
      balance.forEach((block, count) -> total.merge(block, count, Integer::sum));
      balances.put(file, balance);
    }
    balances
        .values()
        .removeIf(
            balance ->
                balance.keySet().stream().allMatch(block -> total.getOrDefault(block, 0) == 0));
    return List.copyOf(balances.keySet());
  }

  /** Returns the new name of a path whose files have all left it. */
  private String currentPath(String path) {
    return !code.codeIn(List.of(path)).isEmpty()
        ? path
        : renames.entrySet().stream()
            .filter(rename -> !path.equals(".") && CodeSnapshot.isBelow(path, rename.getKey()))
            .flatMap(
                rename -> {
                  String rest = rename.getKey().substring(path.length());
                  return Stream.of(rename.getValue())
                      .filter(to -> to.endsWith(rest))
                      .map(to -> to.substring(0, to.length() - rest.length()));
                })
            .findFirst()
            .orElse(path);
  }

  /**
   * Has git compare the whole project, so that a file which existed before is not taken for a new
   * name.
   */
  private Map<String, String> findRenames() {
    Path index =
        FileOperations.createFolder(project.recordsFolder()).resolve("index-" + Hashes.random(8));
    Git git = project.repository().git().withIndex(index);
    try {
      git.run("read-tree", CodeSnapshot.projectTree(project, baseline.commit()));
      var entries = new HashMap<>(byFeatures);
      expected.forEach(
          (path, blob) ->
              entries.put(
                  path,
                  blob.equals(code.blobs().get(path)) || code.text(path, blob).isPresent()
                      ? new GitTreeEntry("100644", blob)
                      : GitTreeEntry.ABSENT));
      new GitObjects(git).stage(entries);
      List<String> fields =
          git.run(
                  "diff-tree",
                  "-r",
                  "-z",
                  "-M",
                  "--diff-filter=R",
                  "--name-status",
                  git.run("write-tree").text(),
                  code.tree())
              .fields();
      var found = new TreeMap<String, String>();
      for (int at = 0; at + 2 < fields.size(); at += 3) {
        if (expected.containsKey(fields.get(at + 1))
            && code.blobs().containsKey(fields.get(at + 2))) {
          found.put(fields.get(at + 1), fields.get(at + 2));
        }
      }
      return found;
    } finally {
      FileOperations.delete(index);
    }
  }
}
