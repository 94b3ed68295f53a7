package dev.tenon.planning.checks;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A model's proposed checks, files and needs for a batch of tasks. */
@StoredAs("Proposals")
record CheckProposals(List<Proposal> tasks) {
  @StoredAs("Proposal")
  record Proposal(
      String id,
      @JsonPropertyDescription(
              "Shell commands that fail before the task and pass after it; none if no command can tell")
          List<String> checks,
      @JsonPropertyDescription("Paths that it creates or changes, tests included")
          List<String> files,
      @JsonPropertyDescription("Ids of the earlier tasks whose results it uses") List<String> needs,
      @JsonPropertyDescription("True if only a person can do it") @Nullable Boolean manual) {}

  /** Validates the proposals, and describes each problem so that the model can correct it. */
  List<String> problems(Plan plan, List<Task> asked) {
    var problems = new ArrayList<String>();
    var left = new LinkedHashSet<>(asked);
    var graph = new TaskGraph(plan);
    for (Proposal proposal : tasks) {
      Optional<Task> task = plan.task(proposal.id).filter(left::remove);
      if (task.isEmpty()) {
        problems.add(proposal.id + " was not asked about, or is given twice: give each task once");
        continue;
      }
      // A task may need only earlier tasks, so the new order cannot contain a cycle.
      Set<String> earlier =
          graph.transitiveNeeds(task.get()).stream().map(Task::id).collect(Collectors.toSet());
      proposal.needs.stream()
          .filter(
              need ->
                  plan.task(need).filter(known -> earlier.contains(known.id())).isEmpty()
                      && !task.get().needs().contains(need))
          .forEach(
              need ->
                  problems.add(
                      proposal.id
                          + " cannot need "
                          + need
                          + ": name only tasks that come before it in the current order"));
      Task alone =
          Task.of(
              proposal.id,
              "Task",
              Map.of(TaskField.CHECK, proposal.checks, TaskField.FILES, proposal.files),
              "");
      PlanValidator.validate(new Plan(plan.header(), List.of(alone), List.of())).stream()
          .filter(problem -> problem.isError() || problem.code() == ErrorCode.WEAK_CHECK)
          .forEach(problem -> problems.add(problem.message() + ": " + problem.remedy()));
    }
    if (!left.isEmpty()) {
      problems.add(
          "these tasks are missing: " + Strings.list(left.stream().map(Task::id).toList()));
    }
    return problems;
  }

  /**
   * Returns the fields to set, by task id. Checks, files and needs that the plan states are kept.
   */
  Map<String, Map<TaskField, List<String>>> fields(Plan plan) {
    var all = new LinkedHashMap<String, Map<TaskField, List<String>>>();
    for (Proposal proposal : tasks) {
      Task task = plan.task(proposal.id).orElseThrow();
      var fields = new EnumMap<TaskField, List<String>>(TaskField.class);
      add(fields, TaskField.CHECK, task.checks(), proposal.checks);
      add(fields, TaskField.FILES, task.all(TaskField.FILES, Task.Basis.STATED), proposal.files);
      if (!task.all(TaskField.NEEDS, Task.Basis.IMPLIED).isEmpty()) {
        Stream<String> needs =
            proposal.needs.stream()
                .flatMap(id -> plan.task(id).stream())
                .filter(need -> need.status() != TaskStatus.CANCELLED)
                .map(Task::id);
        fields.put(
            TaskField.NEEDS,
            Stream.concat(task.all(TaskField.NEEDS, Task.Basis.STATED).stream(), needs)
                .distinct()
                .toList());
      }
      if (Boolean.TRUE.equals(proposal.manual)) {
        fields.put(TaskField.TYPE, List.of("manual"));
      }
      all.put(task.id(), fields);
    }
    return all;
  }

  private static void add(
      Map<TaskField, List<String>> fields,
      TaskField field,
      List<String> stated,
      List<String> proposed) {
    List<String> values =
        Stream.concat(stated.stream(), proposed.stream().map(String::strip)).distinct().toList();
    if (!proposed.isEmpty() && !values.equals(stated)) {
      fields.put(field, values);
    }
  }
}
