package dev.tenon.run.landing;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.WeakCheckNote;
import dev.tenon.attempt.WeakCheckReason;
import dev.tenon.model.CheckCommandAnalyzer;
import dev.tenon.model.PathSet;
import dev.tenon.model.Task;
import dev.tenon.project.Project;
import dev.tenon.run.checkrunner.CommitCheckRunner;
import dev.tenon.system.Strings;
import dev.tenon.system.process.ShellJob;
import dev.tenon.text.ShellCommandSplitter;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Runs a task's own checks on a candidate commit, and reports the checks that prove nothing. */
public record TaskCheckRunner(Project project, Task task, List<String> commands) {
  public Optional<AttemptFailure> runChecks(
      CommitCheckRunner checkRunner, Set<String> passed, Consumer<WeakCheckNote> onWeakCheck) {
    for (String check : commands) {
      ShellJob.Result result = checkRunner.run("check", check);
      if (result.couldNotStart() && isOutsideTask(ShellCommandSplitter.program(check))) {
        return Optional.of(
            AttemptFailure.hopeless(
                "check "
                    + Strings.oneLineCodeSpan(check)
                    + " cannot start ("
                    + result.describeExit()
                    + "): it must be a shell command, and its program must be installed",
                result.output()));
      }
      if (!result.ok()) {
        return checkRunner.failure("check", check, result);
      }
      passed.add(check);
      WeakCheckReason.of(check, CheckCommandAnalyzer.ranNoTests(result.output()))
          .ifPresent(weakness -> onWeakCheck.accept(new WeakCheckNote(check, weakness)));
    }
    return Optional.empty();
  }

  /**
   * Whether another attempt could not provide the program either, because the program is not
   * installed and is not one of the task's files.
   */
  private boolean isOutsideTask(String program) {
    if (program.contains("/") && !program.matches("([A-Za-z]:)?/.*")) {
      return !task.files().isEmpty()
          && !new PathSet(task.files()).contains(program)
          && !program.contains("node_modules/");
    }
    return !program.matches("cd|for|if|while|set|export|exec|[.!{\\[]|")
        && project.environment().findProgram(program).isEmpty();
  }
}
