package dev.tenon.cli;

import dev.tenon.system.FileOperations;
import java.util.List;

/** The examples in each command's help. */
final class HelpExamples {
  private HelpExamples() {}

  static List<String> of(String command) {
    return FileOperations.readResource("manual/examples.txt")
        .lines()
        .filter(line -> (line + " ").startsWith("tenon " + command + " "))
        .toList();
  }
}
