package dev.tenon.setup.hook;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.feature.WeakenedCheckGuard;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.setup.agentfiles.InitRecord;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.Set;

/**
 * Implements {@code hook install}. The hook itself cannot ask anything, so the user approves its
 * commands here.
 */
public final class HookInstallWorkflow extends Workflow<HookInstallWorkflow.Input> {
  /**
   * Without {@code agents}, the hook is for the agents that {@code init} has connected, or else for
   * all.
   */
  @StoredAs("HookInstallInput")
  public record Input(List<String> agents) {}

  public HookInstallWorkflow() {
    super("hook-install", Input.class);
  }

  @Override
  public String subject(Input input) {
    return String.join(",", input.agents);
  }

  @Override
  public Report run(Input input, WorkflowContext context) {
    Project project = context.project();
    RecursionGuard.rejectPlanEdits(project);
    var edits = new PendingFileEdits(project);
    List<StopHookInstaller> chosen =
        input.agents.isEmpty()
            ? defaultAgents(edits)
            : input.agents.stream().map(StopHookInstaller::named).distinct().toList();
    chosen.forEach(settings -> settings.add(edits));
    var unused = project.repository();
    Config config = WeakenedCheckGuard.config(project);
    if (config.gates().isEmpty()) {
      throw new InputException(
          ErrorCode.USAGE,
          "the stop hook runs the project's gates, and this project has none",
          "run `tenon init` to find them, or list them under `gates` in .tenon/config.yaml");
    }
    CommandApprovalPrompt.require(
        context.session(),
        project,
        CommandApprovalPrompt.setupAndGateItems(config, config.gates()));
    chosen.stream()
        .map(StopHookInstaller::caveat)
        .filter(caveat -> !caveat.isEmpty())
        .forEach(edits::addNote);
    if (project.environment().findProgram("tenon").isEmpty()) {
      edits.addNote("The hook calls `tenon`, which is not on your PATH yet.");
    }
    return HookChangeReport.apply(
        edits, chosen.stream().map(settings -> settings.agent().toString()).toList());
  }

  private static List<StopHookInstaller> defaultAgents(PendingFileEdits edits) {
    Set<String> names = new InitRecord(edits).entries(InitRecord.Kind.AGENTS);
    List<StopHookInstaller> connected =
        StopHookInstaller.ALL.stream()
            .filter(settings -> names.contains(settings.agent().toString()))
            .toList();
    return connected.isEmpty() ? StopHookInstaller.ALL : connected;
  }
}
