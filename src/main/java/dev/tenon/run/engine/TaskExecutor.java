package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.flow.FlowSession;
import dev.tenon.model.Task;
import dev.tenon.project.ApprovalStore;
import dev.tenon.run.context.WorktreeContext;
import dev.tenon.run.testbed.TestbedFactory;
import dev.tenon.run.work.AttemptSteps;
import dev.tenon.system.Interruption;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;

/** Where a run's attempts and checks take place: on this machine, or on workers. */
public interface TaskExecutor {
  TestbedFactory testbeds(WorktreeContext worktrees);

  /** What the user must approve before these tasks are worked on there. */
  List<ApprovalStore.Item> approvals(FlowSession session, List<Task> tasks);

  /** False if it is known that no agent is there to do the task. */
  boolean hasAgentFor(FlowSession session, Task task);

  /** Starts to set up the worktree in which a direct change will be checked, if that saves time. */
  void warmUpForLanding(ActiveRun run, String commit);

  /**
   * Sets up a worktree for the first agent in advance, if that saves time, and tells whether it
   * did.
   */
  boolean warmUpForAgent(ActiveRun run, String commit, Interruption interruption);

  /** The worktree for a new attempt. {@code latest} holds the last attempt of each task. */
  Path place(ActiveRun run, Task task, Collection<Attempt> latest);

  /** Has the attempt's work done, from where its record stands, and returns it saved or ended. */
  Attempt work(ActiveRun run, AttemptSteps steps, Attempt attempt);

  /** Whether the attempt's work has gone on since the process that began it ended. */
  boolean canResume(Attempt attempt);

  /** Whether the attempt's work may go on although this run has stopped waiting for it. */
  boolean mayStillBeRunning(Attempt attempt);

  /** Calls off the work that earlier processes began, except that of these attempts. */
  void cancelAllBut(List<Attempt> resumed);
}
