package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.git.Repository;
import dev.tenon.model.Task;
import dev.tenon.system.Strings;
import java.util.Optional;

/** With {@code --step}, shows the user each task's diff before it lands. */
final class DiffConfirmation {
  private static final String LAND = "land";
  private static final String HOLD = "hold it back";
  private static final int LONGEST_DIFF = 60_000;

  private DiffConfirmation() {}

  static Optional<AttemptFailure> ask(Flow flow, Repository repository, Task task, Attempt saved) {
    String diff = repository.diff(saved.start().base(), saved.work().commit());
    String shown =
        diff.length() > LONGEST_DIFF
            ? Strings.head(diff, LONGEST_DIFF) + "\n(`tenon log " + task.id() + "` has the rest)"
            : diff;
    String answer =
        flow.ask(
            "step-" + saved.key(),
            Question.personal(
                    shown
                        + "\n\n"
                        + task.label()
                        + " has passed its checks. Land it, or say what to change?",
                    LAND,
                    HOLD)
                .asApproval());
    if (answer.equals(LAND) || CommandApprovalPrompt.isYes(answer)) {
      return Optional.empty();
    }
    return Optional.of(
        answer.equals(HOLD) || CommandApprovalPrompt.isNo(answer)
            ? AttemptFailure.blocked("you held it back")
            : AttemptFailure.failure("the user asked for changes: " + answer, ""));
  }
}
