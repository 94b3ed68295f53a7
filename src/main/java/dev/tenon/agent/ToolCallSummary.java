package dev.tenon.agent;

import dev.tenon.system.Json;
import java.util.Locale;
import java.util.stream.Stream;

/** Describes an agent's tool call in the same words for every agent, such as "editing a.js". */
final class ToolCallSummary {
  private ToolCallSummary() {}

  /** Returns the command, file, pattern or address that a call is about, or "". */
  static String subject(Json input) {
    return Stream.of("command", "file_path", "filePath", "path", "pattern", "query", "url")
        .map(input::string)
        .filter(value -> !value.isEmpty())
        .findFirst()
        .orElse("");
  }

  static String of(String tool, Json input) {
    String subject = subject(input);
    if (!input.string("command").isEmpty()) {
      // Codex reports a command together with the shell that runs it.
      return "running " + subject.replaceFirst("(?s)^\\S*sh -l?c (['\"]?)(.*)\\1$", "$2");
    }
    // Over ACP, the tool is a title that may already name the subject.
    String name = tool.toLowerCase(Locale.ROOT).split("[ _]", 2)[0];
    String verb =
        switch (name) {
          case "edit", "write", "writing", "replace", "multiedit" -> "editing";
          case "read" -> "reading";
          case "grep", "glob", "search" -> "searching for";
          default -> "";
        };
    return verb.isEmpty() || subject.isEmpty()
        ? (tool + " " + subject).strip()
        : verb + " " + subject;
  }
}
