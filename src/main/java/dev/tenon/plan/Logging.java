package dev.tenon.plan;

import dev.tenon.os.Enums;
import dev.tenon.os.StoredAs;
import java.util.Locale;
import java.util.Optional;

/** How much new code should log. */
@StoredAs("Logging")
public enum Logging {
  STANDARD,
  VERBOSE,
  MINIMAL;

  public static Optional<Logging> named(String name) {
    return Enums.named(Logging.class, name);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
