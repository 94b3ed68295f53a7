package dev.tenon.format.foreign;

import dev.tenon.format.FormatConfidence;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.foreign.reading.LineRange;
import dev.tenon.format.foreign.reading.MarkdownPlanReader;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.ProseReferences;
import java.util.List;
import java.util.Optional;

/**
 * The format of a workstream spec. Each task is a {@code ### WS-N:} heading with a table of fields.
 */
final class WorkstreamsFormat extends SectionFormat {
  private static final String ID = "WS-\\d+[a-z]?";

  WorkstreamsFormat() {
    super("workstreams", "WS-(\\d++[a-z]?)(?!\\w)", 3, ".claude/output/spec/*/spec.md");
  }

  @Override
  public FormatConfidence fit(PlanFiles files) {
    boolean headings = has(files, "^#{2,4}\\h++\\W{0,9}WS-\\d");
    return FormatConfidence.of(headings && isInPlace(files), headings);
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
  void read(ParsedTask task, LineRange section, MarkdownPlanReader reader) {
    task.glean(section);
    section.property("priority").ifPresent(task::prioritize);
    task.stated =
        section
            .property("depends on|dependencies")
            .flatMap(
                ids ->
                    ids.isEmpty() ? Optional.of(List.<String>of()) : ProseReferences.ids(ids, ID))
            .orElse(null);
  }
}
