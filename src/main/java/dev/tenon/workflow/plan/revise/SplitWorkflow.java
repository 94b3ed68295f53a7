package dev.tenon.workflow.plan.revise;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.agent.Agents;
import dev.tenon.agent.Nesting;
import dev.tenon.os.Durations;
import dev.tenon.os.InputException;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.plan.Draft;
import dev.tenon.plan.Field;
import dev.tenon.plan.Graph;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Task;
import dev.tenon.project.Prompts;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.run.attempt.Attempts;
import dev.tenon.run.attempt.Standing;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.drafting.Situation;
import dev.tenon.workflow.plan.DraftRules;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Divides one open task. Its first part keeps its id, and what needed it needs its last parts. */
public final class SplitWorkflow implements Workflow<SplitWorkflow.Input> {
  /** With {@code titles}, those are the parts, one after another, and no model is asked. */
  @StoredAs("Input")
  public record Input(PlanRef plan, String id, List<String> titles, boolean dryRun) {}

  @StoredAs("Parts")
  record Parts(List<Draft.Item> tasks) {}

  @Override
  public String name() {
    return "split";
  }

  @Override
  public Class<Input> inputType() {
    return Input.class;
  }

  @Override
  public String subject(Input input) {
    return input.plan.subject() + "#" + input.id;
  }

  @Override
  public Report run(Input input, Workbench bench) {
    PlanFile file = bench.plan(input.plan);
    Nesting.refuseEdits(file.project());
    var revision = new Revision(file);
    Task whole = file.task(revision.before(), input.id);
    if (whole.status().isClosed()
        || Optional.ofNullable(Standing.of(file).attempts().get(whole.id()))
            .filter(attempt -> attempt.state().isOpen())
            .isPresent()) {
      throw new InputException(
          "not-open",
          whole.id()
              + " is "
              + (whole.status().isClosed() ? whole.status() : "being worked on")
              + ", so it cannot be divided",
          "add a task that builds on it with `tenon task add`");
    }
    List<Draft.Item> parts =
        input.titles.isEmpty() ? proposed(whole, revision, bench) : named(whole, input.titles);

    var ids = new LinkedHashMap<>(Map.of(whole.id(), whole.id()));
    String last = whole.id();
    for (Draft.Item part : parts.subList(1, parts.size())) {
      last = revision.add("", part.title(), last);
      ids.put(part.id(), last);
    }
    for (Draft.Item part : parts) {
      String id = requireNonNull(ids.get(part.id()));
      List<String> needs = DraftRules.orNone(part.needs());
      revision.set(part, ids);
      // A part that builds on no other takes over what the whole needed.
      revision.set(
          id,
          Field.NEEDS,
          Stream.concat(
                  needs.stream().anyMatch(ids::containsKey)
                      ? Stream.empty()
                      : whole.needs().stream()
                          .filter(need -> revision.before().task(need).isPresent()),
                  needs.stream().map(need -> ids.getOrDefault(need, need)))
              .distinct()
              .toList());
      Stream.of(Field.CHECK, Field.REPRODUCE, Field.RUN, Field.COVERS, Field.ESTIMATE)
          .forEach(field -> revision.set(id, field, part.task().all(field)));
      Stream.of(
              Field.PRIORITY,
              Field.PHASE,
              Field.TYPE,
              Field.OWNER,
              Field.WORKER,
              Field.ROLE,
              Field.ROLLBACK)
          .filter(field -> !part.fields().containsKey(field))
          .forEach(field -> revision.set(id, field, whole.all(field)));
    }
    List<String> ends =
        parts.stream()
            .map(Draft.Item::id)
            .filter(
                id ->
                    parts.stream().noneMatch(part -> DraftRules.orNone(part.needs()).contains(id)))
            .map(id -> ids.getOrDefault(id, id))
            .toList();
    for (Task dependant : new Graph(revision.before()).dependants(whole)) {
      if (!dependant.status().isClosed()) {
        revision.set(
            dependant.id(),
            Field.NEEDS,
            dependant.needs().stream()
                .filter(need -> revision.before().task(need).isPresent())
                .flatMap(
                    need -> need.equalsIgnoreCase(whole.id()) ? ends.stream() : Stream.of(need))
                .toList());
      }
    }
    revision.finish();
    if (!input.dryRun) {
      revision.save();
      new Attempts(file.records(revision.before())).dismiss(whole.id());
    }
    List<String> unchecked =
        parts.stream()
            .filter(part -> !part.task().isChecked())
            .map(part -> ids.getOrDefault(part.id(), part.id()))
            .toList();
    return RevisionReport.of(
        revision,
        whole.id()
            + " is now "
            + Words.list(ids.values())
            + "."
            + (unchecked.isEmpty()
                ? ""
                : " Without a check: "
                    + Words.list(unchecked)
                    + ". `tenon task edit "
                    + unchecked.get(0)
                    + " --check COMMAND` gives one."),
        !input.dryRun);
  }

