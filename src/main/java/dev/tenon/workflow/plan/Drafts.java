package dev.tenon.workflow.plan;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.format.NativeFormat;
import dev.tenon.os.Words;
import dev.tenon.plan.Draft;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Problem;
import dev.tenon.plan.Task;
import dev.tenon.plan.Tests;
import dev.tenon.plan.Validation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns a draft into a plan, and says what is wrong with it in words that a model can act on. */
final class Drafts {
  private static final Set<String> SENT_BACK = Set.of("placeholder", "no-check");
  private static final int MOST_PROBLEMS = 30;

  private Drafts() {}

  static Plan plan(Draft draft, Plan.Header header) {
    return new Plan(header, draft.tasks().stream().map(Drafts::task).toList(), List.of());
  }

  static List<String> problems(Draft draft) {
    var problems = new ArrayList<String>();
    if (draft.title().isBlank()) {
      problems.add("the plan has no title");
    }
    if (draft.tasks().isEmpty()) {
      problems.add("the plan has no tasks");
    }
    draft.tasks().stream()
        .filter(item -> !NativeFormat.isId(item.id()))
        .forEach(
            item -> problems.add("\"" + item.id() + "\" cannot be an id: use T1, T2 and so on"));
    Plan plan = plan(draft, new Plan.Header(null, draft.title(), "", Tests.FIRST, null));
    for (Problem problem : Validation.of(plan)) {
      boolean ownCommand =
          problem.code().equals("no-check")
              && plan.task(problem.ids().get(0)).flatMap(Task::run).isPresent();
      if (problem.code().equals("duplicate-id")) {
        problems.add(problem.ids().get(0) + " is the id of two tasks: " + problem.remedy());
      } else if (problem.isError() || (SENT_BACK.contains(problem.code()) && !ownCommand)) {
        problems.add(problem.message() + ": " + problem.remedy());
      }
    }
    return problems.stream().limit(MOST_PROBLEMS).toList();
  }

  private static Task task(Draft.Item item) {
    Map<Field, List<String>> fields =
        Map.of(
            Field.NEEDS,
            list(item.needs()),
            Field.FILES,
            list(item.files()),
            Field.COVERS,
            list(item.covers()),
            Field.CHECK,
            list(item.checks()),
            Field.RUN,
            one(item.run()),
            Field.TYPE,
            one(item.type()),
            Field.PRIORITY,
            one(item.priority()),
            Field.ESTIMATE,
            one(item.estimate()));
    return Task.of(
        item.id(), Words.oneLine(item.title()), fields, requireNonNullElse(item.description(), ""));
  }

  private static List<String> list(@Nullable List<String> values) {
    return values == null
        ? List.of()
        : values.stream().filter(value -> !value.isBlank()).distinct().toList();
  }

  private static List<String> one(@Nullable String value) {
    return value == null || value.isBlank() ? List.of() : List.of(value);
  }
}
