package dev.tenon.text.json;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.text.TextLines;
import java.util.function.Consumer;

/**
 * The whole text of a file that contains JSON.
 *
 * @param name the file's name, for messages
 * @param save receives the file's whole text after an edit
 */
public record JsonSource(String name, TextLines lines, JsonDialect dialect, Consumer<String> save) {
  /**
   * Returns the source for a settings file. It saves nothing, so the caller must save any edits.
   */
  public static JsonSource settings(String text, String name) {
    return new JsonSource(name, new TextLines(text, name), JsonDialect.SETTINGS, unused -> {});
  }

  InputException invalid(int offset, String cause, String remedy) {
    return new InputException(ErrorCode.BAD_JSON, name, lines.lineAt(offset) + 1, cause, remedy);
  }

  /** Returns the indentation of the line that contains this offset. */
  String indentAt(int offset) {
    int from = lines.start(lines.lineAt(offset));
    int to = from;
    while (to < offset && " \t".indexOf(lines.text().charAt(to)) >= 0) {
      to++;
    }
    return lines.text().substring(from, to);
  }
}
