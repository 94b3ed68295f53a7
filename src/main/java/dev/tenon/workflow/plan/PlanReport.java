package dev.tenon.workflow.plan;

import dev.tenon.format.NativeFormat;
import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Task;
import dev.tenon.plan.Validation;
import dev.tenon.project.PlanFile;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TaskJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The plan that a request led to. */
public record PlanReport(PlanFile file, Plan plan, Author author, Fate fate, PlanRequest request)
    implements Report {
  /** Where the tasks came from. */
  enum Author {
    MODEL,
    OUTLINE
  }

  /** What became of the file. */
  enum Fate {
    WRITTEN,
    KEPT,
    SHOWN
  }

  /** One line on what happened. */
  public String headline() {
    String tasks = Words.count(plan.tasks().size(), "task");
    return switch (fate) {
      case WRITTEN -> "Planned " + tasks + " in " + file.name();
      case KEPT ->
          "This was planned before, so "
              + file.name()
              + " is kept as it is ("
              + tasks
              + "). To plan it anew, pass --name.";
      case SHOWN -> "A dry run: these " + tasks + " were not saved.";
    };
  }

  @Override
  public Json json() {
    return new Json()
        .put("plan", file.name())
        .put("total", plan.tasks().size())
        .put("title", plan.header().title())
        .put("by", author.name().toLowerCase(Locale.ROOT))
        .put("written", fate == Fate.WRITTEN)
        .put("notes", notes())
        .put("tasks", plan.tasks().stream().map(TaskJson::of).toList())
        .put("text", fate == Fate.SHOWN ? new NativeFormat().write(plan) : null);
  }

  @Override
  public void describe(Page page) {
    if (fate == Fate.SHOWN) {
      page.line(new NativeFormat().write(plan));
    } else {
      page.line(Tone.STRONG, plan.header().title());
      int width = plan.tasks().stream().mapToInt(task -> task.id().length()).max().orElse(0);
      for (Task task : plan.tasks()) {
        page.add("  " + Page.padded(task.id(), width) + " " + task.title())
            .line(Tone.FAINT, task.needs().isEmpty() ? "" : "  needs " + Words.list(task.needs()));
      }
      page.end();
    }
    page.line(headline());
    notes().forEach(note -> page.line(Tone.WARNING, note));
    if (fate != Fate.SHOWN) {
      page.next("tenon run " + file.argument());
    }
  }

  private List<String> notes() {
    var notes = new ArrayList<String>();
    if (author == Author.OUTLINE && fate != Fate.KEPT) {
      notes.add(
          "No model is named, so the tasks are the document's own outline, and they have no checks.");
      notes.add(
          "Add checks with `tenon task edit`, or plan with --agent-command, --agent or --host.");
      if (!request.text().isBlank()) {
        notes.add("Your text was not used: only a model can narrow a document.");
      }
    }
    Validation.of(plan).stream()
        .filter(problem -> problem.code().equals("weak-check"))
        .forEach(problem -> notes.add("Warning: " + problem.message()));
    return notes;
  }
}
