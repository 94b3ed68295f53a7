package dev.tenon.setup.init;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.agent.RecursionGuard;
import dev.tenon.project.Project;
import dev.tenon.setup.agentfiles.AgentFileInstaller;
import dev.tenon.setup.agentfiles.GitAttributesEditor;
import dev.tenon.setup.agentfiles.InitRecord;
import dev.tenon.setup.agentfiles.MergeDriverConfig;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.setup.hook.StopHookInstaller;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@code init --remove}, which removes what {@code init} added to the agents' files.
 * {@code diff} is null except in a dry run.
 */
public record InitRemovalReport(
    List<String> deleted, List<String> changed, List<String> notes, @Nullable String diff)
    implements Report {
  /**
   * Removes the entries of the agents that the request names. If it names none, this removes those
   * of all agents, and the merge driver too.
   */
  public static InitRemovalReport remove(
      Project project, InitCommandArguments request, boolean dryRun) {
    var edits = new PendingFileEdits(project);
    var initRecord = new InitRecord(edits);
    boolean disconnects =
        new AgentFileInstaller(edits, initRecord, request.force())
            .disconnect(request.namesAgent() ? request.clients() : AgentFileLayout.ALL);
    // This comes after the servers, so that a settings file which held both is deleted.
    StopHookInstaller.ALL.stream()
        .filter(hook -> !request.namesAgent() || request.clients().contains(hook.agent()))
        .forEach(hook -> hook.remove(edits));
    var driver = new MergeDriverConfig(project);
    boolean unsets = !request.namesAgent() && driver.wasSetByTenon();
    if (!request.namesAgent()) {
      new GitAttributesEditor(edits, initRecord).remove();
    }
    List<PendingFileEdits.Change> changes = edits.changes();
    var removal =
        new InitRemovalReport(
            changes.stream()
                .filter(change -> change.after() == null)
                .map(PendingFileEdits.Change::name)
                .toList(),
            Stream.concat(
                    changes.stream()
                        .filter(change -> change.after() != null)
                        .map(PendingFileEdits.Change::name),
                    Stream.of(
                            project
                                .findRepository()
                                .map(
                                    repository ->
                                        project.displayPath(
                                            repository.commonFolder().resolve("config")))
                                .orElse(""))
                        .filter(config -> unsets))
                .toList(),
            edits.notes(),
            dryRun ? PendingEditDiffRenderer.diff(edits) : null);
    if (!dryRun && (unsets || disconnects || !changes.isEmpty())) {
      RecursionGuard.rejectPlanEdits(project);
      // The init record is updated last, so that an interrupted removal can be repeated.
      ProcessLock.run(
          project.writeLock(),
          () -> {
            edits.apply();
            if (unsets) {
              driver.unset();
            }
            if (initRecord.exists()) {
              initRecord.save();
              edits.apply();
            }
          });
    }
    return removal;
  }

  @Override
  public Json json() {
    return new Json()
        .put("ok", true)
        .put("deleted", deleted)
        .put("changed", changed)
        .put("notes", notes)
        .put("diff", diff);
  }
}
