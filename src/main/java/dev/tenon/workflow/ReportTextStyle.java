package dev.tenon.workflow;

import dev.tenon.system.StoredAs;

/**
 * What a piece of a report's text means to the reader, which a terminal shows as a colour. Only the
 * command line chooses tones. The type is here because a {@link StoredReport} holds them.
 */
@StoredAs("Tone")
public enum ReportTextStyle {
  PLAIN,
  STRONG,
  FAINT,
  GOOD,
  WARNING,
  BAD
}
