package dev.tenon.workflow.finish;

import static java.util.stream.Collectors.toSet;

import dev.tenon.git.Repository;
import dev.tenon.git.Worktree;
import dev.tenon.os.CrashPoint;
import dev.tenon.os.Names;
import dev.tenon.os.StopException;
import dev.tenon.project.Project;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Attempts;
import dev.tenon.workflow.run.FeatureFolders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Removes what a merged feature no longer needs, and keeps whatever may hold work. It can be
 * repeated.
 */
final class Cleanup {
  private final Project home;
  private final Repository repository;
  private final Receipt receipt;
  private final FinishReport report;

  Cleanup(Project home, Receipt receipt, FinishReport report) {
    this.home = home;
    this.repository = home.repository();
    this.receipt = receipt;
    this.report = report;
  }

  /** The refs of landed attempts. Those of others may be all that is left of their work. */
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
    List<String> refs = landedRefs(repository, new Attempts(Path.of(receipt.records())).all());
    refs.forEach(ref -> repository.git().run("update-ref", "-d", ref));
    report.refs = refs.size();
    if (receipt.branch().equals(receipt.base())) {
      return;
    }
    receipt
        .oldTip(repository)
        .ifPresent(ref -> repository.git().run("update-ref", ref, receipt.tip()));
    if (Bases.isLasting(home, receipt.branch())
        || repository.commit(Work.HEADS + receipt.branch()).isEmpty()) {
      receipt.tidied().save(home);
      return;
    }
    String kept =
        Attempts.anyOpenOn(home, Work.HEADS + receipt.branch())
            ? "a run is at work on it"
            : repository.checkouts().stream()
                .filter(checkout -> checkout.branch().equals(Work.HEADS + receipt.branch()))
                .findFirst()
                .map(this::release)
                .orElse("");
    CrashPoint.pass("finish.released");
    if (kept.isEmpty()) {
      deleteBranch();
    } else {
      report.notes.add("The branch " + receipt.branch() + " stays: " + kept + ".");
    }
  }

  /** Frees the branch from its checkout, or tells why not. */
  private String release(Repository.Checkout checkout) {
    Optional<Path> baseFolder =
        repository.checkout(receipt.base()).map(Repository.Checkout::folder);
    if (!checkout.folder().equals(repository.top())) {
      String kept =
          Files.isDirectory(checkout.folder())
              ? FeatureFolders.whyKept(home, checkout, Work.HEADS + receipt.base())
              : "it is gone, which `git worktree prune` records";
      if (!kept.isEmpty()) {
        return "so does its folder " + checkout.folder() + ", since " + kept;
      }
      new Worktree(repository, checkout.folder()).remove();
      report.removed.add(checkout.folder().toString());
      return "";
    }
    if (!repository.gitFolder().equals(repository.commonFolder())) {
      report.next =
          "cd "
              + Names.quoted(
                  baseFolder
                      .orElse(repository.checkouts().get(0).folder())
                      .resolve(home.prefix())
                      .toString())
              + " && tenon finish "
              + Names.quoted(receipt.name());
      return "you are in its folder";
    }
    if (baseFolder.isPresent()) {
      report.next = "cd " + Names.quoted(baseFolder.get().toString());
      return "you are on it, and " + receipt.base() + " is checked out in " + baseFolder.get();
    }
    switchToBase(checkout.commit());
    return "";
  }

  /**
   * Git's own switch could be cut off halfway. So the branch comes level with the base, as in a
   * landing, and then only HEAD changes.
   */
  private void switchToBase(String from) {
    String to = repository.commit(Work.HEADS + receipt.base()).orElseThrow();
    try {
      if (!Branches.move(home, receipt.plan(), receipt.branch(), from, to)) {
        throw new StopException(
            "branch-changed",
            receipt.branch() + " has got new commits.",
            "verify and finish those too");
      }
    } catch (StopException stop) {
      throw new StopException(
          stop.code(),
          receipt.name()
              + " is merged into "
              + receipt.base()
              + ", but your checkout cannot follow. "
              + stop.getMessage(),
          stop.remedy());
    }
    repository
        .git()
        .run(
            "symbolic-ref",
            "-m",
            "checkout: moving from " + receipt.branch() + " to " + receipt.base(),
            "HEAD",
            Work.HEADS + receipt.base());
  }

  private void deleteBranch() {
    String ref = Work.HEADS + receipt.branch();
    repository
        .commit(ref)
        .filter(
            now ->
                now.equals(receipt.tip()) || repository.contains(Work.HEADS + receipt.base(), now))
        .ifPresent(
            now -> {
              repository.git().run("update-ref", "-d", ref, now);
              // As `git branch -d` does. Most branches have no such section.
              var unused =
                  repository
                      .git()
                      .attempt("config", "--remove-section", "branch." + receipt.branch());
              report.removed.add(receipt.branch());
              receipt.tidied().save(home);
            });
  }
}
