package dev.tenon.setup.skills.store;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.project.Project;
import dev.tenon.setup.skills.content.SkillOrAgentKind;
import dev.tenon.setup.skills.content.SkillOrigin;
import dev.tenon.system.FormatVersion;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import dev.tenon.text.Yaml;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The record of one installed skill in {@code .tenon/skills}. Each skill has its own file, so that
 * branches merge without conflicts.
 *
 * @param source a git address, a folder, or "" for a skill that was written in this project
 * @param copies the hash of each copy as it was installed, by its path from the project's root
 */
public record InstalledSkillRecord(
    SkillOrAgentKind kind,
    String name,
    String source,
    String path,
    String commit,
    String registry,
    String hash,
    String scan,
    boolean readByModel,
    String installed,
    Map<String, String> copies) {
  private static final Pattern FILE = Pattern.compile("([a-z0-9-]+)(\\.agent)?\\.yaml");

  public static Path file(Project project, SkillOrAgentKind kind, String name) {
    return project.requireInsideCheckout(
        project.file(
            "skills/" + name + (kind == SkillOrAgentKind.AGENT ? ".agent.yaml" : ".yaml")));
  }

  static Optional<InstalledSkillRecord> read(Project project, Path file) {
    Matcher named = FILE.matcher(String.valueOf(file.getFileName()));
    if (!named.matches() || !Files.exists(file)) {
      return Optional.empty();
    }
    SkillOrAgentKind kind =
        named.group(2) == null ? SkillOrAgentKind.SKILL : SkillOrAgentKind.AGENT;
    String name = named.group(1);
    Yaml yaml =
        Yaml.parse(
            TextFile.read(file, project.displayPath(file)).content(), project.displayPath(file), 1);
    Yaml listed = yaml.section("copies");
    var copies = new TreeMap<String, String>();
    for (String place : listed.keys()) {
      // Records come from the repository and are untrusted. Only this skill's own locations are
      // accepted, so that a record cannot make Tenon delete an arbitrary file.
      if (AgentFileLayout.ALL.stream()
          .noneMatch(reader -> SkillCopyTarget.pathFor(reader, kind, name).equals(place))) {
        throw listed.invalid(
            place,
            "`" + place + "` is not a valid location for the " + kind + " " + name,
            "remove that line");
      }
      copies.put(place, listed.string(place).orElse(""));
    }
    if (copies.isEmpty()) {
      throw yaml.invalid(
          "copies",
          "this record lists no `copies`",
          "restore it from git, or delete it and add the skill again");
    }
    UnaryOperator<String> value = key -> Strings.oneLine(yaml.string(key).orElse(""));
    return Optional.of(
        new InstalledSkillRecord(
            kind,
            name,
            value.apply("source"),
            value.apply("path"),
            value.apply("commit"),
            value.apply("registry"),
            value.apply("hash"),
            value.apply("scan"),
            yaml.flag("readByModel", false),
            value.apply("installed"),
            copies));
  }

  String toYaml() {
    var text = new StringBuilder("tenon: " + FormatVersion.CURRENT + "\n");
    Json fields = json();
    for (String key : fields.names()) {
      if (!fields.string(key).isEmpty()) {
        text.append(key + ": " + Yaml.scalar(fields.string(key)) + "\n");
      }
    }
    text.append("readByModel: " + readByModel + "\ncopies:\n");
    new TreeMap<>(copies)
        .forEach((place, digest) -> text.append("  " + place + ": " + Yaml.scalar(digest) + "\n"));
    return text.toString();
  }

  public Json json() {
    return new Json()
        .put("name", name)
        .put("kind", kind)
        .put("source", source)
        .put("path", path)
        .put("commit", commit)
        .put("registry", registry)
        .put("hash", hash)
        .put("scan", scan)
        .put("installed", installed)
        .put("readByModel", readByModel);
  }

  InstalledSkillRecord withCopies(Map<String, String> newCopies) {
    return new InstalledSkillRecord(
        kind, name, source, path, commit, registry, hash, scan, readByModel, installed, newCopies);
  }

  /** Returns the skill's origin in the form that messages show. */
  public String origin() {
    return origin(source, path, commit);
  }

  public static String origin(String source, String path, String commit) {
    return source.isEmpty()
        ? "written here"
        : Strings.oneLine(new SkillOrigin(source, path, "").displayName())
            + (commit.isEmpty() ? "" : " at " + commit.substring(0, Math.min(12, commit.length())));
  }
}
