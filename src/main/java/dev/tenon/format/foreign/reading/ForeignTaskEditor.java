package dev.tenon.format.foreign.reading;

import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import java.util.List;

/**
 * Edits one task in another tool's files. If a method returns false, the format cannot store the
 * value, and the caller stores it in the overlay instead.
 */
public interface ForeignTaskEditor {
  /**
   * Sets the task's status, and returns false if the format cannot express it. Every format can
   * express done and not done.
   */
  boolean mark(TaskStatus status);

  void retitle(String title);

  default boolean describe(String description) {
    return false;
  }

  default boolean set(TaskField field, List<String> values) {
    return false;
  }
}
