package dev.tenon.plan;

import dev.tenon.os.Enums;
import dev.tenon.os.StoredAs;
import java.util.Locale;
import java.util.Optional;

/** How much thought goes into a plan. */
@StoredAs("Depth")
public enum Depth {
  FAST,
  NORMAL,
  HARD;

  public static Optional<Depth> named(String name) {
    return Enums.named(Depth.class, name);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
