package dev.tenon.cli.report;

import dev.tenon.model.TaskStatus;
import dev.tenon.workflow.Tone;

/**
 * The output that a printer writes to. The implementation decides what each tone looks like, and
 * whether lines are wrapped.
 */
public interface ReportPage {

  /** Adds text to the current line. Escape sequences in the text never reach the terminal. */
  ReportPage add(Tone tone, String text);

  /** Ends the current line. */
  ReportPage endLine();

  /** Returns a view of this page that does not wrap lines, for diffs, documents and values. */
  default ReportPage verbatim() {
    return this;
  }

  default ReportPage add(String text) {
    return add(Tone.PLAIN, text);
  }

  default ReportPage line(Tone tone, String text) {
    return add(tone, text).endLine();
  }

  default ReportPage line(String text) {
    return add(text).endLine();
  }

  /** Prints the command that the user should type next. */
  default ReportPage nextCommand(String command) {
    verbatim().add("Next: ").line(Tone.STRONG, command);
    return this;
  }

  /** Prints an optional command that the user may run before the {@link #nextCommand} one. */
  default ReportPage optionalCommand(String purpose, String command) {
    verbatim().line(Tone.FAINT, "Or first, " + purpose + ": " + command);
    return this;
  }

  /** Prints a unified diff in colour. */
  default ReportPage diff(String text) {
    text.lines()
        .forEach(
            line ->
                verbatim()
                    .line(
                        line.matches("(?s)(?:---|\\+\\+\\+|@@) .*")
                            ? Tone.FAINT
                            : line.startsWith("+")
                                ? Tone.GOOD
                                : line.startsWith("-") ? Tone.BAD : Tone.PLAIN,
                        line));
    return this;
  }

  static Tone tone(TaskStatus status) {
    return switch (status) {
      case TODO -> Tone.PLAIN;
      case DOING -> Tone.STRONG;
      case DONE -> Tone.GOOD;
      case FAILED -> Tone.BAD;
      case BLOCKED -> Tone.WARNING;
      case SKIPPED, CANCELLED -> Tone.FAINT;
    };
  }
}
