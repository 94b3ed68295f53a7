package dev.tenon.pipeline.direct;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailureKind;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.run.RunReport;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code tenon do}. Its JSON is the JSON of a run, with a few more fields.
 *
 * @param last the last attempt, if there was one
 * @param gates the commands that the commit has passed
 */
public record DoReport(RunReport run, @Nullable Attempt last, List<String> gates)
    implements Report {
  @Override
  public boolean ok() {
    return run.ok();
  }

  @Override
  public Json json() {
    return run.json()
        .put("plan", run.file().argument())
        .put("commit", commit().orElse(null))
        .put("files", last == null ? List.of() : last.work().files())
        .put("summary", last == null ? "" : last.work().summary())
        .put("gates", gates)
        .put("unchecked", gates.isEmpty() ? run.result().done() : List.of())
        .put("next", next());
  }

  public String subject(String commit) {
    return run.file()
        .project()
        .repository()
        .git()
        .run("log", "-1", "--no-show-signature", "--format=%s", commit)
        .text();
  }

  /** Why no commit was made. */
  public String failureReason() {
    return Stream.of(run.result().failed(), run.result().blocked())
        .flatMap(reasons -> reasons.values().stream())
        .findFirst()
        .orElse("its task was closed during the run");
  }

  /** What the agent said, if the task failed because it changed nothing. */
  public Optional<String> agentExplanation() {
    return Optional.ofNullable(last)
        .filter(attempt -> attempt.ending().kind() == AttemptFailureKind.NO_CHANGE)
        .map(attempt -> attempt.work().summary())
        .filter(summary -> !summary.isBlank());
  }

  public Optional<String> commit() {
    return run.result().landed().stream().map(attempt -> attempt.ending().commit()).findFirst();
  }

  public String next() {
    return commit()
        .map(commit -> "git show " + CommitIdAbbreviator.forCommand(commit))
        .orElse("tenon log " + DirectChangePlanner.TASK_ID + " --plan " + run.file().argument());
  }
}
