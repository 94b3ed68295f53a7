package dev.tenon.board.view;

import static java.util.stream.Collectors.joining;

import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.attempt.Standing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A plan's tasks as cards, in a column for each status. */
public record Columns(
    Heading heading, Filter filter, Map<Field, List<String>> choices, List<Column> columns) {
  private static final int PAGE = 50;
  private static final List<Field> FILTERED =
      List.of(Field.TYPE, Field.PRIORITY, Field.RISK, Field.OWNER);
  private static final List<Status> ALWAYS =
      List.of(Status.TODO, Status.DOING, Status.BLOCKED, Status.DONE);
  private static final List<Status> ORDER =
      List.of(
          Status.TODO,
          Status.DOING,
          Status.FAILED,
          Status.BLOCKED,
          Status.DONE,
          Status.SKIPPED,
          Status.CANCELLED);

  /** {@code total} tasks pass the filter, and the first of them have {@code cards}. */
  public record Column(Status status, int total, List<Card> cards) {
    public String title() {
      return status == Status.TODO
          ? "To do"
          : status.name().charAt(0) + status.toString().substring(1);
    }
  }

  /** {@code most} is the number of cards in a column. */
  public record Filter(String words, Map<Field, String> values, boolean ready, int most) {
    public static Filter of(UnaryOperator<String> query) {
      var values = new EnumMap<Field, String>(Field.class);
      FILTERED.forEach(field -> values.put(field, query.apply(field.toString())));
      values.values().removeIf(String::isEmpty);
      String most = query.apply("most");
      return new Filter(
          query.apply("q"),
          values,
          !query.apply("ready").isEmpty(),
          most.matches("\\d{1,6}") ? Integer.parseInt(most) : PAGE);
    }

    public boolean isSet() {
      return !words.isBlank() || !values.isEmpty() || ready;
    }

    boolean passes(Task task, Plan plan) {
      String text =
          words.isBlank()
              ? ""
              : (task.label()
                      + " "
                      + task.description()
                      + " "
                      + task.values().stream().map(Task.Value::text).collect(joining(" ")))
                  .toLowerCase(Locale.ROOT);
      return Stream.of(words.toLowerCase(Locale.ROOT).split("\\s+")).allMatch(text::contains)
          && values.entrySet().stream()
              .allMatch(wanted -> task.all(wanted.getKey()).contains(wanted.getValue()))
          && (!ready || (task.status() == Status.TODO && plan.unmetNeeds(task).isEmpty()));
    }
  }

  public static Columns of(PlanFile file, Filter filter) {
    Standing standing = Standing.of(file);
    Plan plan = standing.plan();
    var choices = new LinkedHashMap<Field, List<String>>();
    for (Field field : FILTERED) {
      choices.put(
          field,
          Stream.concat(
                  plan.tasks().stream().flatMap(task -> task.all(field).stream()),
                  Stream.ofNullable(filter.values.get(field)))
              .distinct()
              .sorted()
              .toList());
    }
    choices.values().removeIf(List::isEmpty);
    var columns = new ArrayList<Column>();
    for (Status status : ORDER) {
      List<Task> all = plan.having(status);
      List<Task> passing =
          all.stream()
              .filter(task -> filter.passes(task, plan))
              .sorted(Comparator.comparingInt(Task::priority))
              .toList();
      if (!all.isEmpty() || ALWAYS.contains(status)) {
        columns.add(
            new Column(
                status,
                passing.size(),
                passing.stream()
                    .limit(filter.most)
                    .map(task -> Card.of(file, standing, task))
                    .toList()));
      }
    }
    return new Columns(Heading.of(file, plan), filter, choices, columns);
  }

  public int matches() {
    return columns.stream().mapToInt(Column::total).sum();
  }
}
