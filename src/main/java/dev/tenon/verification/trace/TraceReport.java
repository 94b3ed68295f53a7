package dev.tenon.verification.trace;

import static java.util.stream.Collectors.joining;

import dev.tenon.attempt.TaskCommitHistory;
import dev.tenon.attempt.WeakCheckFinder;
import dev.tenon.feature.FeatureScope;
import dev.tenon.git.CommitId;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.system.EnumNames;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportPage;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One plan's trace. With {@code strict}, a warning fails it too. */
record TraceReport(RequirementTrace trace, boolean strict) implements PlanTraceReport {
  @Override
  public boolean ok() {
    return trace.holes().stream().noneMatch(traceGap -> strict || traceGap.code().isError());
  }

  @Override
  public Json json() {
    RequirementLinks links = trace.links();
    FeatureScope scope = links.scope();
    // A remedy reads the plan, which is too slow to do for each hole.
    var remedies = new EnumMap<TraceGap.Code, String>(TraceGap.Code.class);
    return new Json()
        .put("ok", ok())
        .put("plan", scope.hasPlan() ? scope.file().name() : Json.NULL)
        .put("title", scope.title())
        .put("origin", EnumNames.word(links.requirements().origin()))
        .put(
            "requirements",
            Json.each(
                trace.strands(),
                strand ->
                    links
                        .json(strand.requirement())
                        .put("tasks", strand.tasks().stream().map(Task::id).toList())
                        .put(
                            "scenarios",
                            Json.each(
                                strand.scenarios(),
                                scenario ->
                                    new Json()
                                        .put("id", scenario.id())
                                        .put("title", scenario.title())
                                        .put("method", EnumNames.word(scenario.method()))))))
        .put(
            "tasks",
            Json.each(
                links.plan().tasks(),
                task ->
                    new Json()
                        .put("id", task.id())
                        .put("title", task.title())
                        .put("status", task.status())
                        .put("covers", task.all(TaskField.COVERS))
                        .put(
                            "commits",
                            Json.each(links.taskCommits().of(task), TaskCommits.Landing::json))
                        .put("checks", task.checks())))
        .putAll(WeakCheckFinder.json(trace.weak()))
        .put("unlinked", trace.unlinked().stream().map(Task::id).toList())
        .put(
            "holes",
            Json.each(
                trace.holes(),
                traceGap ->
                    traceGap.json(
                        remedies.computeIfAbsent(traceGap.code(), code -> code.remedy(scope)))));
  }

  @Override
  public void describe(ReportPage page) {
    RequirementLinks links = trace.links();
    page.line(ReportPage.Tone.STRONG, WrappedText.cut("", links.scope().title(), ""));
    links.requirements().all().stream()
        .map(stated -> links.shown(stated.file()))
        .distinct()
        .forEach(file -> page.line(ReportPage.Tone.FAINT, "from " + file));
    boolean whole = links.isUnlinked() && trace.strands().size() > 1;
    var shown = new HashSet<Task>();
    for (RequirementTrace.Strand strand : trace.strands()) {
      page.end();
      WrappedText.line(
          page,
          ReportPage.Tone.STRONG,
          strand.requirement().id() + " ",
          strand.requirement().text());
      if (!whole) {
        strand.tasks().forEach(task -> describe(page, task, shown.add(task)));
      }
      strand
          .scenarios()
          .forEach(
              scenario ->
                  page.line(
                      WrappedText.cut(
                          "  scenario ",
                          scenario.label(),
                          " (" + EnumNames.word(scenario.method()) + ")")));
      if (strand.tasks().isEmpty()) {
        page.line(ReportPage.Tone.BAD, "  no task");
      }
    }
    List<Task> rest = whole ? links.plan().tasks() : trace.unlinked();
    if (!rest.isEmpty()) {
      page.end()
          .line(
              ReportPage.Tone.STRONG,
              whole ? "Tasks, for all of these" : "Tasks that cover no requirement");
      rest.forEach(task -> describe(page, task, true));
    }
    page.end();
    describeFaults(page);
    page.line(ok() ? ReportPage.Tone.GOOD : ReportPage.Tone.BAD, summary());
  }

  private void describe(ReportPage page, Task task, boolean inFull) {
    List<TaskCommits.Landing> landings = trace.links().taskCommits().of(task);
    String status =
        " ("
            + task.status()
            + (inFull || (landings.isEmpty() && task.checks().isEmpty()) ? ")" : ", as above)");
    page.line(ReportPage.tone(task.status()), WrappedText.cut("  ", task.label(), status));
    if (!inFull) {
      return;
    }
    for (TaskCommits.Landing landing : landings) {
      TaskCommitHistory.Event event = landing.event();
      boolean stands = landing.state() == TaskCommits.State.LANDED;
      String notes =
          Stream.of(
                  stands ? "" : landing.state().toString(),
                  event.squashed() ? "squashed" : "",
                  event.task().equalsIgnoreCase(task.id()) ? "" : "as " + event.task())
              .filter(note -> !note.isEmpty())
              .collect(joining(", "));
      page.line(
          stands ? ReportPage.Tone.PLAIN : ReportPage.Tone.FAINT,
          WrappedText.cut(
              "    commit " + CommitId.brief(event.commit()) + " ",
              event.subject(),
              notes.isEmpty() ? "" : " (" + notes + ")"));
    }
    for (String check : task.checks()) {
      page.line(WrappedText.cut("    check  ", check, ""));
      trace
          .weakness(task, check)
          .ifPresent(why -> WrappedText.line(page, ReportPage.Tone.WARNING, "    weak   ", why));
    }
  }

  @Override
  public void describeFaults(ReportPage page) {
    Map<TraceGap.Code, List<TraceGap>> kinds =
        trace.holes().stream()
            .collect(Collectors.groupingBy(TraceGap::code, TreeMap::new, Collectors.toList()));
    kinds.forEach(
        (code, holes) -> {
          page.line(
              code.isError() ? ReportPage.Tone.BAD : ReportPage.Tone.WARNING,
              code.severity() + ": " + code);
          holes.forEach(
              traceGap ->
                  WrappedText.line(
                      page,
                      ReportPage.Tone.PLAIN,
                      "  ",
                      traceGap.message() + " (" + traceGap.file() + ":" + traceGap.line() + ")"));
          page.line(ReportPage.Tone.FAINT, "  hint: " + code.remedy(trace.links().scope()));
        });
  }

  @Override
  public String summary() {
    long errors = trace.holes().stream().filter(traceGap -> traceGap.code().isError()).count();
    return Strings.count(trace.strands().size(), "requirement")
        + ", "
        + Strings.count(trace.links().plan().tasks().size(), "task")
        + ": "
        + (trace.holes().isEmpty()
            ? "no holes"
            : Strings.count(errors, "error")
                + " and "
                + Strings.count(trace.holes().size() - errors, "warning"));
  }
}
