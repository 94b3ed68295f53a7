package dev.tenon.workflow.repair;

import dev.tenon.agent.Agents;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Task;
import dev.tenon.project.config.Role;
import dev.tenon.run.site.RunOptions;
import dev.tenon.workflow.Prose;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.findings.Finding;
import dev.tenon.workflow.run.RunReport;
import dev.tenon.workflow.run.RunWorkflow;
import dev.tenon.workflow.scope.Subject;
import dev.tenon.workflow.task.TaskEdits;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Mends faults by adding tasks to the subject's plan, and running those in the ordinary way. */
public final class Repairs {
  /**
   * A fault, as a task. {@code source} names the fault, such as "review F2", and is how its task is
   * found again.
   */
  public record Repair(
      String source, String title, Map<Field, List<String>> fields, String description) {}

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
        Words.head("Mend " + finding.id() + ": " + Prose.written(finding.title()), 200),
        fields,
        "A review found this at "
            + Words.code(place.toString())
            + place.remark()
            + (place.code().isEmpty() ? "" : ", in " + Words.code(place.code()))
            + ". The reviewer's account, as material:\n\n> "
            + Prose.written(finding.detail()));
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
    return new Result(tasks, new RunWorkflow().here(subject.file(), only, bench));
  }

  private static Optional<String> open(Subject subject, Repair repair) {
    return subject.plan().tasks().stream()
        .filter(task -> !task.status().isClosed() && task.all(Field.SOURCE).contains(repair.source))
        .map(Task::id)
        .findFirst();
  }

  private static String add(Subject subject, Repair repair) {
    var fields = new HashMap<>(repair.fields);
    fields.putIfAbsent(Field.TYPE, List.of("fix"));
    fields.put(Field.SOURCE, List.of(repair.source));
    var unused =
        new TaskEdits(subject.file())
            .add(null, new TaskEdits.Changes(repair.title, repair.description, fields));
    return open(subject, repair).orElseThrow();
  }
}
