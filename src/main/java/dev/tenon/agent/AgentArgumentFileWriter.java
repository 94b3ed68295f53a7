package dev.tenon.agent;

import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.ProcessLock;
import java.nio.file.Path;

/** Writes the files that an agent's command line names, such as a policy or a schema. */
final class AgentArgumentFileWriter {
  private AgentArgumentFileWriter() {}

  /**
   * The file is named after its content, so calls that run side by side never disturb each other.
   */
  static Path write(Project project, String extension, String content) {
    Path file = project.recordsFolder().resolve("agent-input/" + Hashes.of(content) + extension);
    ProcessLock.run(
        project.recordsFolder().resolve("locks/agent-input"),
        () -> FileOperations.write(file, content));
    return file;
  }
}
