package dev.tenon.setup.hook;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;

/**
 * OpenCode has no hooks in its settings. It gets a plugin, which starts a new turn if the work of
 * the last one fails.
 */
final class OpenCodePluginInstaller implements StopHookInstaller {
  private static final String PATH = ".opencode/plugins/tenon-stop-hook.js";

  /** Marks the plugin's file as Tenon's own, also for later versions. Do not reword it. */
  private static final String HEADER = "// Tenon's stop hook.";

  @Override
  public AgentFileLayout agent() {
    return AgentFileLayout.OPENCODE;
  }

  @Override
  public String caveat() {
    return "OpenCode runs the hook only in interactive mode. `opencode run` exits before the hook can finish.";
  }

  @Override
  public void add(PendingFileEdits edits) {
    if (edits.read(PATH).filter(text -> !text.startsWith(HEADER)).isPresent()) {
      throw new InputException(
          ErrorCode.EXISTS,
          edits.displayPath(PATH) + " exists, and Tenon did not write it",
          "rename it, then run the same command again");
    }
    edits.write(PATH, FileOperations.readResource("hook/opencode-plugin.js"));
  }

  @Override
  public void remove(PendingFileEdits edits) {
    if (FileOperations.read(edits.project().root().resolve(PATH))
        .filter(text -> text.startsWith(HEADER))
        .isPresent()) {
      edits.delete(PATH);
    }
  }
}
