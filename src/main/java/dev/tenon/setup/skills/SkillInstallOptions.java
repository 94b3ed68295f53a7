package dev.tenon.setup.skills;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.agent.AgentSelector;
import dev.tenon.setup.skills.content.SkillKind;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.stream.Stream;

/**
 * How skills are scanned and for whom they are installed.
 *
 * @param readers empty for the agent that the flags or the config name
 */
@StoredAs("Choices")
public record SkillInstallOptions(List<AgentFileLayout> readers, boolean rulesOnly) {
  static final SkillInstallOptions USUAL = new SkillInstallOptions(List.of(), false);

  List<AgentFileLayout> readersOf(SkillKind kind, WorkflowContext context) {
    if (!readers.isEmpty()) {
      return readers;
    }
    AgentSelector selector = context.agents().selector();
    return Stream.concat(
            Stream.ofNullable(selector.flags().agent()),
            Stream.ofNullable(selector.agentSettings().agent()))
        .flatMap(name -> AgentFileLayout.behind(selector.agentSettings(), name).stream())
        .findFirst()
        .map(List::of)
        .orElseGet(() -> usual(kind));
  }

  /** With no agent chosen, a skill goes where all look, and a definition stays in its own form. */
  private static List<AgentFileLayout> usual(SkillKind kind) {
    return AgentFileLayout.ALL.stream()
        .filter(layout -> kind == SkillKind.SKILL || layout.form() == AgentFileLayout.Form.CLAUDE)
        .toList();
  }
}
