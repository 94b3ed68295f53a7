package dev.tenon.run;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.attempt.AttemptStore;
import dev.tenon.check.IdleWorktreeCleaner;
import dev.tenon.git.Repository;
import dev.tenon.git.Submodules;
import dev.tenon.git.Worktree;
import dev.tenon.model.Plan;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.context.WorktreeProvider;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Creates, lists and cleans up the repository's worktrees. */
public final class FeatureWorktreeManager {
  /**
   * Under this prefix, the ref {@code BRANCH/COMMIT} keeps the old tip of a branch that was
   * squashed into COMMIT.
   */
  public static final String SQUASHED = "refs/tenon/squashed/";

  private static final String MARK = "tenon-feature";

  /** One worktree. {@code kept} is the reason why it must stay, or "" if it can be removed. */
  public record Row(Repository.Checkout checkout, Optional<PlanFile> file, String kept) {
    public String progress() {
      return file.map(PlanFile::read)
          .map(
              plan ->
                  plan.tasksWithStatus(TaskStatus.DONE).size()
                      + " of "
                      + plan.tasks().size()
                      + " done")
          .orElse("");
    }

    Json json() {
      Optional<Plan> plan = file.map(PlanFile::read);
      return new Json()
          .put("path", checkout.folder())
          .put(
              "branch",
              checkout.branch().isEmpty() ? null : Repository.shortName(checkout.branch()))
          .put("plan", file.map(PlanFile::name).orElse(null))
          .put("total", plan.map(found -> found.tasks().size()).orElse(null))
          .put(
              "done", plan.map(found -> found.tasksWithStatus(TaskStatus.DONE).size()).orElse(null))
          .put("kept", kept.isEmpty() ? null : kept);
    }
  }

  public record Listing(
      List<Row> rows,
      @Nullable List<Row> removed,
      IdleWorktreeCleaner.Usage idle,
      IdleWorktreeCleaner.@Nullable Usage freed)
      implements Report {
    @Override
    public Json json() {
      return new Json()
          .put("idle", json(idle))
          .put("freed", freed == null ? null : json(freed))
          .put("worktrees", rows.stream().map(Row::json).toList())
          .put(
              "removed",
              removed == null ? null : removed.stream().map(row -> row.checkout.folder()).toList());
    }

    private static Json json(IdleWorktreeCleaner.Usage usage) {
      return new Json().put("count", usage.count()).put("bytes", usage.bytes());
    }
  }

  private FeatureWorktreeManager() {}

  static Path create(Project project, String branch, boolean hosted) {
    Repository repository = project.repository();
    Path home = WorktreeProvider.parentFolder(project, project.config(), hosted);
    Path folder = home.resolve(SafeNames.slug(branch, 40) + "-" + Hashes.random(4));
    var worktree = new Worktree(repository, folder);
    worktree.createOnBranch(branch);
    FileOperations.write(worktree.gitFolder().resolve(MARK), "");
    new Submodules(repository).populate(folder);
    return folder;
  }

  public static Report list(Project project) {
    return new Listing(rows(project), null, IdleWorktreeCleaner.usage(project), null);
  }

  /**
   * Removes the pool's idle worktrees, and the feature worktrees that Tenon created and whose work
   * is fully merged. Their branches are kept.
   */
  public static Report clean(Project project) {
    LandingBranchUpdater.recover(project);
    List<Row> removed = rows(project).stream().filter(row -> row.kept.isEmpty()).toList();
    removed.forEach(row -> new Worktree(project.repository(), row.checkout.folder()).remove());
    IdleWorktreeCleaner.Usage freed = IdleWorktreeCleaner.removeAll(project);
    return new Listing(rows(project), removed, IdleWorktreeCleaner.usage(project), freed);
  }

