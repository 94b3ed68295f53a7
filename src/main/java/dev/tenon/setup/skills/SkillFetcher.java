package dev.tenon.setup.skills;

import dev.tenon.setup.skills.content.SkillCandidate;
import dev.tenon.setup.skills.content.SkillOrigin;
import dev.tenon.setup.skills.content.SkillSourceTree;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Function;

/**
 * Fetches skills from an origin. The commit is journalled, so a resumed flow reads the same one.
 */
final class SkillFetcher {
  private SkillFetcher() {}

  /**
   * Calls {@code reader} with the skills of these names, or with all skills if there are no names.
   * The skills are fetched again each time the flow is resumed, so none of their text stays on disk
   * while the flow waits.
   */
  static <T> T withSkills(
      WorkflowContext context,
      String key,
      SkillOrigin origin,
      List<String> names,
      Function<List<SkillCandidate>, T> reader) {
    String pin = key + "-commit";
    SkillOrigin pinned =
        new SkillOrigin(
            origin.repository(),
            origin.path(),
            context.history().findResult(pin, String.class).orElse(origin.ref()));
    return context
        .interruption()
        .guard(
            () ->
                SkillSourceTree.read(
                    context.project(),
                    pinned,
                    tree -> {
                      List<SkillCandidate> wanted =
                          selectByName(SkillCandidate.findAll(tree), origin, names);
                      if (!origin.local()) {
                        context.flow().once(pin, String.class, tree::commit);
                      }
                      return reader.apply(wanted);
                    }));
  }

  private static List<SkillCandidate> selectByName(
      List<SkillCandidate> all, SkillOrigin origin, List<String> names) {
    if (all.isEmpty()) {
      throw new InputException(
          ErrorCode.NO_SKILL,
          origin.displayName() + " contains no skill and no agent definition",
          "give a source that has a SKILL.md or agents/NAME.md; a plugin's hooks, commands and servers are not installed");
    }
    var wanted = new LinkedHashSet<SkillCandidate>(names.isEmpty() ? all : List.of());
    for (String name : names) {
      List<SkillCandidate> named = SkillCandidate.withName(all, name);
      if (named.isEmpty()) {
        throw new InputException(
            ErrorCode.NO_SKILL,
            origin.displayName() + " contains nothing named " + name,
            "name one of: " + Strings.list(all.stream().map(SkillCandidate::label).toList()));
      }
      wanted.addAll(named);
    }
    return List.copyOf(wanted);
  }
}
