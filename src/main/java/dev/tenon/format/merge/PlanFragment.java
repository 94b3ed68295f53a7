package dev.tenon.format.merge;

import dev.tenon.format.TaskFieldSyntax;
import dev.tenon.format.nativeplan.NativePlanReader;
import dev.tenon.format.nativeplan.TaskTextPosition;
import dev.tenon.format.nativeplan.TaskTextPosition.FieldSource;
import dev.tenon.text.TextLines;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A piece of a plan that is merged as a whole: a task, a field or a line of prose.
 *
 * @param named true for a task or field, which keeps its identity when its text changes
 * @param gap the blank lines above the unit
 */
record PlanFragment(String key, boolean named, String gap, String text) {
  private static final Pattern BULLET = Pattern.compile("\\h*[-*+]\\h+");

  /** A named unit's key, and its last line. */
  private record Span(String key, int last) {}

  /** Splits a plan into tasks and lines of prose. {@code keys} has one key for each task. */
  static List<PlanFragment> ofPlan(NativePlanReader plan, List<String> keys) {
    var spans = new HashMap<Integer, Span>();
    for (int i = 0; i < keys.size(); i++) {
      spans.put(plan.positions().get(i).firstLine(), new Span(keys.get(i), lastLine(plan, i)));
    }
    return split(
        plan.lines(), 0, plan.lines().count(), line -> Optional.ofNullable(spans.get(line)));
  }

  /**
   * Splits the lines below a task's first line into units. Consecutive fields with the same name
   * form one unit.
   */
  static List<PlanFragment> ofTask(NativePlanReader plan, int index) {
    TaskTextPosition task = plan.positions().get(index);
    int last = lastLine(plan, index);
    var seen = new HashMap<String, Integer>();
    return split(
        plan.lines(),
        task.firstLine() + 1,
        last + 1,
        line ->
            fieldName(plan.lines().get(line))
                .map(
                    name ->
                        new Span(
                            name + " " + seen.merge(name, 1, Integer::sum),
                            Math.min(last, endOfField(task, name, line)))));
  }

  private static Optional<String> fieldName(String line) {
    Matcher bullet = BULLET.matcher(line);
    return bullet.lookingAt()
        ? TaskFieldSyntax.key(line.substring(bullet.end()))
            .map(key -> key.name().toLowerCase(Locale.ROOT))
        : Optional.empty();
  }

  private static int endOfField(TaskTextPosition task, String name, int line) {
    int end = line;
    for (FieldSource field : task.fields()) {
      if (field.field().toString().equals(name)
          && (field.firstLine() == line || field.firstLine() == end + 1)) {
        end = field.lastLine();
      }
    }
    return end;
  }

  /** Returns a task's last line. A nested task is not included, because it is a separate unit. */
  private static int lastLine(NativePlanReader plan, int index) {
    List<TaskTextPosition> tasks = plan.positions();
    int last = tasks.get(index).lastTopLine();
    if (index + 1 < tasks.size()) {
      last = Math.min(last, tasks.get(index + 1).firstLine() - 1);
    }
    while (plan.lines().get(last).isBlank()) {
      last--;
    }
    return last;
  }

  /**
   * Splits lines into units. The list ends with an empty unit, whose gap is the trailing blank
   * lines.
   */
  private static List<PlanFragment> split(
      TextLines lines, int from, int to, IntFunction<Optional<Span>> spans) {
    var units = new ArrayList<PlanFragment>();
    int gap = from;
    for (int line = from; line < to; line = Math.max(line + 1, gap)) {
      if (!lines.get(line).isBlank()) {
        Optional<Span> span = spans.apply(line);
        int next = span.map(Span::last).orElse(line) + 1;
        units.add(
            new PlanFragment(
                // The "\n" keeps a named unit's key from being equal to any line of prose.
                span.map(named -> "\n" + named.key).orElse(lines.get(line)),
                span.isPresent(),
                lines.between(gap, line),
                lines.between(line, next)));
        gap = next;
      }
    }
    units.add(new PlanFragment("", false, lines.between(gap, to), ""));
    return units;
  }

  /** Returns a named unit's key without its prefix. */
  String name() {
    return key.substring(1);
  }
}
