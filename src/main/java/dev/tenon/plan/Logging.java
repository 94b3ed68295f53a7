package dev.tenon.plan;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** How much new code should log. */
public enum Logging {
  STANDARD,
  VERBOSE,
  MINIMAL;

  public static Optional<Logging> named(String name) {
    return Arrays.stream(values()).filter(level -> level.name().equalsIgnoreCase(name)).findFirst();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
