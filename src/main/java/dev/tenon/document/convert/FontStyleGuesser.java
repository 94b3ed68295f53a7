package dev.tenon.document.convert;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Guesses from a font's name whether it is bold or monospaced. */
public final class FontStyleGuesser {
  private static final Pattern MONOSPACED =
      Pattern.compile("(?i)mono(?!type)|courier|consolas|menlo|monaco|code\\b|cmtt|sftt");
  private static final Pattern BOLD = Pattern.compile("(?i)bold|black|heavy|cmbx|sfbx");

  private FontStyleGuesser() {}

  public static boolean isMonospaced(@Nullable String name) {
    return name != null && MONOSPACED.matcher(name).find();
  }

  public static boolean isBold(@Nullable String name) {
    return name != null && BOLD.matcher(name).find();
  }
}
