package dev.tenon.run;

import dev.tenon.attempt.CostSummary;
import dev.tenon.model.Task;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.engine.RunResult;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.PipelineStepOrder;
import dev.tenon.workflow.Report;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The final summary of a run.
 *
 * @param folder the feature's worktree, if the run used one
 */
public record RunReport(
    PlanFile file,
    RunResult result,
    CostSummary costs,
    @Nullable Path folder,
    PipelineStepOrder steps)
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
    attemptedTasks()
        .forEach(
            task -> usage.put(task.id(), costs.of(task).map(CostSummary.Cost::json).orElse(null)));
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
        .put("usage", costs.total().map(CostSummary.Cost::json).orElse(null))
        .put("notes", result.notes())
        .put("next", next());
  }

  /** Returns the command to suggest for a review, if this run has finished the plan. */
  public Optional<String> reviewCommand() {
    return ok() && result.plan().isFinished() && !result.landed().isEmpty()
        ? Optional.of(commandPrefix() + " review " + file.argument())
        : Optional.empty();
  }

  /** True if the command is a gate that runs only after the last task. */
  public boolean isEndGate(String command) {
    return file.project().config().gateDefinitions().stream()
        .anyMatch(gate -> gate.atEnd() && gate.command().equals(command));
  }

  public List<Task> attemptedTasks() {
    var ids = new HashSet<>(result.done());
    ids.addAll(result.failed().keySet());
    return result.plan().tasks().stream().filter(task -> ids.contains(task.id())).toList();
  }

  private String commandPrefix() {
    return "tenon" + (folder == null ? "" : " -C " + SafeNames.shellQuote(folder.toString()));
  }

  public String next() {
    String tenon = commandPrefix();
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
      return tenon + " check --fix " + SafeNames.shellQuote(file.name());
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
        : tenon + " " + steps.after("run") + " " + file.argument();
  }
}
