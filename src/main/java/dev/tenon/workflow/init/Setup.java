package dev.tenon.workflow.init;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.Client;
import dev.tenon.agent.Servers;
import dev.tenon.os.StoredAs;
import dev.tenon.project.Project;
import dev.tenon.workflow.connect.Connection;
import dev.tenon.workflow.connect.Edits;
import dev.tenon.workflow.connect.McpServer;
import dev.tenon.workflow.connect.Receipt;
import dev.tenon.workflow.detect.BaseBranch;
import dev.tenon.workflow.detect.Findings;
import dev.tenon.workflow.detect.Technologies;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What setting a project up has done, or would do, before any model or gate has run.
 *
 * @param settings the config's keys that were set
 * @param adopted other tools' files that were taken over
 * @param keywords what to offer skills for; none unless the project or its stack is new
 * @param setsDriver whether the merge driver goes into git's config
 */
@StoredAs("Setup")
record Setup(
    Map<String, List<String>> stack,
    @Nullable String base,
    List<Findings.Command> commands,
    boolean hasCode,
    List<String> settings,
    List<String> agents,
    List<String> servers,
    List<String> adopted,
    List<String> written,
    List<String> notes,
    List<String> keywords,
    boolean setsDriver) {

  /** Works out every edit, and makes none. */
  static Setup plan(Edits edits, Survey survey, Choices choices, Map<String, String> skills) {
    InitRequest request = choices.request();
    Findings findings = survey.findings();
    var receipt = new Receipt(edits);
    List<String> settings = Settings.fill(edits, survey, choices);
    if (settings.contains("verify.server")) {
      receipt.of(Receipt.Kind.DETECTED).add(findings.server().orElseThrow());
    }
    var adopted = new ArrayList<>(new Adoption(edits, receipt).take(survey.aiFactory()));
    adopted.addAll(new WrittenRules(edits, receipt).take(survey));
    Papers.draft(edits, survey, choices);
    var connection = new Connection(edits, receipt, request.force());
    connection.putBlock(Client.MAP, Papers.map(edits, survey));
    request.clients().forEach(client -> connection.connect(client, skills, choices.servers()));
    boolean setsDriver = DriverOffer.plan(choices.mergeDriver(), edits, receipt);
    receipt.save();

    boolean isNew =
        !receipt.exists() || settings.contains("gates") || !choices.idea().stack().isEmpty();
    if (isNew) {
      findings.notes().forEach(edits::note);
      advise(edits, survey, choices);
    }
    var stack = new LinkedHashMap<>(findings.stack());
    choices
        .idea()
        .stack()
        .forEach(choice -> stack.putIfAbsent(choice.topic(), List.of(choice.name())));
    return new Setup(
        stack,
        survey.base().map(BaseBranch::name).orElse(null),
        findings.commands(),
        findings.hasCode(),
        settings,
        request.clients().stream().map(Client::toString).toList(),
        McpServer.ALL.stream()
            .filter(
                server ->
                    request.clients().stream().anyMatch(client -> connection.has(client, server)))
            .map(McpServer::name)
            .toList(),
        adopted,
        edits.changes().stream().map(Edits.Change::name).toList(),
        edits.notes(),
        isNew ? Technologies.keywords(survey.technologies(choices.idea())) : List.of(),
        setsDriver);
  }

  private static void advise(Edits edits, Survey survey, Choices choices) {
    Project project = survey.project();
    List<Client> clients = choices.request().clients();
    if (project.findRepository().isEmpty()) {
      edits.note(
          "This is no git repository yet, and tasks land as commits. Run `git init` before you build.");
    }
    if (survey.findings().gates().isEmpty() && project.config().gates().isEmpty()) {
      edits.note(
          survey.findings().hasCode()
              ? "No gate was found. Name the commands that every task must pass as `gates` in .tenon/config.yaml."
              : "There is no code yet, so there are no gates. Run `tenon init` again once there is.");
    }
    if (project.findRepository().isPresent()
        && Files.isRegularFile(project.root().resolve(".env"))
        && project.config().worktree().copy().isEmpty()
        && project.repository().ignores(project.prefix() + ".env")) {
      edits.note(
          "Worktrees get no .env. If the gates need it, and agents may read it, list it under `worktree.copy` in .tenon/config.yaml.");
    }
    if (clients.isEmpty()) {
      edits.note("No agent got Tenon's skills or MCP server. For those: tenon init --agent NAME");
      return;
    }
    if (project.environment().program("tenon").isEmpty()) {
      edits.note("The skills and the MCP server call `tenon`, which is not on your PATH yet.");
    }
    if (!choices.servers().isEmpty()) {
      clients.stream()
          .flatMap(client -> client.servers().stream())
          .map(Servers::caveat)
          .filter(caveat -> !caveat.isEmpty())
          .forEach(edits::note);
    }
    var connection = new Connection(edits, new Receipt(edits), false);
    String others =
        survey.fittingServers(choices.idea()).stream()
            .filter(server -> !connection.has(clients.get(0), server))
            .map(McpServer::name)
            .collect(joining(","));
    if (!others.isEmpty() && choices.request().servers() == null) {
      edits.note(
          "More MCP servers fit this project. For those: tenon init --for "
              + clients.get(0)
              + " --mcp "
              + others);
    }
  }
}