  /** Removes one feature's worktree if it is idle and clean. Its commits stay on its branch. */
  public static Report remove(Project project, String name) {
    LandingBranchUpdater.recover(project);
    List<Row> named =
        rows(project).stream().filter(row -> row.checkout.branch().endsWith("/" + name)).toList();
    if (named.size() != 1) {
      throw new InputException(
          ErrorCode.NOT_FOUND,
          (named.isEmpty() ? "no worktree is" : "several worktrees are")
              + " on a branch named "
              + name,
          "name a branch that `tenon worktree list` shows");
    }
    Row row = named.get(0);
    String reason = reasonToKeepFolder(project, row.checkout);
    if (!reason.isEmpty()) {
      throw new InputException(
          ErrorCode.WORKTREE_KEPT,
          row.checkout.folder() + " was not removed: " + reason,
          "resolve that, or remove the worktree yourself with `git worktree remove`");
    }
    new Worktree(project.repository(), row.checkout.folder()).remove();
    return new Listing(rows(project), named, IdleWorktreeCleaner.usage(project), null);
  }

  private static List<Row> rows(Project project) {
    return project.repository().checkouts().stream()
        .map(
            checkout -> {
              Optional<PlanFile> plan =
                  checkout.branch().isEmpty() ? Optional.empty() : plan(project, checkout.folder());
              return new Row(
                  checkout,
                  plan,
                  reasonToKeep(
                      project,
                      checkout,
                      requireNonNullElse(project.config().branch().base(), "HEAD")));
            })
        .toList();
  }

  private static Optional<PlanFile> plan(Project project, Path folder) {
    try {
      PlanFile file =
          new PlanResolver(Project.find(project.environment(), folder.resolve(project.prefix())))
              .find(null);
      return file.read().tasks().isEmpty() ? Optional.empty() : Optional.of(file);
    } catch (InputException noObviousPlan) {
      return Optional.empty();
    }
  }

  /**
   * Returns the reason why the worktree must not be removed. It returns "" if Tenon created the
   * worktree and it is idle, clean and merged into {@code base}.
   */
  public static String reasonToKeep(Project project, Repository.Checkout checkout, String base) {
    String reason = reasonToKeepFolder(project, checkout);
    Repository repository = project.repository();
    return !reason.isEmpty()
            || isMerged(repository, checkout.commit(), base)
            || isMerged(repository, checkout.commit(), "HEAD")
        ? reason
        : "its branch is not merged";
  }

  /** Like {@link #reasonToKeep}, but it does not matter whether the branch is merged. */
  private static String reasonToKeepFolder(Project project, Repository.Checkout checkout) {
    Repository repository = project.repository();
    var worktree = new Worktree(repository, checkout.folder());
    if (checkout.folder().equals(repository.topFolder())) {
      return "you are in it";
    }
    if (!Files.exists(worktree.gitFolder().resolve(MARK))) {
      return checkout.branch().isEmpty()
          ? "it may contain an attempt's work, which the next `tenon run` saves"
          : "Tenon did not create it";
    }
    if (!worktree.isLinked() || Files.exists(worktree.gitFolder().resolve("locked"))) {
      return "it is locked, or has lost its link to git";
    }
    Project there = Project.find(project.environment(), checkout.folder());
    if (AttemptStore.anyOpenOn(project, checkout.branch())
        || repository.checkouts().stream()
            .anyMatch(
                other -> !other.equals(checkout) && other.folder().startsWith(checkout.folder()))) {
      return "a run is using it";
    }
    // Files that were only copied from this checkout do not count as changes.
    boolean dirty =
        there.repository().uncommittedPaths().entrySet().stream()
            .anyMatch(
                change ->
                    change.getValue().matches("[AM].")
                        || !FileOperations.sameContent(
                            checkout.folder().resolve(change.getKey()),
                            repository.topFolder().resolve(change.getKey())));
    if (dirty) {
      return "it has uncommitted changes";
    }
    List<String> ignored = UnsavedIgnoredFileFinder.findWithoutCopy(there, repository.topFolder());
    if (!ignored.isEmpty()) {
      return "it has ignored files that may be your work: "
          + Strings.list(ignored)
          + " (if you need none of them, run "
          + Strings.codeSpan(
              "git worktree remove " + SafeNames.shellQuote(checkout.folder().toString()))
          + ")";
    }
    return "";
  }

  private static boolean isMerged(Repository repository, String commit, String base) {
    return repository.hasAncestor(base, commit)
        || repository
            .git()
            .find("for-each-ref", "--format=%(refname)", "--points-at", commit, SQUASHED)
            .orElse("")
            .lines()
            .anyMatch(ref -> repository.hasAncestor(base, ref.substring(ref.lastIndexOf('/') + 1)));
  }
}
