package dev.tenon.verification.review;

import dev.tenon.feature.CommitRange;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.WorkingTreeSnapshot;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.git.Repository;
import dev.tenon.project.BaseBranchFinder;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.verification.findings.ReviewFile;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what {@code tenon review} was given: a feature, a branch, commits or uncommitted
 * changes.
 */
public final class ReviewTargetResolver {
  private static final Pattern RANGE = Pattern.compile("(.*?)\\.{2,3}(.*)");
  private static final Pattern PLAN = Pattern.compile("\\.tenon/features/([^/]+)/plan\\.md");

  private final Project project;
  private final Repository repository;
  private final PlanResolver plans;
  private final @Nullable String base;

  public ReviewTargetResolver(Project project, @Nullable String base) {
    this.project = project;
    this.repository = project.repository();
    this.plans = new PlanResolver(project);
    this.base = base;
  }

  /**
   * Returns the target when the user names none: the uncommitted changes if they include code, and
   * otherwise the current branch's feature.
   */
  public ReviewTarget resolveDefault() {
    Map<String, String> changed = WorkingTreeSnapshot.changes(project);
    // Ignore untracked notes and documents. A user who has finished a feature wants that feature
    // reviewed, and not those files.
    changed
        .entrySet()
        .removeIf(
            change ->
                change.getValue().equals("??")
                    && change.getKey().matches("(?is).*\\.(?:md|txt|pdf|docx|pptx)"));
    return changed.isEmpty()
            || new CommitRange("", "", List.copyOf(changed.keySet()))
                .codeFiles(currentFeature())
                .isEmpty()
        ? feature(TargetFeature.find(project, plans, null))
        : uncommitted();
  }

  public ReviewTarget resolve(String name) {
    Matcher range = RANGE.matcher(name);
    if (range.matches()
        && FileOperations.tryResolve(project.directory(), name).filter(Files::exists).isEmpty()) {
      return range(name, commit(range.group(1)), commit(range.group(2)));
    }
    Optional<String> branch =
        Stream.of("refs/heads/", "refs/remotes/", "refs/remotes/origin/")
            .map(prefix -> prefix + name)
            .filter(
                ref ->
                    repository.git().tryRun("show-ref", "-q", "--verify", ref).ok()
                        && !name.equals("HEAD"))
            .findFirst();
    // A feature and its branch often share a name. Until the branch is merged, it has the work.
    if (branch.isPresent() && !repository.hasAncestor("HEAD", branch.get())) {
      return branch(name, branch.get());
    }
    boolean isGitRevision = branch.isPresent() || repository.resolveCommit(name).isPresent();
    try {
      TargetFeature scope = TargetFeature.find(project, plans, name);
      if (!isGitRevision || scope.name().equals(name)) {
        return feature(scope);
      }
    } catch (InputException e) {
      if (!isGitRevision) {
        throw e.code() == ErrorCode.NO_PLAN
            ? new InputException(
                ErrorCode.UNKNOWN_TARGET,
                name + " is not a feature, plan, branch or commit",
                "see `tenon status --all` and `git branch -a`, or give a range such as main..HEAD")
            : e;
      }
    }
    return branch.map(ref -> branch(name, ref)).orElseGet(() -> single(commit(name)));
  }

  /**
   * Returns the staged, unstaged and untracked changes. If a base was given, the branch's commits
   * since that base are included.
   */
  public ReviewTarget uncommitted() {
    Optional<String> head = repository.resolveCommit("HEAD");
    String from =
        (base == null ? head : BaseBranchFinder.forkPoint(project, base).or(() -> head))
            .orElseGet(repository.gitObjects()::emptyTree);
    return ReviewTarget.of(
        currentFeature(),
        CommitRange.between(project, from, WorkingTreeSnapshot.snapshot(project)),
        head.orElse(""),
        "uncommitted changes" + (base == null ? "" : " and the commits since " + base),
        false);
  }

  ReviewTarget feature(TargetFeature scope) {
    CommitRange commitRange = CommitRange.of(scope, base);
    CommitRange usual = base == null ? commitRange : CommitRange.of(scope, null);
    boolean whole =
        base == null || (!usual.paths().isEmpty() && startsAtOrBefore(commitRange, usual.base()));
    return ReviewTarget.of(
        scope,
        commitRange,
        commitRange.head(),
        scope.name()
            + (base == null ? "" : " since " + base)
            + " at "
            + CommitIdAbbreviator.forDocument(commitRange.head()),
        whole);
  }

  /**
   * Returns the changes since the feature's last review. If the reviewed commit is not on this
   * branch, returns the whole feature.
   */
  ReviewTarget repairs(TargetFeature scope) {
    ReviewTarget feature = feature(scope);
    String head = feature.commit();
    return repository
        .resolveCommit(ReviewFile.of(scope).reviewedCommit())
        .filter(reviewed -> repository.hasAncestor(head, reviewed))
        .map(
            reviewed ->
                ReviewTarget.of(
                    scope,
                    CommitRange.between(project, reviewed, head),
                    head,
                    "the repairs since the last review of " + feature.what(),
                    false))
        .orElse(feature);
  }

