package dev.tenon.project.config;

import dev.tenon.os.Enums;
import java.util.Locale;
import java.util.Optional;

/** How much model a role needs. The config says which agent and model serve each tier. */
public enum Tier {
  FAST,
  STANDARD,
  DEEP;

  static Optional<Tier> named(String name) {
    return Enums.named(Tier.class, name);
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
