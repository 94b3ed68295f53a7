package dev.tenon.cli;

import dev.tenon.model.TaskStatus;
import dev.tenon.planning.revise.TaskSplitWorkflow;
import dev.tenon.planning.task.SingleTaskArguments;
import dev.tenon.planning.task.TaskClaimAction;
import dev.tenon.planning.task.TaskCommandReport;
import dev.tenon.planning.task.TaskDoneWorkflow;
import dev.tenon.planning.task.TaskEditor;
import dev.tenon.planning.task.TaskUndoWorkflow;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands on one task. */
final class TaskCommands {
  private TaskCommands() {}

  @Command(description = "Show a task in full.")
  static final class Show extends TaskArgumentCommand {
    @Override
    boolean onlyReads() {
      return true;
    }

    @Override
    Report run(CommandContext context) {
      return TaskCommandReport.show(plan(context), id);
    }
  }

  @Command(description = "Add a task at the end of a plan.")
  static final class Add extends CliCommand {
    @Parameters(paramLabel = "TITLE", arity = "1..*", description = "What the task does.")
    List<String> title;

    @Option(
        names = "--id",
        paramLabel = "ID",
        order = 1,
        description = "The task's id. Default: the next number.")
    @Nullable String id;

    @Option(
        names = "--plan",
        paramLabel = "PLAN",
        order = 80,
        description = "The plan. If a path that ends in .md does not exist, Tenon creates it.")
    @Nullable String plan;

    @Mixin PlanFormatFlag format;
    @Mixin TaskFieldFlags fields;

    @Override
    Report run(CommandContext context) {
      context.followPlan(plan);
      return new TaskEditor(format.planResolver(context).findOrNew(plan))
          .add(id, fields.changes(String.join(" ", title)));
    }
  }

  @Command(
      description = {
        "Change a task's title, description or fields.",
        "A field's new values replace its old ones. An empty value removes the field."
      })
  static final class Edit extends TaskArgumentCommand {
    @Option(
        names = "--title",
        paramLabel = "TEXT",
        order = 1,
        description = "The task's new title.")
    @Nullable String title;

    @Mixin TaskFieldFlags fields;

    @Override
    Report run(CommandContext context) {
      return new TaskEditor(plan(context)).edit(id, fields.changes(title));
    }
  }

  @Command(
      description = {
        "Split an open task into smaller tasks.",
        "Tasks that needed it then need its last parts."
      })
  static final class Split extends TaskArgumentCommand {
    @Mixin AnswerModeFlags answerFlags;

    @Parameters(
        paramLabel = "TITLE",
        index = "1..*",
        arity = "0..*",
        description = "The parts, in order. Default: a model proposes them.")
    List<String> titles = new ArrayList<>();

    @Option(names = "--dry-run", order = 1, description = "Show the change, and save nothing.")
    boolean dryRun;

    @Override
    Report run(CommandContext context) {
      return context
          .launcher()
          .start(
              new TaskSplitWorkflow(),
              new TaskSplitWorkflow.Input(plan(context).ref(), id, titles, dryRun),
              answerFlags.toAnswerMode(context));
    }
  }

  @Command(description = "Run a task's checks in your checkout, then tick it.")
  static final class Done extends TaskArgumentCommand {
    @Option(
        names = "--force",
        order = 1,
        description = "Tick the task without running its checks or the gates.")
    boolean force;

    @Option(
        names = "--timeout",
        paramLabel = "TIME",
        order = 2,
        description = "The time limit for each check. Default: 30m.")
    @Nullable String timeout;

    @Option(names = "--fresh", order = 3, description = RunFlags.FRESH)
    boolean fresh;

    @Mixin SandboxFlag sandbox = new SandboxFlag();

    @Option(names = "--compact", order = 4, description = AnswerModeFlags.COMPACT)
    boolean compact;

    @Override
    Report run(CommandContext context) {
      return context
          .launcher()
          .start(
              new TaskDoneWorkflow(),
              new SingleTaskArguments(
                  plan(context).ref(), id, force, OptionValidator.timeoutMillis(timeout), fresh),
              context.answerMode().withSandbox(sandbox.enabled).withCompact(compact));
    }
  }

  @Command(description = "Mark a task as one that you are doing.")
  static final class Start extends TaskArgumentCommand {
    @Override
    Report run(CommandContext context) {
      return new TaskEditor(plan(context)).changeStatus(id, TaskStatus.DOING, null);
    }
  }

  @Command(
      description = {
        "Claim a task, so that other people's runs leave it alone.",
        "If there is a remote, Tenon pushes the claim. If two people claim a task at once, exactly one of them gets it."
      })
  static final class Claim extends TaskArgumentCommand {
    @Option(names = "--force", order = 1, description = "Take the task over from its owner.")
    boolean force;

    @Override
    Report run(CommandContext context) {
      return TaskClaimAction.claim(plan(context), id, force);
    }
  }

  @Command(description = "Release a claimed task, so that anyone can take it.")
  static final class Release extends TaskArgumentCommand {
    @Option(
        names = "--force",
        order = 1,
        description = "Release the task even if someone else owns it.")
    boolean force;

    @Override
    Report run(CommandContext context) {
      return TaskClaimAction.release(plan(context), id, force);
    }
  }

  @Command(description = "Reopen a task, and keep its code.")
  static final class Reopen extends TaskArgumentCommand {
    @Option(
        names = "--answer",
        paramLabel = "TEXT",
        order = 1,
        description = "Your answer to the question that blocked the task. The next agent gets it.")
    String answer = "";

    @Override
    Report run(CommandContext context) {
      return new TaskEditor(plan(context)).reopen(id, answer);
    }
  }

  /** The base class of the commands that skip, block or cancel a task. */
  abstract static class SetAside extends TaskArgumentCommand {
    @Option(
        names = "--reason",
        paramLabel = "TEXT",
        order = 1,
        description = "The reason, which is written in the plan.")
    @Nullable String reason;

    abstract TaskStatus status();

    @Override
    Report run(CommandContext context) {
      return new TaskEditor(plan(context)).changeStatus(id, status(), reason);
    }
  }

  @Command(description = "Skip a task. Tasks that need it can still start.")
  static final class Skip extends SetAside {
    @Override
    TaskStatus status() {
      return TaskStatus.SKIPPED;
    }
  }

  @Command(description = "Block a task. Tasks that need it wait.")
  static final class Block extends SetAside {
    @Override
    TaskStatus status() {
      return TaskStatus.BLOCKED;
    }
  }

  @Command(description = "Cancel a task. Tasks that need it cannot start.")
  static final class Cancel extends SetAside {
    @Override
    TaskStatus status() {
      return TaskStatus.CANCELLED;
    }
  }

  @Command(description = "Revert a landed task's commit, and untick it.")
  static final class Undo extends TaskArgumentCommand {
    @Mixin SandboxFlag sandbox = new SandboxFlag();

    @Override
    Report run(CommandContext context) {
      return context
          .launcher()
          .start(
              new TaskUndoWorkflow(),
              new SingleTaskArguments(plan(context).ref(), id, false, null, false),
              context.answerMode().withSandbox(sandbox.enabled));
    }
  }
}
