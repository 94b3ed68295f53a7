package dev.tenon.run.landing;

import dev.tenon.check.RecordFiles;
import dev.tenon.git.Change;
import dev.tenon.git.Trees;
import dev.tenon.os.StopException;
import dev.tenon.plan.Task;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import dev.tenon.run.testbed.Testbed;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Recognises work that merges cleanly and passes alone, but fails together with what has landed
 * since. Two migrations with one number do that.
 */
public record SemanticConflict(Site site, Gates gates, Checks checks) {
  /**
   * The failure as a conflict, if it is one. {@code commands} are the checks that the work had to
   * pass when it began.
   */
  public Optional<Setback> of(
      Task task, Attempt saved, String tip, List<String> commands, Setback failure) {
    Trees trees = site.repository.trees();
    var isRecord = new RecordFiles(site.planPaths());
    if (trees.changes(saved.start().base(), tip).stream().map(Change::path).allMatch(isRecord)
        || !passesAlone(task, saved, commands)) {
      return Optional.empty();
    }
    // Other tasks must not add files beside its new ones, which is where numbers clash.
    List<String> folders =
        trees.changes(saved.start().base(), saved.work().commit()).stream()
            .filter(change -> !change.before().exists())
            .map(Change::path)
            .filter(path -> path.contains("/"))
            .map(path -> path.substring(0, path.lastIndexOf('/') + 1))
            .distinct()
            .filter(
                folder ->
                    trees.changes(saved.start().base(), tip).stream()
                        .anyMatch(change -> change.path().startsWith(folder)))
            .toList();
    return Optional.of(
        Setback.conflict(
            "conflict with what has landed since: the work passes alone, but together "
                + failure.reason(),
            failure.output(),
            folders));
  }

  private boolean passesAlone(Task task, Attempt saved, List<String> commands) {
    checks.heading("The work alone, without what has landed since");
    List<Testbed.Step> steps =
        Stream.concat(
                Testbed.Step.of(task, commands, true).stream(),
                gates.steps(task, saved.work().files()).stream())
            .toList();
    try (Testbed testbed =
        Testbed.of(site, saved.work().commit(), steps, checks, Testbed.Mode.USUAL)) {
      return steps.stream()
          .allMatch(
              step ->
                  testbed.run(step.kind(), step.command()).ok()
                      || (!step.decisive()
                          && gates
                              .waivers()
                              .covers(step.command(), testbed.tests(step.command()))));
    } catch (StopException stop) {
      if (!stop.code().equals(Workspace.SETUP_FAILED)) {
        throw stop;
      }
      return false;
    }
  }
}
