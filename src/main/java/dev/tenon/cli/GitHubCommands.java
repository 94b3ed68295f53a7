package dev.tenon.cli;

import dev.tenon.delivery.issues.IssuePushWorkflow;
import dev.tenon.delivery.issues.IssueStatusPullWorkflow;
import dev.tenon.delivery.issues.IssueSyncArguments;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.workflow.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands that synchronise a plan with GitHub issues. */
final class GitHubCommands {
  private GitHubCommands() {}

  /** The options that {@code github push} and {@code github pull} share. */
  abstract static class Sync extends PlanArgumentCommand {
    @Option(
        names = "--repo",
        paramLabel = "OWNER/NAME",
        order = 1,
        description =
            "The repository, which may start with HOST/. Default: GH_REPO, or else the git remote.")
    @Nullable String repository;

    @Option(names = "--dry-run", order = 2, description = "Show the changes, and make none.")
    boolean dryRun;
  }

  @Command(
      description = {
        "File a plan's tasks as GitHub issues, or update them.",
        "It sets labels, links dependencies, and never files a task twice."
      })
  static final class Push extends Sync {
    @Option(
        names = "--force",
        order = 3,
        description = "Replace text that was edited on GitHub, and file missing issues again.")
    boolean force;

    @Override
    Report run(CommandContext context) {
      PlanFile file = plan(context);
      var request = new IssueSyncArguments(file.ref(), repository, force, null);
      return dryRun
          ? IssuePushWorkflow.preview(file, request, context.console().interruption())
          : context.launcher().start(new IssuePushWorkflow(), request, context.answerMode());
    }
  }

  @Command(
      description = {
        "Bring closed and reopened issues into a plan.",
        "A task with checks is ticked only if they pass in your checkout."
      })
  static final class Pull extends Sync {
    @Option(
        names = "--timeout",
        paramLabel = "TIME",
        order = 3,
        description = "The time limit for each check. Default: 30m.")
    @Nullable String timeout;

    @Override
    Report run(CommandContext context) {
      PlanFile file = plan(context);
      var request =
          new IssueSyncArguments(
              file.ref(), repository, false, OptionValidator.timeoutMillis(timeout));
      return dryRun
          ? IssueStatusPullWorkflow.preview(file, request, context.console().interruption())
          : context.launcher().start(new IssueStatusPullWorkflow(), request, context.answerMode());
    }
  }
}
