package dev.tenon.planning.plan;

import dev.tenon.flow.ApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.model.Plan;
import dev.tenon.planning.drafting.DocumentApproval;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.RunPreview;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import java.util.function.BiFunction;

/**
 * The single approval question of a build. It shows the plan, where the work will go, and the
 * commands that will run. It uses the key and options of a run's approval and not those of a plan's
 * approval, because a program may approve a plan automatically but must never approve commands that
 * way.
 */
final class BuildApproval {
  private final FlowSession session;
  private final BiFunction<PlanFile, Plan, RunPreview> previews;
  private Runnable acceptance = () -> {};

  BuildApproval(FlowSession session, BiFunction<PlanFile, Plan, RunPreview> previews) {
    this.session = session;
    this.previews = previews;
  }

  /** Asks the question. The result has the meaning that {@link DocumentApproval.Asker} defines. */
  String ask(int round, String summary, PlanFile file, Plan plan) {
    RunPreview preview = previews.apply(file, plan);
    String key = DocumentApproval.key(ApprovalPrompt.KEY, round);
    String prompt =
        summary.strip()
            + "\n\n"
            + preview.describe()
            + "\n\n"
            + (session.responders().isHosted()
                ? "Put this to your user, and reply with their answer. "
                : "")
            + "Approve the plan and these commands? Answer yes or no, answer \"edit\" to edit the plan, or say what to change.";
    String answer = session.flow().ask(key, Question.of(prompt, "yes", "no"));
    if (preview.isApprovedBy(answer)) {
      acceptance = () -> preview.accept(answer);
      return "";
    }
    if (ApprovalPrompt.startsWithNo(answer)) {
      session.history().forget(key);
      throw new StopException(
          ErrorCode.NOT_APPROVED,
          "Not approved, so the plan was not saved and none of it was run.",
          "give the same command to see it again, and to say what to change");
    }
    return answer.matches("(?i)edit(?: it)?\\.?") ? DocumentApproval.EDIT : answer;
  }

  /** Records the user's approval of the commands. Call this after the plan has been saved. */
  void grant() {
    acceptance.run();
  }
}
