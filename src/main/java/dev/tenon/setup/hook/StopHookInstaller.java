package dev.tenon.setup.hook;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Adds Tenon's stop hook to one agent's files in the project, and removes it. */
public interface StopHookInstaller {
  List<StopHookInstaller> ALL =
      List.of(
          new SettingsHookInstaller(
              AgentFileLayout.CLAUDE, ".claude/settings.json", "Stop", TimeUnit.SECONDS, ""),
          new SettingsHookInstaller(
              AgentFileLayout.CODEX,
              ".codex/hooks.json",
              "Stop",
              TimeUnit.SECONDS,
              "Codex skips the hook until you trust the project and then trust the hook under /hooks."),
          new SettingsHookInstaller(
              AgentFileLayout.GEMINI,
              ".gemini/settings.json",
              "AfterAgent",
              TimeUnit.MILLISECONDS,
              "Gemini CLI runs the hook only in a folder that you have told it to trust."),
          new OpenCodePluginInstaller());

  /** Returns the installer for an agent, or throws if Tenon has no stop hook for it. */
  static StopHookInstaller named(String name) {
    return ALL.stream()
        .filter(installer -> installer.agent().toString().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.UNKNOWN_AGENT,
                    "Tenon has no stop hook for " + name,
                    "use one of " + String.join(", ", names())));
  }

  static List<String> names() {
    return ALL.stream().map(installer -> installer.agent().toString()).toList();
  }

  AgentFileLayout agent();

  /** Returns what the user must be told after the hook is added, or "". */
  String caveat();

  void add(PendingFileEdits edits);

  void remove(PendingFileEdits edits);
}
