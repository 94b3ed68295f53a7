package dev.tenon.project.knowledge;

import static java.util.stream.Collectors.joining;

import dev.tenon.project.Project;
import dev.tenon.project.ProjectFiles;
import dev.tenon.project.knowledge.ForeignRulesOrDescription.Kind;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.Yaml;
import dev.tenon.text.json.EditableJson;
import dev.tenon.text.json.JsonDialect;
import dev.tenon.text.json.JsonSource;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads the rules and descriptions that a project keeps for other tools. They are read where they
 * lie each time, because a copy would be out of date after the next edit.
 */
public final class ForeignKnowledgeFiles {
  private static final List<String> CONSTITUTIONS =
      List.of(".specify/memory/constitution.md", "memory/constitution.md");
  private static final List<String> OPENSPEC_CONFIGS =
      List.of("openspec/config.yaml", "openspec/config.yml");

  private final Project project;
  private final List<ForeignRulesOrDescription> all = new ArrayList<>();

  public ForeignKnowledgeFiles(Project project) {
    this.project = project;
    AiFactoryPaths aiFactory = AiFactoryPaths.of(project);
    add(Kind.DESCRIPTION, aiFactory.description(), "");
    add(Kind.DESCRIPTION, aiFactory.architecture(), "");
    add(Kind.RULES, aiFactory.rules(), "");
    aiFactory
        .areaRuleFiles()
        .forEach((area, path) -> add(Kind.RULES, path, area.equals("base") ? "" : area));
    firstExisting(CONSTITUTIONS).ifPresent(path -> add(Kind.CONSTITUTION, path, ""));
    addSteering(KiroSteeringReader.FOLDER);
    add(Kind.DESCRIPTION, "openspec/project.md", "");
    firstExisting(OPENSPEC_CONFIGS).ifPresent(this::addOpenSpecConfig);
    addJson(".project/project.json", "stack", "endpoints", "data");
    addJson(".project/project-context.json", "context");
    all.removeIf(one -> one.text().isBlank());
  }

  /** Returns the paths, from the project's root, of the files that have rules or a description. */
  public List<String> paths() {
    return all.stream().map(ForeignRulesOrDescription::path).distinct().toList();
  }

  Stream<ForeignRulesOrDescription> descriptions() {
    return all.stream().filter(one -> one.kind() == Kind.DESCRIPTION);
  }

  Stream<ForeignRulesOrDescription> rules() {
    return all.stream().filter(one -> one.kind() != Kind.DESCRIPTION);
  }

  private Optional<String> text(String path) {
    return ProjectFiles.read(project, path)
        .map(text -> project.environment().secrets().replaceWithVariables(text));
  }

  private Optional<String> firstExisting(List<String> paths) {
    return paths.stream().filter(path -> ProjectFiles.read(project, path).isPresent()).findFirst();
  }

  private void add(Kind kind, String path, String area) {
    ForeignRulesOrDescription.read(project, kind, path, area).ifPresent(all::add);
  }

  private void addSteering(String folder) {
    for (String path : ProjectFiles.markdownIn(project, folder)) {
      text(path).flatMap(text -> KiroSteeringReader.read(path, text)).ifPresent(all::add);
    }
    FileOperations.list(project.root().resolve(folder)).stream()
        .filter(inner -> Files.isDirectory(inner, LinkOption.NOFOLLOW_LINKS))
        .forEach(inner -> addSteering(folder + "/" + inner.getFileName()));
  }

  private void addOpenSpecConfig(String path) {
    Yaml config = Yaml.parse(text(path).orElse(""), project.displayPathFromRoot(path), 1);
    all.add(
        new ForeignRulesOrDescription(
            Kind.DESCRIPTION,
            path,
            config.isSection("context") ? "" : String.join("\n", texts(config, "context"))));
    var rules = new TreeMap<Integer, String>();
    if (config.isSection("rules")) {
      Yaml byArtifact = config.section("rules");
      byArtifact
          .keys()
          .forEach(
              artifact -> place(rules, byArtifact, artifact, "For a change's " + artifact + ": "));
    }
    if (config.isSection("operations") && config.section("operations").isSection("apply")) {
      place(rules, config.section("operations").section("apply"), "guidance", "");
    }
    all.add(
        new ForeignRulesOrDescription(
            Kind.RULES,
            path,
            IntStream.rangeClosed(1, rules.isEmpty() ? 0 : rules.lastKey())
                .mapToObj(line -> rules.getOrDefault(line, ""))
                .collect(joining("\n"))));
  }

  /**
   * Adds the rules under a key as list items, by line number, starting at the line of the first.
   */
  private static void place(Map<Integer, String> rules, Yaml section, String key, String prefix) {
    int line = section.line(key);
    for (String rule : texts(section, key)) {
      while (rules.putIfAbsent(line, "- " + prefix + Strings.oneLine(rule)) != null) {
        line++;
      }
    }
  }

  /** Returns a list's items. YAML reads an unquoted sentence with a colon in it as a mapping. */
  private static List<String> texts(Yaml section, String key) {
    return section.data(key).stream()
        .map(
            item ->
                item instanceof Map<?, ?> map
                    ? map.entrySet().stream()
                        .map(entry -> entry.getKey() + ": " + entry.getValue())
                        .collect(joining("; "))
                    : item.toString())
        .filter(text -> !text.isBlank())
        .toList();
  }

  private void addJson(String path, String... keys) {
    text(path)
        .map(
            text ->
                EditableJson.of(
                    new JsonSource(
                        project.displayPathFromRoot(path),
                        new TextLines(text, path),
                        JsonDialect.STANDARD,
                        unused -> {})))
        .map(
            json ->
                Stream.of(keys)
                    .filter(key -> !json.get(key).prose().isBlank())
                    .map(key -> "## " + key + "\n" + json.get(key).prose())
                    .collect(joining("\n\n")))
        .ifPresent(text -> all.add(new ForeignRulesOrDescription(Kind.DESCRIPTION, path, text)));
  }
}
