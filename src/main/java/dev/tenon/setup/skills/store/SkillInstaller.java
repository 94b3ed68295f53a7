package dev.tenon.setup.skills.store;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.project.Project;
import dev.tenon.setup.skills.content.Skill;
import dev.tenon.setup.skills.content.SkillFileEntry;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.ProcessLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Installs skills into the agents' folders and removes them. It never destroys files that the user
 * wrote or edited.
 */
public record SkillInstaller(Project project) {
  /** The result of an installation. */
  public record InstallResult(List<String> paths, boolean changed, boolean replaced) {}

  /**
   * The result of a removal. {@code kept} lists the backups of copies that could not be fetched
   * again, because they were edited or did not come from a repository.
   */
  public record RemovalResult(List<String> paths, List<String> kept) {}

  /** Returns why the skill cannot be installed and what to do about it, or nothing if it can. */
  public Optional<String> whyNotInstallable(
      Skill skill, String source, String path, List<AgentFileLayout> readers) {
    var installedSkills = new InstalledSkills(project);
    Optional<InstalledSkillRecord> earlier = installedSkills.findRecord(skill.kind(), skill.name());
    String remove = "`tenon skills remove " + skill.name() + "`";
    if (earlier.isPresent()
        && !(earlier.get().source().equals(source) && earlier.get().path().equals(path))) {
      return Optional.of(
          "the name is taken (" + earlier.get().origin() + "); " + remove + " frees it");
    }
    for (var copy : copiesToInstall(skill, readers, earlier).entrySet()) {
      String place = copy.getKey();
      String shown = project.displayPath(resolvePath(place));
      boolean recorded =
          earlier.filter(installed -> installed.copies().containsKey(place)).isPresent();
      boolean differs =
          installedSkills
              .hash(place)
              .filter(hash -> !hash.equals(SkillFileEntry.hash(copy.getValue())))
              .isPresent();
      if (differs && !recorded) {
        return Optional.of(
            shown + " was not installed by Tenon; move it away to install this skill");
      }
      if (differs
          && installedSkills.state(earlier.orElseThrow(), place) == InstalledSkills.State.CHANGED) {
        return Optional.of(shown + " has your edits; " + remove + " moves them to a backup folder");
      }
    }
    return Optional.empty();
  }

  /**
   * Installs the skill. Its record is written last. After a crash, the same command finds identical
   * copies in place and records them.
   */
  public InstallResult install(
      Skill skill, InstalledSkillRecord installed, List<AgentFileLayout> readers) {
    return ProcessLock.with(
        project.writeLock(),
        () -> {
          whyNotInstallable(skill, installed.source(), installed.path(), readers)
              .ifPresent(
                  why -> {
                    throw new InputException(
                        ErrorCode.SKILL_EXISTS, why, "then run the same command again");
                  });
          var installedSkills = new InstalledSkills(project);
          Optional<InstalledSkillRecord> earlier =
              installedSkills.findRecord(skill.kind(), skill.name());
          var hashes = new TreeMap<String, String>();
          boolean written = false;
          for (var copy : copiesToInstall(skill, readers, earlier).entrySet()) {
            String hash = SkillFileEntry.hash(copy.getValue());
            hashes.put(copy.getKey(), hash);
            if (!installedSkills.hash(copy.getKey()).equals(Optional.of(hash))) {
              write(resolvePath(copy.getKey()), copy.getValue());
              written = true;
            }
          }
          boolean recordChanged =
              earlier
                  .filter(
                      old ->
                          old.copies().equals(hashes)
                              && old.commit().equals(installed.commit())
                              && (old.readByModel() || !installed.readByModel()))
                  .isEmpty();
          if (recordChanged) {
            FileOperations.write(
                InstalledSkillRecord.file(project, skill.kind(), skill.name()),
                installed.withCopies(hashes).toYaml());
          }
          return new InstallResult(
              hashes.keySet().stream()
                  .map(place -> project.displayPath(resolvePath(place)))
                  .toList(),
              written || earlier.isEmpty(),
              earlier.filter(old -> !old.hash().equals(installed.hash())).isPresent());
        });
  }

  /**
   * Returns the files to install, by location. Locations from an earlier installation are updated
   * too, so that one record describes all copies.
   */
  private static Map<String, List<SkillFileEntry>> copiesToInstall(
      Skill skill, List<AgentFileLayout> readers, Optional<InstalledSkillRecord> earlier) {
    var copies = new TreeMap<String, List<SkillFileEntry>>();
    for (AgentFileLayout reader : AgentFileLayout.ALL) {
      String place = SkillCopyTarget.pathFor(reader, skill.kind(), skill.name());
      if (readers.contains(reader)
          || earlier.filter(installed -> installed.copies().containsKey(place)).isPresent()) {
        copies.put(place, SkillCopyTarget.files(reader, skill));
      }
    }
    return copies;
  }

  /**
   * Assembles the skill in a temporary place that no agent reads, and then moves it into place, so
   * that no agent sees an incomplete skill.
   */
  private static void write(Path target, List<SkillFileEntry> files) {
    Path draft =
        FileOperations.createFolder(FileOperations.parent(target))
            .resolveSibling(".tenon-skill.tmp");
    FileOperations.delete(draft);
    try {
      for (SkillFileEntry file : files) {
        Path path = Path.of(draft + file.path());
        FileOperations.write(path, file.bytes().get());
        var unused =
            file.type() == SkillFileEntry.Type.PROGRAM && path.toFile().setExecutable(true, false);
      }
      FileOperations.delete(target);
      FileOperations.unchecked(() -> Files.move(draft, target));
    } finally {
      FileOperations.delete(draft);
    }
  }

  public RemovalResult remove(InstalledSkillRecord installed) {
    return ProcessLock.with(
        project.writeLock(),
        () -> {
          var paths = new ArrayList<String>();
          var kept = new ArrayList<String>();
          String backupFolder = "removed-skills/" + installed.name() + "-" + Hashes.random(6);
          Map<String, Path> places = new TreeMap<>();
          installed.copies().keySet().forEach(place -> places.put(place, resolvePath(place)));
          places.forEach(
              (place, path) -> {
                InstalledSkills.State state = new InstalledSkills(project).state(installed, place);
                if (state == InstalledSkills.State.MISSING) {
                  return;
                }
                if (state == InstalledSkills.State.CHANGED || installed.commit().isEmpty()) {
                  Path keep =
                      project.requireInsideCheckout(
                          project.localFolder().resolve(backupFolder).resolve(place.substring(1)));
                  FileOperations.copy(path, keep);
                  kept.add(project.displayPath(keep));
                }
                FileOperations.delete(path);
                paths.add(project.displayPath(path));
              });
          FileOperations.delete(
              InstalledSkillRecord.file(project, installed.kind(), installed.name()));
          return new RemovalResult(paths, kept);
        });
  }

  /**
   * Resolves a location. Its last element may be a symbolic link, which is never followed. The
   * folders above it must be inside the project.
   */
  private Path resolvePath(String place) {
    Path path = project.root().resolve(place);
    project.requireInsideCheckout(FileOperations.parent(path));
    return path;
  }
}
