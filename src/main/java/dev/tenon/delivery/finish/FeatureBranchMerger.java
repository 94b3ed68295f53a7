package dev.tenon.delivery.finish;

import dev.tenon.feature.Scenario;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.git.Repository;
import dev.tenon.model.TaskField;
import dev.tenon.project.Project;
import dev.tenon.project.config.FinishSettings.FinishMethod;
import dev.tenon.run.landing.ScratchCommitBuilder;
import dev.tenon.system.CrashPoint;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.system.WorkFailedException;
import dev.tenon.verification.scenario.AppServerConfig;
import dev.tenon.verification.scenario.ScenarioFile;
import dev.tenon.verification.scenario.ScenarioResult;
import dev.tenon.verification.scenario.ScenarioRunner;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Merges or squashes a feature into its base. The commits are created and checked in a scratch
 * worktree, and then the base branch is moved in one step.
 */
final class FeatureBranchMerger {
  private final FeatureAndBaseBranches branchState;
  private final FinishMethod way;
  private final FinishPermission finishPermission;
  private final WorkflowContext context;
  private final Repository repository;
  private final String tip;
  final List<RequirementConflict> requirementConflicts = new ArrayList<>();
  final List<String> notes = new ArrayList<>();

  FeatureBranchMerger(
      FeatureAndBaseBranches branchState,
      String tip,
      FinishMethod way,
      FinishPermission finishPermission,
      WorkflowContext context) {
    this.branchState = branchState;
    this.way = way;
    this.finishPermission = finishPermission;
    this.context = context;
    this.repository = branchState.repository();
    this.tip = tip;
  }

  static boolean fastForwards(FeatureAndBaseBranches branchState) {
    return branchState.repository().hasAncestor(branchState.tip(), branchState.baseTip())
        && branchState.repository().booleanConfig("merge.ff", true);
  }

  FeatureMergeRecord run(ScratchCommitBuilder.Factory builders) {
    while (true) {
      String from = repository.resolveCommit(Repository.HEADS + branchState.base()).orElse("");
      String base = from.isEmpty() ? branchState.baseTip() : from;
      requirementConflicts.clear();
      notes.clear();
      try (var scratchCommitBuilder = builders.open(Repository.HEADS + branchState.base(), base)) {
        String result =
            repository.hasAncestor(base, tip)
                ? base
                : way == FinishMethod.MERGE
                    ? merge(scratchCommitBuilder, base)
                    : squash(scratchCommitBuilder, base);
        if (!result.equals(base) && !repository.tree(result).equals(repository.tree(tip))) {
          checkMergedTree(scratchCommitBuilder);
        }
        FeatureMergeRecord mergeRecord =
            FeatureMergeRecord.of(branchState, way, tip, result, finishPermission)
                .save(branchState.userProject());
        mergeRecord
            .backupRef(repository)
            .ifPresent(ref -> repository.git().run("update-ref", ref, tip));
        CrashPoint.haltIfSelected("finish.ready");
        if (move(mergeRecord, from)) {
          CrashPoint.haltIfSelected("finish.merged");
          repository
              .findCheckout(branchState.base())
              .ifPresent(
                  there -> scratchCommitBuilder.runPostHook("post-merge", " 0", there.folder()));
          return mergeRecord;
        }
      }
    }
  }

  private boolean move(FeatureMergeRecord mergeRecord, String from) {
    try {
      return UntrackedPlanCopyRemover.moveWithoutCopies(
          branchState,
          notes,
          () ->
              BranchMover.move(
                  branchState.userProject(),
                  branchState.scope().file().ref(),
                  branchState.base(),
                  from,
                  mergeRecord.result()));
    } finally {
      if (!repository.hasAncestor(Repository.HEADS + branchState.base(), mergeRecord.result())) {
        mergeRecord
            .backupRef(repository)
            .ifPresent(ref -> repository.git().run("update-ref", "-d", ref));
      }
    }
  }

  private String merge(ScratchCommitBuilder scratchCommitBuilder, String base) {
    return fastForwards(branchState) && repository.hasAncestor(tip, base)
        ? tip
        : scratchCommitBuilder.commit(
            requireNoConflicts(
                new ScratchMerger(branchState, scratchCommitBuilder.git()).merge(base, tip)),
            List.of(base, tip),
            new ScratchCommitBuilder.MessageParts(
                "chore",
                branchState.scope().name(),
                "Merge " + branchState.branch() + " into " + branchState.base(),
                "",
                List.of()));
  }

