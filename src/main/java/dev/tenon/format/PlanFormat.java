package dev.tenon.format;

import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import java.util.List;

/**
 * Reads and edits one kind of plan file. An edit takes the file's text and returns it with as few
 * characters changed as possible; {@code file} is only for messages.
 */
public interface PlanFormat {
  String name();

  Plan read(String text, String file);

  String setStatus(String text, String file, String id, Status status);

  String setTitle(String text, String file, String id, String title);

  String setDescription(String text, String file, String id, String description);

  /** Replaces a field's values; none takes the field out. */
  String setField(String text, String file, String id, Field field, List<String> values);

  String add(String text, String file, Task task);
}
