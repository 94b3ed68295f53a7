package dev.tenon.run.landing;

import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.git.CommitId;
import dev.tenon.git.Entry;
import dev.tenon.git.Trees;
import dev.tenon.os.InputException;
import dev.tenon.os.Lock;
import dev.tenon.os.ShortfallException;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Publisher;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import java.util.HashMap;
import java.util.Optional;

/** Takes a landed task back with one new commit, which reverts its code and unticks it. */
public final class Undo {
  private Undo() {}

  /** Returns the new commit. */
  public static String task(Site site, Task task, Flow flow) {
    try (Lock unused = site.hold()) {
      Publisher.requireReady(site.repository, site.branch);
      site.repository.requireIdentity();
      String landed =
          new History(site.repository, site.planId)
              .of(task)
              .filter(History.Mark::landed)
              .map(History.Mark::commit)
              .orElseThrow(
                  () ->
                      new InputException(
                          "not-landed",
                          "no commit on this branch lands " + task.id(),
                          "to untick it and leave the code, use `tenon task reopen "
                              + task.id()
                              + "`"));
      String reverse = reverse(site, task, landed);
      while (true) {
        try (var candidate = new Candidate(site, Checks.ofRun(site, "undo"))) {
          candidate
              .merge(reverse)
              .or(() -> commit(site, task, candidate, flow))
              .ifPresent(
                  failed -> {
                    throw new ShortfallException(
                        "undo-failed",
                        (task.id() + " was not undone: " + failed.reason() + "\n" + failed.output())
                            .strip(),
                        "undo the later tasks first, or run `git revert "
                            + CommitId.typed(landed)
                            + "` and finish by hand");
                  });
          site.attempts.dismiss(task.id());
          if (candidate.publish(
              new Publisher.Tick(task.id(), Status.TODO, site.attempts.planRecords(), 0))) {
            return candidate.commit();
          }
        }
      }
    }
  }

  private static Optional<Setback> commit(Site site, Task task, Candidate candidate, Flow flow) {
    candidate.editPlan(files -> site.file.mark(files, task.id(), Status.TODO));
    if (!candidate.hasHooks()) {
      return candidate.commit(new CommitMessage(site).undo(task));
    }
    Approval.require(flow, site.project, site.setupCommands());
    return candidate.prepare().or(() -> candidate.commit(new CommitMessage(site).undo(task)));
  }

  /**
   * A commit that reverts the code alone. Reverting the tick would conflict with its neighbours.
   */
  private static String reverse(Site site, Task task, String landed) {
    Trees trees = site.repository.trees();
    String body =
        site.repository.git().run("log", "-1", "--no-show-signature", "--format=%B", landed).text();
    if (body.split(Trailer.TASK.line(""), -1).length > 2) {
      throw new InputException(
          "squashed",
          task.id() + " shares commit " + CommitId.typed(landed) + " with other tasks",
          "revert its part by hand, then `tenon task reopen " + task.id() + "`");
    }
    var before = new HashMap<String, Entry>();
    trees
        .changes(site.repository.commit(landed + "^").orElseGet(trees::empty), landed)
        .forEach(change -> before.put(change.path(), change.before()));
    before.keySet().removeIf(site.planPaths());
    try (Workspace scratch = Workspace.scratch(site, landed)) {
      new Trees(scratch.git()).stage(before);
      return trees.privateCommit(
          scratch.git().run("write-tree").text(), landed, "Reverse of " + task.id());
    }
  }
}
