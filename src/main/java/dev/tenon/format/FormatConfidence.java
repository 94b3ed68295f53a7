package dev.tenon.format;

/** How surely files are in a format, from least to most. */
public enum FormatConfidence {
  NONE,
  /** They could be read as it, for want of anything better. */
  POSSIBLE,
  /** Their content has the format's marks. */
  CONTENT,
  /** They hold what Tenon acts on, and any other format would pass over. */
  COMMANDS,
  /** They have its marks, and lie where its tool keeps them. */
  PLACE,
  CERTAIN;

  public static FormatConfidence of(boolean inPlace, boolean marked) {
    return inPlace ? PLACE : marked ? CONTENT : NONE;
  }

  public boolean isAtLeast(FormatConfidence other) {
    return compareTo(other) >= 0;
  }
}
