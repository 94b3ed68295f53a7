package dev.tenon.delivery.finish;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.delivery.finish.DocumentUpdateProposal.Summary;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.VerificationVerdictStore;
import dev.tenon.feature.specs.PendingDocumentEdits;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.Flow;
import dev.tenon.flow.JsonBinding;
import dev.tenon.flow.Question;
import dev.tenon.git.GitObjects;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.git.Repository;
import dev.tenon.project.config.FinishSettings.FinishMethod;
import dev.tenon.run.landing.ScratchCommitBuilder;
import dev.tenon.system.CrashPoint;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StopException;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.system.WorkFailedException;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Updates the documents in one commit on the feature's branch. The feature's verdict is copied to
 * that commit.
 */
final class DocumentUpdateCommitter {
  private static final String COMMIT = "commit them";
  private static final String WITHOUT = "only the specs and ticks";
  private static final String STOP = "stop";

  /**
   * The stored record of the document update that produced a tree. {@code read} is true if a model
   * has reviewed the tree's documents.
   */
  @StoredAs("Done")
  record UpdateRecord(String flow, boolean read, Summary summary) {}

  /** The commit to deliver, and whether the user was shown its diff. */
  record Result(String tip, Summary summary, boolean seen) {}

  private final FeatureAndBaseBranches branchState;
  private final FinishCommandArguments request;
  private final FinishPermission finishPermission;
  private final FinishMethodChooser choice;
  private final WorkflowContext context;
  private final Flow flow;
  private boolean proved;

  DocumentUpdateCommitter(
      FeatureAndBaseBranches branchState,
      FinishCommandArguments request,
      FinishPermission finishPermission,
      FinishMethodChooser choice,
      WorkflowContext context) {
    this.choice = choice;
    this.branchState = branchState;
    this.request = request;
    this.finishPermission = finishPermission;
    this.context = context;
    this.flow = context.flow();
  }

  /**
   * Updates the documents on top of {@code tip}, the commit that was allowed to be finished.
   * Commits that are added to the branch in the meantime are not included.
   */
  Result run(ScratchCommitBuilder.Factory builders, String tip) {
    Result result = revise(builders, tip);
    if (request.fresh() && !proved) {
      rerunChecks(builders, result.tip());
    }
    return result;
  }

  /**
   * Runs the checks and gates again. Without document changes the verdict would be enough, but
   * {@code --fresh} trusts no earlier result.
   */
  private void rerunChecks(ScratchCommitBuilder.Factory builders, String tip) {
    context.listener().note("Running the checks and gates again.");
    try (var builder = builders.open(Repository.HEADS + branchState.branch(), tip)) {
      builder
          .runChecksAndGates(branchState.scope().plan(), finishPermission.isForced() ? tip : null)
          .ifPresent(
              failure -> {
                throw new WorkFailedException(
                    ErrorCode.GATE_FAILED,
                    "on " + branchState.branch() + ", " + failure + "\nNothing was delivered.",
                    "fix it and commit, then run `"
                        + branchState.command("verify")
                        + "` and the same command again");
              });
    }
  }

