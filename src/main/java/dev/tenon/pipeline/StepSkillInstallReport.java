package dev.tenon.pipeline;

import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What happened to each skill file when the steps' skills were installed. */
public record StepSkillInstallReport(Map<String, FileOutcome> files, List<String> notes)
    implements Report {
  /** What the installation did with a file. {@code KEPT} means that the user had edited it. */
  public enum FileOutcome {
    WRITTEN,
    UNCHANGED,
    KEPT
  }

  @Override
  public Json json() {
    var json = new Json().put("ok", true).put("notes", notes);
    for (FileOutcome fate : FileOutcome.values()) {
      json.put(
          fate.name().toLowerCase(Locale.ROOT),
          files.keySet().stream().filter(file -> files.get(file) == fate).toList());
    }
    return json;
  }
}
