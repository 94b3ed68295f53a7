package dev.tenon.workflow.detect;

import static java.util.Objects.requireNonNull;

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
  // Node follows the back ends, whose server is the app's where both share a folder. Make is last.
  private static final List<Ecosystem> ECOSYSTEMS =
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
          new Node(),
          new Make());
  private static final int DEEPEST = 3;
  private static final Pattern ASIDE =
      Pattern.compile(
          "(?i)(?:^|/)(?:\\.[^/]*|docs?|examples?|samples?|demos?|templates?|_*(?:test-?)?fixtures?_*|testdata|tests?|vendor|third[_-]?party|addons|dist|target|build)(?:/|$)");

  private Detector() {}

  public static Findings detect(Tree tree) {
    List<Part> parts = parts(tree);
    var commands = new ArrayList<Findings.Command>();
    for (Purpose purpose : Purpose.values()) {
      parts.stream()
          .filter(
              part ->
                  part.commands.containsKey(purpose)
                      && parts.stream().noneMatch(other -> relieves(other, part, purpose)))
          .forEach(
              part ->
                  commands.add(
                      new Findings.Command(
                          purpose,
                          part.folder.within(requireNonNull(part.commands.get(purpose))))));
    }
    var technologies = new ArrayList<>(languages(tree));
    technologies.addAll(
        Technologies.shownBy(
            Stream.concat(
                    parts.stream().flatMap(part -> Technologies.signs(part).stream()),
                    services(tree))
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
        commands,
        tree.notes());
  }

  private static List<Part> parts(Tree tree) {
    var parts = new ArrayList<Part>();
    tree.files()
        .map(Tree::parent)
        .distinct()
        .filter(path -> depth(path) <= DEEPEST && path.equals(Words.oneLine(path)))
        .sorted(Comparator.comparingInt(Detector::depth).thenComparing(Comparator.naturalOrder()))
        .filter(path -> !ASIDE.matcher(path).find() || isWorkspacePackage(parts, path))
        .forEachOrdered(
            path ->
                ECOSYSTEMS.forEach(
                    ecosystem -> ecosystem.read(new Folder(tree, path)).ifPresent(parts::add)));
    return parts;
  }

  /**
   * A workspace names its packages, so one that is called {@code docs} is the project's all the
   * same.
   */
  private static boolean isWorkspacePackage(List<Part> parts, String path) {
    return parts.stream().anyMatch(part -> part.family.equals("npm") && part.members.test(path));
  }

  private static int depth(String path) {
    return path.isEmpty() ? 0 : path.split("/", -1).length;
  }

  /** A workspace speaks for its members, and Make only fills in what no other tool has. */
  private static boolean relieves(Part other, Part part, Purpose purpose) {
    return other.commands.containsKey(purpose)
        && (other.leads(part)
            || (part.family.equals(Make.FAMILY)
                && !other.family.equals(Make.FAMILY)
                && other.liesIn(part.folder)));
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
