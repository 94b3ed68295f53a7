package dev.tenon.cli;

import dev.tenon.run.FeatureWorktreeManager;
import dev.tenon.workflow.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands on the repository's worktrees. */
final class WorktreeCommands {
  private WorktreeCommands() {}

  @Command(description = "List the worktrees, each with its plan's progress.")
  static final class Listing extends CliCommand {
    @Override
    Report run(CommandContext context) {
      return FeatureWorktreeManager.list(context.project());
    }
  }

  @Command(description = "Remove idle worktrees, and the folders of merged features.")
  static final class Clean extends CliCommand {
    @Parameters(
        arity = "0..1",
        paramLabel = "BRANCH",
        description =
            "Remove only the folder of this branch or feature, even if it is not merged. The branch is kept.")
    @Nullable String branch;

    @Override
    Report run(CommandContext context) {
      return branch == null
          ? FeatureWorktreeManager.clean(context.project())
          : FeatureWorktreeManager.remove(context.project(), branch);
    }
  }
}
