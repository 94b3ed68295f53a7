package dev.tenon.planning.plan;

import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.model.Plan;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.PipelineStepOrder;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TaskJson;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code tenon plan}.
 *
 * @param branch the feature's own branch, if the user asked for one
 */
public record PlanReport(
    PlanFile file,
    String text,
    Author author,
    SaveOutcome outcome,
    int jobs,
    List<String> notes,
    PipelineStepOrder steps,
    @Nullable Branch branch)
    implements Report {
  /**
   * A feature's branch.
   *
   * @param worktree the project's folder in the branch's own worktree, if it has one
   * @param argument what names the plan in the checkout that has the branch
   */
  public record Branch(String name, @Nullable Path worktree, String argument) {}

  /** Where the tasks came from. */
  enum Author {
    MODEL,
    OUTLINE
  }

  /** Whether the plan was saved, already existed and was kept, or was only shown in a dry run. */
  public enum SaveOutcome {
    WRITTEN,
    KEPT,
    SHOWN
  }

  public Plan plan() {
    return new NativePlanTextEditor(text, file.name()).plan();
  }

  /** One line on what happened. */
  public String headline() {
    String tasks = Strings.count(plan().tasks().size(), "task");
    return switch (outcome) {
      case WRITTEN -> "Planned " + tasks + " in " + file.name();
      case KEPT ->
          "This was planned before, so "
              + file.name()
              + " was not changed ("
              + tasks
              + "). To change it, run `tenon plan --update`.";
      case SHOWN -> "This was a dry run, so these " + tasks + " were not saved.";
    };
  }

  @Override
  public Json json() {
    Plan plan = plan();
    return new Json()
        .put("plan", file.name())
        .put("total", plan.tasks().size())
        .put("title", plan.header().title())
        .put("by", author.name().toLowerCase(Locale.ROOT))
        .put("depth", plan.header().planning().depth())
        .put("written", outcome == SaveOutcome.WRITTEN)
        .putAll(new PlanSummary(plan, jobs).json())
        .put("branch", branch == null ? null : branch.name)
        .put("worktree", branch == null ? null : branch.worktree)
        .put("notes", notes)
        .put("tasks", plan.tasks().stream().map(TaskJson::of).toList())
        .put("text", outcome == SaveOutcome.SHOWN ? text : null);
  }

  public Optional<String> next() {
    return outcome == SaveOutcome.SHOWN
        ? Optional.empty()
        : Optional.of(
            steps.commandAfter("plan")
                + " "
                + (branch == null ? file.argument() : branch.argument));
  }
}
