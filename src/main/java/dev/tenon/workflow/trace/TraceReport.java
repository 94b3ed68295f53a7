package dev.tenon.workflow.trace;

import static java.util.stream.Collectors.joining;

import dev.tenon.git.CommitId;
import dev.tenon.os.Enums;
import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Task;
import dev.tenon.run.attempt.WeakChecks;
import dev.tenon.run.landing.History;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.scope.Subject;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One plan's trace. With {@code strict}, a warning fails it too. */
record TraceReport(Trace trace, boolean strict) implements PlanReport {
  @Override
  public boolean ok() {
    return trace.holes().stream().noneMatch(hole -> strict || hole.code().isError());
  }

  @Override
  public Json json() {
    Links links = trace.links();
    Subject subject = links.subject();
    // A remedy reads the plan, which is too slow to do for each hole.
    var remedies = new EnumMap<Hole.Code, String>(Hole.Code.class);
    return new Json()
        .put("ok", ok())
        .put("plan", subject.hasPlan() ? subject.file().name() : Json.NULL)
        .put("title", subject.title())
        .put("origin", Enums.word(links.requirements().origin()))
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
                                        .put("method", Enums.word(scenario.method()))))))
        .put(
            "tasks",
            Json.each(
                links.plan().tasks(),
                task ->
                    new Json()
                        .put("id", task.id())
                        .put("title", task.title())
                        .put("status", task.status())
                        .put("covers", task.all(Field.COVERS))
                        .put(
                            "commits", Json.each(links.landings().of(task), Landings.Landing::json))
                        .put("checks", task.checks())))
        .putAll(WeakChecks.json(trace.weak()))
        .put("unlinked", trace.unlinked().stream().map(Task::id).toList())
        .put(
            "holes",
            Json.each(
                trace.holes(),
                hole ->
                    hole.json(
                        remedies.computeIfAbsent(hole.code(), code -> code.remedy(subject)))));
  }

  @Override
  public void describe(Page page) {
    Links links = trace.links();
    page.line(Page.Tone.STRONG, Wrapped.cut("", links.subject().title(), ""));
    links.requirements().all().stream()
        .map(stated -> links.shown(stated.file()))
        .distinct()
        .forEach(file -> page.line(Page.Tone.FAINT, "from " + file));
    boolean whole = links.isUnlinked() && trace.strands().size() > 1;
    var shown = new HashSet<Task>();
    for (Trace.Strand strand : trace.strands()) {
      page.end();
      Wrapped.line(
          page, Page.Tone.STRONG, strand.requirement().id() + " ", strand.requirement().text());
      if (!whole) {
        strand.tasks().forEach(task -> describe(page, task, shown.add(task)));
      }
      strand
          .scenarios()
          .forEach(
              scenario ->
                  page.line(
                      Wrapped.cut(
                          "  scenario ",
                          scenario.label(),
                          " (" + Enums.word(scenario.method()) + ")")));
      if (strand.tasks().isEmpty()) {
        page.line(Page.Tone.BAD, "  no task");
      }
    }
    List<Task> rest = whole ? links.plan().tasks() : trace.unlinked();
    if (!rest.isEmpty()) {
      page.end()
          .line(
              Page.Tone.STRONG,
              whole ? "Tasks, for all of these" : "Tasks that cover no requirement");
      rest.forEach(task -> describe(page, task, true));
    }
    page.end();
    describeFaults(page);
    page.line(ok() ? Page.Tone.GOOD : Page.Tone.BAD, summary());
  }

  private void describe(Page page, Task task, boolean inFull) {
    List<Landings.Landing> landings = trace.links().landings().of(task);
    String status =
        " ("
            + task.status()
            + (inFull || (landings.isEmpty() && task.checks().isEmpty()) ? ")" : ", as above)");
    page.line(Page.tone(task.status()), Wrapped.cut("  ", task.label(), status));
    if (!inFull) {
      return;
    }
    for (Landings.Landing landing : landings) {
      History.Event event = landing.event();
      boolean stands = landing.state() == Landings.State.LANDED;
      String notes =
          Stream.of(
                  stands ? "" : landing.state().toString(),
                  event.squashed() ? "squashed" : "",
                  event.task().equalsIgnoreCase(task.id()) ? "" : "as " + event.task())
              .filter(note -> !note.isEmpty())
              .collect(joining(", "));
      page.line(
          stands ? Page.Tone.PLAIN : Page.Tone.FAINT,
          Wrapped.cut(
              "    commit " + CommitId.brief(event.commit()) + " ",
              event.subject(),
              notes.isEmpty() ? "" : " (" + notes + ")"));
    }
    for (String check : task.checks()) {
      page.line(Wrapped.cut("    check  ", check, ""));
      trace
          .weakness(task, check)
          .ifPresent(why -> Wrapped.line(page, Page.Tone.WARNING, "    weak   ", why));
    }
  }

  @Override
  public void describeFaults(Page page) {
    Map<Hole.Code, List<Hole>> kinds =
        trace.holes().stream()
            .collect(Collectors.groupingBy(Hole::code, TreeMap::new, Collectors.toList()));
    kinds.forEach(
        (code, holes) -> {
          page.line(
              code.isError() ? Page.Tone.BAD : Page.Tone.WARNING, code.severity() + ": " + code);
          holes.forEach(
              hole ->
                  Wrapped.line(
                      page,
                      Page.Tone.PLAIN,
                      "  ",
                      hole.message() + " (" + hole.file() + ":" + hole.line() + ")"));
          page.line(Page.Tone.FAINT, "  hint: " + code.remedy(trace.links().subject()));
        });
  }

  @Override
  public String summary() {
    long errors = trace.holes().stream().filter(hole -> hole.code().isError()).count();
    return Words.count(trace.strands().size(), "requirement")
        + ", "
        + Words.count(trace.links().plan().tasks().size(), "task")
        + ": "
        + (trace.holes().isEmpty()
            ? "no holes"
            : Words.count(errors, "error")
                + " and "
                + Words.count(trace.holes().size() - errors, "warning"));
  }
}
