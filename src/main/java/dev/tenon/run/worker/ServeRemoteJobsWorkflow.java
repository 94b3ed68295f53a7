package dev.tenon.run.worker;

import dev.tenon.agent.Agent;
import dev.tenon.agent.AgentDispatcher;
import dev.tenon.check.sandbox.ProjectSandbox;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.AgentRole;
import dev.tenon.run.cluster.GitJobTransport;
import dev.tenon.run.cluster.TemporalConnectionSettings;
import dev.tenon.run.cluster.TemporalSdkCheck;
import dev.tenon.run.cluster.TemporalWorker;
import dev.tenon.run.remote.WorkerGitClone;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Runs a worker, which takes jobs from runs on other machines. It serves only the repositories that
 * this machine's owner names.
 */
public final class ServeRemoteJobsWorkflow extends Workflow<ServeRemoteJobsWorkflow.Request> {
  /**
   * The worker's settings. Each of the {@code repositories} is the folder of a clone or a URL to
   * clone. If the list is empty, the worker serves the current project's repository.
   */
  @StoredAs("Request")
  public record Request(
      TemporalConnectionSettings address,
      List<String> repositories,
      List<String> labels,
      int slots) {}

  public ServeRemoteJobsWorkflow() {
    super("worker", Request.class);
  }

  @Override
  public String subject(Request request) {
    return String.join(" ", request.repositories);
  }

  @Override
  public String lockedHint() {
    return "only one worker can run in a clone; to run more jobs at the same time, restart the worker with more --slots";
  }

  @Override
  public Report run(Request request, WorkflowContext context) {
    TemporalSdkCheck.require();
    Consumer<String> notes = context.listener()::note;
    var workerRepositories = new ArrayList<WorkerGitClone>();
    try (var temporalWorker =
        new TemporalWorker(
            request.address,
            request.slots,
            context.project().environment(),
            context.interruption(),
            notes)) {
      var startMessages = new ArrayList<String>();
      for (Project clone : WorkerCloneProvider.of(context.project(), request.repositories)) {
        var gitJobTransport = new GitJobTransport(clone.repository());
        var agents =
            new AgentDispatcher(
                clone,
                context.agents().selector().flags(),
                context.session().id(),
                context.interruption(),
                notes);
        approve(clone, agents, gitJobTransport, request.address, context.session());
        var workerRepository =
            new WorkerGitClone(clone, agents, TemporalWorker.processName(), context.interruption());
        workerRepositories.add(workerRepository);
        startMessages.add(
            "Serving "
                + gitJobTransport
                + " on "
                + Strings.list(
                    temporalWorker.register(workerRepository, gitJobTransport, request.labels))
                + ".");
      }
      startMessages.add(
          TemporalWorker.processName()
              + " is ready, with "
              + Strings.count(request.slots, "slot")
              + ". Ctrl-C hands its jobs to other workers.");
      return context
          .interruption()
          .guard(
              () ->
                  new Ended(
                      finish(
                          temporalWorker, workerRepositories, () -> startMessages.forEach(notes))));
    } finally {
      closeAll(workerRepositories);
    }
  }

  // Ctrl-C waits only for guarded code, so the repositories are closed here, inside the guard.
  private static int finish(
      TemporalWorker temporalWorker, List<WorkerGitClone> workerRepositories, Runnable onStarted) {
    int finished = temporalWorker.runUntilStopped(onStarted);
    closeAll(workerRepositories);
    return finished;
  }

  private static void closeAll(List<WorkerGitClone> workerRepositories) {
    workerRepositories.forEach(WorkerGitClone::close);
    workerRepositories.clear();
  }

  private static void approve(
      Project clone,
      AgentDispatcher agents,
      GitJobTransport gitJobTransport,
      TemporalConnectionSettings address,
      FlowSession session) {
    if (!agents.selector().hasAgentFor(AgentRole.DEFAULT, Agent.Access.WORK)) {
      throw new InputException(
          ErrorCode.NO_AGENT,
          "a worker needs an agent of its own, and none is named",
          "pass --agent NAME or --agent-command 'COMMAND'");
    }
    var items = new ArrayList<ApprovedCommandStore.Item>();
    items.add(
        new ApprovedCommandStore.Item(
            "jobs",
            "any command from someone who can both push to "
                + gitJobTransport
                + " and use "
                + address.server()));
    for (String role : agents.selector().agentSettings().roles().keySet()) {
      if (role.equals(AgentRole.DEFAULT) || agents.selector().canEdit(role)) {
        items.addAll(agents.selector().approvalItems(role, Agent.Access.WORK));
      }
    }
    items.addAll(CommandApprovalPrompt.sandboxItems(clone.config()));
    // Any run may turn the sandbox on, and the clone's options then apply.
    items.addAll(CommandApprovalPrompt.sandboxItems(clone.withSandbox().config()));
    ProjectSandbox.requireIfEnabled(clone, clone.config());
    CommandApprovalPrompt.require(session, clone, items);
  }

  public record Ended(int jobs) implements Report {
    @Override
    public Json json() {
      return new Json().put("ok", true).put("jobs", jobs);
    }
  }
}
