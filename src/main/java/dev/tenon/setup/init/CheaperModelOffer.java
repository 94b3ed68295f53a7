package dev.tenon.setup.init;

import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.BuiltInAgent;
import dev.tenon.flow.Question;
import dev.tenon.project.Project;
import dev.tenon.project.config.AgentDefinition;
import dev.tenon.project.config.AgentSettings;
import dev.tenon.project.config.ModelTier;
import dev.tenon.setup.config.ConfigEditor;
import java.util.List;
import java.util.Optional;

/**
 * Offers a cheaper model for the roles of the fast tier, when {@code init} first names an agent
 * that has an alias for one.
 */
final class CheaperModelOffer {
  static final String KEY = "fast-model";

  private static final String SETTING = "tiers.fast.model";

  private CheaperModelOffer() {}

  /** Makes the offer, and returns a note that says what was set, or how to set it. */
  static List<String> offer(InitQuestionLimit limit, Project project, InitChanges changes) {
    Optional<String> alias =
        Optional.of(project.config().agentSettings())
            .filter(unused -> changes.settings().contains("agent") || changes.createsConfig())
            .flatMap(CheaperModelOffer::findAlias);
    if (alias.isEmpty()) {
      return List.of();
    }
    String offer =
        "Exploring, short documents, easy tasks and the simpler reviews can use the cheaper model "
            + alias.get()
            + ".";
    if (!limit.isAnsweredInPerson(KEY) || !limit.allows(KEY, 0)) {
      return List.of(offer + " To use it: tenon config set " + SETTING + " " + alias.get());
    }
    if (!limit
        .session()
        .flow()
        .ask(KEY, Question.closed(offer + " Use it for them?", "yes", "no"))
        .equals("yes")) {
      return List.of();
    }
    var unused = new ConfigEditor(project, false).set(SETTING, List.of(alias.get()));
    return List.of(
        "The light roles use "
            + alias.get()
            + ". To undo that: tenon config set tiers.fast --unset");
  }

  /** Returns nothing if the user has already chosen a model for the agent or for the fast tier. */
  private static Optional<String> findAlias(AgentSettings settings) {
    AgentSettings.Choice fast = settings.tier(ModelTier.FAST);
    return Optional.ofNullable(settings.agent())
        .filter(unused -> fast.agent() == null && fast.model() == null)
        .filter(name -> settings.agents().containsKey(name) || BuiltInAgent.named(name).isPresent())
        .map(name -> AgentFactory.definitionOf(settings, name))
        .filter(agent -> agent.kind() == AgentDefinition.Kind.BUILT_IN && agent.model() == null)
        .flatMap(agent -> BuiltInAgent.named(agent.target()))
        .flatMap(BuiltInAgent::cheaperModelAlias);
  }
}
