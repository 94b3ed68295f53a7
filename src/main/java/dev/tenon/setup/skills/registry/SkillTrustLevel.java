package dev.tenon.setup.skills.registry;

import dev.tenon.system.StoredAs;
import java.util.Locale;

/**
 * How much a registry entry is trusted, from most to least. {@code COMMUNITY} entries are never
 * suggested.
 */
@StoredAs("Trust")
public enum SkillTrustLevel {
  ANTHROPIC,
  VERIFIED,
  COMMUNITY;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
