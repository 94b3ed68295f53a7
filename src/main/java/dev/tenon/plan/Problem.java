package dev.tenon.plan;

import java.util.List;
import java.util.Locale;

/**
 * Something wrong in a plan. An error keeps the plan from running; a warning does not.
 *
 * @param ids the tasks at fault
 */
public record Problem(
    int line, Severity severity, String code, List<String> ids, String message, String remedy) {
  /** How much a problem matters. */
  public enum Severity {
    ERROR,
    WARNING;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static Problem error(
      int line, String code, List<String> ids, String message, String remedy) {
    return new Problem(line, Severity.ERROR, code, ids, message, remedy);
  }

  public static Problem warning(
      int line, String code, List<String> ids, String message, String remedy) {
    return new Problem(line, Severity.WARNING, code, ids, message, remedy);
  }

  public boolean isError() {
    return severity == Severity.ERROR;
  }
}
