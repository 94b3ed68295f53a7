package dev.tenon.setup.hook;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.project.Project;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.workflow.Report;
import java.util.List;

/**
 * The files that {@code hook install} or {@code hook remove} has changed.
 *
 * @param agents the agents that the hook was installed for. A removal has none.
 */
public record HookChangeReport(
    List<String> agents, List<String> changed, List<String> deleted, List<String> notes)
    implements Report {
  /** Removes the hook from the named agents' settings, or from those of all agents. */
  public static HookChangeReport remove(Project project, List<String> agents) {
    RecursionGuard.rejectPlanEdits(project);
    var edits = new PendingFileEdits(project);
    (agents.isEmpty() ? StopHookInstaller.names() : agents)
        .forEach(agent -> StopHookInstaller.named(agent).remove(edits));
    return apply(edits, List.of());
  }

  static HookChangeReport apply(PendingFileEdits edits, List<String> agents) {
    List<PendingFileEdits.Change> changes = edits.changes();
    if (!changes.isEmpty()) {
      ProcessLock.run(edits.project().writeLock(), edits::apply);
    }
    return new HookChangeReport(
        agents,
        changes.stream()
            .filter(change -> change.after() != null)
            .map(PendingFileEdits.Change::name)
            .toList(),
        changes.stream()
            .filter(change -> change.after() == null)
            .map(PendingFileEdits.Change::name)
            .toList(),
        edits.notes());
  }

  @Override
  public Json json() {
    return new Json()
        .put("ok", true)
        .put("agents", agents)
        .put("changed", changed)
        .put("deleted", deleted)
        .put("notes", notes);
  }
}
