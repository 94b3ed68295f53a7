package dev.tenon.browser;

import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.openqa.selenium.Keys;

/** Translates the names of keys in browser steps to Selenium's keys. */
final class SeleniumKeyMapper {
  static final String CHOICES =
      "Enter, Tab, Escape, Space, Backspace, Delete, Home, End, PageUp, PageDown, ArrowUp and the other arrows, or one character, optionally after Control+, Shift+, Alt+ or Meta+";

  private SeleniumKeyMapper() {}

  /**
   * Returns the keys to send for a name such as "Enter" or "Control+k", or empty if it is unknown.
   */
  static Optional<String> chord(String name) {
    var chord = new StringBuilder();
    String[] parts = name.split("\\+(?!$)", -1);
    for (int i = 0; i < parts.length; i++) {
      boolean last = i == parts.length - 1;
      String word = parts[i].toLowerCase(Locale.ROOT);
      Keys key = last ? key(word) : modifier(word);
      if (key == null && !(last && parts[i].matches("[!-~]"))) {
        return Optional.empty();
      }
      chord.append(key == null ? parts[i] : key.toString());
    }
    return Optional.of(chord.toString());
  }

  private static @Nullable Keys modifier(String name) {
    return switch (name) {
      case "control", "ctrl" -> Keys.CONTROL;
      case "shift" -> Keys.SHIFT;
      case "alt" -> Keys.ALT;
      case "meta", "cmd" -> Keys.META;
      default -> null;
    };
  }

  private static @Nullable Keys key(String name) {
    return switch (name) {
      case "enter", "return" -> Keys.RETURN;
      case "tab" -> Keys.TAB;
      case "escape", "esc" -> Keys.ESCAPE;
      case "space" -> Keys.SPACE;
      case "backspace" -> Keys.BACK_SPACE;
      case "delete" -> Keys.DELETE;
      case "home" -> Keys.HOME;
      case "end" -> Keys.END;
      case "pageup" -> Keys.PAGE_UP;
      case "pagedown" -> Keys.PAGE_DOWN;
      case "arrowup", "up" -> Keys.ARROW_UP;
      case "arrowdown", "down" -> Keys.ARROW_DOWN;
      case "arrowleft", "left" -> Keys.ARROW_LEFT;
      case "arrowright", "right" -> Keys.ARROW_RIGHT;
      default -> null;
    };
  }
}
