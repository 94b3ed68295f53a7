package dev.tenon.model;

import dev.tenon.system.StoredAs;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The fields of a task that Tenon understands, in the order that it writes them. */
@StoredAs("Field")
public enum TaskField {
  NEEDS,
  FILES,
  CONTEXT,
  PATTERN,
  COVERS,
  REPRODUCE,
  CHECK,
  SCENARIO,
  RUN,
  ESTIMATE,
  PRIORITY,
  RISK,
  COMPLEXITY,
  TYPE,
  PHASE,
  CHECKPOINT,
  OWNER,
  ROLLBACK,
  ROLE,
  WORKER,
  SOURCE,
  ISSUE,
  STATUS,
  REASON,
  WAS;

  private static final Map<String, TaskField> BY_NAME = new HashMap<>();

  static {
    for (TaskField field : values()) {
      BY_NAME.put(field.toString(), field);
    }
  }

  public static Optional<TaskField> named(String name) {
    return Optional.ofNullable(BY_NAME.get(name.toLowerCase(Locale.ROOT)));
  }

  /** Whether the field's value is a comma-separated list. */
  public boolean isList() {
    return this == NEEDS || this == FILES || this == COVERS || this == SCENARIO || this == WAS;
  }

  public boolean isCommand() {
    return this == CHECK || this == RUN || this == REPRODUCE;
  }

  public boolean mayRepeat() {
    return isList() || this == CHECK || this == CONTEXT;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
