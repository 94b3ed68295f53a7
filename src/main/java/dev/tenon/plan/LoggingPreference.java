package dev.tenon.plan;

import dev.tenon.os.EnumNames;
import dev.tenon.os.StoredAs;
import java.util.Locale;
import java.util.Optional;

/** How much new code should log. */
@StoredAs("Logging")
public enum LoggingPreference {
  STANDARD,
  VERBOSE,
  MINIMAL;

  public static Optional<LoggingPreference> named(String name) {
    return EnumNames.named(LoggingPreference.class, name);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