  private Result revise(ScratchCommitBuilder.Factory builders, String tip) {
    Optional<UpdateRecord> earlier = JsonBinding.readFile(recordFile(tip), UpdateRecord.class);
    boolean wasRead = earlier.filter(UpdateRecord::read).isPresent();
    boolean hasModel =
        context.responders().canThink(DocumentUpdateModelClient.role(context.session()));
    boolean reviewsDocuments = hasModel && request.docs() && !wasRead;
    boolean joint = hasModel && asksJointly();
    if (!joint || context.responders().isUnattended()) {
      var unused = choice.way();
    }
    var requestedChanges = new ArrayList<String>();
    for (boolean asking = true; ; ) {
      var proposal = new DocumentUpdateProposal(branchState, tip, request.area());
      var model =
          new DocumentUpdateModelClient(
              context.session(), branchState.scope(), List.copyOf(requestedChanges));
      boolean proposes = hasModel && proposal.askModel(model, reviewsDocuments, !asking, joint);
      if (!wasRead && !(reviewsDocuments && asking)) {
        proposal.noteUnreviewedDocuments(
            hasModel || !request.docs() ? "as you asked" : "because no agent is configured");
      }
      Summary summary = proposal.applyEdits();
      // Changes to Tenon's own records need no approval. They are still shown if the user must be
      // asked something anyway, or has already been asked.
      boolean asks =
          proposes
              && asking
              && !summary.files().isEmpty()
              && (proposal.needsApproval()
                  || choice.isUndecided()
                  || context.history().hasAsked("changes")
                  || !requestedChanges.isEmpty());
      String answer = asks ? ask(model, summary, proposal.hasEdits()) : COMMIT;
      if (answer.equals(COMMIT)) {
        // Settle the delivery method first, so that nothing is committed if it is impossible.
        var unused = choice.way();
      }
      if (answer.equals(WITHOUT)) {
        asking = false;
      } else if (!answer.equals(COMMIT)) {
        requestedChanges.add(answer);
      } else if (summary.files().isEmpty() && finishPermission.isRecorded(branchState)) {
        // A flow that is resumed after its commit comes here again, and reuses its stored summary.
        Summary own =
            earlier
                .filter(done -> done.flow.equals(context.session().id()))
                .map(UpdateRecord::summary)
                .orElseGet(
                    () ->
                        summary.withConflicts(
                            earlier.map(UpdateRecord::summary).orElse(summary).clashes()));
        return new Result(tip, storeRecord(tip, reviewsDocuments || wasRead, own), false);
      } else {
        Summary saved =
            save(builders, tip, proposal.pendingEdits, summary, reviewsDocuments || wasRead);
        proposal.pendingEdits.moveUntracked();
        return new Result(
            saved.commit().isEmpty() ? tip : saved.commit(),
            saved,
            asks && !context.responders().isUnattended());
      }
    }
  }

  /**
   * Whether the specs and documents share one model request and one question to the user. A flow
   * that an earlier version of Tenon began continues with its separate requests.
   */
  private boolean asksJointly() {
    return flow.once(
        "joint",
        Boolean.class,
        () ->
            Stream.of(FinishWorkflow.WAY, "specs", "documents")
                .noneMatch(context.history()::hasAsked));
  }

  private String ask(DocumentUpdateModelClient model, Summary summary, boolean hasEdits) {
    List<String> refusals = hasEdits ? List.of(WITHOUT, STOP) : List.of(STOP);
    String diff = Strings.printable(summary.diff());
    String key = model.key(choice.isUndecided() ? FinishWorkflow.WAY : "changes");
    String answer =
        choice.isUndecided()
            ? askWithDeliveryMethod(key, diff, refusals)
            : flow.ask(
                key,
                Question.of(
                        diff
                            + "\nCommit these changes to the documents? Or type what should be different.",
                        Stream.concat(Stream.of(COMMIT), refusals.stream()).toArray(String[]::new))
                    .asApproval());
    if (answer.equals(STOP) || CommandApprovalPrompt.isNo(answer)) {
      context.history().forget(key);
      throw new StopException(
          ErrorCode.NOT_APPROVED,
          "You chose to stop, so nothing was changed.",
          "run the same command again to see the changes");
    }
    return CommandApprovalPrompt.isYes(answer) ? COMMIT : answer;
  }

  /**
   * Asks one question about the documents and the delivery method. Choosing a method also accepts
   * the documents. After a plain yes, or a method that is not offered, it asks again.
   */
  private String askWithDeliveryMethod(String key, String diff, List<String> refusals) {
    while (true) {
      Optional<String> other =
          choice.ask(
              key,
              diff + "\nThese changes to the documents are committed first. ",
              " Or type what should be different in them.",
              refusals);
      if (other
          .filter(
              answer ->
                  CommandApprovalPrompt.isYes(answer)
                      || answer.equals(COMMIT)
                      || FinishMethod.named(answer).isPresent())
          .isEmpty()) {
        return other.orElse(COMMIT);
      }
      context.history().forget(key);
    }
  }

