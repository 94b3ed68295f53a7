package dev.tenon.model;

import dev.tenon.system.StoredAs;
import dev.tenon.text.Yaml;
import org.jspecify.annotations.Nullable;

/** The user's preferences about tests, logging and docs. A null value means no preference. */
@StoredAs("Preferences")
public record WorkPreferences(
    @Nullable TestTimingPreference tests,
    @Nullable GeneratedCodeLoggingLevel logging,
    @Nullable Boolean docs) {
  public static final WorkPreferences NONE = new WorkPreferences(null, null, null);

  public static WorkPreferences read(Yaml yaml) {
    return new WorkPreferences(
        yaml.value("tests", "first, after, none or planned", TestTimingPreference::parse)
            .orElse(null),
        yaml.value("logging", "standard, verbose or minimal", GeneratedCodeLoggingLevel::parse)
            .orElse(null),
        yaml.string("docs").map(given -> yaml.flag("docs", true)).orElse(null));
  }

  /** Returns these preferences, with each missing value taken from {@code others}. */
  public WorkPreferences withDefaults(WorkPreferences others) {
    return new WorkPreferences(
        tests != null ? tests : others.tests,
        logging != null ? logging : others.logging,
        docs != null ? docs : others.docs);
  }
}
