package dev.tenon.plan;

import dev.tenon.os.Enums;
import dev.tenon.os.StoredAs;
import java.util.Locale;
import java.util.Optional;

/**
 * When a plan wants its tests written: before the code, after it, not at all, or where its tasks
 * ask for them.
 */
@StoredAs("Tests")
public enum Tests {
  FIRST,
  AFTER,
  NONE,
  PLANNED;

  public static Optional<Tests> named(String name) {
    return Enums.named(Tests.class, name);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
