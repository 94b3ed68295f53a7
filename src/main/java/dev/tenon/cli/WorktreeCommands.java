package dev.tenon.cli;

import dev.tenon.workflow.Report;
import dev.tenon.workflow.run.FeatureFolders;
import picocli.CommandLine.Command;

/** The commands on the repository's worktrees. */
final class WorktreeCommands {
  private WorktreeCommands() {}

  @Command(description = "List the worktrees, each with its plan's progress.")
  static final class Listing extends Action {
    @Override
    Report run(Context context) {
      return FeatureFolders.list(context.project());
    }
  }

  @Command(description = "Remove features' folders whose work is all merged.")
  static final class Clean extends Action {
    @Override
    Report run(Context context) {
      return FeatureFolders.clean(context.project());
    }
  }
}
