package dev.tenon.setup.init;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.AgentFileLayout;
import dev.tenon.agent.AgentFlags;
import dev.tenon.agent.BuiltInAgent;
import dev.tenon.flow.AnswerMode;
import dev.tenon.project.Project;
import dev.tenon.project.config.AgentSettings;
import dev.tenon.setup.agentfiles.McpServer;
import dev.tenon.system.StoredAs;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The input of {@code tenon init}.
 *
 * @param agent the agent to name in the config
 * @param clients the agents whose files are set up
 * @param servers the MCP servers to set up, or null for the default
 * @param trial whether to try the gates, or null to offer that when the gates are new
 * @param mergeDriver whether to set up the merge driver, or null to offer it
 */
@StoredAs("InitRequest")
public record InitCommandArguments(
    String text,
    @Nullable String agent,
    List<AgentFileLayout> clients,
    @Nullable List<McpServer> servers,
    @Nullable Boolean trial,
    @Nullable Boolean mergeDriver,
    boolean force) {

  /**
   * Builds the request from the command line. If {@code agent} is one that Tenon cannot start, such
   * as Cursor or Copilot, its files are set up but it is not named in the config.
   */
  public static InitCommandArguments of(
      Project project,
      String text,
      @Nullable String agent,
      List<String> clients,
      @Nullable List<String> servers,
      @Nullable Boolean trial,
      @Nullable Boolean mergeDriver,
      boolean force) {
    var request =
        new InitCommandArguments(
            text.strip(),
            null,
            clients.stream().map(AgentFileLayout::named).toList(),
            servers == null
                ? null
                : servers.stream()
                    .filter(name -> !name.equals("none"))
                    .map(McpServer::named)
                    .toList(),
            trial,
            mergeDriver,
            force);
    return agent == null ? request : request.withAgent(project, agent);
  }

  InitCommandArguments withAgent(Project project, String name) {
    AgentSettings agentSettings = project.config().agentSettings();
    boolean onlyReads =
        AgentFileLayout.find(name)
                .filter(layout -> BuiltInAgent.named(layout.toString()).isEmpty())
                .isPresent()
            && !agentSettings.agents().containsKey(name);
    String known = onlyReads ? name : AgentFactory.definitionOf(agentSettings, name).name();
    return new InitCommandArguments(
        text,
        onlyReads ? agent : name,
        Stream.concat(AgentFileLayout.forAgent(agentSettings, known).stream(), clients.stream())
            .distinct()
            .toList(),
        servers,
        trial,
        mergeDriver,
        force);
  }

  /**
   * Returns the request with the files of the config's agent, if the command line named no agent.
   */
  InitCommandArguments withConfiguredAgent(Project project) {
    String configured = project.config().agentSettings().agent();
    return configured == null || namesAgent()
        ? this
        : new InitCommandArguments(
            text, null, withAgent(project, configured).clients, servers, trial, mergeDriver, force);
  }

  boolean namesAgent() {
    return agent != null || !clients.isEmpty();
  }

  /**
   * Returns the answer mode with this request's agent. By default it does not wait for a usage
   * limit to reset, because {@code init} can finish without a model.
   */
  public AnswerMode answerMode(AnswerMode given) {
    AgentFlags flags = given.agents();
    return new AnswerMode(
            given.yes(),
            given.host(),
            new AgentFlags(
                agent,
                flags.command(),
                flags.model(),
                flags.fallback(),
                flags.budget(),
                requireNonNullElse(flags.waitMillis(), 0L),
                flags.economy()))
        .withSandbox(given.sandbox())
        .withCompact(given.compact());
  }
}
