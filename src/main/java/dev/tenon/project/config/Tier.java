package dev.tenon.project.config;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** How much model a role needs. The config says which agent and model serve each tier. */
public enum Tier {
  FAST,
  STANDARD,
  DEEP;

  static Optional<Tier> named(String name) {
    return Arrays.stream(values()).filter(tier -> tier.name().equalsIgnoreCase(name)).findFirst();
  }

  /** The tier for a retry: one higher each time, as far as they go. */
  public Tier raised(int retries) {
    return retries == 0 ? this : this == FAST && retries == 1 ? STANDARD : DEEP;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
