package dev.tenon.format.foreign;

import dev.tenon.format.foreign.reading.DoneMarks;
import dev.tenon.format.foreign.reading.ForeignMarkdown;
import dev.tenon.format.foreign.reading.LineRange;
import dev.tenon.format.foreign.reading.MarkdownPlanReader;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.ProseReferences;
import dev.tenon.format.foreign.reading.TaskTitleParser;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import java.util.List;
import java.util.Optional;

/**
 * Reads an AI Factory plan that has plain steps instead of {@code Task N} entries. The steps become
 * tasks that are numbered from 1.
 */
final class AiFactoryFixPlan {
  private AiFactoryFixPlan() {}

  static List<ForeignMarkdown.Item> steps(ForeignMarkdown foreignMarkdown) {
    Optional<LineRange> section =
        foreignMarkdown.heading("fix (?:steps|checklist)|steps|tasks").map(foreignMarkdown::under);
    List<ForeignMarkdown.Item> listed =
        ChecklistFormat.outermost(foreignMarkdown, section.map(LineRange::items).orElse(List.of()));
    if (listed.stream().anyMatch(ForeignMarkdown.Item::hasBox)) {
      return listed.stream()
          .filter(item -> item.hasBox() || item.bullet().matches("\\s*\\d.*"))
          .toList();
    }
    List<ForeignMarkdown.Item> boxes =
        section
            .map(LineRange::boxes)
            .filter(found -> !found.isEmpty())
            .orElseGet(foreignMarkdown::boxes);
    return ChecklistFormat.outermost(
        foreignMarkdown, boxes.isEmpty() ? section.map(LineRange::items).orElse(List.of()) : boxes);
  }

  static void read(MarkdownPlanReader reader) {
    ForeignMarkdown foreignMarkdown = reader.foreignMarkdown;
    List<String> files =
        foreignMarkdown
            .heading("files to (?:modify|change)")
            .map(heading -> ProseReferences.listed(foreignMarkdown.under(heading).prose()))
            .orElse(List.of());
    for (ForeignMarkdown.Item step : steps(foreignMarkdown)) {
      LineRange body = foreignMarkdown.under(step);
      ParsedTask task =
          reader.task(
              String.valueOf(reader.parsedPlan.tasks.size() + 1),
              TaskTitleParser.from(foreignMarkdown, step.line(), step.start()),
              step.hasBox()
                  ? DoneMarks.boxes(List.of(step))
                  : DoneMarks.sign(
                      foreignMarkdown, step.line(), foreignMarkdown.lines.end(step.line())),
              body);
      task.glean(body.withOpening());
      if (!task.has(TaskField.FILES)) {
        files.forEach(file -> task.add(TaskField.FILES, file, Task.Basis.IMPLIED));
      }
      task.add(TaskField.TYPE, foreignMarkdown.heading("fix").map(heading -> "fix"));
    }
  }
}
