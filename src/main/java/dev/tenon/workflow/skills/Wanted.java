package dev.tenon.workflow.skills;

import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.StoredAs;
import dev.tenon.project.Project;
import dev.tenon.workflow.skills.content.Origin;
import java.nio.file.Files;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The skills that a command names.
 *
 * @param origin null if {@code name} is to be looked up
 * @param skills those to take of the origin's; empty for all, or to choose
 */
@StoredAs("Wanted")
public record Wanted(String name, @Nullable Origin origin, List<String> skills, Choices choices) {
  public static Wanted of(
      Project project,
      String source,
      String path,
      String ref,
      List<String> skills,
      Choices choices) {
    boolean bare = source.matches("(?:\\w[\\w.-]*)?") && path.isEmpty() && ref.isEmpty();
    // A folder such as `docs` may have a skill's name without being one.
    boolean onDisk =
        !source.isEmpty()
            && Disk.named(project.directory(), source)
                .filter(
                    local -> Files.isRegularFile(local) || Files.exists(local.resolve("SKILL.md")))
                .isPresent();
    if (!bare || onDisk) {
      return new Wanted("", Origin.typed(project.directory(), source, path, ref), skills, choices);
    }
    if (!skills.isEmpty()) {
      throw new InputException(
          "usage",
          "--skill picks from a repository or a folder, and none is given",
          "give OWNER/REPO, an address or ./FOLDER");
    }
    return new Wanted(source, null, skills, choices);
  }

  String subject() {
    return name + " " + origin + " " + skills;
  }
}
