package dev.tenon.setup.skills;

import static java.util.stream.Collectors.toSet;

import dev.tenon.project.Project;
import dev.tenon.setup.skills.store.InstalledSkillRecord;
import dev.tenon.setup.skills.store.InstalledSkills;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The result of {@code skills list}: the skills that Tenon installed with their current state, and
 * the project's other skills.
 */
public record SkillListReport(
    Map<InstalledSkillRecord, InstalledSkills.State> recorded,
    Map<String, InstalledSkills.SkillOnDisk> others,
    Project project)
    implements Report {
  public static SkillListReport of(Project project) {
    var installedSkills = new InstalledSkills(project);
    var recorded = new LinkedHashMap<InstalledSkillRecord, InstalledSkills.State>();
    installedSkills
        .records()
        .forEach(installed -> recorded.put(installed, installedSkills.state(installed)));
    Set<Path> known =
        recorded.keySet().stream()
            .flatMap(installed -> installed.copies().keySet().stream())
            .map(place -> FileOperations.realPath(project.root().resolve(place)))
            .collect(toSet());
    var others = new TreeMap<String, InstalledSkills.SkillOnDisk>();
    installedSkills.findInProject().stream()
        .filter(each -> !known.contains(FileOperations.realPath(each.path())))
        .forEach(each -> others.put(project.displayPath(each.path()), each));
    return new SkillListReport(recorded, others, project);
  }

  @Override
  public Json json() {
    return new Json()
        .put(
            "skills",
            recorded.entrySet().stream()
                .map(
                    each ->
                        each.getKey()
                            .json()
                            .put("state", each.getValue())
                            .put("paths", paths(each.getKey())))
                .toList())
        .put(
            "others",
            others.entrySet().stream()
                .map(
                    each ->
                        new Json()
                            .put("name", each.getValue().name())
                            .put("kind", each.getValue().kind())
                            .put("path", each.getKey()))
                .toList());
  }

  private List<String> paths(InstalledSkillRecord installed) {
    return installed.copies().keySet().stream()
        .map(place -> project.displayPath(project.root().resolve(place)))
        .toList();
  }
}
