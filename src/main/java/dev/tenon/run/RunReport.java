package dev.tenon.run;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.CostSummary;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.engine.RunResult;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The closing summary of a run.
 *
 * @param folder the feature's own worktree, if it ran in one
 */
public record RunReport(PlanFile file, RunResult result, CostSummary costs, @Nullable Path folder)
    implements Report {
  @Override
  public boolean ok() {
    return result.ok();
  }

  @Override
  public Json json() {
    var reasons = new Json();
    Stream.of(
            result.failed(),
            result.blocked(),
            result.regressed(),
            result.left().theirs(),
            result.left().dependants())
        .forEach(each -> each.forEach(reasons::put));
    var usage = new Json();
    attempted()
        .forEach(
            task -> usage.put(task.id(), costs.of(task).map(CostSummary.Line::json).orElse(null)));
    var commits = new Json();
    result.landed().forEach(attempt -> commits.put(attempt.task(), attempt.ending().commit()));
    return new Json()
        .put("ok", ok())
        .put("plan", file.name())
        .put("total", result.plan().tasks().size())
        .put("branch", result.branch())
        .put("worktree", folder)
        .put("done", result.done())
        .put("failed", result.failed().keySet())
        .put("blocked", result.blocked().keySet())
        .put("unchecked", result.unchecked())
        .put("theirs", result.left().theirs().keySet())
        .put("afterTheirs", result.left().dependants().keySet())
        .put("weak", result.weak())
        .put("regressed", result.regressed().keySet())
        .put("brokenGates", result.brokenGates().keySet())
        .put("reused", result.reused())
        .put("commits", commits)
        .put("reasons", reasons)
        .put("taskUsage", usage)
        .put("usage", costs.feature().map(CostSummary.Line::json).orElse(null))
        .put("notes", result.notes())
        .put("next", next());
  }

  @Override
  public void describe(ReportPage page) {
    Plan plan = result.plan();
    String landed =
        result.landed().isEmpty()
            ? "Nothing landed"
            : Strings.count(result.landed().size(), "task") + " landed on " + result.branch();
    page.end()
        .line(
            Tone.STRONG,
            landed
                + ". Done: "
                + plan.having(TaskStatus.DONE).size()
                + " of "
                + plan.tasks().size()
                + ".");
    if (!result.landed().isEmpty()) {
      page.add(Tone.GOOD, "  landed     ").line(Strings.list(result.done()));
    }
    if (!result.unchecked().isEmpty()) {
      page.add(Tone.WARNING, "  unchecked  ")
          .line(Strings.list(result.unchecked()) + ": no check was given");
    }
    if (!result.weak().isEmpty()) {
      page.add(Tone.WARNING, "  weak       ")
          .line(Strings.list(result.weak()) + ": weakly checked, see below");
    }
    result.failed().forEach((id, why) -> page.add(Tone.BAD, "  failed     ").line(id + ": " + why));
    result
        .regressed()
        .forEach(
            (id, why) ->
                page.add(Tone.BAD, "  broken     ").line(id + " is ticked, but its " + why));
    result
        .brokenGates()
        .forEach((gate, failed) -> page.add(Tone.BAD, "  broken     ").line(explain(gate, failed)));
    result
        .blocked()
        .forEach((id, why) -> page.add(Tone.WARNING, "  blocked    ").line(id + ": " + why));
    result
        .left()
        .theirs()
        .forEach((id, why) -> page.add(Tone.FAINT, "  left alone ").line(id + ": " + why));
    result
        .left()
        .dependants()
        .forEach((id, why) -> page.add(Tone.FAINT, "  waits      ").line(id + ": " + why));
    if (!result.reused().isEmpty()) {
      page.add(Tone.FAINT, "  reused     ")
          .line(
              Strings.list(
                      result.reused().stream().map(Strings::oneLine).map(Strings::code).toList())
                  + ": had passed on the same code");
    }
    result.notes().forEach(note -> page.add(Tone.WARNING, "  note       ").line(note));
    attempted()
        .forEach(
            task ->
                costs
                    .of(task)
                    .ifPresent(
                        line -> page.line(Tone.FAINT, "  spent      " + task.id() + ": " + line)));
    costs
        .feature()
        .ifPresent(line -> page.line(Tone.FAINT, "  spent      the feature so far: " + line));
    page.next(next());
    if (ok() && plan.isFinished() && !result.landed().isEmpty()) {
      page.optionally("for a review", tenon() + " review " + file.argument());
    }
  }

  private String explain(String command, AttemptFailure failed) {
    boolean atEnd =
        file.project().config().gateDefinitions().stream()
            .anyMatch(gate -> gate.atEnd() && gate.command().equals(command));
    return "the "
        + failed.reason()
        + (atEnd
            ? " after the last task."
            : " on the branch, though it passed beside other landings. Mend the branch."
                + " If the gate uses a fixed port or file, give it $TENON_PORT or set `checks.ahead: 1`.");
  }

  private List<Task> attempted() {
    var ids = new HashSet<>(result.done());
    ids.addAll(result.failed().keySet());
    return result.plan().tasks().stream().filter(task -> ids.contains(task.id())).toList();
  }

  private String tenon() {
    return "tenon" + (folder == null ? "" : " -C " + SafeNames.quoted(folder.toString()));
  }

  private String next() {
    String tenon = tenon();
    if (!result.failed().isEmpty()) {
      return tenon
          + " log "
          + result.failed().keySet().iterator().next()
          + " --plan "
          + file.argument();
    }
    if (!result.brokenGates().isEmpty() && !result.plan().isFinished()) {
      return tenon + " run " + file.argument();
    }
    if (!result.regressed().isEmpty()) {
      return tenon + " check --fix " + SafeNames.quoted(file.name());
    }
    if (!result.brokenGates().isEmpty()) {
      return tenon + " verify " + file.argument();
    }
    if (!result.blocked().isEmpty()) {
      return tenon
          + " task show "
          + result.blocked().keySet().stream()
              .filter(
                  id ->
                      result
                          .plan()
                          .task(id)
                          .filter(task -> result.plan().unmetNeeds(task).isEmpty())
                          .isPresent())
              .findFirst()
              .orElse(result.blocked().keySet().iterator().next())
          + " --plan "
          + file.argument();
    }
    if (!result.left().theirs().isEmpty() || !result.left().dependants().isEmpty()) {
      return tenon + " status " + file.argument();
    }
    if (!result.plan().isFinished()) {
      return tenon + " run " + file.argument();
    }
    if (result.plan().header().planning().of() != null
        && folder == null
        && result.landed().isEmpty()) {
      return "tenon build --next";
    }
    return result.landed().isEmpty()
        ? "tenon plan \"the next feature\""
        : tenon + " verify " + file.argument();
  }
}
