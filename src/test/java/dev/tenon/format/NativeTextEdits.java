package dev.tenon.format;

import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The native format's edits, from text to text. */
public final class NativeTextEdits {
  private static final NativePlanFormat FORMAT = new NativePlanFormat();
  private static final Path FILE = Path.of("p");

  private NativeTextEdits() {}

  public static String setStatus(String text, String id, TaskStatus status) {
    return edit(text, files -> FORMAT.setStatus(files, id, status));
  }

  public static String setTitle(String text, String id, String title) {
    return edit(text, files -> FORMAT.setTitle(files, id, title));
  }

  public static String setDescription(String text, String id, String description) {
    return edit(text, files -> FORMAT.setDescription(files, id, description));
  }

  public static String setField(String text, String id, TaskField field, List<String> values) {
    return edit(text, files -> FORMAT.setField(files, id, field, values));
  }

  public static String add(String text, Task task) {
    return edit(text, files -> FORMAT.add(files, task));
  }

  private static String edit(String text, Consumer<PlanFileEditBuffer> change) {
    PlanFileEditBuffer files = new InMemoryPlanFiles(Map.of()).at(FILE, Path.of(""), "");
    files.write(FILE, text);
    change.accept(files);
    return files.text();
  }
}
