package dev.tenon.run.landing;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.RunListener;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.git.GitObjects;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.project.config.Config;
import dev.tenon.run.context.CheckExecutorFactory;
import dev.tenon.run.context.GitPlanFiles;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.WorktreeProvider;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Commits the plan, or notes that Tenon has written, and no other change. It builds the commit in a
 * separate worktree, as for a task. The caller must hold the {@link RunLock}.
 */
public record PlanCommitter(
    PlanBranch planBranch,
    Config config,
    WorktreeProvider worktrees,
    CheckExecutorFactory executors) {
  /** Commits the plan if it has changed, tells the listener, and returns whether it did. */
  public boolean commitPlan(
      Supplier<Map<Path, byte[]>> current, String title, RunListener listener) {
    Optional<String> made =
        commitIfChanged(
            current,
            isNew -> new CommitMessageBuilder(planBranch, config).forPlan(title, isNew),
            true);
    made.ifPresent(
        commit ->
            listener.note("Committed the plan as " + CommitIdAbbreviator.forDisplay(commit) + "."));
    return made.isPresent();
  }

  /**
   * Commits the files if they have changed, and returns the new commit. Files that git ignores are
   * left out. The caller must not pass a file that has uncommitted edits by the user.
   */
  public Optional<String> commitNotes(String title, Collection<Path> files) {
    LandingBranchUpdater.requireReady(planBranch.repository(), planBranch.ref());
    planBranch.repository().requireIdentity();
    var contents = new LinkedHashMap<Path, byte[]>();
    files.stream()
        .filter(Files::isRegularFile)
        .forEach(file -> contents.put(file, TextFile.readBytes(file)));
    return commitIfChanged(
        () -> contents,
        isNew -> new CommitMessageBuilder(planBranch, config).forNotes(title),
        false);
  }

  /**
   * Commits the given files if they have changed. If {@code ofPlan} is true, they are committed
   * only if git tracks the plan, and plan files that no longer exist are deleted in the commit.
   */
  private Optional<String> commitIfChanged(
      Supplier<Map<Path, byte[]>> current,
      Function<Boolean, CommitMessageBuilder.Message> message,
      boolean ofPlan) {
    GitObjects gitObjects = planBranch.repository().gitObjects();
    boolean tracked = !ofPlan || planBranch.tracksPlan();
    while (true) {
      Optional<String> tip = planBranch.tip();
      // The files are read after the tip, so that they have the tick of
      // every task that the tip has.
      Map<String, byte[]> contents =
          GitPlanFiles.committable(
              planBranch.project(), ProcessLock.with(planBranch.project().writeLock(), current));
      // If the plan is not tracked, its overlay file is not committed either,
      // since it is useless alone.
      contents.keySet().removeIf(path -> !tracked);
      Map<String, GitTreeEntry> committed =
          tip.map(commit -> planBranch.planEntries(commit, contents.keySet())).orElse(Map.of());
      // If the plan is a folder, a task's file may have been renamed or moved out of it.
      List<String> gone =
          committed.keySet().stream()
              .filter(
                  path ->
                      ofPlan
                          && !Files.exists(
                              planBranch.repository().topFolder().resolve(path), NOFOLLOW_LINKS))
              .toList();
      contents
          .entrySet()
          .removeIf(
              file -> {
                GitTreeEntry entry = committed.getOrDefault(file.getKey(), GitTreeEntry.ABSENT);
                return entry.exists()
                    && (entry.hasContent(file.getValue())
                        || entry
                            .object()
                            .equals(gitObjects.hashAs(file.getKey(), file.getValue())));
              });
      if (tip.isPresent() && contents.isEmpty() && gone.isEmpty()) {
        return Optional.empty();
      }
      try (var candidate =
          new CandidateCommitBuilder(planBranch, worktrees, executors.withNewLog("plan"))) {
        if (!candidate.tip().equals(tip.orElse(""))) {
          continue;
        }
        candidate.stagePlanFiles(contents, gone);
        // Hooks may need what the set-up installs.
        Optional<AttemptFailure> refused =
            candidate.hasHooks() ? candidate.prepare() : Optional.empty();
        refused
            .or(() -> candidate.commit(message.apply(isNew(committed.keySet()))))
            .ifPresent(
                failed -> {
                  throw new StopException(
                      ErrorCode.HOOK_FAILED,
                      (ofPlan ? "The plan" : "The notes")
                          + " could not be committed: "
                          + failed.describe(),
                      "commit "
                          + (ofPlan ? planBranch.file().name() : Strings.list(contents.keySet()))
                          + " yourself, then run the same command again");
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

  /**
   * Whether the plan itself is new to the branch, even if its request or its backlog is there
   * already.
   */
  private boolean isNew(Set<String> committed) {
    String plan = planBranch.file().gitPath().orElse("");
    return committed.stream().noneMatch(path -> path.equals(plan) || path.startsWith(plan + "/"));
  }
}
