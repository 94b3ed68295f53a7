package dev.tenon.format.foreign;

import dev.tenon.format.Fit;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.MarkdownReading;
import dev.tenon.format.foreign.reading.Mentions;
import dev.tenon.format.foreign.reading.Passage;
import java.util.List;
import java.util.Optional;

/** A workstream spec: {@code ### WS-N:} headings, each with a table of fields. */
final class Workstreams extends SectionFormat {
  private static final String ID = "WS-\\d+[a-z]?";

  Workstreams() {
    super("workstreams", "WS-(\\d++[a-z]?)(?!\\w)", 3, ".claude/output/spec/*/spec.md");
  }

  @Override
  public Fit fit(PlanFiles files) {
    boolean headings = has(files, "^#{2,4}\\h++\\W{0,9}WS-\\d");
    return Fit.of(headings && isInPlace(files), headings);
  }

  @Override
  String id(String number) {
    return "WS-" + number;
  }

  @Override
  String opening(String id) {
    return id + ":";
  }

  @Override
  void read(Found task, Passage section, MarkdownReading reading) {
    task.glean(section);
    section.property("priority").ifPresent(task::prioritize);
    task.stated =
        section
            .property("depends on|dependencies")
            .flatMap(ids -> ids.isEmpty() ? Optional.of(List.<String>of()) : Mentions.ids(ids, ID))
            .orElse(null);
  }
}
