package dev.tenon.model;

import dev.tenon.system.EnumNames;
import dev.tenon.system.StoredAs;
import java.util.Locale;
import java.util.Optional;

/** How much new code should log. */
@StoredAs("Logging")
public enum GeneratedCodeLoggingLevel {
  STANDARD,
  VERBOSE,
  MINIMAL;

  public static Optional<GeneratedCodeLoggingLevel> parse(String name) {
    return EnumNames.parse(GeneratedCodeLoggingLevel.class, name);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
