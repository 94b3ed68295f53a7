package dev.tenon.setup.init;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.agent.McpConfigLocation;
import dev.tenon.detect.DetectedBaseBranch;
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
 * @param createsConfig whether the project had no config before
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
    boolean setsDriver,
    boolean createsConfig) {

  /** Adds all of {@code init}'s changes to {@code edits}, without writing any file. */
  static InitChanges plan(
      PendingFileEdits edits,
      ProjectSurvey survey,
      InitChoices choices,
      Map<String, String> skills) {
    InitCommandArguments request = choices.request();
    DetectedProject detectedProject = survey.detected();
    var initRecord = new InitRecord(edits);
    List<String> settings = InitialConfigWriter.addMissingKeys(edits, survey, choices);
    if (settings.contains("verify.server")) {
      initRecord
          .entries(InitRecord.Kind.DETECTED)
          .add(detectedProject.serverCommand().orElseThrow());
    }
    var adopted = new ArrayList<>(survey.aiFactory().noteWhatIsUsed(edits, initRecord));
    adopted.addAll(new ExistingRuleImporter(edits, initRecord).importRules(survey));
    InitialProjectDocsGenerator.writeDrafts(edits, survey, choices);
    var agentFileInstaller = new AgentFileInstaller(edits, initRecord, request.force());
    agentFileInstaller.putBlock(
        AgentFileLayout.AGENTS_FILE, InitialProjectDocsGenerator.renderProjectMap(edits, survey));
    request
        .clients()
        .forEach(layout -> agentFileInstaller.connect(layout, skills, choices.servers()));
    boolean setsDriver = MergeDriverOffer.stageEdits(choices.mergeDriver(), edits, initRecord);
    initRecord.save();

    boolean isNew =
        !initRecord.exists()
            || settings.contains("gates")
            || !choices.description().stack().isEmpty();
    if (isNew) {
      detectedProject.notes().forEach(edits::addNote);
      addAdviceNotes(edits, survey, choices);
    }
    var stack = new LinkedHashMap<>(detectedProject.stack());
    choices
        .description()
        .stack()
        .forEach(choice -> stack.putIfAbsent(choice.topic(), List.of(choice.name())));
    return new InitChanges(
        stack,
        survey.base().map(DetectedBaseBranch::name).orElse(null),
        detectedProject.commands(),
        detectedProject.hasCode(),
        settings,
        request.clients().stream().map(AgentFileLayout::toString).toList(),
        McpServer.ALL.stream()
            .filter(
                server ->
                    request.clients().stream()
                        .anyMatch(layout -> agentFileInstaller.hasServer(layout, server)))
            .map(McpServer::name)
            .toList(),
        adopted,
        edits.changes().stream().map(PendingFileEdits.Change::name).toList(),
        edits.notes(),
        isNew ? TechnologyCatalog.keywords(survey.technologies(choices.description())) : List.of(),
        setsDriver,
        !Files.exists(survey.project().file("config.yaml")));
  }

  private static void addAdviceNotes(
      PendingFileEdits edits, ProjectSurvey survey, InitChoices choices) {
    Project project = survey.project();
    List<AgentFileLayout> clients = choices.request().clients();
    if (project.findRepository().isEmpty()) {
      edits.addNote(
          "This folder is not a git repository yet, and tasks land as commits. Run `git init` before you build.");
    }
    if (survey.detected().gates().isEmpty() && project.config().gates().isEmpty()) {
      edits.addNote(
          survey.detected().hasCode()
              ? "No gate was found. Name the commands that every task must pass as `gates` in .tenon/config.yaml."
              : "There is no code yet, so there are no gates. Run `tenon init` again when the project has code.");
    }
    if (project.findRepository().isPresent()
        && Files.isRegularFile(project.root().resolve(".env"))
        && project.config().worktree().copy().isEmpty()
        && project.repository().ignores(project.prefix() + ".env")) {
      edits.addNote(
          "Your .env file is not copied into worktrees. If the gates need it, and agents are allowed to read it, list it under `worktree.copy` in .tenon/config.yaml.");
    }
    if (clients.isEmpty()) {
      edits.addNote(
          "Tenon's skills and MCP server were not installed for any agent. To install them: tenon init --agent NAME");
      return;
    }
    if (project.environment().findProgram("tenon").isEmpty()) {
      edits.addNote("The skills and the MCP server call `tenon`, which is not on your PATH yet.");
    }
    if (!choices.servers().isEmpty()) {
      clients.stream()
          .flatMap(layout -> layout.servers().stream())
          .map(McpConfigLocation::caveat)
          .filter(caveat -> !caveat.isEmpty())
          .forEach(edits::addNote);
    }
    var agentFileInstaller = new AgentFileInstaller(edits, new InitRecord(edits), false);
    String others =
        survey.fittingServers(choices.description()).stream()
            .filter(server -> !agentFileInstaller.hasServer(clients.get(0), server))
            .map(McpServer::name)
            .collect(joining(","));
    if (!others.isEmpty() && choices.request().servers() == null) {
      edits.addNote(
          "More MCP servers fit this project. To add them: tenon init --for "
              + clients.get(0)
              + " --mcp "
              + others);
    }
  }
}
