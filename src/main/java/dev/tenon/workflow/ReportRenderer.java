package dev.tenon.workflow;

/**
 * Turns a report into text. The command line implements this interface, and passes it to code that
 * needs a report's text before the command ends.
 */
public interface ReportRenderer {
  /** The report with its text, in a form that a flow's journal can hold. */
  StoredReport store(Report report);

  /** All that the command line would print for the report, with no colours. */
  String plainText(Report report);
}
