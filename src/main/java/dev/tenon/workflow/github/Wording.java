package dev.tenon.workflow.github;

import static java.util.stream.Collectors.joining;

import dev.tenon.github.Issue;
import dev.tenon.os.Secrets;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.plans.PlanFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What a task's issue should say. */
final class Wording {
  /** The label of every issue that Tenon files. */
  static final String OWN_LABEL = "tenon";

  // GitHub takes 256 and 65,536 characters. The rest is room for escapes and people's additions.
  private static final int LONGEST_TITLE = 240;
  private static final int LONGEST_DESCRIPTION = 30_000;
  private static final int LONGEST_DETAILS = 10_000;
  private static final int LONGEST_LABEL = 50;

  private static final List<Field> LABELS =
      List.of(Field.PRIORITY, Field.TYPE, Field.RISK, Field.COMPLEXITY);
  private static final List<Field> DETAILS =
      List.of(Field.FILES, Field.COVERS, Field.ESTIMATE, Field.OWNER, Field.RUN);

  private final String planId;
  private final Secrets secrets;

  Wording(PlanFile file, Plan plan) {
    this.planId = file.id(plan);
    this.secrets = file.project().environment().secrets();
  }

  String title(Task task) {
    return Words.head(Inert.title(Words.oneLine(secrets.asVariables(task.title()))), LONGEST_TITLE);
  }

  String text(Task task, List<Issue> needs) {
    var parts = new ArrayList<String>();
    if (!task.description().isBlank()) {
      parts.add(inert(task.description(), LONGEST_DESCRIPTION));
    }
    parts.add(inert(details(task), LONGEST_DETAILS));
    if (!needs.isEmpty()) {
      parts.add(needs.stream().map(need -> "Depends on #" + need.number()).collect(joining("\n")));
    }
    return String.join("\n\n", parts);
  }

  private String inert(String text, int limit) {
    String lines = secrets.asVariables(text).lines().collect(joining("\n"));
    return Inert.markdown(Words.head(Words.printable(lines).strip(), limit));
  }

  private String details(Task task) {
    var lines = new ArrayList<String>();
    lines.add("Task " + Words.code(task.id()) + " of " + Words.code(planId) + "\n");
    for (Field field : DETAILS) {
      if (!task.all(field).isEmpty()) {
        lines.add(
            "- "
                + field
                + ": "
                + task.all(field).stream()
                    .map(value -> Words.code(Words.oneLine(value)))
                    .collect(joining(", ")));
      }
    }
    if (!task.checks().isEmpty()) {
      lines.add("\nDone when this passes:\n\n" + Words.fenced(String.join("\n", task.checks())));
    }
    return String.join("\n", lines).replace("\n\n\n", "\n\n");
  }

  List<String> labels(Task task) {
    var labels = new ArrayList<>(List.of(OWN_LABEL));
    for (Field field : LABELS) {
      task.get(field)
          .map(value -> field == Field.PRIORITY ? value.toUpperCase(Locale.ROOT) : value)
          .map(
              value ->
                  field == Field.RISK ? value.replaceFirst("(?s)(?<=^[1-5])[ ,:;(].*", "") : value)
          // GitHub's filters take a comma for the end of a label.
          .map(value -> Words.oneLine(field + ": " + secrets.asVariables(value).replace(',', ' ')))
          .ifPresent(label -> labels.add(Words.head(label, LONGEST_LABEL)));
    }
    if (task.status() == Status.BLOCKED) {
      labels.add("status: blocked");
    }
    return labels;
  }

  static String colour(String label) {
    return switch (label.split(":", 2)[0]) {
      case "priority" -> "d9822b";
      case "type" -> "3b82c4";
      case "risk", "status" -> "c0392b";
      case "complexity" -> "8e6bbf";
      default -> "8a6d3b";
    };
  }
}
