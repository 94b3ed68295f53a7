package dev.tenon.verification.findings;

import dev.tenon.system.StoredAs;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** One reviewer of the panel. */
@StoredAs("Specialist")
public enum SpecialistReviewer {
  PLAN,
  SECURITY,
  QUALITY,
  TESTS,
  RULES,
  /** One reviewer who does the work of the other five. */
  COMBINED;

  static final List<SpecialistReviewer> ALL = List.of(PLAN, SECURITY, QUALITY, TESTS, RULES);
  static final List<SpecialistReviewer> QUICK = List.of(SECURITY, QUALITY, TESTS);

  public String role() {
    return this == COMBINED ? "reviewer" : "reviewer-" + this;
  }

  /** The specialists whose work it does. */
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
