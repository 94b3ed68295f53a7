package dev.tenon.planning.exchange;

import static java.util.stream.Collectors.joining;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.system.Strings;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes a plan as CSV. Cells are escaped so that a spreadsheet never treats one as a formula. */
final class PlanCsvExporter {
  private static final List<TaskField> COLUMNS =
      Arrays.stream(TaskField.values()).filter(field -> field != TaskField.STATUS).toList();
  private static final Pattern FORMULA =
      Pattern.compile("[\\t\\r]|[\\s\\p{Z}\\p{Cf}]*+[=+\\-@＝＋－＠]");

  private PlanCsvExporter() {}

  static String render(Plan plan) {
    var table =
        new StringBuilder(
            row(
                Stream.of(
                    Stream.of("id", "title", "status"),
                    COLUMNS.stream()
                        .map(field -> field == TaskField.CHECK ? "checks" : field.toString()),
                    Stream.of("description"))));
    for (Task task : plan.tasks()) {
      table.append(
          row(
              Stream.of(
                  Stream.of(task.id(), task.title(), task.status().toString()),
                  COLUMNS.stream()
                      .map(field -> String.join(field.isList() ? ", " : "\n", task.all(field))),
                  Stream.of(task.description()))));
    }
    return table.toString();
  }

  /**
   * Quotes every cell, so that a program that splits at semicolons cannot find a formula either.
   */
  private static String row(Stream<Stream<String>> cells) {
    return cells
        .flatMap(some -> some)
        .map(Strings::printable)
        .map(
            cell ->
                "\""
                    + (FORMULA.matcher(cell).lookingAt() ? "'" : "")
                    + cell.replace("\"", "\"\"")
                    + "\"")
        .collect(joining(",", "", "\n"));
  }
}
