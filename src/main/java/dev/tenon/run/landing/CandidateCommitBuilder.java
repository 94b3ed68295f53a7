package dev.tenon.run.landing;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.check.CheckIsolationLevel;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.git.FileChange;
import dev.tenon.git.Git;
import dev.tenon.git.GitObjects;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.git.Submodules;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.run.conflict.AttemptMerger;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.GitPlanFiles;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.run.context.WorktreeProvider;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds a commit on top of the branch, in a separate worktree. The user's hooks and signing apply
 * to the commit. Only the attempt's saved commit is merged in, so nothing else from the attempt's
 * worktree can affect the result.
 */
public final class CandidateCommitBuilder implements AutoCloseable {
  private static final List<String> HOOKS =
      List.of("pre-commit", "prepare-commit-msg", "commit-msg");
  private static final String MERGE_HOOK = "pre-merge-commit";

  private final PlanBranch planBranch;

  private final CheckExecutor checks;
  private final @Nullable String tip;
  private final @Nullable String filledWith;
  private final PreparedWorktree workspace;
  private final Path hooks;
  private List<String> copied = List.of();
  private final Map<String, String> planAsStaged = new TreeMap<>();
  private String commit = "";
  private boolean prepared;

  CandidateCommitBuilder(PlanBranch planBranch, WorktreeProvider worktrees, CheckExecutor checks) {
    this(planBranch, worktrees, checks, planBranch.tip().orElse(null));
  }

  /** Creates a candidate on top of the given commit instead of the branch's tip. */
  CandidateCommitBuilder(
      PlanBranch planBranch,
      WorktreeProvider worktrees,
      CheckExecutor checks,
      @Nullable String tip) {
    this(planBranch, worktrees, checks, tip, tip);
  }

  private CandidateCommitBuilder(
      PlanBranch planBranch,
      WorktreeProvider worktrees,
      CheckExecutor checks,
      @Nullable String tip,
      @Nullable String files) {
    this.filledWith = files;
    this.planBranch = planBranch;

    this.checks = checks;
    this.hooks = planBranch.hooksFolder();
    this.tip = tip;
    GitObjects gitObjects = planBranch.repository().gitObjects();
    // A worktree needs a commit, so a temporary empty commit is used if the branch has none.
    this.workspace =
        worktrees.scratch(
            files != null
                ? files
                : gitObjects.commitAsTenon(gitObjects.emptyTree(), null, "Empty"));
  }

  /**
   * Creates a candidate into which the attempt will be merged. If the attempt started from the tip,
   * no merge is needed, and the worktree is filled directly with the attempt's files.
   */
  public static CandidateCommitBuilder of(
      PlanBranch planBranch,
      WorktreeProvider worktrees,
      CheckExecutor checks,
      @Nullable String tip,
      Attempt attempt) {
    return new CandidateCommitBuilder(
        planBranch,
        worktrees,
        checks,
        tip,
        attempt.start().base().equals(tip) ? attempt.work().commit() : tip);
  }

  public PreparedWorktree workspace() {
    return workspace;
  }

  public String tip() {
    return requireNonNullElse(tip, "");
  }

  public String commit() {
    return commit;
  }

  List<String> copied() {
    return copied;
  }

  /** Merges the changes of a commit, without regenerating lock files. */
  public Optional<AttemptFailure> merge(String change) {
    return merge(change, command -> false, new ArrayList<>());
  }

  /**
   * Merges the changes of a commit, and regenerates conflicting lock files if their command is
   * approved. It adds a note for each conflict that it resolves.
   */
  public Optional<AttemptFailure> merge(
      String change, Predicate<ApprovedCommandStore.Item> approves, List<String> notes) {
    if (change.equals(filledWith)) {
      workspace.worktree().pointAt(tip());
      return Optional.empty();
    }
    AttemptMerger.Result merged =
        new AttemptMerger(planBranch.project(), workspace, checks, approves).merge(change);
    notes.addAll(merged.notes());
    if (merged.conflicts().isEmpty()) {
      return Optional.empty();
    }
    String diff =
        workspace
            .git()
            .readFirstBytes(20_000, "diff", "--no-color", "--no-ext-diff", Submodules.IGNORE_EDITS);
    return Optional.of(
        AttemptFailure.conflict(
            "conflict with what has landed since, in " + Strings.list(merged.conflicts()),
            Strings.head(diff, 3000),
            merged.conflicts()));
  }

  /** Edits the plan in this worktree and stages the result, unless git does not track the plan. */
  public void editPlan(Consumer<PlanFileEditBuffer> change) {
    if (planBranch.tracksPlan()) {
      PlanFileEditBuffer files =
          planBranch
              .file()
              .files(GitPlanFiles.inWorktree(planBranch.file(), workspace.worktree().folder()));
      change.accept(files);
      stagePlanFiles(
          planBranch.committable(files.changes()),
          files.deletions().stream()
              .flatMap(file -> planBranch.file().project().gitPath(file).stream())
              .toList());
    }
  }

