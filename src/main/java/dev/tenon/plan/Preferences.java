package dev.tenon.plan;

import dev.tenon.os.StoredAs;
import dev.tenon.os.Yaml;
import org.jspecify.annotations.Nullable;

/** How the user wants work done. What is null has not been said. */
@StoredAs("Preferences")
public record Preferences(
    @Nullable Tests tests, @Nullable Logging logging, @Nullable Boolean docs) {
  public static final Preferences NONE = new Preferences(null, null, null);

  public static Preferences read(Yaml yaml) {
    return new Preferences(
        yaml.value("tests", "first, after, none or planned", Tests::named).orElse(null),
        yaml.value("logging", "standard, verbose or minimal", Logging::named).orElse(null),
        yaml.string("docs").map(given -> yaml.flag("docs", true)).orElse(null));
  }

  /** These, with the gaps filled from the others. */
  public Preferences or(Preferences others) {
    return new Preferences(
        tests != null ? tests : others.tests,
        logging != null ? logging : others.logging,
        docs != null ? docs : others.docs);
  }
}
