package dev.tenon.setup.skills.registry;

import dev.tenon.system.StoredAs;
import java.util.Locale;

/** How far a listing is vouched for, from most to least. The last is never suggested. */
@StoredAs("Trust")
public enum TrustLevel {
  ANTHROPIC,
  VERIFIED,
  COMMUNITY;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
