package dev.tenon.project.config;

import dev.tenon.system.EnumNames;
import java.util.Locale;
import java.util.Optional;

/** How much model a role needs. The config says which agent and model serve each tier. */
public enum ModelTier {
  FAST,
  STANDARD,
  DEEP;

  static Optional<ModelTier> named(String name) {
    return EnumNames.named(ModelTier.class, name);
  }

  /** The tier for a retry: one higher each time, as far as they go. */
  public ModelTier raised(int retries) {
    return retries == 0 ? this : this == FAST && retries == 1 ? STANDARD : DEEP;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
