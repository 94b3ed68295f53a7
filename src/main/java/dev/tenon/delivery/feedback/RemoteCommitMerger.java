package dev.tenon.delivery.feedback;

import dev.tenon.feature.TargetFeature;
import dev.tenon.git.Git;
import dev.tenon.git.GitRemote;
import dev.tenon.git.Repository;
import dev.tenon.run.assembly.WorktreeExecutionServices;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.landing.ScratchCommitBuilder;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * Brings the commits that others have pushed into the feature's branch, so that Tenon never has to
 * push by force.
 */
record RemoteCommitMerger(
    TargetFeature scope, String ref, RunOptions options, WorkflowContext context) {

  /** Makes the branch contain {@code theirs}, by a fast-forward or a merge commit. */
  void bringIn(GitRemote remote, String theirs) {
    Repository repository = scope.project().repository();
    String ours = repository.resolveCommit(ref).orElseThrow();
    if (repository.hasAncestor(ours, theirs)) {
      return;
    }
    var services =
        WorktreeExecutionServices.forPlan(
            scope.file(), scope.plan(), options, context.interruption());
    try (ProcessLock unused = services.lock(scope.file())) {
      String result =
          repository.hasAncestor(theirs, ours) ? theirs : merge(remote, ours, theirs, services);
      if (!new LandingBranchUpdater(scope.project())
          .publish(
              new LandingBranchUpdater.Intent(
                  ref, ours, result, scope.file().ref(), Map.of(), null))) {
        throw new StopException(
            ErrorCode.BRANCH_CHANGED,
            branch() + " has received new commits in the meantime.",
            "run the same command again");
      }
    }
    int count =
        Integer.parseInt(repository.git().run("rev-list", "--count", ours + ".." + theirs).text());
    context
        .listener()
        .note(
            "Brought "
                + Strings.count(count, "commit")
                + " from "
                + remote.name()
                + " into "
                + branch()
                + ".");
  }

  private String merge(
      GitRemote remote, String ours, String theirs, WorktreeExecutionServices services) {
    String source = SafeNames.shellQuote(remote.name()) + " " + SafeNames.shellQuote(branch());
    if (wasRewritten(ours, theirs)) {
      throw new StopException(
          ErrorCode.CONFLICT,
          branch()
              + " has been rebased or amended, here or on "
              + remote.name()
              + ". A merge would bring back the old commits, and Tenon never force-pushes.",
          "take the remote's version with `git pull --rebase "
              + source
              + "`, or push yours yourself, then run the same command again");
    }
    try (var builder =
        new ScratchCommitBuilder(
            new PlanBranch(scope.file(), scope.plan()),
            services.config(),
            services.localCheckRunners(),
            services.executors(),
            context.session(),
            ref,
            ours)) {
      Git git = builder.git();
      Git.Result merged = git.tryRun("merge", "-q", "--no-commit", "--no-ff", theirs);
      List<String> conflicts = git.run("diff", "-z", "--name-only", "--diff-filter=U").fields();
      String tree = merged.ok() ? git.run("write-tree").text() : "";
      git.run("reset", "-q", "--hard", ours);
      if (!conflicts.isEmpty()) {
        throw new StopException(
            ErrorCode.CONFLICT,
            "Somebody has pushed to "
                + branch()
                + ", and their commits conflict with yours in "
                + Strings.list(conflicts)
                + ". Nothing was merged or pushed.",
            "run `git pull --no-rebase "
                + source
                + "`, resolve the conflicts and commit, then run the same command again");
      }
      if (!merged.ok()) {
        throw Git.failure("merge", merged);
      }
      return builder.commit(
          tree,
          List.of(ours, theirs),
          new ScratchCommitBuilder.MessageParts(
              "chore", scope.name(), "Merge " + remote.name() + "/" + branch(), "", List.of()));
    }
  }

  /**
   * Whether one side has replaced commits of the other. A rebase or an amendment keeps a commit's
   * author, date and subject.
   */
  private boolean wasRewritten(String ours, String theirs) {
    Git git = scope.project().repository().git();
    BiFunction<String, String, List<String>> onlyIn =
        (one, other) ->
            git.run("log", "--no-show-signature", "--format=%ae %at %s", other + ".." + one, "--")
                .text()
                .lines()
                .toList();
    return !Collections.disjoint(onlyIn.apply(ours, theirs), onlyIn.apply(theirs, ours))
        || git.find("rev-list", "-g", ref, "--").orElse("").contains(theirs);
  }

  private String branch() {
    return Repository.shortName(ref);
  }
}
