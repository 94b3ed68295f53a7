package dev.tenon.verification.findings;

import dev.tenon.system.StoredAs;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** A model reviewer, identified by the aspect of a change that it examines. */
@StoredAs("Specialist")
public enum SpecialistReviewer {
  PLAN,
  SECURITY,
  QUALITY,
  TESTS,
  RULES,
  /** A single reviewer that does the work of the other five. */
  COMBINED;

  static final List<SpecialistReviewer> ALL = List.of(PLAN, SECURITY, QUALITY, TESTS, RULES);
  static final List<SpecialistReviewer> QUICK = List.of(SECURITY, QUALITY, TESTS);

  public String role() {
    return this == COMBINED ? "reviewer" : "reviewer-" + this;
  }

  /** Returns the specialists whose aspects this reviewer covers. */
  List<SpecialistReviewer> aspects() {
    return this == COMBINED ? ALL : List.of(this);
  }

  public static List<String> names(Collection<SpecialistReviewer> specialists) {
    return specialists.stream().map(SpecialistReviewer::toString).toList();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
