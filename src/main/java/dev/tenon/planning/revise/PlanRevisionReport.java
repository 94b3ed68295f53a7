package dev.tenon.planning.revise;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TaskJson;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;

/** The changes that were made to a plan, or that are proposed for it. */
public record PlanRevisionReport(
    PlanFile file, Plan before, Plan after, String summary, String diff, boolean written)
    implements Report {
  static PlanRevisionReport of(OpenTaskReviser revision, String summary, boolean written) {
    return new PlanRevisionReport(
        revision.file(), revision.before(), revision.after(), summary, revision.diff(), written);
  }

  private List<String> ids(BiPredicate<Optional<Task>, Task> test) {
    return after.tasks().stream()
        .filter(task -> test.test(before.task(task.id()), task))
        .map(Task::id)
        .toList();
  }

  private Map<String, List<String>> changes() {
    Function<Task, List<Object>> facts =
        task ->
            List.of(
                task.title(),
                task.description(),
                Arrays.stream(TaskField.values()).map(task::all).toList());
    var changes = new LinkedHashMap<String, List<String>>();
    changes.put("added", ids((old, now) -> old.isEmpty()));
    changes.put(
        "changed",
        ids(
            (old, now) ->
                old.filter(
                        was ->
                            was.status() == now.status()
                                && !facts.apply(was).equals(facts.apply(now)))
                    .isPresent()));
    changes.put(
        "cancelled",
        ids((old, now) -> old.filter(was -> was.status() != now.status()).isPresent()));
    return changes;
  }

  @Override
  public Json json() {
    Json json =
        new Json()
            .put("plan", file.name())
            .put("total", after.tasks().size())
            .put("written", written)
            .put("summary", summary);
    changes().forEach(json::put);
    return json.put("diff", diff).put("tasks", after.tasks().stream().map(TaskJson::of).toList());
  }

  /** One line for each kind of change, with the ids of its tasks. */
  public List<String> changeLines() {
    return changes().entrySet().stream()
        .filter(kind -> !kind.getValue().isEmpty())
        .map(kind -> "  " + Strings.padded(kind.getKey(), 10) + Strings.list(kind.getValue()))
        .toList();
  }

  public Optional<String> next() {
    return written ? Optional.of("tenon run " + file.argument()) : Optional.empty();
  }
}
