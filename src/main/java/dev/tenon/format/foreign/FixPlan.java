package dev.tenon.format.foreign;

import dev.tenon.format.foreign.reading.Document;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.MarkdownReading;
import dev.tenon.format.foreign.reading.Marks;
import dev.tenon.format.foreign.reading.Mentions;
import dev.tenon.format.foreign.reading.Passage;
import dev.tenon.format.foreign.reading.Title;
import dev.tenon.plan.Field;
import dev.tenon.plan.Task;
import java.util.List;
import java.util.Optional;

/** The steps of an AI Factory plan that names no {@code Task N}. They are numbered from 1. */
final class FixPlan {
  private FixPlan() {}

  static List<Document.Item> steps(Document document) {
    Optional<Passage> section =
        document.heading("fix (?:steps|checklist)|steps|tasks").map(document::under);
    List<Document.Item> listed =
        Checklist.outermost(document, section.map(Passage::items).orElse(List.of()));
    if (listed.stream().anyMatch(Document.Item::hasBox)) {
      return listed.stream()
          .filter(item -> item.hasBox() || item.bullet().matches("\\s*\\d.*"))
          .toList();
    }
    List<Document.Item> boxes =
        section.map(Passage::boxes).filter(found -> !found.isEmpty()).orElseGet(document::boxes);
    return Checklist.outermost(
        document, boxes.isEmpty() ? section.map(Passage::items).orElse(List.of()) : boxes);
  }

  static void read(MarkdownReading reading) {
    Document document = reading.document;
    List<String> files =
        document
            .heading("files to (?:modify|change)")
            .map(heading -> Mentions.listed(document.under(heading).prose()))
            .orElse(List.of());
    for (Document.Item step : steps(document)) {
      Passage body = document.under(step);
      Found task =
          reading.task(
              String.valueOf(reading.listing.tasks.size() + 1),
              Title.from(document, step.line(), step.start()),
              step.hasBox()
                  ? Marks.boxes(List.of(step))
                  : Marks.sign(document, step.line(), document.lines.end(step.line())),
              body);
      task.glean(body.withOpening());
      if (!task.has(Field.FILES)) {
        files.forEach(file -> task.add(Field.FILES, file, Task.Basis.IMPLIED));
      }
      task.add(Field.TYPE, document.heading("fix").map(heading -> "fix"));
    }
  }
}
