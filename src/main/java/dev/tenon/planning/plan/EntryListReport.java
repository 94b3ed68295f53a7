package dev.tenon.planning.plan;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.nativeplan.NativePlanText;
import dev.tenon.format.nativeplan.PlanSections;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.PlainTextPage;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import dev.tenon.workflow.TaskJson;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A backlog or a list of workstreams, a line for each entry. */
public record EntryListReport(PlanFile file, String text, boolean dryRun, List<String> notes)
    implements Report {
  private static final int LONGEST_SHOWN = 360;

  private Plan plan() {
    return new NativePlanText(text, file.name()).plan();
  }

  /** Numbered, with each entry's fields and description, for the user to judge. */
  public static String summary(String text) {
    Plan plan = new NativePlanText(text, "").plan();
    var page = new PlainTextPage();
    page.line(plan.header().title()).end();
    for (int i = 0; i < plan.tasks().size(); i++) {
      Task entry = plan.tasks().get(i);
      line(page.add(String.format("%2d. ", i + 1)), entry, 0);
      entry
          .description()
          .lines()
          .filter(line -> !line.isBlank())
          .forEach(line -> page.line(Strings.wrapped("      ", Strings.head(line, LONGEST_SHOWN))));
      entry
          .get(TaskField.RISK)
          .filter(risk -> risk.matches("[3-5] .+"))
          .ifPresent(risk -> page.line(Strings.wrapped("      ", "Risk " + risk)));
    }
    String left = new PlanSections(text).get(PlanSections.NOT_BUILDING);
    if (!left.isEmpty()) {
      page.end().line(PlanSections.NOT_BUILDING + ":").line(left);
    }
    return page.toString();
  }

  private static void line(ReportPage page, Task entry, int width) {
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
    page.add("P" + entry.priority() + " ")
        .add(Tone.STRONG, ReportPage.padded(entry.id(), width))
        .add((width == 0 ? ": " : "  ") + Strings.head(entry.title(), 70))
        .line(Tone.FAINT, facts.isEmpty() ? "" : "  (" + facts + ")");
  }

  @Override
  public Json json() {
    Plan plan = plan();
    return new Json()
        .put("plan", file.name())
        .put("title", plan.header().title())
        .put("total", plan.tasks().size())
        .put("written", !dryRun)
        .put("notes", notes)
        .put(
            "tasks",
            plan.tasks().stream()
                .map(entry -> TaskJson.of(entry).put("description", entry.description()))
                .toList())
        .put("text", dryRun ? text : null);
  }

  @Override
  public void describe(ReportPage page) {
    describe(page, unused -> {});
  }

  /** {@code more} adds lines under the list. */
  public void describe(ReportPage page, Consumer<ReportPage> more) {
    Plan plan = plan();
    int width = plan.tasks().stream().mapToInt(entry -> entry.id().length()).max().orElse(0);
    page.line(dryRun ? Tone.PLAIN : Tone.STRONG, dryRun ? text : plan.header().title());
    if (!dryRun) {
      plan.tasks().forEach(entry -> line(page.add("  "), entry, width));
    }
    page.end()
        .line(
            dryRun
                ? "A dry run: nothing was saved."
                : Strings.count(
                        plan.tasks().size(),
                        file.path().endsWith("backlog.md") ? "feature" : "workstream")
                    + " in "
                    + file.name());
    more.accept(page);
    notes.forEach(note -> page.line(Tone.WARNING, note));
    if (!dryRun && !plan.isFinished()) {
      page.next("tenon build --next");
    }
  }
}
