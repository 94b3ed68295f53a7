package dev.tenon.agent;

import dev.tenon.git.Repository;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds the settings that a repository brings for an agent, so that the user can approve them. Only
 * tracked files count, because only they come with a clone or a branch.
 */
final class AgentSettingsFiles {
  // These subfolders hold prompts, which run nothing by themselves.
  private static final List<String> HARMLESS = List.of("skills", "commands");

  private AgentSettingsFiles() {}

  /**
   * Returns an item for each file that has one of these names or lies in a folder of that name.
   * Like the agents, it looks in the directory and in those above it. An item changes with its
   * file.
   */
  static List<ApprovedCommandStore.Item> approvalItems(
      String agent, List<String> names, EnvironmentVariables environment, Path directory) {
    Optional<Repository> repository =
        names.isEmpty() ? Optional.empty() : Repository.find(environment, directory);
    if (repository.isEmpty()) {
      return List.of();
    }
    Path top = repository.get().topFolder();
    var arguments = new ArrayList<>(List.of("ls-files", "-z", "--stage", "--"));
    for (Path folder = FileOperations.realPath(directory);
        folder != null && folder.startsWith(top);
        folder = folder.getParent()) {
      for (String name : names) {
        String path = FileOperations.withForwardSlashes(top.relativize(folder.resolve(name)));
        arguments.add(":(literal,icase)" + path);
        HARMLESS.forEach(part -> arguments.add(":(literal,exclude)" + path + "/" + part));
      }
    }
    // Each entry is "MODE HASH STAGE", a tab and the path.
    return repository.get().git().run(arguments.toArray(String[]::new)).fields().stream()
        .map(entry -> entry.split("[ \t]", 4))
        .map(
            entry ->
                new ApprovedCommandStore.Item(
                    "agent " + agent,
                    "any hook, plugin or server that "
                        + entry[3]
                        + " sets up (version "
                        + entry[1]
                        + ")"))
        .toList();
  }
}
