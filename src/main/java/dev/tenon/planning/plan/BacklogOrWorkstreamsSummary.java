package dev.tenon.planning.plan;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.format.nativeplan.PlanSections;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.Strings;
import dev.tenon.text.LineWrapper;
import dev.tenon.workflow.QuestionTextBuilder;
import java.util.Optional;
import java.util.stream.Stream;

/** The text that shows a backlog or a list of workstreams to the user for approval. */
public final class BacklogOrWorkstreamsSummary {
  private static final int LONGEST_TITLE = 70;
  private static final int LONGEST_DESCRIPTION = 360;

  private BacklogOrWorkstreamsSummary() {}

  /** The numbered entries of the list, each with its fields and description. */
  public static String summary(String text) {
    Plan plan = new NativePlanTextEditor(text, "").plan();
    var question = new QuestionTextBuilder().line(plan.header().title()).line();
    for (int i = 0; i < plan.tasks().size(); i++) {
      Task entry = plan.tasks().get(i);
      question.line(
          String.format("%2d. ", i + 1),
          "P" + entry.priority() + " ",
          entry.id(),
          ": " + title(entry),
          facts(entry));
      entry
          .description()
          .lines()
          .filter(line -> !line.isBlank())
          .forEach(
              line ->
                  question.line(
                      LineWrapper.paragraph("      ", Strings.head(line, LONGEST_DESCRIPTION))));
      entry
          .get(TaskField.RISK)
          .filter(risk -> risk.matches("[3-5].+"))
          .ifPresent(risk -> question.line(LineWrapper.paragraph("      ", "Risk " + risk)));
    }
    String left = new PlanSections(text).get(PlanSections.NOT_BUILDING);
    if (!left.isEmpty()) {
      question.line().line(PlanSections.NOT_BUILDING + ":").line(left);
    }
    return question.toString();
  }

  public static String title(Task entry) {
    return Strings.head(entry.title(), LONGEST_TITLE);
  }

  /** Returns the entry's status, size, risk and needs in parentheses, or "" if it has none. */
  public static String facts(Task entry) {
    String facts =
        Stream.of(
                Optional.of(entry.status().toString())
                    .filter(status -> entry.status() != TaskStatus.TODO),
                entry.get(TaskField.TYPE),
                entry.get(TaskField.COMPLEXITY),
                entry.get(TaskField.ESTIMATE),
                entry.get(TaskField.RISK).map(risk -> "risk " + risk.charAt(0)),
                Optional.of("needs " + String.join(" ", entry.needs()))
                    .filter(needs -> !entry.needs().isEmpty()))
            .flatMap(Optional::stream)
            .collect(joining(", "));
    return facts.isEmpty() ? "" : "  (" + facts + ")";
  }
}
