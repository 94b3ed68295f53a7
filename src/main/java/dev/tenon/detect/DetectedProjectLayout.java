package dev.tenon.detect;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A project's main folders, entry points and documents. Hidden files, including those of coding
 * agents, are left out, so that setting up the project does not change the layout.
 *
 * @param folders each folder with a description of its contents, or with "" if they are unknown
 */
public record DetectedProjectLayout(
    Map<String, String> folders, List<String> entryPoints, List<String> documents) {
  private static final int MAX_FOLDERS = 30;
  private static final int MAX_FILES = 15;
  private static final Pattern ENTRY =
      Pattern.compile(
          "(?:[^/]+/){0,3}(?:(?:main|__main__|cli|server|app|App|manage|Program)\\.(?:[cm]?[jt]sx?|py|go|rs|cs|c|cpp|rb|gd)|schema\\.(?:prisma|sql|rb|graphql)|openapi\\.\\w+)"
              + "|(?:(?:[^/]+/){0,2}src/|public/)?(?:index\\.(?:[cm]?[jt]sx?|php)|lib\\.rs)|(?:.*/)?(?:Main|\\w*Application)\\.(?:java|kt)"
              + "|(?:src/)?app/layout\\.[jt]sx|config/routes\\.rb|routes/(?:web|api)\\.php|project\\.godot|Dockerfile|(?:docker-)?compose\\.ya?ml");
  private static final Pattern DOCUMENT =
      Pattern.compile(
          "(?i)(?:readme|contributing|architecture|changelog|security|design)(?:\\.(?:md|rst|txt|adoc))?|(?:docs?|documentation|handbook)/.*\\.(?:mdx?|rst|adoc)");
  private static final Map<String, String> FOLDER_DESCRIPTIONS =
      Map.of(
          "src|lib|app",
          "source code",
          "tests?|spec|__tests__|e2e",
          "tests",
          "docs?",
          "documentation",
          "scripts|tools",
          "scripts for development",
          "migrations?|migrate",
          "database migrations",
          "public|static|assets",
          "static files",
          "config",
          "configuration",
          "cmd|bin",
          "programs",
          "examples?",
          "examples");

  public static DetectedProjectLayout of(ProjectTree tree, DetectedProject detectedProject) {
    List<String> files =
        tree.files()
            .filter(
                path ->
                    !path.matches("(?s)(?:.*/)?(?:\\.|vendor/|addons/).*")
                        && path.equals(Strings.oneLine(path)))
            .toList();
    var folders =
        new TreeMap<String, String>(Comparator.comparing(path -> path.replace('/', '\0')));
    Map<String, Set<String>> children = children(files);
    Set<String> foldersWithFiles =
        files.stream().map(ProjectTree::parent).collect(Collectors.toSet());
    List<String> level = List.of("");
    // Add the folders one level at a time, and stop when a whole level would exceed the limit.
    for (int depth = 0; depth < 3; depth++) {
      level =
          level.stream()
              .filter(folder -> !detectedProject.sideProjects().contains(folder))
              .flatMap(folder -> children.getOrDefault(folder, Set.of()).stream())
              .map(
                  folder ->
                      detectedProject.sideProjects().contains(folder)
                          ? folder
                          : skipSingleChildFolders(folder, children, foldersWithFiles))
              .toList();
      if (depth > 0 && folders.size() + level.size() > MAX_FOLDERS) {
        break;
      }
      level.stream()
          .limit(MAX_FOLDERS)
          .forEach(folder -> folders.put(folder, describeFolder(folder, detectedProject)));
    }
    return new DetectedProjectLayout(
        folders,
        shallowest(
            files.stream()
                .filter(
                    path ->
                        !SourceFileFinder.isTest(path)
                            && !new NonProductFolders(detectedProject.sideProjects())
                                .contains(path)),
            ENTRY),
        shallowest(files.stream(), DOCUMENT));
  }

  private static Map<String, Set<String>> children(List<String> files) {
    var children = new HashMap<String, Set<String>>();
    for (String file : files) {
      for (String folder = ProjectTree.parent(file);
          !folder.isEmpty();
          folder = ProjectTree.parent(folder)) {
        children.computeIfAbsent(ProjectTree.parent(folder), parent -> new TreeSet<>()).add(folder);
      }
    }
    return children;
  }

  /** Descends through folders that contain only one subfolder, as is common with Java packages. */
  private static String skipSingleChildFolders(
      String folder, Map<String, Set<String>> children, Set<String> foldersWithFiles) {
    Set<String> below = children.getOrDefault(folder, Set.of());
    return below.size() == 1 && !foldersWithFiles.contains(folder)
        ? skipSingleChildFolders(below.iterator().next(), children, foldersWithFiles)
        : folder;
  }

  private static String describeFolder(String folder, DetectedProject detectedProject) {
    List<String> tools =
        detectedProject.units().stream()
            .filter(unit -> unit.folder().equals(folder))
            .map(DetectedProject.Unit::tool)
            .toList();
    return !tools.isEmpty()
        ? "built with " + String.join(" and ", tools)
        : FOLDER_DESCRIPTIONS.entrySet().stream()
            .filter(usual -> FileOperations.fileName(folder).matches(usual.getKey()))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(
                detectedProject.sideProjects().contains(folder)
                    ? "a side project, which is not part of the product"
                    : "");
  }

  private static List<String> shallowest(Stream<String> files, Pattern pattern) {
    return files
        .filter(pattern.asMatchPredicate())
        .sorted(Comparator.comparingInt(path -> path.split("/", -1).length))
        .limit(MAX_FILES)
        .toList();
  }
}
