package dev.tenon.run.work;

import dev.tenon.check.Isolation;
import dev.tenon.git.Change;
import dev.tenon.git.Git;
import dev.tenon.git.Submodules;
import dev.tenon.git.Trees;
import dev.tenon.os.Disk;
import dev.tenon.plan.Task;
import dev.tenon.project.Approvals;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Cause;
import dev.tenon.run.attempt.Reasons;
import dev.tenon.run.conflict.ConflictMarkers;
import dev.tenon.run.conflict.WorkMerge;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides whether an attempt carries on earlier work, and brings that work onto its base. */
public record Continuation(Site site, Checks checks) {
  /**
   * The attempt with the work that it starts from. Work begun before {@code notBefore} is left out.
   */
  public Attempt of(Task task, Attempt attempt, long notBefore) {
    // A command does its whole work again on the newest commit.
    if (!task.needsAgent()) {
      return attempt;
    }
    return previous(attempt)
        .filter(previous -> previous.start().at() >= notBefore)
        .map(previous -> attempt.with(carry(previous, attempt.start().base())))
        .orElse(attempt);
  }

  private Optional<Attempt> previous(Attempt attempt) {
    // One that was cut off before its work was saved has nothing, and does not hide the one before
    // it.
    return site.attempts.sinceLanding(attempt.task()).stream()
        .filter(
            earlier -> earlier.number() < attempt.number() && !earlier.work().commit().isEmpty())
        .reduce((earlier, later) -> later)
        .filter(
            last -> last.ending().cause() != Cause.BREACH && last.ending().cause() != Cause.UNKNOWN)
        .filter(
            last ->
                site.repository.commit(last.work().commit()).isPresent() && !failedAsBefore(last));
  }

  /** Whether carrying on has been tried, and led to the very same failure. */
  private boolean failedAsBefore(Attempt last) {
    return last.state() == Attempt.State.FAILED
        && site.attempts
            .continued(last)
            .filter(
                before ->
                    before.state() == Attempt.State.FAILED
                        && before.ending().reason().equals(last.ending().reason())
                        // An agent that runs out of time twice may be making progress.
                        && (Reasons.isWorkerFailure(last.ending().reason())
                            ? site.repository
                                .tree(last.work().commit())
                                .equals(site.repository.tree(last.carried().commit()))
                            : symptoms(before).equals(symptoms(last))))
            .isPresent();
  }

  private static List<String> symptoms(Attempt failed) {
    String output = failed.ending().output();
    return Stream.concat(
            output.lines().filter(line -> line.startsWith("FAIL ")),
            Symptoms.lines(output).stream())
        .map(Symptoms::gist)
        .toList();
  }

  private Attempt.Carried carry(Attempt previous, String base) {
    String work = previous.work().commit();
    var conflicts =
        new LinkedHashSet<>(ConflictMarkers.leftIn(site.repository.trees(), previous, work));
    if (previous.start().base().equals(base)) {
      return new Attempt.Carried(previous.number(), work, List.copyOf(conflicts));
    }
    try (Workspace scratch = Workspace.scratch(site, base)) {
      // The landing that met the conflict has asked the user already.
      WorkMerge.Result merged =
          new WorkMerge(
                  site,
                  scratch,
                  checks,
                  item -> new Approvals(site.project).missing(List.of(item)).isEmpty())
              .merge(work);
      conflicts.addAll(merged.conflicts());
      if (!merged.conflicts().isEmpty()) {
        scratch
            .git()
            .run(
                merged.conflicts().stream().map(path -> ":(literal)" + path).toList(),
                "add",
                "--force",
                "--pathspec-from-file=-",
                "--pathspec-file-nul");
      }
      String commit =
          site.repository
              .trees()
              .privateCommit(
                  scratch.git().run("write-tree").text(),
                  base,
                  "The work of attempt " + previous.number() + " at " + previous.task());
      return new Attempt.Carried(previous.number(), commit, List.copyOf(conflicts));
    }
  }

  /** Writes the carried work into the attempt's prepared worktree, as edits that are not staged. */
  void apply(Attempt attempt, Workspace workspace) {
    if (!attempt.carried().exists()) {
      return;
    }
    List<Change> changes =
        site.repository.trees().changes(attempt.start().base(), attempt.carried().commit());
    if (changes.isEmpty()) {
      return;
    }
    Git git = workspace.git();
    changes.stream()
        .filter(change -> !change.after().exists())
        .forEach(change -> Disk.delete(workspace.worktree().folder().resolve(change.path())));
    new Trees(git).stage(changes.stream().collect(Collectors.toMap(Change::path, Change::after)));
    git.run(
        changes.stream().filter(change -> change.after().exists()).map(Change::path).toList(),
        "checkout-index",
        "--force",
        "--index",
        "-z",
        "--stdin");
    new Submodules(site.repository).fill(workspace.worktree().folder());
    if (site.config.worktree().setup() != null) {
      // The work may have added packages. If it has broken the set-up, the agent must mend that.
      var unused = workspace.failedSetUp(checks, Isolation.WARM);
    }
    git.run("reset", "-q");
  }
}
