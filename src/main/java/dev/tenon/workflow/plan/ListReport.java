package dev.tenon.workflow.plan;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.own.NativeText;
import dev.tenon.format.own.Sections;
import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TaskJson;
import dev.tenon.workflow.TextPage;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A backlog or a list of workstreams, a line for each entry. */
public record ListReport(PlanFile file, String text, boolean dryRun, List<String> notes)
    implements Report {
  private static final int LONGEST_SHOWN = 360;

  private Plan plan() {
    return new NativeText(text, file.name()).plan();
  }

  /** Numbered, with each entry's fields and description, for the user to judge. */
  public static String summary(String text) {
    Plan plan = new NativeText(text, "").plan();
    var page = new TextPage();
    page.line(plan.header().title()).end();
    for (int i = 0; i < plan.tasks().size(); i++) {
      Task entry = plan.tasks().get(i);
      line(page.add(String.format("%2d. ", i + 1)), entry, 0);
      entry
          .description()
          .lines()
          .filter(line -> !line.isBlank())
          .forEach(line -> page.line(Words.wrapped("      ", Words.head(line, LONGEST_SHOWN))));
      entry
          .get(Field.RISK)
          .filter(risk -> risk.matches("[3-5] .+"))
          .ifPresent(risk -> page.line(Words.wrapped("      ", "Risk " + risk)));
    }
    String left = new Sections(text).get(Sections.NOT_BUILDING);
    if (!left.isEmpty()) {
      page.end().line(Sections.NOT_BUILDING + ":").line(left);
    }
    return page.toString();
  }

  private static void line(Page page, Task entry, int width) {
    String facts =
        Stream.of(
                Optional.of(entry.status().toString())
                    .filter(status -> entry.status() != Status.TODO),
                entry.get(Field.TYPE),
                entry.get(Field.COMPLEXITY),
                entry.get(Field.ESTIMATE),
                entry.get(Field.RISK).map(risk -> "risk " + risk.charAt(0)),
                Optional.of("needs " + String.join(" ", entry.needs()))
                    .filter(needs -> !entry.needs().isEmpty()))
            .flatMap(Optional::stream)
            .collect(joining(", "));
    page.add("P" + entry.priority() + " ")
        .add(Tone.STRONG, Page.padded(entry.id(), width))
        .add((width == 0 ? ": " : "  ") + Words.head(entry.title(), 70))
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
  public void describe(Page page) {
    describe(page, unused -> {});
  }

  /** {@code more} adds lines under the list. */
  public void describe(Page page, Consumer<Page> more) {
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
                : Words.count(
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
