package dev.tenon.setup.doctor;

import dev.tenon.agent.AgentDispatcher;
import dev.tenon.agent.AgentFlags;
import dev.tenon.agent.AgentSelector;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.Question;
import dev.tenon.project.Project;
import dev.tenon.project.config.AgentRole;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StopException;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.util.stream.Stream;

/**
 * Implements {@code doctor --try}. It asks the user, and then tries the named agent and no other.
 */
public final class AgentTrialWorkflow extends Workflow<AgentTrialWorkflow.Request> {
  /** The flags say which agent to try, so the request is empty. */
  @StoredAs("TrialRequest")
  public record Request() {}

  public AgentTrialWorkflow() {
    super("doctor", Request.class);
  }

  @Override
  public String subject(Request request) {
    return "";
  }

  @Override
  public Report run(Request request, WorkflowContext context) {
    Project project = context.project();
    AgentSelector usual = context.agents().selector();
    AgentFlags flags =
        usual.flags().namesAgent()
            ? usual.flags()
            : new AgentFlags(
                usual.nameFor(AgentRole.DEFAULT).orElseThrow(AgentTrialWorkflow::noAgent),
                null,
                usual.flags().model(),
                null,
                null,
                null,
                false);
    var selector = new AgentSelector(usual.agentSettings().withoutAlternatives(), flags);
    String name = selector.nameFor(AgentRole.DEFAULT).orElseThrow();
    var trial =
        new AgentTrial(
            project,
            new AgentDispatcher(
                project,
                selector,
                context.session().id(),
                context.interruption(),
                context.listener()::note),
            context.interruption());

    String agent = flags.command() == null ? name : Strings.codeSpan(flags.command());
    project.config().rejectMisspeltSafeguards();
    CommandApprovalPrompt.require(
        context.session(),
        project,
        Stream.concat(
                selector.approvalItems(AgentRole.DEFAULT, trial.access()).stream(),
                CommandApprovalPrompt.wrapperItems(project.config()).stream())
            .toList());
    String answer =
        context
            .flow()
            .ask(
                "try",
                Question.closed(
                        "Tenon will make one small real call of "
                            + agent
                            + " in a scratch folder. That may cost a little.\nGo ahead?",
                        "yes",
                        "no")
                    .asApproval());
    // The answer holds for one call only.
    context.history().forget("try");
    if (!answer.equals("yes")) {
      throw new StopException(
          ErrorCode.NOT_APPROVED,
          "The call was not approved, so the agent was not called.",
          "`tenon doctor` without --try calls no model");
    }
    context.listener().note("Trying " + agent + ".");
    AgentTrialReport.Result result = trial.run();
    return new AgentTrialReport(
        DoctorReport.examine(project.environment(), project.directory(), context.interruption()),
        agent,
        result);
  }

  private static InputException noAgent() {
    return new InputException(
        ErrorCode.NO_AGENT,
        "--try needs an agent, and none is named",
        "pass --agent NAME or --agent-command 'COMMAND', or write `agent: NAME` in .tenon/config.yaml");
  }
}
