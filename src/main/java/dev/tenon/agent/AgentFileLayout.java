package dev.tenon.agent;

import com.fasterxml.jackson.annotation.JsonCreator;
import dev.tenon.agent.McpConfigLocation.Dialect;
import dev.tenon.project.config.AgentDefinition;
import dev.tenon.project.config.AgentSettings;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where each coding agent looks for its instructions, skills and settings in a project. An agent
 * that Tenon can start also has a {@link BuiltInAgent} constant of the same name.
 */
@SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
@StoredAs("Client")
public enum AgentFileLayout {
  CLAUDE(
      ".claude",
      "CLAUDE.md",
      ".claude/agents/%s.md",
      DefinitionFormat.CLAUDE,
      List.of(new McpConfigLocation(".mcp.json", "mcpServers", "${%s}", Dialect.PLAIN)),
      List.of("CLAUDE.local.md", ".mcp.json")),
  CODEX(
      ".agents",
      null,
      ".codex/agents/%s.toml",
      DefinitionFormat.TOML,
      List.of(
          new McpConfigLocation(
              ".codex/config.toml",
              "mcp_servers",
              "",
              Dialect.TOML,
              "Codex reads .codex/config.toml only in a project that you have told it to trust.")),
      List.of("AGENTS.override.md", ".codex")),
  GEMINI(
      ".agents",
      "GEMINI.md",
      ".gemini/agents/%s.md",
      DefinitionFormat.MARKDOWN,
      List.of(
          new McpConfigLocation(".gemini/settings.json", "mcpServers", "${%s}", Dialect.GEMINI)),
      List.of(".gemini")),
  OPENCODE(
      ".agents",
      null,
      ".opencode/agents/%s.md",
      DefinitionFormat.SUBAGENT,
      List.of(new McpConfigLocation("opencode.json", "mcp", "{env:%s}", Dialect.OPENCODE)),
      List.of(".opencode", "opencode.json", "opencode.jsonc")),
  CURSOR(
      ".agents",
      null,
      ".cursor/agents/%s.md",
      DefinitionFormat.MARKDOWN,
      List.of(new McpConfigLocation(".cursor/mcp.json", "mcpServers", "${env:%s}", Dialect.PLAIN)),
      List.of(".cursor", ".cursorrules")),
  COPILOT(
      ".agents",
      null,
      ".github/agents/%s.agent.md",
      DefinitionFormat.MARKDOWN,
      List.of(
          new McpConfigLocation(".mcp.json", "mcpServers", "${%s}", Dialect.TYPED),
          new McpConfigLocation(".vscode/mcp.json", "servers", "${env:%s}", Dialect.TYPED)),
      List.of(".github/copilot-instructions.md"));

  /** The instructions file that every agent reads, either directly or through its own file. */
  public static final String AGENTS_FILE = "AGENTS.md";

  public static final List<AgentFileLayout> ALL = List.of(values());

  /** The file format of an agent definition. */
  public enum DefinitionFormat {
    /** Claude's format, which registries use. It names tools and models that only Claude knows. */
    CLAUDE,
    MARKDOWN,
    /** Markdown that must contain {@code mode: subagent}. */
    SUBAGENT,
    TOML
  }

  private final String folder;
  private final @Nullable String instructions;
  private final String definitionPath;
  private final DefinitionFormat form;
  private final List<McpConfigLocation> servers;
  private final List<String> otherFiles;

  AgentFileLayout(
      String folder,
      @Nullable String instructions,
      String definition,
      DefinitionFormat form,
      List<McpConfigLocation> servers,
      List<String> otherFiles) {
    this.folder = folder;
    this.instructions = instructions;
    this.definitionPath = definition;
    this.form = form;
    this.servers = servers;
    this.otherFiles = otherFiles;
  }

  public static Optional<AgentFileLayout> find(String name) {
    return ALL.stream().filter(layout -> layout.name().equalsIgnoreCase(name)).findFirst();
  }

  /** Ignores case, because stored flows have the names in both upper and lower case. */
  @JsonCreator
  public static AgentFileLayout named(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.UNKNOWN_AGENT,
                    "Tenon does not know where " + name + " looks for skills",
                    "use one of " + String.join(", ", names())));
  }

  /** Returns the layout for an agent's name, following {@code like} if the config defines it so. */
  public static Optional<AgentFileLayout> forAgent(AgentSettings agentSettings, String agent) {
    return Optional.ofNullable(agentSettings.agents().get(agent))
        .filter(agentDefinition -> agentDefinition.kind() != AgentDefinition.Kind.API)
        .flatMap(agentDefinition -> find(agentDefinition.target()))
        .or(() -> find(agent));
  }

  public static List<String> names() {
    return ALL.stream().map(AgentFileLayout::toString).toList();
  }

  /** Returns {@link #AGENTS_FILE} and the files that some agents read instead of it. */
  public static Stream<String> instructionFiles() {
    return Stream.concat(
        Stream.of(AGENTS_FILE), ALL.stream().flatMap(layout -> layout.instructions().stream()));
  }

  /** Returns the folder that contains the agent's {@code skills} folder. */
  public String folder() {
    return folder;
  }

  /** Returns the file that the agent reads instead of {@link #AGENTS_FILE}, if there is one. */
  public Optional<String> instructions() {
    return Optional.ofNullable(instructions);
  }

  /** Returns the path at which the agent looks for the agent definition with this name. */
  public String definitionPath(String name) {
    return definitionPath.replace("%s", name);
  }

  public DefinitionFormat form() {
    return form;
  }

  public List<McpConfigLocation> servers() {
    return servers;
  }

  /** Returns the files and folders that hold only the agent's instructions and settings. */
  public Stream<String> ownFiles() {
    return Stream.concat(
        Stream.concat(Stream.of(AGENTS_FILE, folder), instructions().stream()),
        otherFiles.stream());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
