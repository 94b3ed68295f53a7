package dev.tenon.pipeline.direct;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.FailureKind;
import dev.tenon.git.CommitId;
import dev.tenon.run.RunReport;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a {@code tenon do} ended. Its JSON is that of a run, with a few more fields.
 *
 * @param last the last attempt, if there was one
 * @param gates the commands that the commit has passed
 */
record DoReport(RunReport run, @Nullable Attempt last, List<String> gates) implements Report {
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

  @Override
  public void describe(ReportPage page) {
    page.end();
    commit().ifPresentOrElse(commit -> describeCommit(commit, page), () -> describeFailure(page));
    if (!run.result().reused().isEmpty()) {
      page.add(Tone.FAINT, "  reused     ")
          .line(commands(run.result().reused()) + ": had passed on the same code");
    }
    run.result().notes().forEach(note -> page.add(Tone.WARNING, "  note       ").line(note));
    run.costs().feature().ifPresent(line -> page.line(Tone.FAINT, "  spent      " + line));
    page.next(next());
  }

  private void describeCommit(String commit, ReportPage page) {
    String subject =
        run.file()
            .project()
            .repository()
            .git()
            .run("log", "-1", "--no-show-signature", "--format=%s", commit)
            .text();
    page.line(
        Tone.STRONG,
        "Committed " + CommitId.brief(commit) + " on " + run.result().branch() + ": " + subject);
    if (gates.isEmpty()) {
      page.add(Tone.WARNING, "  unchecked  ").line("no gate has checked this change");
    } else {
      page.add(Tone.GOOD, "  passed     ").line(commands(gates));
    }
  }

  private void describeFailure(ReportPage page) {
    String reason =
        Stream.of(run.result().failed(), run.result().blocked())
            .flatMap(reasons -> reasons.values().stream())
            .findFirst()
            .orElse("its task was closed meanwhile");
    page.line(Tone.BAD, "No commit was made: " + reason + ".");
    if (last != null
        && last.ending().kind() == FailureKind.NO_CHANGE
        && !last.work().summary().isBlank()) {
      page.add(Tone.FAINT, "  it said    ").line(Strings.oneLine(last.work().summary()));
    }
  }

  private Optional<String> commit() {
    return run.result().landed().stream().map(attempt -> attempt.ending().commit()).findFirst();
  }

  private String next() {
    return commit()
        .map(commit -> "git show " + CommitId.typed(commit))
        .orElse("tenon log " + DirectChangePlanner.TASK + " --plan " + run.file().argument());
  }

  private static String commands(List<String> commands) {
    return Strings.list(commands.stream().map(Strings::oneLine).map(Strings::code).toList());
  }
}
