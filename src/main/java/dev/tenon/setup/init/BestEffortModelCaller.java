package dev.tenon.setup.init;

import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.AgentNotInstalledException;
import dev.tenon.agent.AgentSelector;
import dev.tenon.agent.BuiltInAgent;
import dev.tenon.flow.Flow;
import dev.tenon.project.config.AgentDefinition;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Strings;
import dev.tenon.system.TenonException;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Calls a model for {@code init}, which can also finish without one. After one failure, the model
 * is not asked again.
 */
final class BestEffortModelCaller {
  private final WorkflowContext context;

  BestEffortModelCaller(WorkflowContext context) {
    this.context = context;
  }

  /** Asks the model. The result is empty if no model is available or it gives no valid reply. */
  <T> Optional<T> think(
      String key, String role, String prompt, Class<T> type, Function<T, List<String>> validator) {
    Flow flow = context.flow();
    AgentSelector selector = context.agents().selector();
    boolean hasNoOther =
        selector.flags().fallback() == null
            && selector.agentSettings().referencedAgents().size() <= 1
            && selector.agentSettings().thinker() == null;
    if (failure().isPresent()
        || !context.responders().canThink(role)
        || (hasNoOther && uninstalledAgent().isPresent())) {
      return Optional.empty();
    }
    try {
      return Optional.of(flow.think(key, role, prompt, type, validator));
    } catch (TenonException failed) {
      context.interruption().throwIfRequested();
      if (failed.code() == ErrorCode.TREE_CHANGED) {
        throw failed;
      }
      var unused = flow.once("model-failed", String.class, () -> explainFailure(failed));
      return Optional.empty();
    }
  }

  /** Returns a message for the user if the agent is not installed or has failed. */
  Optional<String> notice() {
    return failure().or(() -> uninstalledAgent().map(BestEffortModelCaller::notInstalled));
  }

  private Optional<String> failure() {
    return context.history().findResult("model-failed", String.class);
  }

  /** Returns the named agent if it is a built-in agent whose program is looked up on the PATH. */
  private Optional<BuiltInAgent> namedBuiltInAgent() {
    AgentSelector selector = context.agents().selector();
    return Optional.ofNullable(
            selector.flags().namesAgent()
                ? selector.flags().agent()
                : selector.agentSettings().agent())
        .filter(unused -> !context.responders().isHosted())
        .map(name -> AgentFactory.definitionOf(selector.agentSettings(), name))
        .filter(spec -> spec.kind() == AgentDefinition.Kind.BUILT_IN && spec.program() == null)
        .flatMap(spec -> BuiltInAgent.named(spec.target()));
  }

  private Optional<BuiltInAgent> uninstalledAgent() {
    return namedBuiltInAgent()
        .filter(
            builtInAgent ->
                context.project().environment().findProgram(builtInAgent.program()).isEmpty());
  }

  private String explainFailure(TenonException failed) {
    String cause = String.valueOf(failed.getMessage());

    return namedBuiltInAgent()
        .filter(unused -> failed instanceof AgentNotInstalledException)
        .map(BestEffortModelCaller::notInstalled)
        .orElseGet(
            () ->
                "No model improved the documents: "
                    + Strings.head(Strings.oneLine(cause), 400)
                    + "\nThey contain only what Tenon detected. Run `tenon init` again to try once more.");
  }

  private static String notInstalled(BuiltInAgent builtInAgent) {
    return builtInAgent.program()
        + " is not installed, so the documents contain only what Tenon detected. Install it with `"
        + builtInAgent.installCommand()
        + "`, and run `tenon init` again.";
  }
}