  /** Only all the parts together can pass the checks of the whole, so the last one gets them. */
  private static List<Draft.Item> named(Task whole, List<String> titles) {
    if (titles.size() < 2) {
      throw new InputException(
          "usage",
          "one title does not divide " + whole.id(),
          "give the titles of two parts or more, or none to have a model propose them");
    }
    var parts = new ArrayList<Draft.Item>();
    for (String title : titles) {
      boolean last = parts.size() == titles.size() - 1;
      parts.add(
          new Draft.Item(
              parts.isEmpty() ? whole.id() : "part " + parts.size(),
              title,
              ("This is one part of: " + whole.title() + "\n\n" + whole.description()).strip(),
              parts.isEmpty() ? List.of() : List.of(parts.get(parts.size() - 1).id()),
              whole.files(),
              null,
              null,
              whole.get(Field.PATTERN).orElse(null),
              whole.all(Field.COVERS),
              last ? whole.get(Field.REPRODUCE).orElse(null) : null,
              last ? whole.all(Field.CHECK) : List.of(),
              last ? whole.run().orElse(null) : null,
              null,
              null,
              null,
              null,
              null,
              whole
                  .estimate()
                  .map(
                      time ->
                          Durations.format(
                              time.dividedBy(titles.size())
                                  .plusMillis(999)
                                  .truncatedTo(ChronoUnit.SECONDS)))
                  .orElse(null),
              null,
              null));
    }
    return parts;
  }

  private static List<Draft.Item> proposed(Task whole, Revision revision, Workbench bench) {
    if (!bench.flow().canThink("planner")) {
      throw Agents.missing(
          "dividing a task needs a model, or the titles of its parts after its id");
    }
    Plan plan = revision.before();
    String prompt =
        new Prompts(bench.project())
            .render(
                "split",
                Map.of(
                    "situation",
                    Situation.of(bench, "plan", "", List.of()).first(),
                    "goal",
                    Prompts.material(plan.header().title() + "\n\n" + plan.header().goal()),
                    "earlier",
                    Prompts.material(
                        new Graph(plan)
                            .before(whole).stream()
                                .limit(50)
                                .map(task -> Revision.describe(task, false))
                                .collect(joining("\n"))),
                    "task",
                    Prompts.material(
                        Revision.describe(whole, true)
                            + Standing.of(revision.file())
                                .reason(whole)
                                .map(why -> "\n\nIt did not land: " + why)
                                .orElse("")),
                    "id",
                    whole.id(),
                    "next",
                    revision.freeId(),
                    "rules",
                    revision.rules().prompt()));
    return bench
        .flow()
        .think(
            "parts",
            "planner",
            prompt,
            Parts.class,
            reply -> problems(reply.tasks, whole, revision))
        .tasks;
  }

  private static List<String> problems(List<Draft.Item> parts, Task whole, Revision revision) {
    Plan before = revision.before();
    if (parts.size() < 2
        || !parts.get(0).id().equals(whole.id())
        || parts.stream().skip(1).anyMatch(part -> before.task(part.id()).isPresent())) {
      return List.of(
          "give two parts or more: first "
              + whole.id()
              + ", then others with new ids from "
              + revision.freeId());
    }
    Set<String> own = parts.stream().map(Draft.Item::id).collect(Collectors.toSet());
    Plan drafted = revision.with(parts, List.of());
    Plan after =
        new Plan(
            before.header(),
            drafted.tasks().stream()
                .map(
                    task ->
                        !own.contains(task.id())
                            ? task
                            : task.with(
                                    Field.NEEDS,
                                    Stream.concat(
                                            task.needs().stream(),
                                            whole.all(Field.NEEDS, Task.Basis.STATED).stream())
                                        .distinct()
                                        .toList())
                                .with(
                                    Field.CHECK,
                                    task.id().equals(whole.id())
                                        ? DraftRules.orNone(parts.get(0).checks())
                                        : task.all(Field.CHECK)))
                .toList(),
            List.of());
    var problems = new ArrayList<>(revision.rules().ofTasks(after, parts));
    Set<String> later =
        new Graph(before)
            .behind(List.of(whole.id()), any -> true).stream()
                .map(Task::id)
                .collect(Collectors.toSet());
    parts.forEach(
        part ->
            DraftRules.orNone(part.needs()).stream()
                .filter(later::contains)
                .forEach(
                    need ->
                        problems.add(
                            part.id()
                                + " cannot need "
                                + need
                                + ", which comes after all the parts")));
    whole.checks().stream()
        .filter(check -> parts.stream().noneMatch(part -> part.task().checks().contains(check)))
        .forEach(check -> problems.add("one part must keep the check " + Words.code(check)));
    whole.all(Field.COVERS).stream()
        .filter(id -> parts.stream().noneMatch(part -> part.task().all(Field.COVERS).contains(id)))
        .forEach(id -> problems.add("no part covers " + id));
    return problems;
  }
}
