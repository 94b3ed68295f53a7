package dev.tenon.run.landing;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.TargetFeature;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.git.Git;
import dev.tenon.model.Plan;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.run.checkrunner.CommitCheckRunner;
import dev.tenon.run.checkrunner.FlakyTestHistory;
import dev.tenon.run.checkrunner.LocalCheckRunnerFactory;
import dev.tenon.run.checkrunner.RetryingCommitCheckRunner;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.CheckExecutorFactory;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.PreparedWorktree;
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
 * Builds and checks commits that belong to no task, in a scratch worktree. It moves no branch, so a
 * failure leaves no trace in any checkout.
 */
public final class ScratchCommitBuilder implements AutoCloseable {

  /** The parts of a commit message. The first three form the subject, in the repository's style. */
  public record MessageParts(
      String type, String id, String title, String body, List<String> trailers) {}

  /** Opens a builder for commits on top of {@code start}. The branch is given by its full ref. */
  public interface Factory {
    ScratchCommitBuilder open(String branch, String start);
  }

  private final PlanBranch planBranch;
  private final Config config;
  private final LocalCheckRunnerFactory checkRunners;
  private final FlowSession session;
  private final String branch;
  private final CheckExecutor checks;
  private final CandidateCommitBuilder candidate;
  private String preparedTree = "";

  /**
   * The caller must hold the {@link RunLock}. {@code branch} is the full ref of the target branch.
   */
  public ScratchCommitBuilder(
      PlanBranch planBranch,
      Config config,
      LocalCheckRunnerFactory checkRunners,
      CheckExecutorFactory executors,
      FlowSession session,
      String branch,
      String start) {
    this.branch = branch;
    planBranch.repository().requireIdentity();
    this.planBranch = planBranch;
    this.config = config;
    this.checkRunners = checkRunners;
    this.session = session;
    this.checks = executors.withNewLog("finish");
    this.candidate =
        new CandidateCommitBuilder(planBranch, checkRunners.worktrees(), checks, start);
  }

  public Git git() {
    return candidate.workspace().git();
  }

  /** Commits a tree with the user's hooks and signing. A hook may change the tree. */
  public String commit(String tree, List<String> parents, MessageParts wording) {
    git().run("update-ref", "--no-deref", "HEAD", parents.get(0));
    git().run("read-tree", "--reset", "-u", tree);
    if (candidate.hasHooks() || (parents.size() > 1 && candidate.hasMergeHook())) {
      prepare(tree);
    }
    String subject =
        new CommitMessageBuilder(planBranch, config)
            .subject(wording.type, wording.id, wording.title);
    var message =
        new CommitMessageBuilder.Message(
            (subject + "\n\n" + wording.body).strip(), String.join("\n", wording.trailers));
    candidate
        .commit(message, parents, branch)
        .ifPresent(
            failed -> {
              throw new StopException(
                  ErrorCode.HOOK_FAILED,
                  Strings.codeSpan(subject) + " could not be committed: " + failed.describe(),
                  "fix the cause, then run the same command again");
            });
    return candidate.commit();
  }

  /**
   * Runs the finished tasks' checks and the gates on the last commit, and describes the first
   * failure.
   *
   * @param baseline a commit to compare with, or null. A command that also fails there is accepted.
   */
  public Optional<String> runChecksAndGates(Plan plan, @Nullable String baseline) {
    var commands = new LinkedHashMap<String, String>();
    var followUps = new FollowUpFinder(new TargetFeature(planBranch.file()));
    plan.tasksWithStatus(TaskStatus.DONE).stream()
        .filter(task -> !followUps.isTakenOver(task.all(TaskField.COVERS)))
        .forEach(
            task ->
                task.checks().forEach(check -> commands.putIfAbsent(check, task.id() + " check")));
    // A merge may bring gates that the checkout's config does not have yet.
    Config merged =
        Project.find(
                planBranch.project().environment(),
                FileOperations.createFolder(candidate.workspace().directory()))
            .config();
    merged.rejectMisspeltSafeguards();
    Stream.concat(config.gates().stream(), merged.gates().stream())
        .forEach(gate -> commands.putIfAbsent(gate, "gate"));
    if (commands.isEmpty()) {
      return Optional.empty();
    }
    var items = new ArrayList<>(CommandApprovalPrompt.setupItems(config));
    commands.forEach((command, kind) -> items.add(new ApprovedCommandStore.Item(kind, command)));
    CommandApprovalPrompt.require(session, planBranch.project(), items);
    CommitCheckRunner checkRunner =
        RetryingCommitCheckRunner.onBranch(
            checkRunners.inWorktree(
                this::preparedWorkspace, head(), checks, CommitCheckRunner.Mode.USUAL),
            FlakyTestHistory.of(planBranch),
            head(),
            checks,
            new GateWaivers(planBranch.attempts().planRecords()).retryPolicy(false));
    for (Map.Entry<String, String> command : commands.entrySet()) {
      Optional<AttemptFailure> failed =
          checkRunner.runAndGetFailure(command.getValue(), command.getKey());
      if (failed.isPresent()
          && !isWaived(command, checkRunner)
          && (baseline == null
              || FinishedTaskRechecker.passesOn(
                  checkRunners, baseline, command.getKey(), "", checks))) {
        return failed.map(AttemptFailure::describe);
      }
    }
    return Optional.empty();
  }

  private boolean isWaived(Map.Entry<String, String> command, CommitCheckRunner checkRunner) {
    return command.getValue().equals("gate")
        && new GateWaivers(planBranch.attempts().planRecords())
            .covers(command.getKey(), checkRunner.testResults(command.getKey()));
  }

  /** Sets up and builds the last commit, and returns the project's root in the scratch worktree. */
  public Path prepareAndBuild() {
    checks.build(preparedWorkspace());
    return candidate.workspace().directory();
  }

  private PreparedWorktree preparedWorkspace() {
    prepare(planBranch.repository().tree(head()));
    return candidate.workspace();
  }

  /** Returns the last commit that was made here, or the starting commit if none was. */
  private String head() {
    return candidate.commit().isEmpty() ? candidate.tip() : candidate.commit();
  }

  /** Runs a hook that comes after a branch has moved. As in git, its exit code is ignored. */
  public void runPostHook(String hook, String arguments, Path checkout) {
    if (Files.isExecutable(planBranch.hooksFolder().resolve(hook))) {
      checks.runPostHook(planBranch.hooksFolder().resolve(hook), arguments, checkout);
    }
  }

  private void prepare(String tree) {
    if (!tree.equals(preparedTree)) {
      CommandApprovalPrompt.require(
          session, planBranch.project(), CommandApprovalPrompt.setupItems(config));
      candidate
          .prepare()
          .ifPresent(
              failed -> {
                throw new StopException(
                    ErrorCode.SETUP_FAILED,
                    "In a scratch worktree, " + failed.describe(),
                    "fix the branch, or correct `worktree.setup` in .tenon/config.yaml; then run the same command again");
              });
      preparedTree = tree;
    }
  }

  @Override
  public void close() {
    candidate.close();
  }
}
