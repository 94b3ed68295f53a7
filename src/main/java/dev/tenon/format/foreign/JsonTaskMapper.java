package dev.tenon.format.foreign;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.foreign.reading.ForeignTaskEditor;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskStatusWordParser;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.json.EditableJson;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * Reads and edits tasks that a tool stores as JSON objects. {@code id} and {@code title} are the
 * keys that the tool uses for those values.
 *
 * @param description the key that a new description is stored under, or "" if there is none
 * @param statuses the tool's word for each status that it supports
 */
record JsonTaskMapper(
    String id, String title, String description, Map<TaskStatus, String> statuses) {
  /** Returns the edit that sets a task's field, or empty if the tool has no key for that field. */
  interface Fields {
    Optional<TextSplice> set(EditableJson task, TaskField field, List<String> values);
  }

  /**
   * Adds each object in the list to the plan as a task. {@code more} reads the tool's other keys.
   */
  void read(
      EditableJson list,
      ParsedPlan parsedPlan,
      Fields fields,
      BiConsumer<EditableJson, ParsedTask> more) {
    var unread = new LinkedHashSet<String>();
    for (EditableJson task : list.items()) {
      if (task.get(id).text().isBlank()) {
        parsedPlan.warn(
            task.file(),
            task.line(),
            ErrorCode.UNREAD_TASK,
            "this entry has no `" + id + "`, so it is not read as a task",
            "give it an id");
        continue;
      }
      ParsedTask parsed =
          parsedPlan.add(
              new ParsedTask(
                  task.get(id).text(),
                  task.get(title).text(),
                  status(task),
                  task.file(),
                  task.line(),
                  editor(task, fields)));
      parsed.setOwnDescription(task.get(description).prose());
      parsed.explainStatus(task.get("status").text());
      more.accept(task, parsed);
      unread.addAll(task.unreadKeys());
    }
    if (!unread.isEmpty()) {
      parsedPlan.unreadContent.add("These task fields: " + Strings.list(unread));
    }
  }

  static EditableJson list(EditableJson parent, String key) {
    if (!parent.get(key).isList()) {
      throw parent.invalid(
          "this object has no list `" + key + "`",
          "restore the file with git, or name its format with --format");
    }
    return parent.get(key);
  }

  private TaskStatus status(EditableJson task) {
    String word = task.get("status").text();
    return word.equalsIgnoreCase(statuses.get(TaskStatus.DONE)) || word.matches("(?i)pass(?:ed)?")
        ? TaskStatus.DONE
        : TaskStatusWordParser.ofField(word);
  }

  private ForeignTaskEditor editor(EditableJson task, Fields fields) {
    return new ForeignTaskEditor() {
      @Override
      public boolean setStatus(TaskStatus status) {
        String word = statuses.get(status);
        if (word != null
            && (status(task) != status
                || TaskStatusWordParser.isReview(task.get("status").text()))) {
          task.saveEdits(task.set("status", word));
        }
        return word != null;
      }

      @Override
      public void setTitle(String text) {
        task.saveEdits(task.set(title, text));
      }

      @Override
      public boolean setDescription(String text) {
        // Task Master refuses a whole file in which one description is empty.
        boolean fits = !description.isEmpty() && !text.isBlank();
        if (fits) {
          String old = task.get(description).text();
          String typed = text.stripTrailing().lines().collect(joining(TextLines.lineEndOf(old)));
          task.saveEdits(
              task.set(description, typed + old.substring(old.stripTrailing().length())));
        }
        return fits;
      }

      @Override
      public boolean setField(TaskField field, List<String> values) {
        Optional<TextSplice> splice = fields.set(task, field, values);
        splice.ifPresent(task::saveEdits);
        return splice.isPresent();
      }
    };
  }
}
