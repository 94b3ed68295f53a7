package dev.tenon.delivery.finish;

import static java.util.stream.Collectors.toSet;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.git.Repository;
import dev.tenon.git.Worktree;
import dev.tenon.project.Project;
import dev.tenon.run.FeatureWorktreeManager;
import dev.tenon.system.CrashPoint;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StopException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Removes the refs, worktree and branch of a merged feature, but keeps anything that may contain
 * unmerged work. It is safe to run more than once.
 */
final class FeatureCleanup {
  private final Project home;
  private final Repository repository;
  private final FeatureMergeRecord mergeRecord;
  private final FinishReport report;

  FeatureCleanup(Project home, FeatureMergeRecord mergeRecord, FinishReport report) {
    this.home = home;
    this.repository = home.repository();
    this.mergeRecord = mergeRecord;
    this.report = report;
  }

  /**
   * Returns the refs of landed attempts. Other attempts' refs may be the only copy of their work.
   */
  static List<String> landedRefs(Repository repository, List<Attempt> attempts) {
    Set<String> refs =
        repository
            .git()
            .run("for-each-ref", "--format=%(refname)", "refs/tenon/")
            .text()
            .lines()
            .collect(toSet());
    return attempts.stream()
        .filter(attempt -> attempt.state() == Attempt.State.LANDED)
        .map(attempt -> attempt.work().ref())
        .filter(refs::contains)
        .toList();
  }

  void run() {
    List<String> refs =
        landedRefs(repository, new AttemptStore(Path.of(mergeRecord.records())).all());
    refs.forEach(ref -> repository.git().run("update-ref", "-d", ref));
    report.removedRefCount = refs.size();
    if (mergeRecord.branch().equals(mergeRecord.base())) {
      return;
    }
    mergeRecord
        .backupRef(repository)
        .ifPresent(ref -> repository.git().run("update-ref", ref, mergeRecord.tip()));
    if (TargetBranchResolver.isLongLived(home, mergeRecord.branch())
        || repository.resolveCommit(Repository.HEADS + mergeRecord.branch()).isEmpty()) {
      mergeRecord.asCleanedUp().save(home);
      return;
    }
    String reasonToKeep =
        AttemptStore.anyOpenOn(home, Repository.HEADS + mergeRecord.branch())
            ? "a run is in progress on it"
            : repository.checkouts().stream()
                .filter(
                    checkout -> checkout.branch().equals(Repository.HEADS + mergeRecord.branch()))
                .findFirst()
                .map(this::releaseCheckout)
                .orElse("");
    CrashPoint.haltIfSelected("finish.released");
    if (reasonToKeep.isEmpty()) {
      deleteBranch();
    } else {
      report.notes.add(
          "The branch " + mergeRecord.branch() + " was not deleted: " + reasonToKeep + ".");
    }
  }

  /** Removes or switches the checkout of the branch. Returns "", or the reason why it cannot. */
  private String releaseCheckout(Repository.Checkout checkout) {
    Optional<Path> baseFolder =
        repository.findCheckout(mergeRecord.base()).map(Repository.Checkout::folder);
    if (!checkout.folder().equals(repository.topFolder())) {
      String reasonToKeep =
          Files.isDirectory(checkout.folder())
              ? FeatureWorktreeManager.reasonToKeep(
                  home, checkout, Repository.HEADS + mergeRecord.base())
              : "the folder no longer exists (`git worktree prune` tells git that)";
      if (!reasonToKeep.isEmpty()) {
        return "it is checked out in "
            + checkout.folder()
            + ", which was not removed because "
            + reasonToKeep;
      }
      new Worktree(repository, checkout.folder()).remove();
      report.removed.add(checkout.folder().toString());
      return "";
    }
    if (!repository.gitFolder().equals(repository.commonFolder())) {
      report.next =
          "cd "
              + SafeNames.shellQuote(
                  baseFolder
                      .orElse(repository.checkouts().get(0).folder())
                      .resolve(home.prefix())
                      .toString())
              + " && tenon finish "
              + SafeNames.shellQuote(mergeRecord.name());
      return "you are in its folder";
    }
    if (baseFolder.isPresent()) {
      report.next = "cd " + SafeNames.shellQuote(baseFolder.get().toString());
      return "you are on it, and " + mergeRecord.base() + " is checked out in " + baseFolder.get();
    }
    switchToBase(checkout.commit());
    return "";
  }

  /**
   * Switches the user's checkout to the base. An interrupted {@code git switch} could leave the
   * checkout half-changed. Instead, the feature branch is moved to the base's tip with the
   * crash-safe steps of a landing, and then only HEAD is changed.
   */
  private void switchToBase(String from) {
    String to = repository.resolveCommit(Repository.HEADS + mergeRecord.base()).orElseThrow();
    try {
      if (!BranchMover.move(home, mergeRecord.plan(), mergeRecord.branch(), from, to)) {
        throw new StopException(
            ErrorCode.BRANCH_CHANGED,
            mergeRecord.branch() + " has received new commits.",
            "verify and finish those commits too");
      }
    } catch (StopException stop) {
      throw new StopException(
          stop.code(),
          mergeRecord.name()
              + " is merged into "
              + mergeRecord.base()
              + ", but Tenon cannot switch your checkout to that branch. "
              + stop.getMessage(),
          stop.remedy());
    }
    repository
        .git()
        .run(
            "symbolic-ref",
            "-m",
            "checkout: moving from " + mergeRecord.branch() + " to " + mergeRecord.base(),
            "HEAD",
            Repository.HEADS + mergeRecord.base());
  }

  private void deleteBranch() {
    String ref = Repository.HEADS + mergeRecord.branch();
    repository
        .resolveCommit(ref)
        .filter(
            now ->
                now.equals(mergeRecord.tip())
                    || repository.hasAncestor(Repository.HEADS + mergeRecord.base(), now))
        .ifPresent(
            now -> {
              repository.git().run("update-ref", "-d", ref, now);
              // Remove the branch's config, as `git branch -d` does. Most branches have none.
              var unused =
                  repository
                      .git()
                      .tryRun("config", "--remove-section", "branch." + mergeRecord.branch());
              report.removed.add(mergeRecord.branch());
              mergeRecord.asCleanedUp().save(home);
            });
  }
}
