package dev.tenon.format.foreign.reading;

import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import java.util.List;

/** Changes one task in its tool's own files. What it declines goes to the overlay. */
public interface ForeignTaskEditor {
  /** Every format holds done and not done. False for a status that it has no word for. */
  boolean mark(TaskStatus status);

  void retitle(String title);

  default boolean describe(String description) {
    return false;
  }

  default boolean set(TaskField field, List<String> values) {
    return false;
  }
}
