package dev.tenon.pipeline;

import dev.tenon.system.Interruption;
import java.util.List;
import java.util.function.Consumer;

/**
 * Runs one of Tenon's commands. MCP tools and the board's actions are those commands, so they
 * cannot drift apart.
 */
public interface CommandRunner {
  /** The command's exit code, and its standard output. */
  record Result(int exit, String output) {}

  /** {@code progress} hears each line of standard error. */
  Result run(
      List<String> arguments, String input, Consumer<String> progress, Interruption interruption);
}
