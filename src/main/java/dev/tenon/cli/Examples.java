package dev.tenon.cli;

import dev.tenon.os.Disk;
import java.util.List;

/** The examples in each command's help. */
final class Examples {
  private Examples() {}

  static List<String> of(String command) {
    return Disk.resource("manual/examples.txt")
        .lines()
        .filter(line -> (line + " ").startsWith("tenon " + command + " "))
        .toList();
  }
}
