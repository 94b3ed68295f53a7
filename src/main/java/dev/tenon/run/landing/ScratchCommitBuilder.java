package dev.tenon.run.landing;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.flow.ApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.git.Git;
import dev.tenon.model.Plan;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.ApprovalStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.run.context.WorktreeContext;
import dev.tenon.run.testbed.CachingTestbed;
import dev.tenon.run.testbed.FlakyTests;
import dev.tenon.run.testbed.LocalTestbedFactory;
import dev.tenon.run.testbed.RetryingTestbed;
import dev.tenon.run.testbed.Testbed;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes and proves commits that are no task's, in a scratch worktree. No branch moves here, so
 * whatever fails leaves no trace in a checkout.
 */
public final class ScratchCommitBuilder implements AutoCloseable {

  /** A commit's words. The subject is made of the first three, in the repository's manner. */
  public record Wording(String type, String id, String title, String body, List<String> trailers) {}

  /** Opens a builder of commits for a branch, given by its full ref, on top of {@code start}. */
  public interface Factory {
    ScratchCommitBuilder open(String branch, String start);
  }

  private final PlanBranch planBranch;
  private final WorktreeContext worktrees;
  private final FlowSession session;
  private final String branch;
  private final CheckExecutor checks;
  private final CandidateCommit candidate;
  private String preparedTree = "";

  /**
   * The caller holds the {@link RunLock}. {@code branch} is the full ref that the commits are for.
   */
  public ScratchCommitBuilder(
      PlanBranch planBranch,
      WorktreeContext worktrees,
      FlowSession session,
      String branch,
      String start) {
    this.branch = branch;
    worktrees.repository().requireIdentity();
    this.planBranch = planBranch;
    this.worktrees = worktrees;
    this.session = session;
    this.checks = CheckExecutor.ofRun(worktrees, "finish");
    this.candidate = new CandidateCommit(planBranch, worktrees, checks, start);
  }

  public Git git() {
    return candidate.workspace().git();
  }

  /** Commits a tree with the user's hooks and signing. A hook may change it. */
  public String commit(String tree, List<String> parents, Wording wording) {
    git().run("update-ref", "--no-deref", "HEAD", parents.get(0));
    git().run("read-tree", "--reset", "-u", tree);
    if (candidate.hasHooks() || (parents.size() > 1 && candidate.hasMergeHook())) {
      prepare(tree);
    }
    String subject =
        new CommitMessage(planBranch, worktrees.config())
            .subject(wording.type, wording.id, wording.title);
    var message =
        new CommitMessage.Message(
            (subject + "\n\n" + wording.body).strip(), String.join("\n", wording.trailers));
    candidate
        .commit(message, parents, branch)
        .ifPresent(
            failed -> {
              throw new StopException(
                  ErrorCode.HOOK_FAILED,
                  Strings.code(subject) + " could not be committed: " + failed.account(),
                  "put that right, then give the same command");
            });
    return candidate.commit();
  }

  /**
   * Runs the finished tasks' checks and the gates on the last commit, and tells how one failed.
   *
   * @param excusing a commit: what fails there too is let pass
   */
  public Optional<String> prove(Plan plan, @Nullable String excusing) {
    var commands = new LinkedHashMap<String, String>();
    plan.having(TaskStatus.DONE)
        .forEach(
            task ->
                task.checks().forEach(check -> commands.putIfAbsent(check, task.id() + " check")));
    // A merge may bring gates that the checkout's config does not have yet.
    Config merged =
        Project.find(
                worktrees.project().environment(),
                FileOperations.folder(candidate.workspace().directory()))
            .config();
    merged.requireSafeguardsSpelt();
    Stream.concat(worktrees.config().gates().stream(), merged.gates().stream())
        .forEach(gate -> commands.putIfAbsent(gate, "gate"));
    if (commands.isEmpty()) {
      return Optional.empty();
    }
    var items = new ArrayList<>(worktrees.setupCommands());
    commands.forEach((command, kind) -> items.add(new ApprovalStore.Item(kind, command)));
    ApprovalPrompt.require(session, worktrees.project(), items);
    Testbed testbed =
        RetryingTestbed.onBranch(
            CachingTestbed.in(
                this::preparedWorkspace, worktrees, head(), checks, Testbed.Mode.USUAL),
            FlakyTests.of(planBranch),
            head(),
            checks,
            new GateWaivers(worktrees.records()).policy(false));
    for (Map.Entry<String, String> command : commands.entrySet()) {
      Optional<AttemptFailure> failed = testbed.prove(command.getValue(), command.getKey());
      if (failed.isPresent()
          && !isWaived(command, testbed)
          && (excusing == null
              || FinishedTaskChecks.passesOn(
                  new LocalTestbedFactory(worktrees), excusing, command.getKey(), "", checks))) {
        return failed.map(AttemptFailure::account);
      }
    }
    return Optional.empty();
  }

  private boolean isWaived(Map.Entry<String, String> command, Testbed testbed) {
    return command.getValue().equals("gate")
        && new GateWaivers(worktrees.records())
            .covers(command.getKey(), testbed.tests(command.getKey()));
  }

  /** The project's root in the scratch worktree, set up and built for the last commit. */
  public Path prepared() {
    checks.build(preparedWorkspace());
    return candidate.workspace().directory();
  }

  private PreparedWorktree preparedWorkspace() {
    prepare(worktrees.repository().tree(head()));
    return candidate.workspace();
  }

  /** The last commit that was made here, or else the one that this started from. */
  private String head() {
    return candidate.commit().isEmpty() ? candidate.tip() : candidate.commit();
  }

  /** Runs a hook that follows a branch's move. As in git, how it ends does not count. */
  public void announce(String hook, String arguments, Path checkout) {
    if (Files.isExecutable(planBranch.hooksFolder().resolve(hook))) {
      var unused = checks.hook(planBranch.hooksFolder().resolve(hook), arguments, checkout);
    }
  }

  private void prepare(String tree) {
    if (!tree.equals(preparedTree)) {
      ApprovalPrompt.require(session, worktrees.project(), worktrees.setupCommands());
      candidate
          .prepare()
          .ifPresent(
              failed -> {
                throw new StopException(
                    ErrorCode.SETUP_FAILED,
                    "In a scratch worktree, " + failed.account(),
                    "mend the branch, or `worktree.setup` in .tenon/config.yaml; then give the same command");
              });
      preparedTree = tree;
    }
  }

  @Override
  public void close() {
    candidate.close();
  }
}
