package dev.tenon.model;

import dev.tenon.system.EnumNames;
import dev.tenon.system.StoredAs;
import java.util.Locale;
import java.util.Optional;

/**
 * When a plan wants its tests written: before the code, after it, not at all, or where its tasks
 * ask for them.
 */
@StoredAs("Tests")
public enum TestTimingPreference {
  FIRST,
  AFTER,
  NONE,
  PLANNED;

  public static Optional<TestTimingPreference> parse(String name) {
    return EnumNames.parse(TestTimingPreference.class, name);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
