package dev.tenon.run.work;

import dev.tenon.agent.Agent;
import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptFailureKind;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.check.sandbox.DeniedAccessHints;
import dev.tenon.git.Worktree;
import dev.tenon.model.Task;
import dev.tenon.run.conflict.UnresolvedConflictFinder;
import dev.tenon.run.context.WorktreeExecutionServices;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Saves an attempt's changes as a commit, and decides whether they go on to be checked. The
 * worktree is given up only after everything in it has been saved.
 */
public final class AttemptResultCollector {
  private static final int LONGEST_SUMMARY = 2000;

  private final WorktreeExecutionServices worktrees;
  private final AttemptStore attempts;
  private final Attempt attempt;
  private final Worktree worktree;

  public AttemptResultCollector(
      WorktreeExecutionServices worktrees, AttemptStore attempts, Attempt attempt) {
    this.worktrees = worktrees;
    this.attempts = attempts;
    this.attempt = attempt;
    this.worktree = new Worktree(worktrees.repository(), Path.of(attempt.start().worktree()));
  }

  /**
   * Saves the work. If the reply or the changes already show a failure, it also ends the attempt.
   */
  public Attempt saveAndInspect(Task task, Agent.Reply reply) {
    if (reply.couldNotStart()
        && task.runCommand().isEmpty()
        && new WorktreeSnapshotter(worktrees, attempts, attempt).isUntouched()) {
      throw new StopException(
          ErrorCode.AGENT_FAILED,
          ("The agent cannot start ("
                  + reply.failure()
                  + ").\n"
                  + Strings.tail(reply.output(), 1500))
              .strip(),
          "install it, or correct its command; then give the same command");
    }
    if (!Files.isDirectory(worktree.folder())) {
      return abandon(AttemptFailure.failure("its worktree is gone", reply.output()));
    }
    var snapshot = new WorktreeSnapshotter(worktrees, attempts, attempt);
    WorktreeSnapshotter.Saved saved =
        snapshot.save(
            task.runCommand().isPresent()
                ? ""
                : Strings.tail(Strings.printable(reply.text()).strip(), LONGEST_SUMMARY));
    var changePolicy =
        new AttemptChangePolicy(worktrees.project(), worktrees.config(), task, saved.changes());
    Attempt.Work work =
        saved
            .work()
            .withNotes(changePolicy.notes())
            .withNotes(
                GitIgnoredOutputSaver.saveIgnoredOutput(
                    worktrees.project(), attempts, attempt, task, saved.ignored()))
            .withNotes(editedCopies())
            .withNotes(DeniedAccessHints.findIn(reply.output()))
            .withNotes(AgentStatusParser.misplacedStatusNotes(reply))
            .withNotes(
                saved.changes().isEmpty() && task.runCommand().isEmpty()
                    ? List.of("it changed no file in its worktree")
                    : List.of());
    Optional<AttemptFailure> rejection =
        AgentStatusParser.findFailure(reply, task)
            .or(
                () ->
                    failureIf(
                        !worktree.isLinked(), "its worktree lost its link to git (the .git file)"))
            .or(
                () ->
                    breachIf(
                        !saved.unsaved().isEmpty(),
                        "it changed another repository, "
                            + Strings.list(saved.unsaved())
                            + ", which cannot land here; the worktree is kept at "
                            + worktree.folder()))
            .or(() -> saved.leak().map(why -> AttemptFailure.breach(why, "")))
            .or(changePolicy::findViolation)
            .or(() -> markersLeft(saved))
            // This failure is final: with no failing check, a second attempt
            // would have no new information.
            .or(
                () ->
                    Optional.of(
                            AttemptFailure.hopeless("the agent changed nothing", "")
                                .withKind(AttemptFailureKind.NO_CHANGE))
                        .filter(
                            unused ->
                                saved.changes().isEmpty()
                                    && worktrees.planPaths().isDirectChange()))
            .or(
                () ->
                    Optional.of(
                            AttemptFailure.hopeless(
                                "the agent found nothing to change", reply.output()))
                        .filter(
                            unused ->
                                task.isRepair()
                                    && !task.hasCheckOrScenario()
                                    && saved.changes().isEmpty()))
            .or(
                () ->
                    failureIf(
                        saved.changes().isEmpty()
                            && !task.hasCheckOrScenario()
                            && task.runCommand().isEmpty()
                            && !(task.isCheckpoint() && !worktrees.config().gates().isEmpty()),
                        "the agent changed nothing, and no check shows that the task is done"));
    Attempt worked = attempt.with(work);
    return finish(
        rejection
            .map(found -> worked.ended(asBreachIfLeaked(found, saved)))
            .orElseGet(() -> worked.with(Attempt.State.SAVED, attempt.holder())),
        saved.unsaved().isEmpty());
  }

