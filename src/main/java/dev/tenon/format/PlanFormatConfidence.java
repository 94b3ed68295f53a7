package dev.tenon.format;

/** How certain it is that a plan's files are in a given format, from least to most certain. */
public enum PlanFormatConfidence {
  NONE,
  /** The files could be read in this format if no other format fits better. */
  POSSIBLE,
  /** The content has features that are typical of the format. */
  CONTENT,
  /**
   * The files have fields that Tenon acts on, such as checks, and that other formats would ignore.
   */
  COMMANDS,
  /**
   * The files are where the format's tool keeps its plans, and their content does not rule it out.
   */
  PLACE,
  CERTAIN;

  public static PlanFormatConfidence of(boolean inPlace, boolean marked) {
    return inPlace ? PLACE : marked ? CONTENT : NONE;
  }

  public boolean isAtLeast(PlanFormatConfidence other) {
    return compareTo(other) >= 0;
  }
}
