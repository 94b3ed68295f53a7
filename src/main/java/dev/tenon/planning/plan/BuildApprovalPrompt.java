package dev.tenon.planning.plan;

import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.model.Plan;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.planning.drafting.SaveQuestion;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.UpfrontRunApproval;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import java.util.function.BiFunction;

/**
 * The single approval question of a build. It shows the plan, where the work will go, and the
 * commands that will run. It uses the key and options of a run's approval and not those of a plan's
 * approval, because a program may approve a plan automatically but must never approve commands that
 * way.
 */
final class BuildApprovalPrompt {
  private final FlowSession session;
  private final BiFunction<PlanFile, Plan, UpfrontRunApproval> previews;
  private Runnable acceptance = () -> {};

  BuildApprovalPrompt(
      FlowSession session, BiFunction<PlanFile, Plan, UpfrontRunApproval> previews) {
    this.session = session;
    this.previews = previews;
  }

  /**
   * Asks the question. The result has the meaning that {@link DocumentApprovalPrompt.Asker}
   * defines.
   */
  String ask(int round, String summary, PlanFile file, Plan plan) {
    UpfrontRunApproval preview = previews.apply(file, plan);
    String key = DocumentApprovalPrompt.key(CommandApprovalPrompt.KEY, round);
    String prompt =
        summary.strip()
            + "\n\n"
            + preview.describe()
            + "\n\n"
            + (session.responders().isHosted()
                ? "Put this to your user, and reply with their answer. "
                : "")
            + "Approve the plan and these commands? Answer yes or no, answer \"edit\" to edit the plan, or say what to change.";
    String answer = session.flow().ask(key, Question.of(prompt, "yes", "no").asApproval());
    if (preview.isApprovedBy(answer)) {
      acceptance = () -> preview.accept(answer);
      return "";
    }
    if (CommandApprovalPrompt.startsWithNo(answer)) {
      session.history().forget(key);
      throw new StopException(
          ErrorCode.NOT_APPROVED,
          "The plan was not approved, so it was not saved and none of it was run.",
          "run the same command again to review the plan and say what to change");
    }
    return answer.matches("(?i)edit(?: it)?\\.?") ? SaveQuestion.EDIT : answer;
  }

  /** Records the user's approval of the commands. Call this after the plan has been saved. */
  void grant() {
    acceptance.run();
  }
}
