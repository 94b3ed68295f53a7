package dev.tenon.agent;

import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.system.Json;
import dev.tenon.system.process.ShellJob;
import java.util.List;
import java.util.Optional;

/**
 * Runs any shell command as an agent. The prompt goes to its standard input, and its standard
 * output is the reply.
 */
record ShellCommandAgent(String command, List<ApprovedCommandStore.Item> approvalItems)
    implements Agent {
  @Override
  public Reply call(Call call, CallSettings setting) {
    // Many commands print nothing until they end, so there is no idle limit
    // unless the user sets one.
    ShellJob.Result result =
        call.shell()
            .run(
                new ShellJob(
                    command,
                    call.directory(),
                    call.variables(),
                    new ShellJob.Interaction(
                        call.prompt(),
                        null,
                        setting.idle(),
                        reply -> resultEvent(reply).isPresent()),
                    call.log()),
                call.activity());
    Optional<String> event = resultEvent(result.reply());
    if (event.isPresent()) {
      // The command wraps Claude Code, which can report an error and still exit with 0.
      var transcript = new AgentReplyCollector(call.activity(), setting.conversation());
      var unused = transcript.processLine(event.get(), new ClaudeCodeAdapter()::readEvent);
      return transcript.reply(result, true);
    }
    Reply reply = Reply.of(result);
    Optional<AgentServiceFailure> fault =
        result.exit() > 0 ? AgentServiceFailure.fromOutputTail(result.output()) : Optional.empty();
    return fault
        .map(
            found -> new Reply(reply.text(), reply.failure(), reply.output(), found, reply.usage()))
        .orElse(reply);
  }

  /** The last line, if it is the event with which Claude Code reports its result. */
  private static Optional<String> resultEvent(String reply) {
    String text = reply.strip();
    String last = text.substring(text.lastIndexOf('\n') + 1);
    return Json.parse(last)
        .filter(event -> event.string("type").equals("result") && event.has("is_error"))
        .map(event -> last);
  }

  @Override
  public String loginAdvice() {
    return "log in to the agent";
  }
}