  /** Writes and stages files of the plan, and deletes the files that are {@code gone}. */
  void stagePlanFiles(Map<String, byte[]> contents, List<String> gone) {
    Path folder = workspace.worktree().folder();
    List<String> paths = Stream.concat(contents.keySet().stream(), gone.stream()).toList();
    for (String path : paths) {
      if (!FileOperations.realPath(folder.resolve(path))
          .startsWith(FileOperations.realPath(folder))) {
        throw new InputException(
            ErrorCode.OUTSIDE_PROJECT,
            "on the branch, " + path + " is behind a link that points outside the repository",
            "commit the plan as an ordinary file");
      }
    }
    contents.forEach(
        (path, content) -> FileOperations.writeWithoutSync(folder.resolve(path), content));
    gone.forEach(path -> FileOperations.delete(folder.resolve(path)));
    var gitObjects = new GitObjects(workspace.git());
    gitObjects.stageFiles(paths, true);
    Map<String, GitTreeEntry> index = hasHooks() ? gitObjects.index() : null;
    for (String path : paths) {
      planAsStaged.put(
          path,
          index == null
              ? LandingBranchUpdater.Intent.AS_COMMITTED
              : index.getOrDefault(path, GitTreeEntry.ABSENT).object());
    }
  }

  public boolean hasHooks() {
    return HOOKS.stream().anyMatch(name -> Files.isExecutable(hooks.resolve(name)));
  }

  boolean hasMergeHook() {
    return Files.isExecutable(hooks.resolve(MERGE_HOOK));
  }

  /** Runs the project's builds on the commit, so that scenarios can run. */
  public void build() {
    checks.build(workspace);
  }

  public Optional<AttemptFailure> prepareOnce() {
    return prepared ? Optional.empty() : prepare();
  }

  public Optional<AttemptFailure> prepare() {
    return prepare(CheckIsolationLevel.WARM);
  }

  public Optional<AttemptFailure> prepare(CheckIsolationLevel wanted) {
    prepared = true;
    copied = workspace.copyUntrackedFiles(false);
    return workspace.setUp(checks, wanted);
  }

  /** Runs the hooks, makes the commit, and leaves the worktree at exactly that commit. */
  public Optional<AttemptFailure> commit(CommitMessageBuilder.Message message) {
    return commit(message, tip == null ? List.of() : List.of(tip), planBranch.ref());
  }

  /** Makes the commit with the given parents, for any branch, which is given by its full ref. */
  Optional<AttemptFailure> commit(
      CommitMessageBuilder.Message message, List<String> parents, String branch) {
    boolean merges = parents.size() > 1;
    boolean hooked = hasHooks() || (merges && hasMergeHook());
    Git git = workspace.git();
    Path file = workspace.worktree().gitFolder().resolve("COMMIT_EDITMSG");
    FileOperations.writeWithoutSync(
        file, planBranch.project().environment().secrets().replaceWithVariables(message.text()));
    var commitHooks =
        new CommitHookRunner(planBranch.repository(), hooks, checks, workspace, branch, parents);
    Optional<AttemptFailure> rejected =
        hooked ? commitHooks.runBeforeCommit(file) : Optional.empty();
    if (rejected.isPresent()) {
      return rejected;
    }
    if (hooked && !copied.isEmpty()) {
      git.run(
          copied.stream().map(path -> ":(literal)" + path).toList(),
          "reset",
          "-q",
          "--pathspec-from-file=-",
          "--pathspec-file-nul");
    }
    String text = FileOperations.read(file).orElse("").strip();
    commit =
        planBranch
            .repository()
            .gitObjects()
            .commit(
                git.run("write-tree").text(),
                parents,
                text.contains(message.trailer()) ? text : text + "\n\n" + message.trailer(),
                planBranch.signsCommits(),
                checks.shell().timeout());
    commitHooks.requireMoveAllowed(commit);
    workspace.worktree().pointAt(commit);
    if (hooked) {
      // A hook may have changed files without staging them.
      git.run("read-tree", "--reset", "-u", commit);
      workspace.copy(copied);
    }
    return Optional.empty();
  }

  /**
   * Returns a failure if the commit of a direct change is empty. A direct change has no tick, so
   * this happens when the branch already has the same edits.
   */
  public Optional<AttemptFailure> failIfEmptyDirectChange() {
    return planBranch.file().isDirectChange() && changes().isEmpty()
        ? Optional.of(AttemptFailure.hopeless("the branch has this change already", ""))
        : Optional.empty();
  }

  /** Whether the commit cannot affect the set-up's result or the files that the set-up rewrites. */
  public boolean cannotAffectSetUp() {
    return workspace.setUpIgnores(changes().stream().map(FileChange::path).toList());
  }

  List<FileChange> changes() {
    GitObjects gitObjects = planBranch.repository().gitObjects();
    return gitObjects.changes(tip == null ? gitObjects.emptyTree() : tip, commit);
  }

  /** Moves the branch to the commit. Returns false if the branch has moved in the meantime. */
  public boolean publish(LandingBranchUpdater.@Nullable Tick tick) {
    return publish(tick, () -> true);
  }

  /**
   * Moves the branch only if {@code isStillWanted} holds. That is tested under the write lock, so
   * that no edit of the plan can come between the test and the move.
   */
  public boolean publish(LandingBranchUpdater.@Nullable Tick tick, BooleanSupplier isStillWanted) {
    var intent =
        new LandingBranchUpdater.Intent(
            planBranch.ref(), tip(), commit, planBranch.file().ref(), planAsStaged, tick);
    if (!ProcessLock.with(
        planBranch.project().writeLock(),
        () ->
            isStillWanted.getAsBoolean()
                && new LandingBranchUpdater(planBranch.project()).publish(intent))) {
      return false;
    }
    if (Files.isExecutable(hooks.resolve("post-commit"))) {
      // Git ignores the exit code of this hook, and so does Tenon. The outcome is in the log.
      checks.runPostHook(hooks.resolve("post-commit"), "", planBranch.repository().topFolder());
    }
    return true;
  }

  @Override
  public void close() {
    workspace.close();
  }
}
