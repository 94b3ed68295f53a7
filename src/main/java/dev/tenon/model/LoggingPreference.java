package dev.tenon.model;

import dev.tenon.system.EnumNames;
import dev.tenon.system.StoredAs;
import java.util.Locale;
import java.util.Optional;

/** How much new code should log. */
@StoredAs("Logging")
public enum LoggingPreference {
  STANDARD,
  VERBOSE,
  MINIMAL;

  public static Optional<LoggingPreference> parse(String name) {
    return EnumNames.parse(LoggingPreference.class, name);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
