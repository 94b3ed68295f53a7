package dev.tenon.run.landing;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.git.GitObjects;
import dev.tenon.git.TreeEntry;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.GitPlanFiles;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.WorktreeContext;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Commits the plan by itself, by the same road as a task, so that nothing else is swept in. */
public final class PlanCommit {
  private PlanCommit() {}

  /** Returns the commit, if one was needed. */
  public static Optional<String> ensure(
      PlanBranch planBranch,
      WorktreeContext worktrees,
      Supplier<Map<Path, byte[]>> current,
      String title) {
    return ensure(
        planBranch,
        worktrees,
        current,
        isNew -> new CommitMessage(planBranch, worktrees.config()).plan(title, isNew),
        true);
  }

  /** Files that are {@code ofPlan} are committed only if the plan is, and go when it drops them. */
  public static Optional<String> ensure(
      PlanBranch planBranch,
      WorktreeContext worktrees,
      Supplier<Map<Path, byte[]>> current,
      Function<Boolean, CommitMessage.Message> message,
      boolean ofPlan) {
    GitObjects gitObjects = worktrees.repository().gitObjects();
    boolean tracked = !ofPlan || planBranch.tracksPlan();
    while (true) {
      Optional<String> tip = planBranch.tip();
      // Read after the tip, so that it has the tick of every task that has landed there.
      Map<String, byte[]> contents =
          GitPlanFiles.committable(
              worktrees.project(), ProcessLock.with(worktrees.project().writeLock(), current));
      // The overlay is of no use to others without its plan.
      contents.keySet().removeIf(path -> !tracked);
      Map<String, TreeEntry> committed =
          tip.map(commit -> planBranch.planEntries(commit, contents.keySet())).orElse(Map.of());
      // Where a folder is the plan, a task's file may have been renamed or moved away.
      List<String> gone =
          committed.keySet().stream()
              .filter(
                  path ->
                      ofPlan
                          && !Files.exists(
                              worktrees.repository().top().resolve(path), NOFOLLOW_LINKS))
              .toList();
      contents
          .entrySet()
          .removeIf(
              file -> {
                TreeEntry entry = committed.getOrDefault(file.getKey(), TreeEntry.ABSENT);
                return entry.exists()
                    && (entry.holds(file.getValue())
                        || entry
                            .object()
                            .equals(gitObjects.hashAs(file.getKey(), file.getValue())));
              });
      if (tip.isPresent() && contents.isEmpty() && gone.isEmpty()) {
        return Optional.empty();
      }
      try (var candidate =
          new CandidateCommit(planBranch, worktrees, CheckExecutor.ofRun(worktrees, "plan"))) {
        if (!candidate.tip().equals(tip.orElse(""))) {
          continue;
        }
        candidate.putPlan(contents, gone);
        // Hooks may need what the set-up installs.
        Optional<AttemptFailure> refused =
            candidate.hasHooks() ? candidate.prepare() : Optional.empty();
        refused
            .or(() -> candidate.commit(message.apply(isNew(planBranch, committed.keySet()))))
            .ifPresent(
                failed -> {
                  throw new StopException(
                      ErrorCode.HOOK_FAILED,
                      (ofPlan ? "The plan" : "The notes")
                          + " could not be committed: "
                          + failed.account(),
                      "commit "
                          + (ofPlan ? planBranch.file().name() : Strings.list(contents.keySet()))
                          + " yourself, then give the same command");
                });
        if (tip.isPresent() && candidate.changes().isEmpty()) {
          return Optional.empty();
        }
        if (candidate.publish(null)) {
          return Optional.of(candidate.commit());
        }
      }
    }
  }

  /** A plan is new although the branch may have its request or its backlog already. */
  private static boolean isNew(PlanBranch planBranch, Set<String> committed) {
    String plan = planBranch.file().gitPath().orElse("");
    return committed.stream().noneMatch(path -> path.equals(plan) || path.startsWith(plan + "/"));
  }
}
