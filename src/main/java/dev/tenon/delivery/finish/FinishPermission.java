package dev.tenon.delivery.finish;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.VerificationVerdictStore;
import dev.tenon.feature.VerificationVerdictStore.Verdict;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.model.Task;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Strings;
import dev.tenon.system.WorkFailedException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The permission to finish a feature. It comes from a ready verdict on a plan with no open tasks,
 * or from the user overriding the objections with {@code --force}.
 *
 * @param forced the user's reason and the overridden objections, on one line; empty if not forced
 */
record FinishPermission(Optional<Verdict> verdict, String forced) {

  static FinishPermission require(
      FeatureAndBaseBranches branchState,
      String tip,
      @Nullable String force,
      WaitingFlowFinder waitingFlows) {
    TargetFeature scope = branchState.scope();
    Optional<Verdict> given = new VerificationVerdictStore(scope).find(tip);
    Optional<Verdict> verdict =
        given.filter(
            found ->
                found.requirementsDigest().isEmpty()
                    || found.requirementsDigest().equals(FeatureRequirements.of(scope).digest()));
    List<String> open =
        scope.plan().tasks().stream()
            .filter(task -> !task.status().isClosed())
            .map(Task::id)
            .toList();
    var objections = new ArrayList<String>();
    if (!open.isEmpty()) {
      objections.add(
          "its plan has " + Strings.count(open.size(), "open task") + ": " + Strings.list(open));
    }
    if (verdict.isEmpty() && given.isPresent()) {
      objections.add("its requirements have changed since it was verified");
    } else if (verdict.isEmpty()) {
      objections.add(
          Files.exists(scope.document("verify.md"))
              ? "verify.md is from another commit or clone, and "
                  + CommitIdAbbreviator.forDisplay(tip)
                  + " has no verdict"
              : "it has no verdict for commit " + CommitIdAbbreviator.forDisplay(tip));
    } else if (!verdict.get().ready()) {
      objections.add(
          "the verdict is not-ready"
              + (verdict.get().reasons().isEmpty()
                  ? ""
                  : ": " + String.join("; ", verdict.get().reasons())));
    }
    if (objections.isEmpty()) {
      return new FinishPermission(verdict, "");
    }
    if (force == null) {
      throw new WorkFailedException(
          !open.isEmpty()
              ? ErrorCode.OPEN_TASKS
              : verdict.isEmpty() ? ErrorCode.NOT_VERIFIED : ErrorCode.NOT_READY,
          scope.name() + " cannot be finished:\n- " + String.join("\n- ", objections),
          waitingFlows
                  .find(branchState.userProject(), scope.file())
                  .map(
                      flow ->
                          flow.id()
                              + " is still waiting for "
                              + Strings.list(flow.openKeys())
                              + ", so continue it with `tenon resume "
                              + flow.id()
                              + "`")
                  .orElseGet(
                      () ->
                          "run "
                              + (open.isEmpty() ? "" : "`" + branchState.command("run") + "` and ")
                              + "`"
                              + branchState.command("verify")
                              + "`")
              + "; or pass --force='REASON', which is recorded");
    }
    String reason = force.isBlank() ? "No reason was given" : "Reason: " + force;
    String wanted =
        Strings.oneLine(reason + " (" + Strings.head(String.join("; ", objections), 600) + ")");
    return new FinishPermission(
        verdict,
        recorded(branchState)
            .filter(
                earlier -> force.isBlank() || earlier.startsWith(Strings.oneLine(reason) + " ("))
            .orElse(wanted));
  }

  boolean isForced() {
    return !forced.isEmpty();
  }

  /** Whether the override is already recorded in the branch's last commit, or there is none. */
  boolean isRecorded(FeatureAndBaseBranches branchState) {
    return !isForced() || recorded(branchState).equals(Optional.of(forced));
  }

  List<String> trailers(FeatureAndBaseBranches branchState) {
    return isForced() ? List.of(prefix(branchState) + forced) : List.of();
  }

  private static Optional<String> recorded(FeatureAndBaseBranches branchState) {
    String prefix = prefix(branchState);
    return branchState
        .repository()
        .message(branchState.tip())
        .lines()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()))
        .findFirst();
  }

  private static String prefix(FeatureAndBaseBranches branchState) {
    return CommitTrailer.FORCED.line(branchState.scope().id() + ": ");
  }
}
