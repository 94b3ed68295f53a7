package dev.tenon.model;

import dev.tenon.system.ErrorCode;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * Something wrong in a plan. An error keeps the plan from running; a warning does not.
 *
 * @param file the file that has the problem, as shown in messages; empty for the main plan file
 * @param ids the tasks at fault
 */
public record PlanProblem(
    String file,
    int line,
    Severity severity,
    ErrorCode code,
    List<String> ids,
    String message,
    String remedy) {
  public static final Comparator<PlanProblem> BY_LOCATION =
      (a, b) -> a.file.equals(b.file) ? Integer.compare(a.line, b.line) : a.file.compareTo(b.file);

  /** How much a problem matters. */
  public enum Severity {
    ERROR,
    WARNING;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static PlanProblem error(
      int line, ErrorCode code, List<String> ids, String message, String remedy) {
    return new PlanProblem("", line, Severity.ERROR, code, ids, message, remedy);
  }

  public static PlanProblem warning(
      int line, ErrorCode code, List<String> ids, String message, String remedy) {
    return new PlanProblem("", line, Severity.WARNING, code, ids, message, remedy);
  }

  public PlanProblem inFile(String otherFile) {
    return new PlanProblem(otherFile, line, severity, code, ids, message, remedy);
  }

  public boolean isError() {
    return severity == Severity.ERROR;
  }
}
