package dev.tenon.format.foreign.reading;

import dev.tenon.plan.Field;
import dev.tenon.plan.Status;
import java.util.List;

/** Changes one task in its tool's own files. What it declines goes to the overlay. */
public interface Editor {
  /** Every format holds done and not done. False for a status that it has no word for. */
  boolean mark(Status status);

  void retitle(String title);

  default boolean describe(String description) {
    return false;
  }

  default boolean set(Field field, List<String> values) {
    return false;
  }
}
