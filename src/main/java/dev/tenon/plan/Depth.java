package dev.tenon.plan;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** How much thought goes into a plan. */
public enum Depth {
  FAST,
  NORMAL,
  HARD;

  public static Optional<Depth> named(String name) {
    return Arrays.stream(values()).filter(depth -> depth.name().equalsIgnoreCase(name)).findFirst();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
