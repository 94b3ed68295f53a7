package dev.tenon.format.foreign;

import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.MarkdownPlanReader;
import dev.tenon.format.foreign.reading.MarkdownSlice;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskDoneMarkEditor;
import dev.tenon.format.foreign.reading.TaskProseReferenceExtractor;
import dev.tenon.format.foreign.reading.TaskTitleSpan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import java.util.List;
import java.util.Optional;

/**
 * Reads an AI Factory plan that has plain steps instead of {@code Task N} entries. The steps become
 * tasks that are numbered from 1.
 */
final class AiFactoryFixPlanReader {
  private AiFactoryFixPlanReader() {}

  static List<LenientMarkdownScanner.Item> steps(LenientMarkdownOutline foreignMarkdown) {
    Optional<MarkdownSlice> section =
        foreignMarkdown
            .findHeading("fix (?:steps|checklist)|steps|tasks")
            .map(foreignMarkdown::linesUnder);
    List<LenientMarkdownScanner.Item> listed =
        ChecklistFormat.outermost(
            foreignMarkdown, section.map(MarkdownSlice::items).orElse(List.of()));
    if (listed.stream().anyMatch(LenientMarkdownScanner.Item::hasBox)) {
      return listed.stream()
          .filter(item -> item.hasBox() || item.bullet().matches("\\s*\\d.*"))
          .toList();
    }
    List<LenientMarkdownScanner.Item> boxes =
        section
            .map(MarkdownSlice::boxes)
            .filter(found -> !found.isEmpty())
            .orElseGet(foreignMarkdown::boxes);
    return ChecklistFormat.outermost(
        foreignMarkdown,
        boxes.isEmpty() ? section.map(MarkdownSlice::items).orElse(List.of()) : boxes);
  }

  static void read(MarkdownPlanReader reader) {
    LenientMarkdownOutline foreignMarkdown = reader.foreignMarkdown;
    List<String> files =
        foreignMarkdown
            .findHeading("files to (?:modify|change)")
            .map(
                heading ->
                    TaskProseReferenceExtractor.listedPaths(
                        foreignMarkdown.linesUnder(heading).prose()))
            .orElse(List.of());
    for (LenientMarkdownScanner.Item step : steps(foreignMarkdown)) {
      MarkdownSlice body = foreignMarkdown.linesUnder(step);
      ParsedTask task =
          reader.addTask(
              String.valueOf(reader.parsedPlan.tasks.size() + 1),
              TaskTitleSpan.from(foreignMarkdown, step.line(), step.start()),
              step.hasBox()
                  ? TaskDoneMarkEditor.fromBoxes(List.of(step))
                  : TaskDoneMarkEditor.fromTickEmoji(
                      foreignMarkdown, step.line(), foreignMarkdown.lines.end(step.line())),
              body);
      task.addReferencesAndChecks(body.withLineAbove());
      if (!task.has(TaskField.FILES)) {
        files.forEach(file -> task.add(TaskField.FILES, file, Task.Basis.IMPLIED));
      }
      task.add(TaskField.TYPE, foreignMarkdown.findHeading("fix").map(heading -> "fix"));
    }
  }
}
