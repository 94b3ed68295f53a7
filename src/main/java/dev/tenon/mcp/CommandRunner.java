package dev.tenon.mcp;

import dev.tenon.os.Interruption;
import java.util.List;
import java.util.function.Consumer;

/** Runs one of Tenon's commands. MCP tools are those commands, so the two cannot drift apart. */
public interface CommandRunner {
  /** The command's exit code, and the JSON that it printed. */
  record Result(int exit, String json) {}

  /** {@code progress} hears each line of standard error. */
  Result run(
      List<String> arguments, String input, Consumer<String> progress, Interruption interruption);
}
