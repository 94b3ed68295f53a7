package dev.tenon.format.foreign.reading;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.text.ConflictMarkerGuard;
import dev.tenon.text.TextLines;
import dev.tenon.text.json.EditableJson;
import dev.tenon.text.json.JsonDialect;
import dev.tenon.text.json.JsonSource;
import java.nio.file.Path;

/**
 * Parses the JSON of another tool's plan, such that edits to it are written to the {@link
 * PlanFileEditBuffer}.
 */
public final class JsonPlanReader {
  private JsonPlanReader() {}

  public static EditableJson read(PlanFileEditBuffer files, Path file) {
    String text = files.text(file);
    return read(files, file, text, 0, text.length());
  }

  /** Parses the JSON between two offsets of a file's text. */
  public static EditableJson read(
      PlanFileEditBuffer files, Path file, String text, int from, int to) {
    String name = files.name(file);
    var lines = new TextLines(text, name);
    ConflictMarkerGuard.refuse(lines, name, line -> true);
    JsonDialect dialect =
        file.toString().endsWith(".json") ? JsonDialect.STANDARD : JsonDialect.IN_HTML;
    return EditableJson.of(
        new JsonSource(name, lines, dialect, edited -> files.write(file, edited)), from, to);
  }
}
