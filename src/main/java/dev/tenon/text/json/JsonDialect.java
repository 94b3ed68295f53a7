package dev.tenon.text.json;

/** The kinds of JSON text that Tenon edits. */
public enum JsonDialect {
  /** Standard JSON, as a plan's file holds it. */
  STANDARD,
  /** Standard JSON in an HTML script element, which no string may close. */
  IN_HTML,
  /**
   * A settings file. It may have comments and trailing commas, and its lists are written on one
   * line.
   */
  SETTINGS
}
