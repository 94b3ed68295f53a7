package dev.tenon.setup.skills;

import dev.tenon.project.Project;
import dev.tenon.setup.skills.store.InstalledSkillRecord;
import dev.tenon.setup.skills.store.InstalledSkills;
import dev.tenon.setup.skills.store.SkillInstaller;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import java.util.List;

/**
 * Implements {@code skills remove}. It removes only skills that Tenon has recorded as installed.
 */
public record SkillRemovalReport(List<String> removed, List<String> kept, List<String> names)
    implements Report {
  public static SkillRemovalReport remove(Project project, List<String> names) {
    var installedSkills = new InstalledSkills(project);
    List<InstalledSkillRecord> records = installedSkills.records();
    List<String> known = records.stream().map(InstalledSkillRecord::name).toList();
    for (String name : names) {
      if (!known.contains(name)) {
        throw installedSkills.findInProject().stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .map(
                own ->
                    new InputException(
                        ErrorCode.NOT_RECORDED,
                        name + " did not come from `tenon skills add` or `new`",
                        "delete " + project.displayPath(own.path()) + " yourself"))
            .orElseGet(
                () ->
                    new InputException(
                        ErrorCode.NO_SKILL,
                        "this project has no skill named " + name,
                        Strings.closest(name, known, 2)
                            .map(meant -> "did you mean " + meant + "?")
                            .orElse("see `tenon skills list`")));
      }
    }
    List<SkillInstaller.RemovalResult> done =
        records.stream()
            .filter(installed -> names.contains(installed.name()))
            .map(new SkillInstaller(project)::remove)
            .toList();
    return new SkillRemovalReport(
        done.stream().flatMap(each -> each.paths().stream()).toList(),
        done.stream().flatMap(each -> each.kept().stream()).toList(),
        names);
  }

  @Override
  public Json json() {
    return new Json().put("ok", true).put("removed", removed).put("kept", kept);
  }
}
