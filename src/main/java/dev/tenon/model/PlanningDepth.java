package dev.tenon.model;

import dev.tenon.system.EnumNames;
import dev.tenon.system.StoredAs;
import java.util.Locale;
import java.util.Optional;

/** How much research and deliberation goes into making a plan. */
@StoredAs("Depth")
public enum PlanningDepth {
  FAST,
  NORMAL,
  HARD;

  public static Optional<PlanningDepth> parse(String name) {
    return EnumNames.parse(PlanningDepth.class, name);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
