package dev.tenon.cli;

import dev.tenon.flow.AnswerMode;
import dev.tenon.pipeline.Pipeline;
import dev.tenon.pipeline.StepSkillRenderer;
import dev.tenon.project.Project;
import dev.tenon.setup.init.InitCommandArguments;
import dev.tenon.setup.init.InitPrerequisitePrompter;
import dev.tenon.setup.init.InitRemovalReport;
import dev.tenon.setup.init.InitWorkflow;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = {
      "Set up a project for Tenon and your coding agent.",
      "It needs no model, and it keeps your existing files."
    })
final class InitCommand extends CliCommand {
  @Spec CommandSpec command;
  @Mixin AnswerModeFlags answerFlags;

  @Parameters(
      paramLabel = "TEXT",
      arity = "0..*",
      description = "What the project is. If it has no code yet, Tenon proposes a stack.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--for",
      paramLabel = "NAME",
      split = ",",
      order = 1,
      completionCandidates = AnswerModeFlags.FileLayoutNames.class,
      description = "Also write the files for these agents: ${COMPLETION-CANDIDATES}.")
  List<String> clients = new ArrayList<>();

  @Option(
      names = "--mcp",
      paramLabel = "NAME",
      split = ",",
      order = 2,
      description =
          "The MCP servers to add: tenon, github, postgres, playwright, filesystem or none.")
  @Nullable List<String> servers;

  @Option(
      names = "--try",
      negatable = true,
      order = 3,
      description = "Whether to run the gates once. Default: ask if they are new.")
  @Nullable Boolean trial;

  @Option(
      names = "--merge-driver",
      negatable = true,
      order = 3,
      description = "Whether git should merge plans task by task. Default: ask.")
  @Nullable Boolean mergeDriver;

  @Option(names = "--dry-run", order = 4, description = "Show the diff, and write nothing.")
  boolean dryRun;

  @Option(
      names = "--remove",
      order = 5,
      description = "Remove Tenon's block of instructions, skills, MCP servers and merge driver.")
  boolean remove;

  @Option(
      names = "--force",
      order = 6,
      description = "Also replace or remove the parts that you have edited.")
  boolean force;

  @Override
  Report run(CommandContext context) {
    if (words.size() == 1 && command.findOption("--" + words.get(0)) != null) {
      throw new InputException(
          ErrorCode.USAGE,
          "`" + words.get(0) + "` would become the project's description",
          "did you mean `tenon init --" + words.get(0) + "`?");
    }
    AnswerMode answerMode = answerFlags.toAnswerMode(context);
    InitCommandArguments request =
        InitCommandArguments.of(
            context.project(),
            String.join(" ", words),
            answerMode.agents().agent(),
            clients,
            servers,
            trial,
            mergeDriver,
            force);
    if (remove) {
      if (!words.isEmpty() || servers != null || trial != null || mergeDriver != null) {
        throw new InputException(
            ErrorCode.USAGE,
            "--remove takes no TEXT, --mcp, --try or --merge-driver",
            "run `tenon init --remove`, and add --for NAME to limit it to one agent");
      }
      return InitRemovalReport.remove(context.project(), request, dryRun);
    }
    if (dryRun) {
      return new InitWorkflow(StepSkillRenderer::texts)
          .preview(context.project(), request, Pipeline.ORDER);
    }
    var initPreconditions = new InitPrerequisitePrompter(answerMode, context.prompter());
    Project project = initPreconditions.offerRepository(context.project());
    request = initPreconditions.askForAgent(project, request);
    var workflow = new InitWorkflow(StepSkillRenderer::texts, initPreconditions.questionCount());
    return context.launcher(project).start(workflow, request, request.answerMode(answerMode));
  }
}
