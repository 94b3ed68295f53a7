package dev.tenon.cli;

import dev.tenon.discovery.fromcode.StaleCodeSpecs;
import dev.tenon.pipeline.Pipeline;
import dev.tenon.pipeline.ProjectStatusReport;
import dev.tenon.pipeline.WorkflowCatalog;
import dev.tenon.planning.status.AcceptedDocumentsReport;
import dev.tenon.planning.status.AttemptLogReport;
import dev.tenon.planning.status.GraphReport;
import dev.tenon.planning.status.NextTasksReport;
import dev.tenon.planning.status.PlanCheckReport;
import dev.tenon.planning.status.PlansOverviewReport;
import dev.tenon.planning.status.StatusReport;
import dev.tenon.planning.task.PlanRepairWorkflow;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.sources.StaleDocumentFinder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that show or check a plan. */
final class StatusCommands {
  private StatusCommands() {}

  @Command(description = "Show the project's status, and what to type next.")
  static final class ShowProject extends CliCommand {
    @Override
    Report run(CommandContext context) {
      return ProjectStatusReport.of(context.project());
    }
  }

  @Command(description = "Show the status of each task.")
  static final class ShowStatus extends PlanArgumentCommand {
    @Option(
        names = "--all",
        order = 1,
        description = "List every plan in the repository, in any format.")
    boolean all;

    @Override
    Report run(CommandContext context) {
      if (all && plan != null) {
        throw new InputException(
            ErrorCode.USAGE,
            "--all lists every plan, so it cannot be combined with a plan's name",
            "leave out --all or " + plan);
      }
      return all
          ? PlansOverviewReport.of(format.planResolver(context))
          : StatusReport.of(plan(context));
    }
  }

  @Command(
      description = {
        "List the tasks that can start now, best first.",
        "Tasks are ordered by priority, then by the longest remaining path."
      })
  static final class Next extends PlanArgumentCommand {
    @Option(
        names = "--limit",
        paramLabel = "N",
        order = 1,
        description = "How many to list. Default: 5.")
    int limit = 5;

    @Option(names = "--mine", order = 2, description = "Only tasks that you own.")
    boolean mine;

    @Override
    Report run(CommandContext context) {
      NextTasksReport all =
          NextTasksReport.of(plan(context), OptionValidator.requirePositive("--limit", limit));
      return mine ? all.onlyMine() : all;
    }
  }

  @Command(description = "Draw the dependencies, with the critical path marked.")
  static final class DrawGraph extends PlanArgumentCommand {
    @Option(names = "--mermaid", order = 1, description = "Print Mermaid source.")
    boolean mermaid;

    @Option(names = "--dot", order = 2, description = "Print Graphviz source.")
    boolean dot;

    @Override
    Report run(CommandContext context) {
      GraphReport.Style style =
          format.takeOutputStyle(GraphReport.Style::named).orElse(GraphReport.Style.TREE);
      OptionValidator.requireAtMostOne(
          "Mermaid and Graphviz source cannot both be printed",
          mermaid || style == GraphReport.Style.MERMAID,
          dot || style == GraphReport.Style.DOT);
      return GraphReport.of(
          plan(context), mermaid ? GraphReport.Style.MERMAID : dot ? GraphReport.Style.DOT : style);
    }
  }

  @Command(
      description = {
        "Report every problem in the plans and documents.",
        "The exit code is 1 only if there are errors."
      })
  static final class Check extends CliCommand {
    @Parameters(
        arity = "0..1",
        paramLabel = "PATH",
        description = "A plan, a document, a feature or a folder. Default: the whole project.")
    @Nullable String path;

    @Option(
        names = "--fix",
        order = 1,
        description = "Also compare ticks with history and the checks, and offer to fix them.")
    boolean fix;

    @Option(
        names = "--accept",
        order = 2,
        description = "Record that the out-of-date documents at PATH are still correct.")
    boolean accept;

    @Mixin SandboxFlag sandbox = new SandboxFlag();

    @Mixin PlanFormatFlag format;

    @Override
    Report run(CommandContext context) {
      OptionValidator.requireAtMostOne("--fix and --accept cannot be combined", fix, accept);
      var staleDocuments = new StaleDocumentFinder(context.project(), Pipeline.ORDER);
      if (accept) {
        return AcceptedDocumentsReport.of(staleDocuments, path);
      }
      return fix
          ? context
              .launcher()
              .start(
                  new PlanRepairWorkflow(),
                  format.planResolver(context).find(path).ref(),
                  context.answerMode().withSandbox(sandbox.enabled))
          : PlanCheckReport.of(context.project(), format.planResolver(context), path)
              .withStale(staleDocuments.all())
              .withProblems(
                  path != null
                      ? List.of()
                      : StaleCodeSpecs.find(context.project()).map(StaleCodeSpecs::problem).stream()
                          .toList())
              .withGuides(context.project(), WorkflowCatalog::guideNames);
    }
  }

  @Command(description = "Show an attempt's brief, output, checks and diff.")
  static final class Log extends TaskArgumentCommand {
    @Option(
        names = "--attempt",
        paramLabel = "N",
        order = 1,
        description = "The attempt to show. Default: the last.")
    @Nullable Integer attempt;

    @Override
    boolean onlyReads() {
      return true;
    }

    @Override
    Report run(CommandContext context) {
      return AttemptLogReport.of(plan(context), id, attempt);
    }
  }
}
