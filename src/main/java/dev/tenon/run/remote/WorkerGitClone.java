package dev.tenon.run.remote;

import dev.tenon.agent.AgentDispatcher;
import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.run.assembly.WorktreeExecutionServices;
import dev.tenon.run.checkrunner.WorkerJobJsonCodec;
import dev.tenon.run.context.JobPayload;
import dev.tenon.run.work.AttemptResultCollector;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StopException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A worker's clone of one repository. Jobs are carried out in it by the same classes as in a local
 * run.
 */
public final class WorkerGitClone implements AutoCloseable {
  private static final String RECORDS = "worker";

  private final Project project;
  private final Config own;
  private final AgentDispatcher agents;
  private final String name;
  private final InterruptFlag interruption;
  private final WorktreeExecutionServices home;
  private final AttemptStore attempts;
  private final ProcessLock lock;
  private final Map<String, WorktreeExecutionServices> bySettings = new ConcurrentHashMap<>();
  private final AtomicInteger numbers = new AtomicInteger();

  /**
   * Locks the clone for this process. Any work that a killed worker has left is saved under refs.
   */
  public WorkerGitClone(
      Project project, AgentDispatcher agents, String name, InterruptFlag interruption) {
    this.project = project;
    this.own = project.config();
    this.agents = agents;
    this.name = name;
    this.interruption = interruption;
    Path records = project.recordsFolder().resolve(RECORDS);
    this.home = WorktreeExecutionServices.withoutPlan(project, records, interruption);
    this.attempts = new AttemptStore(records);
    this.lock =
        home.lock(
            holder ->
                new StopException(
                    ErrorCode.LOCKED,
                    project.repository().topFolder()
                        + " is already used by another worker, "
                        + holder
                        + ".",
                    "restart that worker with more --slots, or start this worker in a separate clone"));
    AttemptResultCollector collector = home.attemptSteps(attempts).collector();
    for (Attempt left : attempts.all()) {
      numbers.accumulateAndGet(left.number(), Math::max);

      if (left.state() == Attempt.State.WORKING) {
        var unused =
            collector.abandon(left, AttemptFailure.interrupted("the worker was interrupted"));
      }
      collector.releaseWorktreeIfSaved(left);
    }
  }

  /** Creates the job for a payload. Jobs that run on this machine at once have different slots. */
  public RemoteJob createJob(JobPayload order, int slot, InterruptFlag stop) {
    Json content = order.content();
    WorkerJobJsonCodec.requireKnownFormat(content);
    WorktreeExecutionServices services =
        bySettings.computeIfAbsent(
            content.object("settings").toString(),
            unused -> servicesFor(content.object("settings")));
    return new RemoteJob(
        services.worktrees(),
        services.executors(),
        services.attemptSteps(attempts),
        agents,
        name,
        order,
        numbers.incrementAndGet(),
        slot,
        stop);
  }

  private WorktreeExecutionServices servicesFor(Json settings) {
    return WorktreeExecutionServices.forWorker(
        project.projectAt(settings.string("root")),
        attempts.planRecords(),
        WorkerJobJsonCodec.readConfig(own, settings),
        settings.strings("plan"),
        Duration.ofMillis(settings.number("timeout")),
        interruption);
  }

  @Override
  public void close() {
    try (ProcessLock unused = lock) {
      home.trimCaches();
    }
  }
}