  private Summary save(
      ScratchCommitBuilder.Factory builders,
      String tip,
      PendingDocumentEdits pendingEdits,
      Summary proposed,
      boolean read) {
    Map<String, GitTreeEntry> entries = pendingEdits.storeBlobs();
    if (entries.isEmpty() && finishPermission.isRecorded(branchState)) {
      return storeRecord(tip, read, saveIgnoredFiles(proposed, pendingEdits, ""));
    }
    try (var builder = builders.open(Repository.HEADS + branchState.branch(), tip)) {
      new GitObjects(builder.git()).stage(entries);
      String commit =
          builder.commit(builder.git().run("write-tree").text(), List.of(tip), commitMessage());
      requireDocumentsOnly(tip, commit, entries.keySet());
      if (!entries.isEmpty()) {
        context.listener().note("Checking the new documents.");
        proved = true;
        builder
            .runChecksAndGates(branchState.scope().plan(), finishPermission.isForced() ? tip : null)
            .ifPresent(
                failure -> {
                  throw new WorkFailedException(
                      ErrorCode.GATE_FAILED,
                      "with the changes to "
                          + Strings.list(new TreeSet<>(entries.keySet()))
                          + ", "
                          + failure
                          + "\nNothing was committed.",
                      "run the same command again to get new edits, or pass --no-docs to leave out the model's edits");
                });
      }
      Summary summary = storeRecord(commit, read, saveIgnoredFiles(proposed, pendingEdits, commit));
      finishPermission
          .verdict()
          .ifPresent(
              verdict -> new VerificationVerdictStore(branchState.scope()).save(commit, verdict));
      CrashPoint.haltIfSelected("finish.documents");
      if (!BranchMover.move(
          branchState.userProject(),
          branchState.scope().file().ref(),
          branchState.branch(),
          tip,
          commit)) {
        throw new StopException(
            ErrorCode.BRANCH_CHANGED,
            branchState.branch()
                + " has received new commits in the meantime, so nothing was committed.",
            "run `" + branchState.command("verify") + "`, then run the same command again");
      }
      builder.runPostHook("post-commit", "", branchState.repository().topFolder());
      return summary;
    }
  }

  /** Writes the edited files that git ignores, and returns the final summary. */
  private static Summary saveIgnoredFiles(
      Summary proposed, PendingDocumentEdits pendingEdits, String commit) {
    var notes = new ArrayList<>(proposed.notes());
    List<String> ignored = pendingEdits.saveIgnored();
    if (!ignored.isEmpty()) {
      notes.add(
          "These files were written but not committed, because git ignores them: "
              + Strings.list(ignored)
              + ".");
    }
    return new Summary(
        proposed.files(), proposed.folded(), proposed.clashes(), notes, proposed.diff(), commit);
  }

  private ScratchCommitBuilder.MessageParts commitMessage() {
    TargetFeature scope = branchState.scope();
    var trailers = new ArrayList<>(finishPermission.trailers(branchState));
    trailers.add(CommitTrailer.NOTES.line(scope.id()));
    return new ScratchCommitBuilder.MessageParts(
        "docs",
        "finish",
        "Finish " + scope.title() + (finishPermission.isForced() ? " by force" : ""),
        "",
        trailers);
  }

  private void requireDocumentsOnly(String tip, String commit, Set<String> edited) {
    List<String> others =
        branchState.repository().gitObjects().changedPaths(tip, commit).stream()
            .filter(path -> !edited.contains(path))
            .toList();
    if (!others.isEmpty()) {
      throw new StopException(
          ErrorCode.HOOK_FAILED,
          "A commit hook changes "
              + Strings.list(others)
              + ", and those changes have not been verified. Nothing was committed.",
          "commit the hook's changes and run `"
              + branchState.command("verify")
              + "`, then run the same command again");
    }
  }

  private Summary storeRecord(String commit, boolean read, Summary summary) {
    JsonBinding.writeFile(
        recordFile(commit), new UpdateRecord(context.session().id(), read, summary));
    return summary;
  }

  private Path recordFile(String commit) {
    return branchState
        .project()
        .recordsFolder()
        .resolve("documents")
        .resolve(SafeNames.key(branchState.project().prefix() + branchState.scope().name()))
        .resolve(branchState.repository().tree(commit) + ".json");
  }
}
