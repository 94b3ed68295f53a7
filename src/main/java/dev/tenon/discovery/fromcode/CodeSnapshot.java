package dev.tenon.discovery.fromcode;

import dev.tenon.feature.RequirementDocumentRecognizer;
import dev.tenon.feature.WorkingTreeSnapshot;
import dev.tenon.git.Git;
import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * The project's files as they are in the checkout now, committed or not. Paths start at its root.
 */
final class CodeSnapshot {
  private static final int MAX_FILE_BYTES = 1 << 20;
  private static final Pattern NOT_CODE =
      Pattern.compile(
          "^(?:docs?|examples?|bench(?:es|marks?)?)/|(?:^|/)(?:\\.[^/]*|vendor|third[_-]?party|node_modules|dist|generated|fixtures|testdata)(?:/|$)"
              + "|(?:^|/)(?:[A-Z][^/.]*|gradlew[^/]*|mvnw[^/]*|setup\\.py)$|\\.(?:min|config)\\.\\w+$"
              + "|(?i:\\.(?:json[c5l]?|ya?ml|toml|xml|ini|cfg|conf|in|properties|gradle(?:\\.kts)?|\\w*proj|sln|lockb?|mod|sum|[ct]sv|log|map|snap|s?[ac]ss|less|po|svg"
              + "|png|jpe?g|gif|ico|webp|pdf|woff2?|[ot]tf|eot|mp[34]|wav|ogg|zip|gz|jar|wasm|so|dll|exe|bin|db|sqlite3?|pyc|class|pem|key|env))$");

  private final Project project;
  private final String tree;
  private final Map<String, String> blobs = new TreeMap<>();
  private final Map<String, Long> sizes = new HashMap<>();
  private final Map<String, Optional<String>> texts = new HashMap<>();

  private final Map<String, List<String>> codeLines = new HashMap<>();

  CodeSnapshot(Project project) {
    this.project = project;
    Repository repository = project.repository();
    // A snapshot stores its files in git, so large ones are left out.
    String whole =
        WorkingTreeSnapshot.snapshot(
            project,
            WorkingTreeSnapshot.changes(project).keySet().stream()
                .filter(
                    path ->
                        path.startsWith(project.prefix())
                            && repository.topFolder().resolve(path).toFile().length()
                                <= MAX_FILE_BYTES)
                .toList());
    this.tree = projectTree(project, whole);
    for (String line : repository.git().run("ls-tree", "-r", "-l", "-z", tree).fields()) {
      String[] parts = line.substring(0, line.indexOf('\t')).split(" +");
      String path = line.substring(line.indexOf('\t') + 1);
      if (parts[0].startsWith("100")
          && Long.parseLong(parts[3]) <= MAX_FILE_BYTES
          && path.equals(Strings.oneLine(path))
          && !RequirementDocumentRecognizer.isDocument(path)) {
        blobs.put(path, parts[2]);
        sizes.put(path, Long.valueOf(parts[3]));
      }
    }
  }

  /**
   * Returns the tree of the project's folder in a commit or tree, or the empty tree if there is
   * none.
   */
  static String projectTree(Project project, String version) {
    return project
        .repository()
        .git()
        .find("rev-parse", "-q", "--verify", "--end-of-options", version + ":" + project.prefix())
        .filter(any -> !version.isEmpty())
        .orElseGet(project.repository().gitObjects()::emptyTree);
  }

  /**
   * Whether the file is code at or below one of the paths, where "." is the whole project. What the
   * user names counts as code, even if it would be skipped as part of a larger folder.
   */
  static boolean isCodeIn(Collection<String> paths, String file) {
    return paths.stream()
        .anyMatch(
            path ->
                file.equals(path)
                    || (isBelow(path, file)
                        && !NOT_CODE
                            .matcher(path.equals(".") ? file : file.substring(path.length() + 1))
                            .find()
                        && !RequirementDocumentRecognizer.isDocument(file)));
  }

  static boolean isBelow(String path, String file) {
    return path.equals(".") || (file + "/").startsWith(path + "/");
  }

  Project project() {
    return project;
  }

  String tree() {
    return tree;
  }

  /**
   * Returns the blob id of each file that can be cited. Documents, links and large files cannot.
   */
  Map<String, String> blobs() {
    return blobs;
  }

  long size(String path) {
    return sizes.getOrDefault(path, 0L);
  }

  List<String> codeIn(Collection<String> paths) {
    return blobs.keySet().stream().filter(file -> isCodeIn(paths, file)).toList();
  }

  Optional<String> text(String path) {
    return Optional.ofNullable(blobs.get(path)).flatMap(blob -> text(path, blob));
  }

  /** Returns any version of a file, or nothing if it is binary or this clone does not have it. */
  Optional<String> text(String path, String blob) {
    return texts.computeIfAbsent(
        blob,
        unused ->
            Optional.of(
                    project
                        .repository()
                        .git()
                        .tryRun("cat-file", "--filters", "--path=" + project.prefix() + path, blob))
                .filter(Git.Result::ok)
                .map(result -> TextFile.decodeLeniently(result.bytes()))
                .filter(text -> text.indexOf('\0') < 0));
  }

  /** Returns a file's lines without their indentation, and with "" for each comment. */
  List<String> codeLines(String path) {
    return codeLines.computeIfAbsent(
        path,
        unused ->
            SourceDeclarationSplitter.lines(path, text(path).orElse("")).stream()
                .map(line -> Strings.printable(line.orElse("")).strip())
                .toList());
  }
}
