package dev.tenon.pipeline;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.pipeline.StepSkillInstallReport.FileOutcome;
import dev.tenon.project.Project;
import dev.tenon.setup.agentfiles.GeneratedSkillDigest;
import dev.tenon.system.FileOperations;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Writes a small skill file for each step into the folders where coding agents look for skills. */
public final class PipelineSkillFileWriter {

  private PipelineSkillFileWriter() {}

  /**
   * Installs the skills for the named agents, or for all agents if none is named. A skill that the
   * user has edited is overwritten only with {@code force}.
   */
  public static StepSkillInstallReport install(
      Project project, List<String> agents, boolean forUser, boolean force) {
    List<AgentFileLayout> layouts =
        agents.isEmpty()
            ? AgentFileLayout.ALL
            : agents.stream().map(AgentFileLayout::named).toList();
    Map<String, String> texts = StepSkillRenderer.texts(project);
    Path base = forUser ? project.environment().home() : project.root();
    var files = new LinkedHashMap<String, FileOutcome>();
    for (String folder : layouts.stream().map(AgentFileLayout::folder).distinct().toList()) {
      texts.forEach(
          (step, text) -> {
            Path file =
                project.requireInsideCheckout(
                    base.resolve(GeneratedSkillDigest.skillPath(folder, step)));
            files.put(project.displayPath(file), write(file, text, force));
          });
    }
    return new StepSkillInstallReport(
        files,
        project.environment().findProgram("tenon").isPresent()
            ? List.of()
            : List.of("The skills call `tenon`, which is not on your PATH yet."));
  }

  private static FileOutcome write(Path file, String text, boolean force) {
    Optional<String> present =
        FileOperations.read(file).map(stored -> stored.replace("\r\n", "\n"));
    if (present.equals(Optional.of(text))) {
      return FileOutcome.UNCHANGED;
    }
    if (!force && present.isPresent() && !GeneratedSkillDigest.isUnedited(present.get())) {
      return FileOutcome.KEPT;
    }
    FileOperations.write(file, text);
    return FileOutcome.WRITTEN;
  }
}
