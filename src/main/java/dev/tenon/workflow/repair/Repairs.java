package dev.tenon.workflow.repair;

import dev.tenon.agent.Agents;
import dev.tenon.git.CommitId;
import dev.tenon.os.Lock;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.config.Role;
import dev.tenon.run.RepairTasks;
import dev.tenon.run.landing.PlanCommit;
import dev.tenon.run.site.RunOptions;
import dev.tenon.run.site.Site;
import dev.tenon.workflow.Prose;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.findings.Finding;
import dev.tenon.workflow.run.RunReport;
import dev.tenon.workflow.run.RunWorkflow;
import dev.tenon.workflow.scope.RepairSource;
import dev.tenon.workflow.scope.Subject;
import dev.tenon.workflow.task.TaskEdits;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Mends faults by adding tasks to the subject's plan, and running those in the ordinary way. */
public final class Repairs {
  private static final int LONGEST_TITLE = 85;
  private static final String WAY_OUT =
      "If the code is already right, because the fault is gone or because a scenario demands what was never asked for, change nothing. End with `STATUS: blocked` and the reason.";

  /**
   * A fault, as a task. {@code source} names the fault, such as "review F2", and is how its task is
   * found again.
   */
  @StoredAs("Repair")
  public record Repair(
      String source, String title, Map<Field, List<String>> fields, String description) {
    /** This repair, which must also pass the checks of another fault that has the same cause. */
    public Repair including(Repair other) {
      var joined = new HashMap<>(fields);
      for (Field field : List.of(Field.CHECK, Field.SCENARIO, Field.COVERS)) {
        joined.put(
            field,
            Stream.of(this, other)
                .flatMap(repair -> repair.fields.getOrDefault(field, List.of()).stream())
                .distinct()
                .toList());
      }
      return new Repair(source, title, joined, description + "\n\n" + other.description);
    }
  }

  /** How a run of repairs ended, with the id of each one's task by its source. */
  public record Result(Map<String, String> tasks, RunReport run) {}

  private Repairs() {}

  public static Repair of(Finding finding) {
    var fields = new HashMap<Field, List<String>>();
    fields.put(
        Field.PRIORITY,
        List.of(
            switch (finding.severity()) {
              case CRITICAL -> "P1";
              case IMPORTANT -> "P2";
              case SUGGESTION -> "P3";
            }));
    if (!finding.file().isEmpty()) {
      fields.put(Field.FILES, List.of(finding.file()));
    }
    if (!finding.check().isEmpty()) {
      fields.put(Field.CHECK, List.of(finding.check()));
    }
    Finding.Place place = finding.place();
    return new Repair(
        finding.source(),
        // A finding's title states the fault, which alone would read as what the commit brings.
        title(
            finding.fix().isEmpty()
                ? "Resolve the finding \"" + finding.title() + "\""
                : finding.fix(),
            "Mend the review's finding " + finding.id()),
        fields,
        "A review found this at "
            + Words.code(place.toString())
            + place.remark()
            + (place.code().isEmpty() ? "" : ", in " + Words.code(place.code()))
            + ". The reviewer's account, as material:\n\n> "
            + Prose.written(finding.title().replaceFirst("\\.?$", ". ") + finding.detail()));
  }

  /**
   * A title becomes a commit's subject, so one that is too long is replaced as a whole instead of
   * being cut.
   */
  public static String title(String full, String brief) {
    return Prose.written(Words.oneLine(full).length() <= LONGEST_TITLE ? full : brief);
  }

  /** {@code key} tells this round from others of the same flow. A subject with no plan gets one. */
  public static Result run(
      Workbench bench, Subject subject, String key, List<Repair> repairs, RunOptions options) {
    if (!bench.flow().canWork(Role.DEFAULT)) {
      throw Agents.missing("fixing needs an agent");
    }
    var tasks = new LinkedHashMap<String, String>();
    for (Repair repair : repairs) {
      tasks.put(
          repair.source,
          bench
              .flow()
              .once(
                  key + "-" + repair.source,
                  String.class,
                  () -> open(subject, repair),
                  () -> add(subject, repair)));
    }
    var only = options.forTasks(List.copyOf(tasks.values()));
    RunReport run = new RunWorkflow().here(subject.file(), only, /* proposeGates= */ false, bench);
    new NeedlessRepairs(bench, subject, options).settle(tasks.values(), run.result().done());
    if (!RepairTasks.landWithTheirCode(subject.file())) {
      commitPlan(bench, subject, options);
    }
    return new Result(tasks, run);
  }

  /** Commits the entries of repairs that did not land. One that landed has brought its own. */
  public static void commitPlan(Workbench bench, Subject subject, RunOptions options) {
    var site = new Site(subject.file(), subject.plan(), options, bench.interruption());
    try (Lock unused = site.hold()) {
      PlanCommit.ensure(site, subject.file()::contents, subject.title())
          .ifPresent(
              commit ->
                  bench.listener().note("Committed the plan as " + CommitId.brief(commit) + "."));
    }
  }

  /** Cancels the open tasks of a fault. */
  public static void cancel(Subject subject, String source, String reason) {
    tasksOf(subject, source)
        .filter(task -> !task.status().isClosed())
        .forEach(
            task -> {
              var unused = new TaskEdits(subject.file()).mark(task.id(), Status.CANCELLED, reason);
            });
  }

  private static Stream<Task> tasksOf(Subject subject, String source) {
    return subject.plan().tasks().stream().filter(task -> task.all(Field.SOURCE).contains(source));
  }

  private static boolean isOfReview(Repair repair) {
    return RepairSource.parse(repair.source).filter(RepairSource::isOfReview).isPresent();
  }

  private static Optional<String> open(Subject subject, Repair repair) {
    // A task whose scenario has been corrected since would still be held to the old command.
    return tasksOf(subject, repair.source)
        .filter(task -> !task.status().isClosed())
        .filter(
            task ->
                isOfReview(repair)
                    || task.checks()
                        .containsAll(
                            repair.fields.getOrDefault(Field.CHECK, List.of()).stream()
                                .map(String::strip)
                                .toList()))
        .map(Task::id)
        .findFirst();
  }

  private static String add(Subject subject, Repair repair) {
    cancel(subject, repair.source, "its check has changed, so a new task takes its place");
    var fields = new HashMap<>(repair.fields);
    if (isOfReview(repair)) {
      // A reviewer's check that passed while its finding stayed open proves nothing.
      List<String> useless =
          tasksOf(subject, repair.source)
              .filter(NeedlessRepairs::isOne)
              .flatMap(task -> task.checks().stream())
              .toList();
      fields.computeIfPresent(
          Field.CHECK,
          (field, checks) -> checks.stream().filter(check -> !useless.contains(check)).toList());
    }
    fields.putIfAbsent(Field.TYPE, List.of("fix"));
    fields.put(Field.SOURCE, List.of(repair.source));
    var unused =
        new TaskEdits(subject.file())
            .add(
                null,
                new TaskEdits.Changes(repair.title, repair.description + "\n\n" + WAY_OUT, fields));
    return tasksOf(subject, repair.source)
        .filter(task -> !task.status().isClosed())
        .findFirst()
        .orElseThrow()
        .id();
  }
}