  private String squash(ScratchCommitBuilder scratchCommitBuilder, String base) {
    var squash = new SquashPlanner(branchState, base, tip);
    var merger = new ScratchMerger(branchState, scratchCommitBuilder.git());
    String whole = requireNoConflicts(merger.merge(base, tip));
    var ranges = new LinkedHashMap<SquashPlanner.Cut, String>();
    var names = new ArrayList<String>();
    for (SquashPlanner.Cut cut :
        way == FinishMethod.CHECKPOINTS ? squash.byCheckpoint() : squash.asOneCommit()) {
      names.addAll(cut.names());
      String tree = cut.commit().equals(tip) ? whole : merger.merge(base, cut.commit()).tree();
      // A range of commits that conflicts with the base is joined to the next range, in which the
      // conflict was resolved.
      if (!tree.isEmpty()) {
        ranges.put(new SquashPlanner.Cut(cut.commit(), List.copyOf(names)), tree);
        if (names.size() > 1) {
          notes.add(
              "These checkpoints share a commit, since their work cannot be told apart in the history: "
                  + Strings.list(names)
                  + ".");
        }
        names.clear();
      }
    }
    if (way == FinishMethod.CHECKPOINTS
        && branchState.scope().plan().tasks().stream()
            .noneMatch(task -> task.get(TaskField.CHECKPOINT).isPresent())) {
      notes.add("The plan has no checkpoints, so the work becomes one commit.");
    }
    String commit = base;
    String from = base;
    for (Map.Entry<SquashPlanner.Cut, String> range : ranges.entrySet()) {
      commit =
          scratchCommitBuilder.commit(
              range.getValue(), List.of(commit), squash.commitMessage(from, range.getKey()));
      from = range.getKey().commit();
    }
    return commit;
  }

  private String requireNoConflicts(ScratchMerger.Merged merged) {
    if (!merged.conflicts().isEmpty()) {
      throw new WorkFailedException(
          ErrorCode.CONFLICT,
          branchState.branch()
              + " conflicts with "
              + branchState.base()
              + " in "
              + Strings.list(merged.conflicts())
              + ". Nothing was merged.",
          remedy("resolve the conflicts"));
    }
    requirementConflicts.addAll(merged.clashes());
    return merged.tree();
  }

  /** Reruns the scenarios that passed in verification, and describes the first that now fails. */
  private Optional<String> rerunScenarios(ScratchCommitBuilder scratchCommitBuilder) {
    Project project = branchState.scope().project();
    StoredScenarios stored = ScenarioFile.read(branchState.scope());
    AppServerConfig server = AppServerConfig.of(branchState.scope(), stored);
    List<Scenario> passed =
        finishPermission.verdict().stream()
            .flatMap(verdict -> verdict.passedScenarios().stream())
            .flatMap(id -> stored.find(id).stream())
            .toList();
    CommandApprovalPrompt.require(
        context.session(), project, ScenarioRunner.commands(project, server, passed));
    try (var scenarioRunner =
        new ScenarioRunner(
            branchState.scope(),
            server,
            scratchCommitBuilder::prepareAndBuild,
            project.config().timeout(),
            context.interruption())) {
      return passed.stream()
          .map(scenarioRunner::runScenario)
          .filter(run -> run.outcome() != ScenarioResult.Outcome.PASSED)
          .findFirst()
          .map(
              run ->
                  "the scenario "
                      + run.scenario().label()
                      + " does not pass\n"
                      + run.observations());
    }
  }

  private void checkMergedTree(ScratchCommitBuilder scratchCommitBuilder) {
    context.listener().note("Checking the merged tree, because it has not been verified yet.");
    scratchCommitBuilder
        .runChecksAndGates(branchState.scope().plan(), finishPermission.isForced() ? tip : null)
        .or(() -> rerunScenarios(scratchCommitBuilder))
        .ifPresent(
            failure -> {
              throw new WorkFailedException(
                  ErrorCode.GATE_FAILED,
                  "with "
                      + branchState.branch()
                      + " merged into "
                      + branchState.base()
                      + ", "
                      + failure
                      + "\nNothing was merged.",
                  remedy("fix it"));
            });
  }

  private String remedy(String step) {
    return "on "
        + branchState.branch()
        + ", run `git merge "
        + SafeNames.shellQuote(branchState.base())
        + "`, "
        + step
        + " and commit, then run `"
        + branchState.command("verify")
        + "` and the same command again";
  }
}