  /** Ends the attempt, and saves the changes that it has made so far. */
  public Attempt abandon(AttemptFailure failure) {
    boolean begun = attempt.isPrepared() && Files.isDirectory(worktree.folder());
    if (attempt.state() == Attempt.State.SAVED) {
      // The work is already saved, and the worktree may belong to another attempt by now.
      return attempts.save(attempt.ended(failure));
    }
    if (attempt.state() == Attempt.State.HOSTED) {
      // The host has not replied, so it may still be writing to the worktree.
      worktrees.pool().retire(worktree.folder());
    }
    if (!begun) {
      return finish(attempt.ended(failure), true);
    }
    WorktreeSnapshotter.Saved saved =
        new WorktreeSnapshotter(worktrees, attempts, attempt).save("");
    return finish(
        attempt.with(saved.work()).ended(asBreachIfLeaked(failure, saved)),
        saved.unsaved().isEmpty());
  }

  /**
   * Returns the worktree to the pool if everything in it is saved. This also cleans up after a
   * process that was killed before it could do so.
   */
  public void releaseWorktreeIfSaved() {
    if (Files.exists(removalMark())) {
      new WorktreeSnapshotter(worktrees, attempts, attempt).deleteIndexes();
      worktrees.pool().giveBack(worktree.folder(), () -> FileOperations.delete(removalMark()));
    }
  }

  /**
   * Marks the failure as a breach if a secret was removed from the work. The saved work then
   * differs from what the agent wrote, so no later attempt may build on it.
   */
  private static AttemptFailure asBreachIfLeaked(
      AttemptFailure failure, WorktreeSnapshotter.Saved saved) {
    return saved.leak().isEmpty() ? failure : failure.asBreach();
  }

  private Attempt finish(Attempt result, boolean allSaved) {
    if (allSaved) {
      FileOperations.writeWithoutSync(removalMark(), "");
    }
    attempts.save(result);
    releaseWorktreeIfSaved();
    return result;
  }

  private Path removalMark() {
    return attempts.folder(attempt).resolve("worktree-saved");
  }

  private List<String> editedCopies() {
    List<String> edited =
        attempt.baseline().copied().stream()
            .filter(
                path -> {
                  Path copy = worktree.folder().resolve(path);
                  Path original = worktrees.repository().topFolder().resolve(path);
                  return Files.isRegularFile(copy)
                      && Files.isRegularFile(original)
                      && !FileOperations.sameContent(copy, original);
                })
            .toList();
    return edited.isEmpty()
        ? List.of()
        : List.of(
            "its edit to "
                + Strings.list(edited)
                + " was dropped: files that are copied into a worktree are never committed");
  }

  private Optional<AttemptFailure> markersLeft(WorktreeSnapshotter.Saved saved) {
    List<String> files =
        UnresolvedConflictFinder.findUnresolvedFiles(
            worktrees.repository().gitObjects(), attempt, saved.work().commit());
    return failureIf(
        !files.isEmpty(),
        "it left conflict markers in "
            + Strings.list(files.stream().map(worktrees.project()::fromGit).toList()));
  }

  private static Optional<AttemptFailure> breachIf(boolean broken, String reason) {
    return broken ? Optional.of(AttemptFailure.breach(reason, "")) : Optional.empty();
  }

  private static Optional<AttemptFailure> failureIf(boolean failed, String reason) {
    return failed ? Optional.of(AttemptFailure.failure(reason, "")) : Optional.empty();
  }
}
