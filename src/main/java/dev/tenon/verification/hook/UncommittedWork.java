package dev.tenon.verification.hook;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.check.TenonFileFilter;
import dev.tenon.feature.WorkingTreeSnapshot;
import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.system.InputException;
import dev.tenon.text.TextFile;
import dev.tenon.text.Yaml;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The checkout's uncommitted changes, including untracked files, as a git tree.
 *
 * @param paths the changed files that count as work, relative to the project's root
 */
record UncommittedWork(Project project, Optional<String> head, String tree, List<String> paths) {
  /** Takes a snapshot. The result is empty if no work is uncommitted. */
  static Optional<UncommittedWork> find(Project project) {
    List<String> changed = List.copyOf(WorkingTreeSnapshot.changes(project).keySet());
    List<String> paths =
        changed.stream().filter(isNotWork(project).negate()).map(project::fromGit).toList();
    return paths.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new UncommittedWork(
                project,
                project.repository().resolveCommit("HEAD"),
                WorkingTreeSnapshot.snapshot(project, changed),
                paths));
  }

  /**
   * Matches the git paths of Tenon's files and of the agents' settings, which hold the hook itself.
   */
  static Predicate<String> isNotWork(Project project) {
    var agentFiles =
        new PathSet(AgentFileLayout.ALL.stream().flatMap(AgentFileLayout::ownFiles).toList());
    return new TenonFileFilter(path -> false)
        .or(path -> project.fromGitIfInside(path).filter(agentFiles::contains).isPresent());
  }

  /** Returns the gates of the committed config. The agent may have removed some of them since. */
  List<String> committedGates() {
    String file = ".tenon/config.yaml";
    try {
      return head.flatMap(
              commit -> project.repository().gitObjects().read(commit, project.prefix() + file))
          .map(
              bytes ->
                  Config.read(Yaml.parse(TextFile.decode(bytes, file).content(), file, 1)).gates())
          .orElse(List.of());
    } catch (InputException invalid) {
      // The uncommitted changes may be what repairs the config.
      return List.of();
    }
  }
}
