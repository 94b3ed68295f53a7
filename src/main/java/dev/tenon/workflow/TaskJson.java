package dev.tenon.workflow;

import dev.tenon.model.Task;
import dev.tenon.system.Json;

/** A task as every command's JSON shows it. */
public final class TaskJson {
  private TaskJson() {}

  public static Json of(Task task) {
    Json json =
        new Json()
            .put("id", task.id())
            .put("title", task.title())
            .put("status", task.status())
            .put("needs", task.needs())
            .put("files", task.files())
            .put("checks", task.checks())
            .put("file", task.file().isEmpty() ? null : task.file())
            .put("line", task.line());
    for (Task.Value value : task.values()) {
      switch (value.field()) {
        case NEEDS, FILES, CHECK, STATUS -> {}
        case COVERS, WAS, CONTEXT -> json.put(value.field().toString(), task.all(value.field()));
        default -> json.put(value.field().toString(), value.text());
      }
    }
    return json;
  }
}