  /** Whether the range starts at or before the commit. */
  private boolean startsAtOrBefore(CommitRange commitRange, String commit) {
    return repository.hasAncestor(commit, commitRange.base());
  }

  private ReviewTarget branch(String name, String ref) {
    String head = commit(ref);
    String from =
        BaseBranchFinder.forkPoint(project, base, ref)
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.NO_BASE,
                        BaseBranchFinder.of(project, base)
                            .map(known -> name + " has no commits beyond " + known)
                            .orElse("there is no main branch to compare " + name + " with"),
                        "use --base to say where the review starts, or give a range such as "
                            + SafeNames.shellQuote(name + "~3.." + name)));
    CommitRange commitRange = CommitRange.between(project, from, head);
    TargetFeature scope =
        ref.equals(repository.headRef()) ? currentFeature() : featureOfBranch(name, commitRange);
    return ReviewTarget.of(
        scope,
        commitRange,
        head,
        "branch " + name + " at " + CommitIdAbbreviator.forDocument(head),
        base == null
            || startsAtOrBefore(
                commitRange, BaseBranchFinder.forkPoint(project, null, ref).orElse(from)));
  }

  /** Returns the feature that the branch is named after, or else the one whose plan it changes. */
  private TargetFeature featureOfBranch(String branch, CommitRange commitRange) {
    String tail = plans.featureName(branch.substring(branch.lastIndexOf('/') + 1), 60);
    List<String> planned =
        commitRange.paths().stream()
            .flatMap(path -> project.fromGitIfInside(path).stream())
            .map(PLAN::matcher)
            .filter(Matcher::matches)
            .map(plan -> plan.group(1))
            .toList();
    return new TargetFeature(
        plans.all().stream()
            .filter(plan -> !plan.isList() && plan.feature().equals(tail))
            .findFirst()
            .orElseGet(() -> plans.of(planned.size() == 1 ? planned.get(0) : tail)));
  }

  private ReviewTarget range(String name, String from, String to) {
    if (base != null) {
      throw new InputException(
          ErrorCode.USAGE,
          name + " and --base both say where the review starts",
          "leave one of them out");
    }
    // Start at the merge base, so that later commits on `from` do not appear in the diff.
    String start = repository.git().find("merge-base", from, to).orElse(from);
    return commits(
        start,
        to,
        "commits "
            + CommitIdAbbreviator.forDocument(start)
            + ".."
            + CommitIdAbbreviator.forDocument(to));
  }

  private ReviewTarget single(String commit) {
    if (base != null) {
      return commits(
          BaseBranchFinder.forkPoint(project, base, commit).orElse(commit),
          commit,
          "the commits from " + base + " to " + CommitIdAbbreviator.forDocument(commit));
    }
    Optional<String> parent = repository.resolveCommit(commit + "^");
    if (parent.isEmpty()
        && repository
            .git()
            .run("cat-file", "commit", commit)
            .text()
            .lines()
            .skip(1)
            .findFirst()
            .orElse("")
            .startsWith("parent ")) {
      throw new InputException(
          ErrorCode.SHALLOW_CLONE,
          "this clone lacks the commit before " + CommitIdAbbreviator.forDocument(commit),
          "run `git fetch --unshallow`");
    }
    return commits(
        parent.orElseGet(repository.gitObjects()::emptyTree),
        commit,
        "commit " + CommitIdAbbreviator.forDocument(commit));
  }

  /**
   * Returns the target for a range of commits. Commits on another branch belong to that branch's
   * feature, and not to the feature that is checked out.
   */
  private ReviewTarget commits(String from, String to, String what) {
    CommitRange commitRange = CommitRange.between(project, from, to);
    TargetFeature scope =
        repository.hasAncestor("HEAD", to)
            ? currentFeature()
            : featureOfBranch(
                repository
                    .git()
                    .run(
                        "for-each-ref",
                        "--count=1",
                        "--contains",
                        to,
                        "--format=%(refname)",
                        "refs/heads",
                        "refs/remotes")
                    .text()
                    .lines()
                    .findFirst()
                    .orElse(CommitIdAbbreviator.forDocument(to)),
                commitRange);
    return ReviewTarget.of(scope, commitRange, to, what, false);
  }

  /**
   * Returns the current branch's feature. Changes can be reviewed without a plan, so the user is
   * not asked to choose when several plans fit.
   */
  private TargetFeature currentFeature() {
    try {
      return TargetFeature.find(project, plans, null);
    } catch (InputException e) {
      e.rethrowUnless(ErrorCode.AMBIGUOUS_PLAN);
      return featureOfBranch(repository.headRef(), new CommitRange("", "", List.of()));
    }
  }

  private String commit(String name) {
    return repository
        .resolveCommit(name.isEmpty() ? "HEAD" : name)
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.UNKNOWN_TARGET,
                    "there is no branch or commit " + name,
                    "check its name, or fetch it"));
  }
}
