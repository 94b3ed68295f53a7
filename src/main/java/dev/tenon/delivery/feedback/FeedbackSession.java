package dev.tenon.delivery.feedback;

import dev.tenon.delivery.feedback.PullRequestReader.Snapshot;
import dev.tenon.feature.TargetFeature;
import dev.tenon.git.Repository;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.stream.Stream;

/**
 * The objects that all steps of one {@code tenon feedback} command share. It also lists the
 * feedback that is still open.
 */
record FeedbackSession(
    FeedbackArguments arguments,
    TargetFeature scope,
    FeedbackOutcomeStore log,
    PullRequestReader reader,
    WorkflowContext context) {

  static FeedbackSession open(FeedbackArguments arguments, WorkflowContext context) {
    var scope = new TargetFeature(context.plan(arguments.plan()));
    return new FeedbackSession(
        arguments,
        scope,
        new FeedbackOutcomeStore(scope),
        new PullRequestReader(arguments, context),
        context);
  }

  String branch() {
    return Repository.shortName(arguments.branch());
  }

  FeedbackCollector collector() {
    return new FeedbackCollector(context, log);
  }

  FeedbackTaskRunner tasks() {
    return new FeedbackTaskRunner(scope, log, arguments.options(), context);
  }

  /** Returns the items of the board, and of the pull request as it was last read. */
  List<FeedbackItem> items() {
    return collector().collect(reader.latest());
  }

  /** Whether the item is left out, because no person decides and its author has no write access. */
  boolean ignores(FeedbackItem item) {
    return !item.trusted() && context.responders().isUnattended();
  }

  /** Returns the items that the user can choose from. */
  List<FeedbackItem> offered(List<FeedbackItem> items, boolean withDeclined) {
    return items.stream()
        .filter(
            item ->
                !ignores(item)
                    && (item.outcome().isOpen()
                        || (withDeclined
                            && item.outcome().state() == FeedbackOutcome.State.DECLINED)))
        .toList();
  }

  boolean hasUnpushedFixes(Snapshot snapshot) {
    Repository repository = scope.project().repository();
    // A task that was ticked by hand has no commit of its own, and its reply needs the whole branch
    // pushed.
    Stream<String> byHand =
        items().stream()
            .filter(
                item ->
                    item.kind().getsReply()
                        && item.outcome().state() == FeedbackOutcome.State.FIXED
                        && item.outcome().commit().isEmpty())
            .map(item -> "HEAD");
    return Stream.concat(
            log.outcomes().values().stream()
                .map(FeedbackOutcome::commit)
                .filter(commit -> !commit.isEmpty()),
            byHand)
        .distinct()
        .anyMatch(commit -> !repository.hasAncestor(snapshot.tip(), commit));
  }

  void bringIn(Snapshot snapshot) {
    new RemoteCommitMerger(scope, arguments.branch(), arguments.options(), context)
        .bringIn(snapshot.connection().remote(), snapshot.tip());
  }
}
