package dev.tenon.run.engine;

import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.model.Task;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import java.util.List;

/**
 * Asks the user before a landing regenerates a lock file that is in conflict.
 *
 * @param abortUnlessAlone ends the try if other landings are being checked beside it
 */
record LockFileRegenerationPrompt(
    FlowSession session, Project project, Task task, Runnable abortUnlessAlone) {
  /** Whether the command may run. If not, the agent resolves the conflict. */
  boolean isApproved(ApprovedCommandStore.Item command) {
    if (!new ApprovedCommandStore(project).areApproved(List.of(command))) {
      // The conflict may be with queued work that never lands, so the user is
      // asked only in a solo try.
      abortUnlessAlone.run();
    }
    try {
      CommandApprovalPrompt.require(
          session,
          project,
          task.id() + " and work that has landed have both changed a lock file.",
          List.of(command));
      return true;
    } catch (StopException stop) {
      stop.rethrowUnless(ErrorCode.NOT_APPROVED);
      return false;
    }
  }
}
