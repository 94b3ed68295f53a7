package dev.tenon.workflow.detect;

import dev.tenon.os.Words;
import dev.tenon.workflow.detect.Technologies.Technology;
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
public final class Detector {
  private static final int DEEPEST = 3;
  // Such a package depends on what the product is tested against, which is not its stack.
  private static final Pattern TEST_PACKAGE = Pattern.compile("(?:^|/)integration(?:-tests?)?$");
  private static final Pattern ASIDE =
      Pattern.compile(
          "(?i)(?:^|/)(?:\\.[^/]*|docs?|examples?|samples?|demos?|templates?|_*(?:test-?)?fixtures?_*|testdata|tests?|vendor|third[_-]?party|addons|dist|target|build)(?:/|$)");

  private Detector() {}

  public static Findings detect(Tree tree) {
    SideProjects sideProjects = SideProjects.of(tree);
    List<Part> all = parts(tree, sideProjects);
    List<Part> parts =
        all.stream().filter(part -> !sideProjects.holds(part.folder.path())).toList();
    List<Findings.Command> commands = new CommandChoice(all, sideProjects).commands();
    Tree product = tree.without(sideProjects.folders());
    var technologies = new ArrayList<>(languages(product));
    technologies.addAll(
        Technologies.shownBy(
            Stream.concat(
                    parts.stream()
                        .filter(part -> !TEST_PACKAGE.matcher(part.folder.path()).find())
                        .flatMap(part -> Technologies.signs(part).stream()),
                    services(product))
                .collect(Collectors.toSet())));
    String description =
        parts.stream()
            .filter(part -> part.folder.path().isEmpty())
            .map(part -> Words.oneLine(part.description))
            .filter(text -> !text.isEmpty())
            .findFirst()
            .orElseGet(() -> readme(tree));
    return new Findings(
        description,
        technologies,
        parts.stream().map(part -> new Findings.Unit(part.folder.path(), part.tool)).toList(),
        sideProjects.folders(),
        commands,
        tree.notes());
  }

  /**
   * Whether a folder holds fixtures, vendored code or the like, whose builds are not the project's.
   */
  static boolean isPassedOver(String folder) {
    return ASIDE.matcher(folder).find();
  }

  private static List<Part> parts(Tree tree, SideProjects sideProjects) {
    // Node follows the back ends, whose server is the app's where both share a folder. The wrappers
    // are last.
    List<Ecosystem> ecosystems =
        List.of(
            new Maven(),
            new Gradle(),
            new Python(),
            new Cargo(),
            new Go(),
            new DotNet(),
            new Composer(),
            new Bundler(),
            new Godot(),
            new Node(sideProjects),
            new Make(),
            new ShellScripts());
    var parts = new ArrayList<Part>();
    tree.files()
        .map(Tree::parent)
        .distinct()
        .filter(path -> depth(path) <= DEEPEST && path.equals(Words.oneLine(path)))
        .sorted(Comparator.comparingInt(Detector::depth).thenComparing(Comparator.naturalOrder()))
        .filter(
            path ->
                !ASIDE.matcher(path).find()
                    || isWorkspacePackage(parts, path)
                    || (sideProjects.folders().contains(path) && tree.has(path + "/package.json")))
        .forEachOrdered(
            path ->
                ecosystems.forEach(
                    ecosystem -> ecosystem.read(new Folder(tree, path)).ifPresent(parts::add)));
    return parts;
  }

  /** A workspace names its packages, so one that is called {@code docs} is read all the same. */
  private static boolean isWorkspacePackage(List<Part> parts, String path) {
    return parts.stream().anyMatch(part -> part.family.equals("npm") && part.members.test(path));
  }

  private static int depth(String path) {
    return path.isEmpty() ? 0 : path.split("/", -1).length;
  }

  /** Those with a tenth of the source files or more. */
  private static List<Technology> languages(Tree tree) {
    var counts = new LinkedHashMap<Technology, Long>();
    SourceFiles.all(tree)
        .collect(Collectors.groupingBy(SourceFiles::extension, TreeMap::new, Collectors.counting()))
        .forEach(
            (extension, count) ->
                Technologies.shownBy(List.of("file:" + extension))
                    .forEach(language -> counts.merge(language, count, Long::sum)));
    long total = counts.values().stream().mapToLong(Long::longValue).sum();
    return counts.entrySet().stream()
        .filter(each -> each.getValue() * 10 >= total)
        .sorted(Map.Entry.<Technology, Long>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Databases that the project runs or connects to. A real {@code .env} is never opened. */
  private static Stream<String> services(Tree tree) {
    var root = new Folder(tree, "");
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
                    .filter(file -> !ASIDE.matcher(Tree.parent(file)).find())
                    .flatMap(file -> root.matches(file, kind.getValue()).stream()))
        .map(name -> "service:" + name);
  }

  /** Its first paragraph of prose. */
  private static String readme(Tree tree) {
    return new Folder(tree, "")
        .find("(?i)readme(?:\\.md|\\.txt)?")
        .limit(1)
        .flatMap(
            file ->
                Stream.of(
                    tree.text(file)
                        .replaceAll("(?s)```.*?```|<!--.*?-->", "")
                        .replaceAll("(?m)^#.*", "")
                        .split("\\n\\s*\\n")))
        .map(Words::oneLine)
        .filter(
            paragraph ->
                paragraph.matches("(?:\\*\\*)?\\p{L}.* .*") && !paragraph.matches(".*(?:===|---)"))
        .map(paragraph -> Words.head(paragraph.replaceAll("\\[([^\\]]*)]\\([^)]*\\)", "$1"), 500))
        .findFirst()
        .orElse("");
  }
}
