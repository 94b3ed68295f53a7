package dev.tenon.project.config;

import dev.tenon.system.EnumNames;
import dev.tenon.system.StoredAs;
import dev.tenon.text.Yaml;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The config's {@code finish} section.
 *
 * @param way what to do with the branch, or null to ask the user
 */
public record FinishSettings(@Nullable FinishMethod way) {
  /** What becomes of a finished branch. */
  @StoredAs("Way")
  public enum FinishMethod {
    MERGE,
    SQUASH,
    CHECKPOINTS,
    PR,
    KEEP;

    public static Optional<FinishMethod> named(String name) {
      return EnumNames.parse(FinishMethod.class, name);
    }

    public boolean movesBase() {
      return this != PR && this != KEEP;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static FinishSettings read(Yaml yaml) {
    return new FinishSettings(
        yaml.value("way", "merge, squash, checkpoints, pr or keep", FinishMethod::named)
            .orElse(null));
  }
}
