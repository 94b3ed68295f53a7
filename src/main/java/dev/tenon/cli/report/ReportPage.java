package dev.tenon.cli.report;

import dev.tenon.model.TaskStatus;
import dev.tenon.workflow.Tone;

/**
 * What a printer writes on. The implementation decides what a tone looks like, and whether lines
 * are wrapped.
 */
public interface ReportPage {

  /** Adds to the current line. Whatever the text holds, it is shown as text. */
  ReportPage add(Tone tone, String text);

  /** Ends the current line. */
  ReportPage end();

  /** This page, for whole lines that must not be broken to fit: a diff, a document, a value. */
  default ReportPage verbatim() {
    return this;
  }

  default ReportPage add(String text) {
    return add(Tone.PLAIN, text);
  }

  default ReportPage line(Tone tone, String text) {
    return add(tone, text).end();
  }

  default ReportPage line(String text) {
    return add(text).end();
  }

  /** The command to type next. */
  default ReportPage next(String command) {
    verbatim().add("Next: ").line(Tone.STRONG, command);
    return this;
  }

  /** A step that may come before the {@link #next} one. */
  default ReportPage optionally(String purpose, String command) {
    verbatim().line(Tone.FAINT, "Or first, " + purpose + ": " + command);
    return this;
  }

  /** A unified diff, in its colours. */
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
