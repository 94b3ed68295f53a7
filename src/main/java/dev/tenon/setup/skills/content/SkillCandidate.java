package dev.tenon.setup.skills.content;

import static java.util.stream.Collectors.toSet;

import dev.tenon.system.Strings;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A skill or agent definition that has been found in a tree, but not read yet.
 *
 * @param path its folder or file in the tree
 */
public record SkillCandidate(SkillOrAgentKind kind, String path, SkillSourceTree tree) {
  static final String MAIN = "SKILL.md";

  /**
   * Finds the candidates below {@link SkillSourceTree#basePath}. Repositories often keep a copy of
   * a skill for each agent, and only one of those copies is returned.
   */
  public static List<SkillCandidate> findAll(SkillSourceTree tree) {
    List<String> paths =
        tree.entries().stream()
            .map(SkillFileEntry::path)
            .filter(path -> isIn(path, tree.basePath()))
            .toList();
    if (paths.equals(List.of(tree.basePath()))) {
      return List.of(new SkillCandidate(SkillOrAgentKind.AGENT, tree.basePath(), tree));
    }
    List<String> folders =
        paths.stream()
            .filter(path -> ("/" + path).endsWith("/" + MAIN))
            .map(path -> path.replaceFirst("/?SKILL\\.md$", ""))
            .toList();
    if (!tree.basePath().isEmpty() && folders.contains(tree.basePath())) {
      return List.of(new SkillCandidate(SkillOrAgentKind.SKILL, tree.basePath(), tree));
    }
    Stream<String> agents =
        paths.stream()
            .filter(path -> path.matches("(?:.*/)?agents/(?!README)[^/]+\\.md"))
            .filter(
                path ->
                    folders.stream().noneMatch(folder -> !folder.isEmpty() && isIn(path, folder)));
    List<SkillCandidate> all =
        Stream.concat(
                folders.stream()
                    .map(folder -> new SkillCandidate(SkillOrAgentKind.SKILL, folder, tree)),
                agents.map(file -> new SkillCandidate(SkillOrAgentKind.AGENT, file, tree)))
            .toList();
    Set<String> inSight =
        all.stream()
            .filter(each -> !each.isHidden())
            .map(each -> each.kind + each.label())
            .collect(toSet());
    var seen = new HashSet<String>();
    return all.stream()
        .filter(
            each ->
                !each.isHidden()
                    || (!inSight.contains(each.kind + each.label())
                        && seen.add(each.kind + each.label())))
        .toList();
  }

  private boolean isHidden() {
    return path.matches("(?:.*/)?\\.\\w+/(?:skills|agents)/[^/]+");
  }

  private static boolean isIn(String path, String folder) {
    return folder.isEmpty() || path.equals(folder) || path.startsWith(folder + "/");
  }

  /**
   * Returns the candidates whose folder or file has this name. If there are none, the name in the
   * front matter is compared instead.
   */
  public static List<SkillCandidate> withName(List<SkillCandidate> all, String name) {
    List<SkillCandidate> byPlace =
        all.stream().filter(each -> each.label().equalsIgnoreCase(name)).toList();
    return byPlace.isEmpty()
        ? all.stream().filter(each -> each.read().name().equalsIgnoreCase(name)).toList()
        : byPlace;
  }

  public String label() {
    return path.isEmpty()
        ? read().name()
        : Strings.oneLine(path.replaceFirst("(?s).*/", "").replaceFirst("(?:\\.agent)?\\.md$", ""));
  }

  public Skill read() {
    List<SkillFileEntry> own =
        tree.entries().stream()
            .filter(skillFileEntry -> isIn(skillFileEntry.path(), path))
            .map(
                skillFileEntry ->
                    skillFileEntry.withPath(
                        kind == SkillOrAgentKind.AGENT
                            ? path.replaceFirst("(?s).*/", "")
                            : skillFileEntry
                                .path()
                                .substring(path.isEmpty() ? 0 : path.length() + 1)))
            .toList();
    return SkillValidator.read(kind, path.isEmpty() ? "skill" : label(), own);
  }
}
