package dev.tenon.setup.init;

import dev.tenon.project.Project;
import dev.tenon.project.ProjectFiles;
import dev.tenon.project.knowledge.AiFactoryPaths;
import dev.tenon.project.knowledge.ForeignKnowledgeFiles;
import dev.tenon.setup.agentfiles.InitRecord;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.text.Yaml;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Reads the settings and finds the files that a project has for the tool AI Factory, in the
 * locations that AI Factory's config names. Paths are relative to the project's root.
 */
record AiFactoryProjectReader(Project project, Yaml config, AiFactoryPaths paths) {
  private static final Set<String> IMPORTED_KEYS =
      Set.of("ui", "artifacts", "enabled", "base_branch", "create_branches", "branch_prefix");
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "technical_terms", "keep",
          "skip_push_after_commit", "false",
          "verify_mode", "normal",
          "plan_id_format", "slug",
          "auto_create_dirs", "true",
          "analyze_updates_architecture", "true",
          "architecture_updates_roadmap", "true");

  static AiFactoryProjectReader of(Project project) {
    AiFactoryPaths paths = AiFactoryPaths.of(project);
    return new AiFactoryProjectReader(project, paths.config(), paths);
  }

  /** Returns AI Factory's settings, translated to Tenon's config keys. */
  Map<String, Object> settings() {
    var settings = new LinkedHashMap<String, Object>();
    Yaml language = config.section("language");
    language.string("ui").ifPresent(name -> settings.put(InitialConfigWriter.CONVERSATION, name));
    language
        .string("artifacts")
        .or(() -> language.string("ui"))
        .ifPresent(name -> settings.put(InitialConfigWriter.DOCUMENTS, name));
    Yaml git = config.section("git");
    if (git.flag("enabled", true)) {
      git.string("base_branch")
          .filter(this::isBranch)
          .ifPresent(name -> settings.put("branch.base", name));
      git.string("create_branches")
          .ifPresent(unused -> settings.put("branch.always", git.flag("create_branches", true)));
      git.string("branch_prefix").ifPresent(prefix -> settings.put("branch.prefix", prefix));
    }
    return settings;
  }

  /** Returns the settings that the user has chosen and that Tenon cannot import. */
  private List<String> unsupportedSettings() {
    var left = new ArrayList<String>();
    config
        .section("git")
        .string("base_branch")
        .filter(name -> !isBranch(name))
        .ifPresent(name -> left.add("git.base_branch (there is no branch " + name + " here)"));
    for (String name : List.of("language", "git", "workflow")) {
      Yaml section = config.section(name);
      section.keys().stream()
          .filter(key -> !IMPORTED_KEYS.contains(key))
          .filter(
              key ->
                  !DEFAULTS.containsKey(key)
                      || section
                          .string(key)
                          .filter(value -> !value.equals(DEFAULTS.get(key)))
                          .isPresent())
          .forEach(key -> left.add(name + "." + key));
    }
    return left;
  }

  private boolean isBranch(String name) {
    return project
        .findRepository()
        .flatMap(repository -> repository.resolveCommit("refs/heads/" + name))
        .isPresent();
  }

  /** Returns the documents that are not imported. Tenon's block in {@code AGENTS.md} lists them. */
  List<String> references() {
    return Stream.of(
            existingPath("roadmap", "ROADMAP.md").stream(),
            existingPath("research", "RESEARCH.md").stream(),
            existingPath("security", "SECURITY.md").stream(),
            ProjectFiles.markdownIn(project, paths.path("references", "references")).stream())
        .flatMap(found -> found)
        .toList();
  }

  /**
   * Returns the project's additions to those skills of AI Factory that match no command of Tenon's.
   */
  private List<String> unusedSkillContexts() {
    List<String> used = paths.patchesAndSkillContexts();
    return FileOperations.list(project.root().resolve(AiFactoryPaths.SKILL_CONTEXTS)).stream()
        .map(folder -> folder.resolve("SKILL.md"))
        .filter(Files::isRegularFile)
        .map(file -> FileOperations.relative(project.root(), file))
        .filter(path -> !used.contains(path))
        .toList();
  }

  private Optional<String> existingPath(String key, String usual) {
    return Optional.of(paths.path(key, usual))
        .filter(path -> ProjectFiles.read(project, path).isPresent());
  }

  /**
   * Tells the user, once, what Tenon uses of other tools' files. Returns the config if it is new.
   */
  List<String> noteWhatIsUsed(PendingFileEdits edits, InitRecord initRecord) {
    boolean isNew =
        ProjectFiles.read(project, AiFactoryPaths.CONFIG).isPresent()
            && initRecord.entries(InitRecord.Kind.ADOPTED).add(AiFactoryPaths.CONFIG);
    if (isNew) {
      noteIfAny(edits, "These settings of AI Factory were not imported: ", unsupportedSettings());
      noteIfAny(
          edits,
          "AI Factory's config names rule files that are not in the project: ",
          paths.areaRuleFiles().values().stream()
              .filter(path -> ProjectFiles.read(project, path).isEmpty())
              .toList());
    }
    if (!initRecord.exists()) {
      noteIfAny(
          edits,
          "These files match no Tenon command, so they are not used: ",
          unusedSkillContexts());
      noteIfAny(
          edits,
          "Tenon reads these files in place, so keep editing them there: ",
          Stream.concat(
                  new ForeignKnowledgeFiles(project).paths().stream(),
                  paths.patchesAndSkillContexts().stream()
                      .map(
                          path ->
                              path.startsWith(AiFactoryPaths.SKILL_CONTEXTS)
                                  ? path
                                  : path.replaceFirst("[^/]*$", "")))
              .distinct()
              .toList());
    }
    return isNew ? List.of(AiFactoryPaths.CONFIG) : List.of();
  }

  private static void noteIfAny(PendingFileEdits edits, String start, List<String> items) {
    if (!items.isEmpty()) {
      edits.addNote(start + Strings.list(items) + ".");
    }
  }
}
