package dev.tenon.run.work;

import dev.tenon.agent.Agent;
import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptFailureKind;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.check.sandbox.DeniedAccessHints;
import dev.tenon.git.Worktree;
import dev.tenon.model.Task;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.run.conflict.UnresolvedConflictFinder;
import dev.tenon.run.context.PlanPathMatcher;
import dev.tenon.run.context.WorktreeProvider;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Saves an attempt's changes as a commit, and decides whether they go on to be checked. The
 * worktree is given up only after everything in it has been saved.
 */
public record AttemptResultCollector(
    Project project,
    Config config,
    Supplier<PlanPathMatcher> planPaths,
    WorktreeProvider worktrees,
    AttemptStore attempts) {
  private static final int LONGEST_SUMMARY = 2000;

  /**
   * Saves the work. If the reply or the changes already show a failure, it also ends the attempt.
   */
  public Attempt saveAndInspect(Attempt attempt, Task task, Agent.Reply reply) {
    Worktree worktree = worktree(attempt);
    if (reply.couldNotStart()
        && task.runCommand().isEmpty()
        && new WorktreeSnapshotter(project, attempts, attempt).isUntouched()) {
      throw new StopException(
          ErrorCode.AGENT_FAILED,
          ("The agent cannot start ("
                  + reply.failure()
                  + ").\n"
                  + Strings.tail(reply.output(), 1500))
              .strip(),
          "install the agent, or correct its command; then run the same command again");
    }
    if (!Files.isDirectory(worktree.folder())) {
      return abandon(attempt, AttemptFailure.failure("its worktree is gone", reply.output()));
    }
    var snapshot = new WorktreeSnapshotter(project, attempts, attempt);
    WorktreeSnapshotter.Saved saved =
        snapshot.save(
            task.runCommand().isPresent()
                ? ""
                : Strings.tail(Strings.printable(reply.text()).strip(), LONGEST_SUMMARY),
            planPaths.get());
    var changePolicy = new AttemptChangePolicy(project, config, task, saved.changes());
    Attempt.Work work =
        saved
            .work()
            .withNotes(changePolicy.notes())
            .withNotes(
                GitIgnoredOutputSaver.saveIgnoredOutput(
                    project, attempts, attempt, task, saved.ignored()))
            .withNotes(editedCopies(attempt))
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
            .or(() -> markersLeft(attempt, saved))
            // This failure is final: with no failing check, a second attempt
            // would have no new information.
            .or(
                () ->
                    Optional.of(
                            AttemptFailure.hopeless("the agent changed nothing", "")
                                .withKind(AttemptFailureKind.NO_CHANGE))
                        .filter(
                            unused ->
                                saved.changes().isEmpty() && planPaths.get().isDirectChange()))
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
                            && !(task.isCheckpoint() && !config.gates().isEmpty()),
                        "the agent changed nothing, and no check shows that the task is done"));
    Attempt worked = attempt.with(work);
    return finish(
        rejection
            .map(found -> worked.ended(asBreachIfLeaked(found, saved)))
            .orElseGet(() -> worked.with(Attempt.State.SAVED, attempt.holder())),
        saved.unsaved().isEmpty());
  }

  /** Ends the attempt, and saves the changes that it has made so far. */
  public Attempt abandon(Attempt attempt, AttemptFailure failure) {
    Worktree worktree = worktree(attempt);
    boolean begun = attempt.isPrepared() && Files.isDirectory(worktree.folder());
    if (attempt.state() == Attempt.State.SAVED) {
      // The work is already saved, and the worktree may belong to another attempt by now.
      return attempts.save(attempt.ended(failure));
    }
    if (attempt.state() == Attempt.State.HOSTED) {
      // The host has not replied, so it may still be writing to the worktree.
      worktrees.retire(worktree.folder());
    }
    if (!begun) {
      return finish(attempt.ended(failure), true);
    }
    WorktreeSnapshotter.Saved saved =
        new WorktreeSnapshotter(project, attempts, attempt).save("", planPaths.get());
    return finish(
        attempt.with(saved.work()).ended(asBreachIfLeaked(failure, saved)),
        saved.unsaved().isEmpty());
  }

  /**
   * Returns the worktree to the pool if everything in it is saved. This also cleans up after a
   * process that was killed before it could do so.
   */
  public void releaseWorktreeIfSaved(Attempt attempt) {
    if (Files.exists(removalMark(attempt))) {
      new WorktreeSnapshotter(project, attempts, attempt).deleteIndexes();
      worktrees.giveBack(
          worktree(attempt).folder(), () -> FileOperations.delete(removalMark(attempt)));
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
      FileOperations.writeWithoutSync(removalMark(result), "");
    }
    attempts.save(result);
    releaseWorktreeIfSaved(result);
    return result;
  }

  private Worktree worktree(Attempt attempt) {
    return new Worktree(project.repository(), Path.of(attempt.start().worktree()));
  }

  private Path removalMark(Attempt attempt) {
    return attempts.folder(attempt).resolve("worktree-saved");
  }

  private List<String> editedCopies(Attempt attempt) {
    List<String> edited =
        attempt.baseline().copied().stream()
            .filter(
                path -> {
                  Path copy = worktree(attempt).folder().resolve(path);
                  Path original = project.repository().topFolder().resolve(path);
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

  private Optional<AttemptFailure> markersLeft(Attempt attempt, WorktreeSnapshotter.Saved saved) {
    List<String> files =
        UnresolvedConflictFinder.findUnresolvedFiles(
            project.repository().gitObjects(), attempt, saved.work().commit());
    return failureIf(
        !files.isEmpty(),
        "it left conflict markers in "
            + Strings.list(files.stream().map(project::fromGit).toList()));
  }

  private static Optional<AttemptFailure> breachIf(boolean broken, String reason) {
    return broken ? Optional.of(AttemptFailure.breach(reason, "")) : Optional.empty();
  }

  private static Optional<AttemptFailure> failureIf(boolean failed, String reason) {
    return failed ? Optional.of(AttemptFailure.failure(reason, "")) : Optional.empty();
  }
}
