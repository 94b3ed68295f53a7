package dev.tenon.format.foreign;

import dev.tenon.format.Splice;
import dev.tenon.format.foreign.reading.Editor;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.JsonText;
import dev.tenon.format.foreign.reading.Listing;
import dev.tenon.format.foreign.reading.Statuses;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Status;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * How a tool keeps tasks as JSON objects.
 *
 * @param statuses the tool's word for each status that it has one for
 * @param description the key that a new description goes under; "" if it has none
 */
record JsonTasks(String id, String title, String description, Map<Status, String> statuses) {
  /** Gives the splice that sets a field, for those that the tool has a key for. */
  interface Fields {
    Optional<Splice> set(JsonText task, Field field, List<String> values);
  }

  /** Adds the objects of a list to the listing, and has {@code more} read the rest of each. */
  void read(JsonText list, Listing listing, Fields fields, BiConsumer<JsonText, Found> more) {
    var unread = new LinkedHashSet<String>();
    for (JsonText task : list.items()) {
      if (task.get(id).text().isBlank()) {
        listing.warn(
            task.file(),
            task.line(),
            "unread-task",
            "this entry has no `" + id + "`, so it is not read as a task",
            "give it one");
        continue;
      }
      more.accept(
          task,
          listing.add(
              new Found(
                  task.get(id).text(),
                  task.get(title).text(),
                  status(task),
                  task.file(),
                  task.line(),
                  editor(task, fields))));
      unread.addAll(task.unaskedKeys());
    }
    if (!unread.isEmpty()) {
      listing.leftOut.add("These keys of tasks: " + Words.list(unread));
    }
  }

  static JsonText list(JsonText parent, String key) {
    if (!parent.get(key).isList()) {
      throw parent.invalid(
          "this object has no list `" + key + "`",
          "restore the file with git, or name its format with --format");
    }
    return parent.get(key);
  }

  private Status status(JsonText task) {
    String word = task.get("status").text();
    return word.equalsIgnoreCase(statuses.get(Status.DONE)) || word.matches("(?i)pass(?:ed)?")
        ? Status.DONE
        : Statuses.of(word);
  }

  private Editor editor(JsonText task, Fields fields) {
    return new Editor() {
      @Override
      public boolean mark(Status status) {
        String word = statuses.get(status);
        if (word != null && status(task) != status) {
          task.edit(task.set("status", word));
        }
        return word != null;
      }

      @Override
      public void retitle(String text) {
        task.edit(task.set(title, text));
      }

      @Override
      public boolean describe(String text) {
        if (!description.isEmpty()) {
          task.edit(task.set(description, text));
        }
        return !description.isEmpty();
      }

      @Override
      public boolean set(Field field, List<String> values) {
        Optional<Splice> splice = fields.set(task, field, values);
        splice.ifPresent(task::edit);
        return splice.isPresent();
      }
    };
  }
}
