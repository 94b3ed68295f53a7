package dev.tenon.setup.skills;

import dev.tenon.project.Project;
import dev.tenon.setup.skills.content.SkillOrigin;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import java.nio.file.Files;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The skills that a command's arguments name.
 *
 * @param origin where the skills are, or null if they are to be looked up by {@code name}
 * @param skills the names to take from the origin; if empty, all are taken or the user chooses
 */
@StoredAs("Wanted")
public record RequestedSkills(
    String name, @Nullable SkillOrigin origin, List<String> skills, SkillInstallOptions choices) {
  public static RequestedSkills of(
      Project project,
      String source,
      String path,
      String ref,
      List<String> skills,
      SkillInstallOptions skillInstallOptions) {
    boolean bare = source.matches("(?:\\w[\\w.-]*)?") && path.isEmpty() && ref.isEmpty();
    // A bare name is a local path only if it is a file or has a SKILL.md. An ordinary folder such
    // as `docs` may have the same name as a skill.
    boolean onDisk =
        !source.isEmpty()
            && FileOperations.tryResolve(project.directory(), source)
                .filter(
                    local -> Files.isRegularFile(local) || Files.exists(local.resolve("SKILL.md")))
                .isPresent();
    if (!bare || onDisk) {
      return new RequestedSkills(
          "",
          SkillOrigin.fromUserInput(project.directory(), source, path, ref),
          skills,
          skillInstallOptions);
    }
    if (!skills.isEmpty()) {
      throw new InputException(
          ErrorCode.USAGE,
          "--skill picks from a repository or a folder, and none is given",
          "give OWNER/REPO, an address or ./FOLDER");
    }
    return new RequestedSkills(source, null, skills, skillInstallOptions);
  }

  String subject() {
    return name + " " + origin + " " + skills;
  }
}
