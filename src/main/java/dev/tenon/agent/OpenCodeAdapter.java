package dev.tenon.agent;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** OpenCode, through {@code opencode run}. It allows everything unless it is told otherwise. */
final class OpenCodeAdapter implements AgentAdapter {
  @Override
  public List<String> arguments(
      Agent.Call call,
      boolean fullAccess,
      Agent.CallSettings setting,
      Map<String, String> variables) {
    boolean works = call.access() == Agent.Access.WORK;
    Json permission = new Json().put("external_directory", "deny");
    if (!works) {
      String web = call.access() == Agent.Access.RESEARCH ? "allow" : "deny";
      permission.put("edit", "deny").put("bash", "deny").put("webfetch", web).put("websearch", web);
    }
    if (call.access() == Agent.Access.RESEARCH) {
      variables.put("OPENCODE_ENABLE_EXA", "1");
    }
    if (!(works && fullAccess)) {
      variables.put("OPENCODE_PERMISSION", permission.toString());
    }
    // Without a title, OpenCode would make an extra model request to generate one.
    var arguments =
        new ArrayList<>(
            List.of(
                "run",
                "--format",
                "json",
                "--dir",
                call.directory().toString(),
                "--title",
                "Tenon"));
    if (works) {
      arguments.add("--auto");
    }
    return arguments;
  }

  @Override
  public boolean reportsCost() {
    return true;
  }

  // OpenCode can resume only in the same directory. From another directory it would work in the
  // old one and then hang.
  @Override
  public List<String> resumeArguments(List<String> arguments, String id, Path directory) {
    return Stream.concat(arguments.stream(), Stream.of("--session", id)).toList();
  }

  @Override
  public void readEvent(Json event, AgentTranscript transcript) {
    transcript.conversation().recordId(event.string("sessionID"));
    Json part = event.object("part");
    switch (event.string("type")) {
      case "step_start" -> transcript.working(true);
      case "text" -> transcript.recordMessage(part.string("text"));
      case "tool_use" ->
          transcript.recordToolCall(part.string("tool"), part.object("state").object("input"));
      case "step_finish" -> {
        Json tokens = part.object("tokens");
        long cached = tokens.object("cache").number("read");
        TokenUsage usage =
            TokenUsage.of(
                tokens.number("input") + cached + tokens.object("cache").number("write"),
                tokens.number("output") + tokens.number("reasoning"),
                cached);
        // OpenCode reports a cost of 0 for a model whose price it does not know.
        transcript.addUsage(
            part.decimal("cost") > 0 ? usage.withCost(part.decimal("cost")) : usage);
        transcript.setCompleted(part.string("reason").equals("stop"));
      }
      case "error" -> {
        Json data = event.object("error").object("data");
        transcript.recordFailure(
            event.object("error").string("name").equals("ProviderAuthError")
                ? 401
                : (int) data.number("statusCode"),
            data.string("message"));
      }
      default -> {}
    }
  }

  /** OpenCode adds {@code $schema} to a config that lacks it. This method undoes that edit. */
  @Override
  public ShellJob.Result runAndCleanUp(Path directory, Supplier<ShellJob.Result> run) {
    var before = new HashMap<Path, String>();
    Stream.of("opencode.json", "opencode.jsonc")
        .map(directory::resolve)
        .forEach(file -> FileOperations.read(file).ifPresent(text -> before.put(file, text)));
    try {
      return run.get();
    } finally {
      before.forEach(
          (file, text) -> {
            String now = FileOperations.read(file).orElse(text);
            if (!now.equals(text)
                && now.replaceFirst("\"\\$schema\":\\s*\"[^\"]*\",?", "")
                    .replaceAll("\\s", "")
                    .equals(text.replaceAll("\\s", ""))) {
              FileOperations.write(file, text);
            }
          });
    }
  }
}
