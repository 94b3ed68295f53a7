package dev.tenon.planning.status;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.WeakCheckFinder;
import dev.tenon.attempt.WeakCheckNote;
import dev.tenon.git.CommitId;
import dev.tenon.git.Repository;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Durations;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One attempt at a task: its brief, the agent's output, the checks and the diff. */
public record AttemptLogReport(
    PlanFile file, Task task, AttemptStore store, List<Attempt> all, Attempt shown)
    implements Report {
  /** The attempt with this number, or else the last. */
  public static AttemptLogReport of(PlanFile file, String id, @Nullable Integer number) {
    Plan plan = file.read();
    Task task = file.task(plan, id);
    var store = new AttemptStore(file.records(plan));
    List<Attempt> all = store.of(task.id());
    if (all.isEmpty()) {
      throw new InputException(
          ErrorCode.NO_ATTEMPT,
          task.id() + " has not been attempted",
          "run it with `tenon run " + file.argument() + "`, or see its brief with --dry-run");
    }
    Attempt shown =
        all.stream()
            .filter(attempt -> number == null || attempt.number() == number)
            .reduce((earlier, later) -> later)
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.NO_ATTEMPT,
                        task.id() + " has no attempt " + number,
                        "choose from 1 to " + all.size()));
    return new AttemptLogReport(file, task, store, all, shown);
  }

  @Override
  public Json json() {
    return new Json()
        .put("plan", file.name())
        .put("task", task.id())
        .putAll(outline(shown))
        .putAll(WeakCheckFinder.json(weakChecks()))
        .put("brief", text(AttemptStore.Log.BRIEF))
        .put("output", text(AttemptStore.Log.OUTPUT))
        .put("checks", text(AttemptStore.Log.CHECKS))
        .put("diff", diff())
        .put("attempts", all.stream().map(AttemptLogReport::outline).toList());
  }

  private static Json outline(Attempt attempt) {
    return new Json()
        .put("attempt", attempt.number())
        .put("state", attempt.state())
        .put("reason", attempt.ending().reason())
        .put("commit", attempt.ending().commit())
        .put("ref", attempt.work().ref())
        .put("notes", attempt.work().notes())
        .put("started", Instant.ofEpochMilli(attempt.start().at()))
        .put("millis", attempt.time().toMillis());
  }

  @Override
  public void describe(ReportPage page) {
    page.line(Tone.STRONG, task.label());
    for (Attempt attempt : all) {
      String outcome =
          attempt.state() == Attempt.State.LANDED
              ? " as " + CommitId.brief(attempt.ending().commit())
              : attempt.ending().reason().isEmpty() ? "" : ": " + attempt.ending().reason();
      page.line(
          attempt.equals(shown) ? Tone.PLAIN : Tone.FAINT,
          (attempt.equals(shown) ? "> " : "  ")
              + "attempt "
              + attempt.number()
              + " ("
              + Durations.format(attempt.time())
              + ") "
              + attempt.state()
              + outcome);
    }
    // A landed attempt's notes on weak checks may be out of date, so today's list takes their
    // place.
    shown.work().notes().stream()
        .filter(
            note -> shown.state() != Attempt.State.LANDED || !shown.work().isAboutWeakCheck(note))
        .forEach(note -> page.line(Tone.WARNING, "  note: " + note));
    weakChecks()
        .forEach(
            weak ->
                page.line(
                    Tone.WARNING,
                    "  weak: " + new WeakCheckNote(weak.check(), weak.weakness()).text()));
    section(page, "Brief", text(AttemptStore.Log.BRIEF));
    section(page, "Output", text(AttemptStore.Log.OUTPUT));
    section(page, "Checks", text(AttemptStore.Log.CHECKS));
    section(page, "Diff", diff());
    if (all.size() > 1) {
      page.end().line(Tone.FAINT, "--attempt N shows another attempt.");
    }
    if (!shown.work().files().isEmpty()
        && shown.state() != Attempt.State.LANDED
        && task.status() != TaskStatus.DONE) {
      page.end()
          .line("To finish it by hand:")
          .line(Tone.STRONG, "  git cherry-pick --no-commit " + shown.work().ref())
          .line(Tone.STRONG, "  tenon task done " + task.id() + " --plan " + file.argument());
    }
  }

  private List<WeakCheckFinder.WeakCheck> weakChecks() {
    return new WeakCheckFinder(store).of(task);
  }

  private static void section(ReportPage page, String name, String text) {
    if (!text.isBlank()) {
      page.verbatim().end().line(Tone.STRONG, "--- " + name + " ---").line(text.stripTrailing());
    }
  }

  private String text(AttemptStore.Log log) {
    return FileOperations.read(store.log(shown, log)).orElse("");
  }

  public String diff() {
    Repository repository = file.project().repository();
    return shown.work().commit().isEmpty()
        ? ""
        : repository
            .commit(shown.work().commit())
            .map(commit -> repository.diff(shown.start().base(), commit))
            .orElse("");
  }
}
