package dev.tenon.text.json;

/** The kinds of JSON text that Tenon edits. */
public enum JsonDialect {
  /** Standard JSON, as used in plan files. */
  STANDARD,
  /**
   * Standard JSON inside an HTML script element. Strings are escaped so that they cannot close the
   * element.
   */
  IN_HTML,
  /**
   * A settings file. It may have comments and trailing commas, and its lists are written on one
   * line.
   */
  SETTINGS
}
