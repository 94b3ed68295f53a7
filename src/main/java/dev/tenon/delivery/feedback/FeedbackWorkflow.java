package dev.tenon.delivery.feedback;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.flow.ReadOnlyFlowJournal;
import dev.tenon.project.Project;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Implements {@code tenon feedback}: one round, or with {@code --watch} several, until the pull
 * request is green and has nothing open.
 */
public final class FeedbackWorkflow extends Workflow<FeedbackArguments> {
  public FeedbackWorkflow() {
    super("feedback", FeedbackArguments.class);
  }

  @Override
  public boolean runsTasks() {
    return true;
  }

  @Override
  public Optional<String> plan(FeedbackArguments arguments, ReadOnlyFlowJournal flow) {
    return Optional.of(arguments.plan().subject());
  }

  @Override
  public String subject(FeedbackArguments arguments) {
    return arguments.plan().subject() + "\0" + arguments.branch();
  }

  @Override
  public FeedbackReport run(FeedbackArguments arguments, WorkflowContext caller) {
    Path root = Path.of(arguments.root());
    WorkflowContext context =
        root.equals(caller.project().root())
            ? caller
            : caller.withProject(Project.find(caller.project().environment(), root));
    RecursionGuard.rejectNestedRun(context.project());
    LandingBranchUpdater.recover(context.project());
    LandingBranchUpdater.requireReady(context.project().repository(), arguments.branch());
    var session = FeedbackSession.open(arguments, context);
    if (session.scope().file().isList() || session.scope().file().isDirectChange()) {
      throw new InputException(
          ErrorCode.USAGE,
          session.scope().file().name()
              + " is not the plan of a feature, so feedback cannot add tasks to it",
          "name a feature, or make the change with `tenon do`");
    }
    FeedbackArguments.Watch watch = arguments.watch();
    List<FeedbackRound.Result> rounds =
        watch == null ? List.of(FeedbackRound.next(session).run()) : watch(session, watch);
    return FeedbackReport.of(
        session,
        rounds,
        root.equals(caller.project().root())
            ? "tenon"
            : "tenon -C " + SafeNames.shellQuote(root.toString()));
  }

  private static List<FeedbackRound.Result> watch(
      FeedbackSession session, FeedbackArguments.Watch limits) {
    var watcher = new PullRequestWatcher(session, limits);
    var rounds = new ArrayList<FeedbackRound.Result>();
    while (true) {
      var round = new FeedbackRound(session, rounds.size() + 1);
      // The checks of the last round's commit are awaited too, since they decide the exit code.
      if (!round.hasBegun()
          && (!watcher.awaitWork(session.arguments().all() && rounds.isEmpty())
              || rounds.size() >= limits.rounds())) {
        return rounds;
      }
      FeedbackRound.Result result = round.run();
      rounds.add(result);
      if (!result.ok() || result.publication().withheld()) {
        return rounds;
      }
    }
  }
}
