package dev.tenon.agent;

import dev.tenon.system.Json;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** How to drive one {@link BuiltInAgent}: its command line, its events and its quirks. */
interface AgentAdapter {
  /** The arguments after the program's name. Variables that it needs go into {@code variables}. */
  List<String> arguments(
      Agent.Call call, boolean fullAccess, Agent.Setting setting, Map<String, String> variables);

  /** The arguments, the user's among them, changed so that they resume this conversation. */
  List<String> resume(List<String> arguments, String id, Path directory);

  /** Whether it finds a conversation from another directory, and then works in that one. */
  default boolean resumesElsewhere() {
    return false;
  }

  void read(Json event, AgentTranscript transcript);

  default boolean reportsCost() {
    return false;
  }

  /** What its exit code says that its events do not. */
  default void exited(ShellJob.Result result, AgentTranscript transcript) {}

  /** Runs it, and undoes what it does to the directory of its own accord. */
  default ShellJob.Result around(Path directory, Supplier<ShellJob.Result> run) {
    return run.get();
  }
}
