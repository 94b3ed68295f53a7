package dev.tenon.detect;

import dev.tenon.detect.TechnologyCatalog.Technology;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownLines;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds a project's stack and commands by reading its files. It runs nothing. */
public final class ProjectDetector {
  private static final int MAX_DEPTH = 3;
  // An integration test package depends on what the product is tested against, so its dependencies
  // are not part of the product's stack.
  private static final Pattern TEST_PACKAGE = Pattern.compile("(?:^|/)integration(?:-tests?)?$");
  private static final Pattern IGNORED_FOLDER =
      Pattern.compile(
          "(?i)(?:^|/)(?:\\.[^/]*|docs?|examples?|samples?|demos?|templates?|_*(?:test-?)?fixtures?_*|testdata|tests?|vendor|third[_-]?party|addons|dist|target|build)(?:/|$)");

  private ProjectDetector() {}

  public static DetectedProject detect(ProjectTree tree) {
    NonProductFolders sideProjects = NonProductFolders.of(tree);
    List<BuildUnit> all = findBuildUnits(tree, sideProjects);
    List<BuildUnit> units =
        all.stream().filter(buildUnit -> !sideProjects.contains(buildUnit.folder.path())).toList();
    List<DetectedProject.Command> commands =
        new DetectedCommandDeduplicator(all, sideProjects).commands();
    ProjectTree product = tree.without(sideProjects.folders());
    var technologies = new ArrayList<>(languages(product));
    technologies.addAll(
        TechnologyCatalog.indicatedBy(
            Stream.concat(
                    units.stream()
                        .filter(buildUnit -> !TEST_PACKAGE.matcher(buildUnit.folder.path()).find())
                        .flatMap(buildUnit -> TechnologyCatalog.signs(buildUnit).stream()),
                    services(product))
                .collect(Collectors.toSet())));
    String description =
        units.stream()
            .filter(buildUnit -> buildUnit.folder.path().isEmpty())
            .map(buildUnit -> Strings.oneLine(buildUnit.description))
            .filter(text -> !text.isEmpty())
            .findFirst()
            .orElseGet(() -> readmeSummary(tree));
    return new DetectedProject(
        description,
        technologies,
        units.stream()
            .map(buildUnit -> new DetectedProject.Unit(buildUnit.folder.path(), buildUnit.tool))
            .toList(),
        sideProjects.folders(),
        commands,
        tree.notes());
  }

  /** Whether a folder holds fixtures, vendored code or similar files, whose builds are ignored. */
  static boolean isIgnoredFolder(String folder) {
    return IGNORED_FOLDER.matcher(folder).find();
  }

  private static List<BuildUnit> findBuildUnits(ProjectTree tree, NonProductFolders sideProjects) {
    // The order matters. If a back end and Node share a folder, the back end's server is the app's
    // server, so Node comes later. Make and shell scripts wrap other tools and come last.
    List<BuildDetector> ecosystems =
        List.of(
            new MavenBuildDetector(),
            new GradleBuildDetector(),
            new PythonBuildDetector(),
            new CargoBuildDetector(),
            new GoBuildDetector(),
            new DotNetBuildDetector(),
            new PhpBuildDetector(),
            new RubyBuildDetector(),
            new GodotBuildDetector(),
            new NodeBuildDetector(sideProjects),
            new MakeBuildDetector(),
            new CiShellScriptDetector());
    var units = new ArrayList<BuildUnit>();
    tree.files()
        .map(ProjectTree::parent)
        .distinct()
        .filter(path -> depth(path) <= MAX_DEPTH && path.equals(Strings.oneLine(path)))
        .sorted(
            Comparator.comparingInt(ProjectDetector::depth)
                .thenComparing(Comparator.naturalOrder()))
        .filter(
            path ->
                !IGNORED_FOLDER.matcher(path).find()
                    || isWorkspacePackage(units, path)
                    || (sideProjects.folders().contains(path) && tree.has(path + "/package.json")))
        .forEachOrdered(
            path ->
                ecosystems.forEach(
                    ecosystem ->
                        ecosystem
                            .read(new BuildDetectionFolder(tree, path))
                            .ifPresent(units::add)));
    return units;
  }

  /**
   * Whether an npm workspace lists the folder. Such a package is read even if it has a name that is
   * normally ignored, such as {@code docs}.
   */
  private static boolean isWorkspacePackage(List<BuildUnit> units, String path) {
    return units.stream()
        .anyMatch(buildUnit -> buildUnit.family.equals("npm") && buildUnit.coversFolder.test(path));
  }

  private static int depth(String path) {
    return path.isEmpty() ? 0 : path.split("/", -1).length;
  }

  /**
   * Returns the languages that make up at least a tenth of the source files, the most used first.
   */
  private static List<Technology> languages(ProjectTree tree) {
    var counts = new LinkedHashMap<Technology, Long>();
    SourceFileFinder.all(tree)
        .collect(
            Collectors.groupingBy(SourceFileFinder::extension, TreeMap::new, Collectors.counting()))
        .forEach(
            (extension, count) ->
                TechnologyCatalog.indicatedBy(List.of("file:" + extension))
                    .forEach(language -> counts.merge(language, count, Long::sum)));
    long total = counts.values().stream().mapToLong(Long::longValue).sum();
    return counts.entrySet().stream()
        .filter(each -> each.getValue() * 10 >= total)
        .sorted(Map.Entry.<Technology, Long>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList();
  }

  /**
   * Finds the databases that the project runs or connects to. It reads samples such as {@code
   * .env.example}, but never a real {@code .env}.
   */
  private static Stream<String> services(ProjectTree tree) {
    var root = new BuildDetectionFolder(tree, "");
    return Map.of(
            "(?:docker-)?compose[^/]*\\.ya?ml", "(?m)^\\h*image:\\h*[\"']?(?:\\S*/)?([\\w-]+)",
            "schema\\.prisma", "(?m)^\\h*provider\\h*=\\h*\"(\\w+)\"",
            "\\.env\\.(?:example|sample|template)",
                "(?m)^(?:DATABASE_UR[LI]|DB_CONNECTION)=[\"']?([a-z]+)")
        .entrySet()
        .stream()
        .flatMap(
            kind ->
                root.find("(?:[^/]+/){0,3}(?:" + kind.getKey() + ")")
                    .filter(file -> !IGNORED_FOLDER.matcher(ProjectTree.parent(file)).find())
                    .flatMap(file -> root.findInFile(file, kind.getValue()).stream()))
        .map(name -> "service:" + name);
  }

  /** Returns the README's first paragraph of prose, or "" if there is none. */
  private static String readmeSummary(ProjectTree tree) {
    return new BuildDetectionFolder(tree, "")
        .find("(?i)readme(?:\\.md|\\.txt)?")
        .limit(1)
        .flatMap(
            file ->
                Stream.of(
                    new MarkdownLines(tree.text(file))
                        .withoutCode()
                        .replaceAll("(?s)<!--.*?-->", "")
                        .replaceAll("(?m)^#.*", "")
                        .split("\\n\\s*\\n")))
        .map(Strings::oneLine)
        .filter(
            paragraph ->
                paragraph.matches("(?:\\*\\*)?\\p{L}.* .*") && !paragraph.matches(".*(?:===|---)"))
        .map(paragraph -> Strings.head(paragraph.replaceAll("\\[([^\\]]*)]\\([^)]*\\)", "$1"), 500))
        .findFirst()
        .orElse("");
  }
}
