package dev.tenon.agent;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.Strings;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gemini CLI. It has no read-only mode, so Tenon writes a policy file that limits its tools. */
final class GeminiCliAdapter implements AgentAdapter {
  private static final String WRITING =
      "\"enter_plan_mode\", \"exit_plan_mode\", \"write_file\", \"replace\", \"run_shell_command\"";
  private static final String WEB = "\"google_web_search\", \"web_fetch\"";
  private static final int NO_WAY_TO_SIGN_IN = 41;

  @Override
  public List<String> arguments(
      Agent.Call call,
      boolean fullAccess,
      Agent.CallSettings setting,
      Map<String, String> variables) {
    var arguments =
        new ArrayList<>(List.of("-o", "stream-json", "--skip-trust", "--approval-mode"));
    if (call.access() == Agent.Access.WORK && fullAccess) {
      arguments.add("yolo");
      return arguments;
    }
    String policy =
        switch (call.access()) {
          case READ -> rule(WRITING + ", " + WEB, "deny");
          case RESEARCH -> rule(WRITING, "deny") + rule(WEB, "allow");
          case WORK ->
              rule("\"run_shell_command\"", "allow")
                  + "allowRedirection = true\n"
                  + rule("\"enter_plan_mode\", \"exit_plan_mode\"", "deny");
        };
    Path file =
        setting
            .project()
            .recordsFolder()
            .resolve("gemini-" + call.access().name().toLowerCase(Locale.ROOT) + ".toml");
    ProcessLock.run(
        setting.project().recordsFolder().resolve("locks/gemini"),
        () -> FileOperations.write(file, policy));
    arguments.addAll(
        List.of(
            call.access() == Agent.Access.WORK ? "auto_edit" : "default",
            "--policy",
            file.toString()));
    return arguments;
  }

  private static String rule(String tools, String decision) {
    return "[[rule]]\ntoolName = ["
        + tools
        + "]\ndecision = \""
        + decision
        + "\"\npriority = 999\n";
  }

  // Gemini CLI looks conversations up by directory, so it can resume only in the same one.
  @Override
  public List<String> resumeArguments(List<String> arguments, String id, Path directory) {
    return Stream.concat(arguments.stream(), Stream.of("--resume", id)).toList();
  }

  @Override
  public void readEvent(Json event, AgentTranscript transcript) {
    switch (event.string("type")) {
      case "init" -> transcript.conversation().recordId(event.string("session_id"));
      case "message" ->
          transcript.appendToMessage(
              event.string("role").equals("assistant") ? event.string("content") : "");
      case "tool_use" ->
          transcript.recordToolCall(event.string("tool_name"), event.object("parameters"));
      case "error" -> transcript.recordNote(event.string("message"));
      case "result" -> {
        Json stats = event.object("stats");
        transcript.addUsage(
            event.has("stats")
                ? TokenUsage.of(
                    stats.number("input_tokens"),
                    Math.max(
                        stats.number("output_tokens"),
                        stats.number("total_tokens") - stats.number("input_tokens")),
                    stats.number("cached"))
                : TokenUsage.UNKNOWN);
        if (event.string("status").equals("error")) {
          transcript.recordFailure(0, event.object("error").string("message"));
        }
        transcript.setCompleted(true);
      }
      default -> {}
    }
  }

  @Override
  public void onExit(ShellJob.Result result, AgentTranscript transcript) {
    // Gemini CLI exits with the HTTP status modulo 256.
    int status =
        result.exit() == NO_WAY_TO_SIGN_IN
            ? 401
            : IntStream.of(401, 403, 404, 429, 500, 502, 503, 504)
                .filter(known -> known % 256 == result.exit())
                .findFirst()
                .orElse(0);
    if (status != 0) {
      transcript.recordHttpStatus(status, Strings.tail(result.output(), 400));
    }
  }
}
