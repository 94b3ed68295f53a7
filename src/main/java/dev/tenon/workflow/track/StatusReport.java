package dev.tenon.workflow.track;

import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.plan.Graph;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Problem;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.plan.Validation;
import dev.tenon.project.PlanFile;
import dev.tenon.run.Costs;
import dev.tenon.run.Publisher;
import dev.tenon.run.Standing;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TaskJson;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;

/** Where each task of a plan stands. */
public record StatusReport(PlanFile file, Standing standing, Costs costs) implements Report {
  public static StatusReport of(PlanFile file) {
    Standing standing = Standing.of(file);
    return new StatusReport(file, standing, Costs.of(file, standing.plan()));
  }

  @Override
  public Json json() {
    Plan plan = standing.plan();
    return new Json()
        .put("plan", file.name())
        .put("format", file.format().name())
        .put("title", plan.header().title())
        .put("total", plan.tasks().size())
        .put("done", plan.having(Status.DONE).size())
        .put(
            "tasks",
            Json.each(
                plan.tasks(),
                task ->
                    TaskJson.of(task)
                        .put("reason", standing.reason(task).orElse(null))
                        .put("usage", costs.of(task).map(Costs.Line::json).orElse(null))))
        .put("usage", costs.feature().map(Costs.Line::json).orElse(null))
        .put("warnings", warnings(file, plan));
  }

  @Override
  public void describe(Page page) {
    Plan plan = standing.plan();
    if (!plan.header().title().isEmpty()) {
      page.add(Tone.STRONG, plan.header().title()).add("  ");
    }
    page.line(Tone.FAINT, file.name());
    int width = plan.tasks().stream().mapToInt(task -> task.id().length()).max().orElse(0);
    int statusWidth =
        plan.tasks().stream().mapToInt(task -> task.status().name().length()).max().orElse(0);
    for (Task task : plan.tasks()) {
      List<String> unmet = task.status().isClosed() ? List.of() : plan.unmetNeeds(task);
      String remark =
          standing.reason(task).orElse(unmet.isEmpty() ? "" : "needs " + Words.list(unmet));
      page.add(Page.tone(task.status()), "  " + Page.padded(task.status(), statusWidth))
          .add("  " + Page.padded(task.id(), width) + " " + task.title())
          .add(Tone.FAINT, remark.isEmpty() ? "" : "  (" + remark + ")")
          .line(Tone.FAINT, costs.of(task).map(line -> "  [" + line + "]").orElse(""));
    }
    page.line(
        plan.having(Status.DONE).size()
            + " of "
            + Words.count(plan.tasks().size(), "task")
            + " done"
            + costs.feature().map(line -> "; spent so far: " + line).orElse(""));
    List<String> warnings = warnings(file, plan);
    warnings.forEach(warning -> page.line(Tone.WARNING, warning));
    if (!Validation.errors(plan).isEmpty()) {
      page.next("tenon check " + file.argument());
    } else if (!new Graph(plan).ready().isEmpty() && plan.having(Status.DOING).isEmpty()) {
      page.next("tenon run " + file.argument());
    }
  }

  /** What would make the listing mislead: errors, lines that were not read, a landing cut off. */
  static List<String> warnings(PlanFile file, Plan plan) {
    var warnings = new ArrayList<String>();
    var problems = new LinkedHashSet<>(Validation.errors(plan));
    problems.addAll(plan.readingProblems());
    for (Problem problem : problems) {
      if (warnings.size() == 5) {
        warnings.add("and " + (problems.size() - 5) + " more, which `tenon check` lists");
        break;
      }
      warnings.add(file.name() + ":" + problem.line() + ": " + problem.message());
    }
    if (Publisher.isUnfinished(file.project())) {
      warnings.add(Publisher.UNFINISHED);
    }
    return warnings;
  }
}
