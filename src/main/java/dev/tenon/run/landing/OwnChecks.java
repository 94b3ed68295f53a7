package dev.tenon.run.landing;

import dev.tenon.os.Words;
import dev.tenon.os.process.Job;
import dev.tenon.plan.CheckCommand;
import dev.tenon.plan.PathSet;
import dev.tenon.plan.Task;
import dev.tenon.run.attempt.Reasons;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.site.Site;
import dev.tenon.run.testbed.Testbed;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Runs a task's own checks on a candidate, and notes those that prove nothing. */
public record OwnChecks(Site site, Task task, List<String> commands) {
  public Optional<Setback> prove(Testbed testbed, Set<String> passed, List<String> notes) {
    for (String check : commands) {
      Job.Result result = testbed.run("check", check);
      if (result.couldNotStart() && isBeyondTheTask(CheckCommand.program(check))) {
        return Optional.of(
            Setback.hopeless(
                "check "
                    + Words.code(Words.oneLine(check))
                    + " cannot start ("
                    + result.ending()
                    + "): it must be a shell command, and its program installed",
                result.output()));
      }
      if (!result.ok()) {
        return testbed.failure("check", check, result);
      }
      passed.add(check);
      CheckCommand.whyItCannotFail(check)
          .or(
              () ->
                  Optional.of(CheckCommand.RAN_NO_TESTS)
                      .filter(why -> CheckCommand.ranNoTests(result.output())))
          .ifPresent(why -> notes.add(Reasons.provesNothing(check, why)));
    }
    return Optional.empty();
  }

  /** Whether no other attempt could make the program start: it is not one of the task's files. */
  private boolean isBeyondTheTask(String program) {
    if (program.contains("/") && !program.matches("([A-Za-z]:)?/.*")) {
      return !task.files().isEmpty()
          && !new PathSet(task.files()).contains(program)
          && !program.contains("node_modules/");
    }
    return !program.matches("cd|for|if|while|set|export|exec|[.!{\\[]|")
        && site.project.environment().program(program).isEmpty();
  }
}
