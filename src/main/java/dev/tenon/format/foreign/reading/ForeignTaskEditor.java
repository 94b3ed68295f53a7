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
  boolean setStatus(TaskStatus status);

  void setTitle(String title);

  default boolean setDescription(String description) {
    return false;
  }

  default boolean setField(TaskField field, List<String> values) {
    return false;
  }
}
