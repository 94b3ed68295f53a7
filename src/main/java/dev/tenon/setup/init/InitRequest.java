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
 * What {@code init} was asked for.
 *
 * @param agent the agent to name in the config
 * @param clients other agents whose files are wanted
 * @param servers null to have them asked for
 * @param trial whether to try the gates; null to offer it when they are new
 * @param mergeDriver whether to set the merge driver up; null to offer it
 */
@StoredAs("InitRequest")
public record InitRequest(
    String text,
    @Nullable String agent,
    List<AgentFileLayout> clients,
    @Nullable List<McpServer> servers,
    @Nullable Boolean trial,
    @Nullable Boolean mergeDriver,
    boolean force) {

  /** Cursor and Copilot read a project's files, but Tenon cannot start them. */
  public static InitRequest of(
      Project project,
      String text,
      @Nullable String agent,
      List<String> clients,
      @Nullable List<String> servers,
      @Nullable Boolean trial,
      @Nullable Boolean mergeDriver,
      boolean force) {
    var request =
        new InitRequest(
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
    return agent == null ? request : request.naming(project, agent);
  }

  InitRequest naming(Project project, String name) {
    AgentSettings agentSettings = project.config().agentSettings();
    boolean onlyReads =
        AgentFileLayout.find(name)
                .filter(layout -> BuiltInAgent.named(layout.toString()).isEmpty())
                .isPresent()
            && !agentSettings.agents().containsKey(name);
    String known = onlyReads ? name : AgentFactory.spec(agentSettings, name).name();
    return new InitRequest(
        text,
        onlyReads ? agent : name,
        Stream.concat(AgentFileLayout.behind(agentSettings, known).stream(), clients.stream())
            .distinct()
            .toList(),
        servers,
        trial,
        mergeDriver,
        force);
  }

  /** With the config's agent, if the command line has named none. */
  InitRequest orConfigured(Project project) {
    String configured = project.config().agentSettings().agent();
    return configured == null || namesAgent()
        ? this
        : new InitRequest(
            text, null, naming(project, configured).clients, servers, trial, mergeDriver, force);
  }

  boolean namesAgent() {
    return agent != null || !clients.isEmpty();
  }

  /**
   * The driver with this agent. No limit is waited out unasked, since a model is not essential
   * here.
   */
  public AnswerMode driver(AnswerMode given) {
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
            flags.economy()));
  }
}
