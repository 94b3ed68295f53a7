package dev.tenon.check.sandbox;

import dev.tenon.system.EnumNames;
import dev.tenon.system.UserPathExpander;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The places where a built-in agent keeps its login, its history and its settings. */
enum AgentHome {
  CLAUDE(
      "$CLAUDE_CONFIG_DIR $XDG_CACHE_HOME/claude-cli-nodejs $XDG_STATE_HOME/claude",
      "~/.claude.json ~/Library/Keychains",
      "$CLAUDE_CONFIG_DIR",
      "settings.json settings.local.json CLAUDE.md hooks commands agents skills plugins local"),
  CODEX("$CODEX_HOME", "", "$CODEX_HOME", "config.toml hooks.json AGENTS.md rules"),
  GEMINI(
      "$GEMINI_CLI_HOME/.gemini",
      "",
      "$GEMINI_CLI_HOME/.gemini",
      "settings.json trustedFolders.json .env GEMINI.md commands extensions policies"),
  OPENCODE(
      "$XDG_DATA_HOME/opencode $XDG_STATE_HOME/opencode $XDG_CACHE_HOME/opencode $XDG_CONFIG_HOME/opencode",
      "",
      "$XDG_CONFIG_HOME/opencode",
      "opencode.json opencode.jsonc AGENTS.md plugin plugins tool tools");

  private final String folders;
  private final String otherState;
  private final String settingsFolder;
  private final String settings;

  AgentHome(String folders, String otherState, String settingsFolder, String settings) {
    this.folders = folders;
    this.otherState = otherState;
    this.settingsFolder = settingsFolder;
    this.settings = settings;
  }

  /**
   * Whether this is the agent that a name or a command starts. A command such as {@code npx
   * codex-acp} counts, but a path into an agent's folder, such as {@code .claude/run.sh}, does not.
   */
  boolean isStartedBy(String agent) {
    return Pattern.compile(
            "(?<![\\w.-])" + EnumNames.lowerCaseName(this) + "(?:-[\\w-]+)?(?![\\w./-])")
        .matcher(agent)
        .find();
  }

  /** Returns the folders that the agent needs, whether or not they exist yet. */
  List<Path> folders(UserPathExpander paths) {
    return paths.all(folders);
  }

  /** Returns the agent's folders, and any other state of its own that exists. */
  List<Path> state(UserPathExpander paths) {
    return Stream.concat(
            folders(paths).stream(), paths.all(otherState).stream().filter(Files::exists))
        .toList();
  }

  /** Returns the settings that the agent would obey when the user later starts it unconfined. */
  List<Path> settings(UserPathExpander paths) {
    return Stream.of(settings.split(" "))
        .flatMap(name -> paths.resolve(settingsFolder + "/" + name).stream())
        .toList();
  }
}
