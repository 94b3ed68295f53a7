package dev.tenon.cli;

import dev.tenon.workflow.Report;
import dev.tenon.workflow.run.FeatureFolders;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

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

  @Command(description = "Remove idle worktrees, and features' folders that are merged.")
  static final class Clean extends Action {
    @Parameters(
        arity = "0..1",
        paramLabel = "BRANCH",
        description = "Only the folder of this branch or feature, merged or not. The branch stays.")
    @Nullable String branch;

    @Override
    Report run(Context context) {
      return branch == null
          ? FeatureFolders.clean(context.project())
          : FeatureFolders.remove(context.project(), branch);
    }
  }
}
