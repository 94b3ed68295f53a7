package dev.tenon.delivery.finish;

import dev.tenon.feature.TargetFeature;
import dev.tenon.github.GitHubPullRequestClient;
import dev.tenon.github.GitHubPullRequestClient.PullRequest;
import dev.tenon.project.Project;
import org.jspecify.annotations.Nullable;

/**
 * Finds a feature whose pull request {@code finish} has opened. After a later push, it updates the
 * pull request's description and the record that {@code finish} keeps.
 */
public final class FeaturePullRequestUpdater {
  private FeaturePullRequestUpdater() {}

  /** Finds the feature in the checkout that has its branch, as {@code finish} does. */
  public static TargetFeature find(Project home, @Nullable String plan) {
    return FeatureAndBaseBranches.find(
            home,
            new FinishCommandArguments(
                plan,
                home.repository().headRef(),
                null,
                null,
                false,
                null,
                null,
                false,
                null,
                false))
        .scope();
  }

  /**
   * Notes that the pull request has this commit now, so that {@code finish} still cleans up after
   * it is merged.
   */
  public static void recordNewTip(TargetFeature scope, String branch, String tip) {
    FeatureMergeRecord.all(scope.project()).stream()
        .filter(
            old ->
                old.name().equals(scope.name())
                    && old.branch().equals(branch)
                    && !old.way().movesBase()
                    && !old.tidy())
        .forEach(
            old ->
                new FeatureMergeRecord(
                        old.name(),
                        old.planId(),
                        old.plan(),
                        old.records(),
                        branch,
                        old.base(),
                        tip,
                        tip,
                        old.way(),
                        old.forced(),
                        false)
                    .save(scope.project()));
  }

  /**
   * Rewrites Tenon's part of the pull request's description for the pushed commit. A description
   * without such a part is left alone.
   */
  public static void updateDescription(
      TargetFeature scope, GitHubPullRequestClient pulls, PullRequest pull, String tip) {
    String body =
        new PullRequestBodyBuilder(scope, tip, pull.base())
            .refresh(pull.body(), pulls.repository().address());
    if (!body.equals(pull.body())) {
      var unused = pulls.updateBody(pull, body);
    }
  }
}
