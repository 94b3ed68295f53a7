package dev.tenon.workflow.sources;

import dev.tenon.flow.Question;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;

/** Warns of stale documents before work is paid for, and asks a person whether to go on. */
public final class StaleSourceConfirmation {
  private static final String KEY = "stale";
  private static final String CONFIRMED = "stale-confirmed";
  private static final String STOP = "stop, so that I can update them";
  private static final String GO_ON = "go on with them as they are";

  private StaleSourceConfirmation() {}

  /**
   * Stops the flow if the user wants to update a document first. Only a person at a terminal is
   * asked, because a program that was written for release 0.1 does not know this question.
   *
   * @param used the paths of the documents and backlog entries that the work follows
   */
  public static void require(WorkflowContext context, List<String> used) {
    List<StaleDocument> all = StaleDocumentFinder.of(context).all();
    if (!all.isEmpty()) {
      var unused =
          context
              .flow()
              .once(
                  CONFIRMED,
                  Boolean.class,
                  () -> {
                    confirm(context, all, used);
                    return true;
                  });
    }
  }

  /**
   * Like {@link #require}, for a plan that is about to be run. Other documents do not concern a
   * run.
   */
  public static void requireForRun(WorkflowContext context, PlanFile plan) {
    if (StaleDocumentFinder.of(context).find(plan.path()).isPresent()
        && !plan.read().isFinished()) {
      require(context, List.of(FileOperations.relative(context.project().root(), plan.path())));
    }
  }

  private static void confirm(WorkflowContext context, List<StaleDocument> all, List<String> used) {
    all.forEach(stale -> context.listener().note(stale.warning()));
    List<String> files = used.stream().map(SourceVersionStore::fileOf).toList();
    List<StaleDocument> followed =
        all.stream().filter(stale -> files.contains(stale.document().projectPath())).toList();
    if (followed.isEmpty() || !context.responders().isAttended()) {
      return;
    }
    String names = Strings.list(followed.stream().map(stale -> stale.document().name()).toList());
    Question question =
        Question.closed(
            "This work would follow documents that are out of date: " + names + ". What now?",
            STOP,
            GO_ON);
    if (context.flow().ask(KEY, question).equals(STOP)) {
      context.history().forget(KEY);
      throw new StopException(
          ErrorCode.NOT_APPROVED,
          "Stopped, so that you can update " + names + ".",
          "run `" + followed.get(0).command() + "`, and then run the same command again");
    }
  }
}
