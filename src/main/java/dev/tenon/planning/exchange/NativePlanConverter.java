package dev.tenon.planning.exchange;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Converts a plan of any format to a native plan. An instance holds the result.
 *
 * @param changes messages that tell the user what the conversion changed or left out
 */
public record NativePlanConverter(Plan plan, List<String> changes) {
  public static NativePlanConverter convert(PlanFile file, Plan source, String feature) {
    var changes = new ArrayList<>(file.format().describeUnreadContent(file.files()));
    Map<String, String> ids = ids(source);
    List<String> renamed =
        source.tasks().stream()
            .map(Task::id)
            .filter(id -> !id.equals(ids.get(id)))
            .map(id -> id + " (now " + ids.get(id) + ")")
            .toList();
    if (!renamed.isEmpty()) {
      changes.add("These ids, which a native plan cannot have: " + Strings.list(renamed));
    }
    List<String> outside =
        source.tasks().stream()
            .flatMap(
                task ->
                    task.all(TaskField.NEEDS, Task.Basis.OUTSIDE).stream()
                        .map(id -> task.id() + " on " + id))
            .toList();
    if (!outside.isEmpty()) {
      changes.add("These dependencies on tasks outside the plan: " + Strings.list(outside));
    }
    source.parseProblems().stream()
        .filter(
            problem ->
                Set.of(
                        ErrorCode.UNREAD_TASK,
                        ErrorCode.MISSING_FILE,
                        ErrorCode.UNREAD_ORDER,
                        ErrorCode.STALE_OVERLAY)
                    .contains(problem.code()))
        .collect(
            Collectors.groupingBy(
                PlanProblem::message,
                LinkedHashMap::new,
                Collectors.mapping(file::locationOf, Collectors.toList())))
        .forEach((message, places) -> changes.add(Strings.list(places) + ": " + message));
    Plan.Header header = source.header();
    Path root = file.project().root();
    String origin =
        file.path().startsWith(root) ? FileOperations.relative(root, file.path()) : null;
    return new NativePlanConverter(
        new Plan(
            new Plan.Header(
                feature,
                header.title().isEmpty() ? feature : header.title(),
                header.goal(),
                header.tests(),
                origin,
                context(file, source),
                Plan.Planning.NONE),
            source.tasks().stream().map(task -> task(task, source, ids)).toList(),
            List.of()),
        changes);
  }

  private static Map<String, String> ids(Plan source) {
    var ids = new HashMap<String, String>();
    for (Task task : source.tasks()) {
      ids.put(
          task.id(),
          NativePlanFormat.isIdOrSlug(task.id())
              ? task.id()
              : TaskIdSequence.uniqueName(
                  SafeNames.slug(task.id(), 40).replaceFirst("^(?=\\d)", "t"),
                  id ->
                      source.task(id).filter(other -> !other.equals(task)).isPresent()
                          || ids.containsValue(id)));
    }
    return ids;
  }

  private static List<String> context(PlanFile file, Plan source) {
    Path root = file.project().root();
    Function<Task, List<BackgroundDocument>> background = file.format().background(file.files());
    return source.tasks().stream()
        .filter(task -> !task.status().isClosed())
        .limit(200)
        .flatMap(task -> background.apply(task).stream())
        .map(BackgroundDocument::file)
        .filter(path -> path.startsWith(root))
        .map(path -> FileOperations.relative(root, path))
        .distinct()
        .toList();
  }

  private static Task task(Task task, Plan source, Map<String, String> ids) {
    var fields = new EnumMap<TaskField, List<String>>(TaskField.class);
    Arrays.stream(TaskField.values()).forEach(field -> fields.put(field, task.all(field)));
    fields.put(
        TaskField.NEEDS,
        needs(task, source).stream().map(id -> ids.getOrDefault(id, id)).distinct().toList());
    boolean shownByBox =
        task.status() == TaskStatus.DONE
            || task.status() == TaskStatus.TODO
            || task.status() == TaskStatus.FAILED;
    fields.put(TaskField.STATUS, shownByBox ? List.of() : List.of(task.status().toString()));
    return Task.of(ids.getOrDefault(task.id(), task.id()), task.title(), fields, task.description())
        .with(task.status());
  }

  /**
   * Returns the task's needs with the implied ones made explicit, because a native plan has no
   * implied order. An implied need on a closed task also adds the open tasks that precede it.
   */
  private static List<String> needs(Task task, Plan source) {
    var needs = new ArrayList<>(task.all(TaskField.NEEDS, Task.Basis.STATED));
    var open = new ArrayDeque<>(task.all(TaskField.NEEDS, Task.Basis.IMPLIED));
    open.stream()
        .filter(
            id -> source.task(id).filter(need -> need.status() != TaskStatus.CANCELLED).isPresent())
        .forEach(needs::add);
    var seen = new HashSet<>(open);
    while (!open.isEmpty() && !task.status().isClosed()) {
      Task before = source.task(open.remove()).orElseThrow();
      if (before.status().isClosed()) {
        before.all(TaskField.NEEDS, Task.Basis.IMPLIED).stream()
            .filter(seen::add)
            .forEach(open::add);
      } else {
        needs.add(before.id());
      }
    }
    return needs.stream().map(id -> source.task(id).map(Task::id).orElse(id)).toList();
  }
}
