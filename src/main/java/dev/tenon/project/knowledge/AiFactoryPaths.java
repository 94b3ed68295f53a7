package dev.tenon.project.knowledge;

import dev.tenon.project.Project;
import dev.tenon.project.ProjectFiles;
import dev.tenon.system.SafeNames;
import dev.tenon.text.Yaml;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Where a project keeps its files for AI Factory, by that tool's config. Paths start at the
 * project's root.
 */
public record AiFactoryPaths(Project project, Yaml config) {
  public static final String CONFIG = ".ai-factory/config.yaml";

  public static final String SKILL_CONTEXTS = ".ai-factory/skill-context";

  /** The skill of AI Factory that does the job of each of Tenon's commands. */
  private static final Map<String, String> SKILLS =
      Map.of(
          "init",
          "aif",
          "plan",
          "aif-plan",
          "run",
          "aif-implement",
          "review",
          "aif-review",
          "rules",
          "aif-rules",
          "verify",
          "aif-verify");

  public static AiFactoryPaths of(Project project) {
    return new AiFactoryPaths(
        project,
        Yaml.parse(
            ProjectFiles.read(project, CONFIG).orElse(""), project.displayPathFromRoot(CONFIG), 1));
  }

  /**
   * Returns the path under a key of {@code paths}, or else the usual name in AI Factory's folder.
   */
  public String path(String key, String usual) {
    return config
        .section("paths")
        .string(key)
        .orElse(".ai-factory/" + usual)
        .replaceFirst("^\\./", "");
  }

  public String description() {
    return path("description", "DESCRIPTION.md");
  }

  public String architecture() {
    return path("architecture", "ARCHITECTURE.md");
  }

  public String rules() {
    return path("rules_file", "RULES.md");
  }

  /**
   * Returns the rule files by area, including {@code base}. A file that the config names may not
   * exist.
   */
  public Map<String, String> areaRuleFiles() {
    var areas = new TreeMap<String, String>();
    Yaml named = config.section("rules");
    named
        .keys()
        .forEach(
            area ->
                named
                    .string(area)
                    .ifPresent(
                        path ->
                            areas.put(SafeNames.slug(area, 60), path.replaceFirst("^\\./", ""))));
    ProjectFiles.markdownIn(project, path("rules", "rules")).stream()
        .filter(path -> !areas.containsValue(path))
        .forEach(path -> areas.putIfAbsent(SafeNames.slug(ProjectFiles.stem(path), 60), path));
    areas.values().remove(rules());
    return areas;
  }

  /** Returns the notes that AI Factory keeps on each bug that it has fixed. */
  List<String> patches() {
    return ProjectFiles.markdownIn(project, path("patches", "patches"));
  }

  /**
   * Returns where the project's additions to the skill that matches a command of Tenon's would be.
   */
  static Optional<String> skillContext(String command) {
    return Optional.ofNullable(SKILLS.get(command))
        .map(skill -> SKILL_CONTEXTS + "/" + skill + "/SKILL.md");
  }

  /** Returns the existing files that Tenon reads as lessons and as guides. */
  public List<String> patchesAndSkillContexts() {
    return Stream.concat(
            patches().stream(),
            SKILLS.keySet().stream()
                .flatMap(command -> skillContext(command).stream())
                .sorted()
                .filter(path -> Files.isRegularFile(project.root().resolve(path))))
        .toList();
  }
}
