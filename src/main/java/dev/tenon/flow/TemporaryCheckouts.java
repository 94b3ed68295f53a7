package dev.tenon.flow;

import dev.tenon.agent.TrustedAgentFileCopier;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.SafeNames;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Makes and removes the copies of the project that one flow's models read. */
final class TemporaryCheckouts {

  /** A commit or tree of a project, or "" for the time before its first commit. */
  record Version(Project project, String id) {}

  private final Project project;
  private final String flow;
  private final Map<TemporaryCheckout, Integer> readers = new HashMap<>();

  TemporaryCheckouts(Project project, String flow) {
    this.project = project;
    this.flow = flow;
  }

  /**
   * Passes the project's root in a copy to {@code reader}. Agents that read one version at the same
   * time share the copy, and the last of them removes it.
   *
   * @param commands the words of the commands that will start in the copy
   */
  <T> T read(Version version, List<List<String>> commands, Function<Path, T> reader) {
    var copy =
        new TemporaryCheckout(
            version.project,
            agentsFolder().resolve(SafeNames.key(version.project.root() + " " + version.id)));
    try {
      open(copy, version, commands);
      return reader.apply(copy.directory());
    } finally {
      close(copy);
    }
  }

  private synchronized void open(
      TemporaryCheckout copy, Version version, List<List<String>> commands) {
    if (readers.merge(copy, 1, Integer::sum) == 1 || !copy.exists()) {
      try {
        copy.create(version.id);
        copy.addHistory(version.id);
        TrustedAgentFileCopier.copySettings(version.project, copy.top());
      } catch (RuntimeException e) {
        copy.delete();
        throw e;
      }
    }
    commands.forEach(
        words -> TrustedAgentFileCopier.provideScript(project, words, copy.directory()));
  }

  private synchronized void close(TemporaryCheckout copy) {
    if (readers.merge(copy, -1, Integer::sum) == 0) {
      copy.delete();
    }
  }

  /**
   * Returns the project's root in a copy for the host. It lies inside the project, where a host may
   * read, and stays while a request names it.
   */
  synchronized Path forHost(Version version) {
    // The copy is named after its content, because a commit of uncommitted work is new at each
    // resume.
    String tree =
        version.id.isEmpty()
            ? ""
            : version.project.repository().git().run("rev-parse", version.id + "^{tree}").text();
    var unused = project.localFolder();
    var copy =
        new TemporaryCheckout(
            version.project,
            project.requireInsideCheckout(hostsFolder().resolve(Hashes.of(tree).substring(0, 8))));
    if (!copy.exists()) {
      copy.create(tree);
      TrustedAgentFileCopier.copySettings(version.project, copy.top());
    }
    return copy.directory();
  }

  /**
   * Removes the flow's copies, including those that a crash left behind, unless one of these
   * requests names them.
   */
  synchronized void removeAllBut(List<PendingFlowRequest> open) {
    FileOperations.delete(agentsFolder());
    Path hosts = hostsFolder();
    if (!FileOperations.realPath(hosts).startsWith(project.root())) {
      return;
    }
    FileOperations.list(hosts).stream()
        .filter(
            copy ->
                open.stream()
                    .noneMatch(
                        request -> Path.of(request.details().string("directory")).startsWith(copy)))
        .forEach(FileOperations::delete);
    if (FileOperations.list(hosts).isEmpty()) {
      FileOperations.delete(hosts);
    }
  }

  private Path agentsFolder() {
    return project.privateFolder().resolve("copies").resolve(flow);
  }

  private Path hostsFolder() {
    return project.file("local/" + flow);
  }
}
