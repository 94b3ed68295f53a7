package dev.tenon.setup.init;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.agent.McpConfigLocation;
import dev.tenon.detect.BaseBranchDetector;
import dev.tenon.detect.DetectedProject;
import dev.tenon.detect.TechnologyCatalog;
import dev.tenon.project.Project;
import dev.tenon.setup.agentfiles.AgentFileInstaller;
import dev.tenon.setup.agentfiles.InitRecord;
import dev.tenon.setup.agentfiles.McpServer;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.system.StoredAs;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code init} has changed, or would change, before any model or gate has run.
 *
 * @param settings the config keys that were set
 * @param adopted the files of other tools that were imported
 * @param keywords the terms to search skills for; empty unless the project or its stack is new
 * @param setsDriver whether the merge driver is added to git's config
 */
@StoredAs("Setup")
public record InitChanges(
    Map<String, List<String>> stack,
    @Nullable String base,
    List<DetectedProject.Command> commands,
    boolean hasCode,
    List<String> settings,
    List<String> agents,
    List<String> servers,
    List<String> adopted,
    List<String> written,
    List<String> notes,
    List<String> keywords,
    boolean setsDriver) {

  /** Adds all of {@code init}'s changes to {@code edits}, without writing any file. */
  static InitChanges plan(
      PendingFileEdits edits,
      ProjectSurvey survey,
      InitChoices choices,
      Map<String, String> skills) {
    InitRequest request = choices.request();
    DetectedProject detectedProject = survey.findings();
    var initRecord = new InitRecord(edits);
    List<String> settings = InitialConfig.fill(edits, survey, choices);
    if (settings.contains("verify.server")) {
      initRecord.of(InitRecord.Kind.DETECTED).add(detectedProject.server().orElseThrow());
    }
    var adopted =
        new ArrayList<>(new ForeignDocumentImport(edits, initRecord).take(survey.aiFactory()));
    adopted.addAll(new ExistingRuleFinder(edits, initRecord).take(survey));
    InitialDocuments.draft(edits, survey, choices);
    var agentFileInstaller = new AgentFileInstaller(edits, initRecord, request.force());
    agentFileInstaller.putBlock(AgentFileLayout.MAP, InitialDocuments.map(edits, survey));
    request
        .clients()
        .forEach(layout -> agentFileInstaller.connect(layout, skills, choices.servers()));
    boolean setsDriver = MergeDriverOffer.plan(choices.mergeDriver(), edits, initRecord);
    initRecord.save();

    boolean isNew =
        !initRecord.exists() || settings.contains("gates") || !choices.idea().stack().isEmpty();
    if (isNew) {
      detectedProject.notes().forEach(edits::note);
      advise(edits, survey, choices);
    }
    var stack = new LinkedHashMap<>(detectedProject.stack());
    choices
        .idea()
        .stack()
        .forEach(choice -> stack.putIfAbsent(choice.topic(), List.of(choice.name())));
    return new InitChanges(
        stack,
        survey.base().map(BaseBranchDetector::name).orElse(null),
        detectedProject.commands(),
        detectedProject.hasCode(),
        settings,
        request.clients().stream().map(AgentFileLayout::toString).toList(),
        McpServer.ALL.stream()
            .filter(
                server ->
                    request.clients().stream()
                        .anyMatch(layout -> agentFileInstaller.has(layout, server)))
            .map(McpServer::name)
            .toList(),
        adopted,
        edits.changes().stream().map(PendingFileEdits.Change::name).toList(),
        edits.notes(),
        isNew ? TechnologyCatalog.keywords(survey.technologies(choices.idea())) : List.of(),
        setsDriver);
  }

  private static void advise(PendingFileEdits edits, ProjectSurvey survey, InitChoices choices) {
    Project project = survey.project();
    List<AgentFileLayout> clients = choices.request().clients();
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
          .flatMap(layout -> layout.servers().stream())
          .map(McpConfigLocation::caveat)
          .filter(caveat -> !caveat.isEmpty())
          .forEach(edits::note);
    }
    var agentFileInstaller = new AgentFileInstaller(edits, new InitRecord(edits), false);
    String others =
        survey.fittingServers(choices.idea()).stream()
            .filter(server -> !agentFileInstaller.has(clients.get(0), server))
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
