package dev.tenon.run.context;

import static java.util.Objects.requireNonNull;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.git.CheckoutChangeApplier;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.git.FileChange;
import dev.tenon.git.GitObjects;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.git.LockedGitIndexUpdate;
import dev.tenon.git.Repository;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionMerger;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.CrashPoint;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Updates the user's checkout after a landing. Code files are taken from the commit. The task's
 * tick is applied separately to the plan in the index and to the plan in the working copy, so the
 * user's edits to the plan are kept.
 */
final class PostLandingCheckoutUpdater {
  private final Repository repository;
  private final GitObjects gitObjects;
  private final LockedGitIndexUpdate index;
  private final LandingBranchUpdater.Intent intent;
  private final PlanFile plan;
  private final List<FileChange> planChanges;
  private final List<FileChange> editedDecisions;
  private final UncommittedDecisionKeeper decisions;
  private final CheckoutChangeApplier code;

  /** {@code tip} is the intent's commit, or a later one if the user has committed since a crash. */
  PostLandingCheckoutUpdater(
      Project project, LockedGitIndexUpdate index, LandingBranchUpdater.Intent intent, String tip) {
    this.repository = project.repository();
    this.gitObjects = repository.gitObjects();
    this.index = index;
    this.intent = intent;
    this.plan = new PlanResolver(project).at(intent.plan());
    String from = intent.from().isEmpty() ? gitObjects.emptyTree() : intent.from();
    var changes = new ArrayList<>(gitObjects.changes(from, intent.to()));
    if (!tip.equals(intent.to())) {
      Set<String> changedSince =
          gitObjects.changedPaths(intent.to(), tip).stream().collect(Collectors.toSet());
      changes.removeIf(change -> changedSince.contains(change.path()));
    }
    this.planChanges =
        changes.stream()
            .filter(change -> intent.planAsStaged().containsKey(change.path()))
            .toList();
    changes.removeIf(change -> intent.planAsStaged().containsKey(change.path()));
    this.decisions = new UncommittedDecisionKeeper(project);
    this.editedDecisions =
        changes.stream()
            .filter(
                change ->
                    DecisionMerger.isRecord(change.path())
                        && change.after().isFile()
                        && hasOtherWorkingCopy(change))
            .toList();
    changes.removeAll(editedDecisions);
    this.code = new CheckoutChangeApplier(repository, index, changes);
  }

  private boolean hasOtherWorkingCopy(FileChange change) {
    return new CheckoutChangeApplier(repository, index, List.of())
        .workingEntries(List.of(change.path())).values().stream()
            .anyMatch(
                working ->
                    !working.equals(change.before())
                        && !working.equals(change.after())
                        && !working.hasContent(new byte[0]));
  }

  void requireNoObstacles(boolean resuming) {
    List<String> obstacles = code.obstacles(resuming);
    if (!obstacles.isEmpty()) {
      LandingBranchUpdater.Tick tick = intent.tick();
      boolean undoes = tick != null && tick.status() != TaskStatus.DONE;
      String what =
          tick == null
              ? (intent.planAsStaged().isEmpty()
                  ? "Moving " + Repository.shortName(intent.branch())
                  : "Committing the plan")
              : (undoes ? "Undoing " : "Landing ") + tick.task();
      throw new StopException(
          ErrorCode.FILE_IN_THE_WAY,
          what
              + " would overwrite your uncommitted "
              + Strings.list(obstacles)
              + "."
              + (undoes
                  ? ""
                  : " Its work is kept as commit "
                      + CommitIdAbbreviator.forCommand(intent.to())
                      + "."),
          "commit or move "
              + (obstacles.size() == 1 ? "that file" : "those files")
              + ", then run the same command again");
    }
    LandingBranchUpdater.Tick tick = intent.tick();
    if (tick != null && Files.exists(plan.path())) {
      // If the plan cannot be ticked, that error must come before the branch moves.
      PlanFileEditBuffer files = plan.files();
      plan.setStatus(files, tick.task(), tick.status());
      files.changes().keySet().forEach(plan.project()::requireInsideCheckout);
    }
  }

  void update() {
    LandingBranchUpdater.Tick tick = intent.tick();
    Map<String, GitTreeEntry> indexOnly = stagedPlan();
    for (FileChange change : editedDecisions) {
      decisions.applyToWorkingCopy(change);
      indexOnly.put(change.path(), change.after());
    }
    code.apply(indexOnly);
    CrashPoint.haltIfSelected("landing.index");
    if (tick != null && Files.exists(plan.path())) {
      var unused = plan.edit(files -> plan.setStatus(files, tick.task(), tick.status()));
    }
    planChanges.stream()
        .filter(
            change ->
                !List.of(change.after().object(), LandingBranchUpdater.Intent.AS_COMMITTED)
                    .contains(asStaged(change)))
        .forEach(this::takeHooksVersion);
  }

  private String asStaged(FileChange change) {
    return intent.planAsStaged().getOrDefault(change.path(), "");
  }

  /**
   * Returns the index entries for the plan. Where the user has staged edits, the tick is applied to
   * the staged version.
   */
  private Map<String, GitTreeEntry> stagedPlan() {
    LandingBranchUpdater.Tick tick = intent.tick();
    var entries = new HashMap<String, GitTreeEntry>();
    planChanges.forEach(change -> entries.put(change.path(), change.after()));
    List<FileChange> edited =
        planChanges.stream()
            .filter(
                change ->
                    tick != null
                        && isEdited(
                            code.stagedEntries().getOrDefault(change.path(), GitTreeEntry.ABSENT),
                            change))
            .toList();
    if (tick != null && !edited.isEmpty()) {
      Map<String, GitTreeEntry> staged = code.stagedEntries();
      PlanFileEditBuffer files = plan.files(GitPlanFiles.inGit(plan, staged));
      plan.setStatus(files, tick.task(), tick.status());
      Map<String, byte[]> ticked = GitPlanFiles.committable(plan.project(), files.changes());
      for (FileChange change : edited) {
        GitTreeEntry old = requireNonNull(staged.get(change.path()));
        byte[] content = ticked.get(change.path());
        entries.put(
            change.path(),
            content == null
                ? old
                : new GitTreeEntry(old.mode(), repository.store(change.path(), content)));
      }
    }
    return entries;
  }

  private static boolean isEdited(GitTreeEntry staged, FileChange change) {
    return staged.isFile() && !staged.equals(change.before());
  }

  /**
   * Updates the working copy of a plan that a hook has reformatted, unless the user has edited it.
   */
  private void takeHooksVersion(FileChange change) {
    GitTreeEntry working =
        code.workingEntries(List.of(change.path()))
            .getOrDefault(change.path(), GitTreeEntry.ABSENT);
    if (working.object().equals(asStaged(change))
        && gitObjects.stagedEntry(change.path()).equals(change.after())) {
      new CheckoutChangeApplier(repository, index, List.of(change)).apply(Map.of());
    }
  }
}
