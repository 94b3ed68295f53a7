package dev.tenon.run.work;

import dev.tenon.agent.Agent;
import dev.tenon.git.Worktree;
import dev.tenon.os.Disk;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.plan.Task;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Cause;
import dev.tenon.run.attempt.Reasons;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.conflict.ConflictMarkers;
import dev.tenon.run.site.Site;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Takes what an attempt made out of its worktree. The worktree goes only once all is kept. */
public final class Harvest {
  private static final int LONGEST_SUMMARY = 2000;

  private final Site site;
  private final Attempt attempt;
  private final Worktree worktree;

  public Harvest(Site site, Attempt attempt) {
    this.site = site;
    this.attempt = attempt;
    this.worktree = new Worktree(site.repository, Path.of(attempt.start().worktree()));
  }

  /** Saves the work, and ends the attempt unless the work deserves to be checked. */
  public Attempt judge(Task task, Agent.Reply reply) {
    if (reply.couldNotStart()
        && task.run().isEmpty()
        && new Snapshot(site, attempt).isUntouched()) {
      throw new StopException(
          "agent-failed",
          ("The agent cannot start (" + reply.failure() + ").\n" + Words.tail(reply.output(), 1500))
              .strip(),
          "install it, or correct its command; then give the same command");
    }
    if (!Files.isDirectory(worktree.folder())) {
      return abandon(Setback.failure("its worktree is gone", reply.output()));
    }
    var snapshot = new Snapshot(site, attempt);
    Snapshot.Saved saved =
        snapshot.save(
            task.run().isPresent()
                ? ""
                : Words.tail(Words.printable(reply.text()).strip(), LONGEST_SUMMARY));
    var inspection = new Inspection(site, task, saved.changes());
    Attempt.Work work =
        saved
            .work()
            .noting(inspection.notes())
            .noting(IgnoredOutput.keep(site, attempt, task, saved.ignored()))
            .noting(editedCopies())
            .noting(Verdict.doubts(reply))
            .noting(
                saved.changes().isEmpty() && task.run().isEmpty()
                    ? List.of("it changed no file in its worktree")
                    : List.of());
    Optional<Setback> setback =
        Verdict.of(reply, task.run().isPresent() ? Reasons.COMMAND : Reasons.AGENT)
            .or(
                () ->
                    failureIf(
                        !worktree.isLinked(), "its worktree lost its link to git (the .git file)"))
            .or(
                () ->
                    breachIf(
                        !saved.unsaved().isEmpty(),
                        "it changed another repository, "
                            + Words.list(saved.unsaved())
                            + ", which cannot land here; the worktree is kept at "
                            + worktree.folder()))
            .or(() -> saved.leak().map(why -> Setback.breach(why, "")))
            .or(inspection::violation)
            .or(() -> markersLeft(saved))
            // With no check to fail, a second attempt would have nothing new to go on.
            .or(
                () ->
                    Optional.of(Setback.hopeless(Reasons.NO_CHANGE, ""))
                        .filter(unused -> saved.changes().isEmpty() && site.file.isDirectChange()))
            .or(
                () ->
                    Optional.of(
                            Setback.hopeless("the agent found nothing to change", reply.output()))
                        .filter(
                            unused ->
                                task.isRepair() && !task.isChecked() && saved.changes().isEmpty()))
            .or(
                () ->
                    failureIf(
                        saved.changes().isEmpty()
                            && !task.isChecked()
                            && task.run().isEmpty()
                            && !(task.isCheckpoint() && !site.config.gates().isEmpty()),
                        Reasons.NO_CHANGE + ", and no check shows that the task is done"));
    Attempt worked = attempt.with(work);
    return finish(
        setback
            .map(found -> worked.ended(afterScan(found, saved)))
            .orElseGet(() -> worked.with(Attempt.State.SAVED, attempt.holder())),
        saved.unsaved().isEmpty());
  }

  /** Ends the attempt, and keeps whatever it has made so far. */
  public Attempt abandon(Setback setback) {
    boolean begun = !attempt.baseline().tree().isEmpty() && Files.isDirectory(worktree.folder());
    if (attempt.state() == Attempt.State.SAVED) {
      // Its worktree may have passed to another attempt.
      return site.attempts.save(attempt.ended(setback));
    }
    if (attempt.state() == Attempt.State.HOSTED) {
      // The host has not replied, so it may still be writing there.
      site.pool.retire(worktree.folder());
    }
    if (!begun) {
      return finish(attempt.ended(setback), true);
    }
    Snapshot.Saved saved = new Snapshot(site, attempt).save("");
    return finish(
        attempt.with(saved.work()).ended(afterScan(setback, saved)), saved.unsaved().isEmpty());
  }

  /**
   * Gives up the worktree once all is saved, also for a process that was killed before it could.
   */
  public void sweep() {
    if (Files.exists(removalMark())) {
      new Snapshot(site, attempt).end();
      site.pool.giveBack(worktree.folder(), () -> Disk.delete(removalMark()));
    }
  }

  /**
   * Work from which a secret was taken out is not as its agent left it, so none carries on from it.
   */
  private static Setback afterScan(Setback setback, Snapshot.Saved saved) {
    return saved.leak().isEmpty()
        ? setback
        : new Setback(
            setback.state(),
            setback.reason(),
            setback.output(),
            setback.hopeless(),
            Cause.BREACH,
            setback.paths());
  }

  private Attempt finish(Attempt result, boolean allSaved) {
    if (allSaved) {
      Disk.jot(removalMark(), "");
    }
    site.attempts.save(result);
    sweep();
    return result;
  }

  private Path removalMark() {
    return site.attempts.folder(attempt).resolve("worktree-saved");
  }

  private List<String> editedCopies() {
    List<String> edited =
        attempt.baseline().copied().stream()
            .filter(
                path -> {
                  Path copy = worktree.folder().resolve(path);
                  Path original = site.repository.top().resolve(path);
                  return Files.isRegularFile(copy)
                      && Files.isRegularFile(original)
                      && !Disk.sameContent(copy, original);
                })
            .toList();
    return edited.isEmpty()
        ? List.of()
        : List.of(
            "its edit to "
                + Words.list(edited)
                + " was dropped: files that are copied into a worktree are never committed");
  }

  private Optional<Setback> markersLeft(Snapshot.Saved saved) {
    List<String> files =
        ConflictMarkers.leftIn(site.repository.trees(), attempt, saved.work().commit());
    return failureIf(
        !files.isEmpty(),
        "it left conflict markers in "
            + Words.list(files.stream().map(site.project::fromGit).toList()));
  }

  private static Optional<Setback> breachIf(boolean broken, String reason) {
    return broken ? Optional.of(Setback.breach(reason, "")) : Optional.empty();
  }

  private static Optional<Setback> failureIf(boolean failed, String reason) {
    return failed ? Optional.of(Setback.failure(reason, "")) : Optional.empty();
  }
}
