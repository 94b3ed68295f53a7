package dev.tenon.project.config;

import dev.tenon.system.EnumNames;
import java.util.Locale;
import java.util.Optional;

/** How capable a model a role needs. The config says which agent and model serve each tier. */
public enum ModelTier {
  FAST,
  STANDARD,
  DEEP;

  static Optional<ModelTier> named(String name) {
    return EnumNames.parse(ModelTier.class, name);
  }

  /** Returns the tier for a retry: one tier higher for each retry, up to the highest. */
  public ModelTier afterRetries(int retries) {
    return retries == 0 ? this : this == FAST && retries == 1 ? STANDARD : DEEP;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
