package dev.tenon.setup.config;

import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code config set} did. With no value, the key was unset. */
record ConfigChange(
    String key, @Nullable Object value, String file, boolean changed, List<String> notes)
    implements Report {
  @Override
  public Json json() {
    return new Json()
        .put("ok", true)
        .put("key", key)
        .put("value", value == null ? Json.NULL : value)
        .put("file", file)
        .put("changed", changed)
        .put("notes", notes);
  }

  @Override
  public void describe(ReportPage page) {
    String now = changed ? " now " : " already ";
    page.line(
        value != null
            ? key + " is" + now + EffectiveConfig.shown(value) + " in " + file + "."
            : changed
                ? "Took " + key + " out of " + file + "."
                : file + " does not set " + key + ".");
    notes.forEach(note -> page.line(Tone.WARNING, note));
    page.next("tenon config get");
  }
}
