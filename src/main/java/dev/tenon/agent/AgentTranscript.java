package dev.tenon.agent;

import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.system.process.ShellJob;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What an agent's events have told so far. Each kind of agent fills it in from its own. */
final class AgentTranscript {
  private static final int LONGEST_TEXT = 1 << 20;

  private final Consumer<String> activity;
  private final AgentConversation conversation;
  private final StringBuilder text = new StringBuilder();
  private final StringBuilder unlogged = new StringBuilder();
  private TokenUsage usage = TokenUsage.NONE;
  private boolean heardEvents;
  private boolean complete;
  private boolean working;
  private boolean hopeless;
  private String error = "";
  private int status;
  private String trouble = "";
  private int retries;

  AgentTranscript(Consumer<String> activity, AgentConversation conversation) {
    this.activity = activity;
    this.conversation = conversation;
  }

  AgentConversation conversation() {
    return conversation;
  }

  /** A whole message, which is the reply unless another follows. */
  synchronized void said(String message) {
    if (!message.isBlank() && !message.contentEquals(text)) {
      text.setLength(0);
      saidMore(message + "\n");
      text.setLength(text.length() - 1);
      activity.accept(message);
    }
  }

  /** A piece of a message that comes in pieces. */
  synchronized void saidMore(String piece) {
    retries = 0;
    text.append(piece).delete(0, Math.max(0, text.length() - LONGEST_TEXT));
    unlogged.append(piece);
  }

  /** A tool call. What was said before it is not the reply. */
  synchronized void did(String tool, Json input) {
    String subject =
        Stream.of("command", "file_path", "filePath", "path", "pattern", "query", "url")
            .map(input::string)
            .filter(value -> !value.isEmpty())
            .findFirst()
            .orElse("");
    retries = 0;
    working = true;
    conversation.usedTool();
    text.setLength(0);
    noted(tool + " " + subject);
  }

  synchronized void noted(String remark) {
    String line = Strings.head(Strings.oneLine(remark), 400);
    unlogged.append("\n> ").append(line).append('\n');
    activity.accept(line);
  }

  /** The agent is retrying a request. Returns how often it has since it last got anywhere. */
  synchronized int retrying(String why) {
    noted(why);
    trouble = why;
    return ++retries;
  }

  synchronized void used(TokenUsage more) {
    usage = usage.plus(more);
  }

  /** The agent's events say that it came to a proper end; or, again, that it has not. */
  synchronized void completed(boolean properly) {
    complete = properly;
    working = !properly;
  }

  /**
   * The agent has begun another step, which can also happen after a result; or it has ended one.
   */
  synchronized void working(boolean now) {
    working = now;
  }

  /** Whether it has reported success or failure, and has begun nothing since. */
  synchronized boolean hasResult() {
    return (complete || !error.isEmpty()) && !working;
  }

  synchronized void failed(int httpStatus, String message) {
    working = false;
    status = httpStatus;
    error = message.isBlank() ? "it reported an error" : message;
    noted("error: " + error);
  }

  /** The HTTP status behind the failure, learnt afterwards. */
  synchronized void failedWith(int httpStatus, String lastWords) {
    status = httpStatus;
    error = error.isEmpty() ? lastWords + " " : error;
  }

  /** Waiting for the agent's own retries would be in vain. */
  synchronized void giveUp() {
    hopeless = true;
  }

  synchronized boolean isHopeless() {
    return hopeless;
  }

  /** Takes one line of output, and returns the lines that the log should get for it. */
  synchronized String hear(String line, BiConsumer<Json, AgentTranscript> reader) {
    Optional<Json> event = line.startsWith("{") ? Json.parse(line) : Optional.empty();
    heardEvents |= event.isPresent();
    event.ifPresentOrElse(
        json -> reader.accept(json, this), () -> unlogged.append(line).append('\n'));
    // Only whole lines go on, so that a secret is never logged in two pieces.
    int end =
        complete || unlogged.length() > LONGEST_TEXT
            ? unlogged.length()
            : unlogged.lastIndexOf("\n") + 1;
    String lines = unlogged.substring(0, end);
    unlogged.delete(0, end);
    return lines.replaceFirst("^\\n", "");
  }

  /**
   * Success takes a proper last event and no error, since agents report errors with exit 0. It also
   * takes exit 0, unless Tenon had to end the agent after that event.
   */
  synchronized Agent.Reply reply(ShellJob.Result result, boolean exitCounts) {
    TokenUsage spent =
        usage.calls() == 0
            ? TokenUsage.UNKNOWN
            : new TokenUsage(
                usage.input(),
                usage.output(),
                usage.cached(),
                usage.cost(),
                1,
                usage.untold() < usage.calls() ? 0 : 1,
                usage.unpriced() < usage.calls() ? 0 : 1);
    if (complete && error.isEmpty() && (result.ok() || result.wasEnded() || !exitCounts)) {
      return new Agent.Reply(text.toString(), "", result.output(), null, spent);
    }
    String failure =
        !result.cutShort().isEmpty()
            ? result.cutShort()
            : !error.isEmpty()
                ? Strings.head(Strings.oneLine(error), 300)
                : result.ok() ? "it ended in the middle of its turn" : result.ending();
    Optional<ServiceFailure> fault =
        !error.isEmpty()
            ? ServiceFailure.of(status, error)
            : heardEvents
                ? Optional.empty()
                : ServiceFailure.of(0, Strings.tail(result.output(), 2000));
    if (fault.isEmpty() && retries > 0 && !result.cutShort().isEmpty()) {
      // Its time ran out while it was waiting for its service.
      fault = ServiceFailure.of(0, trouble);
    }
    if (fault.isEmpty() && !heardEvents && result.cutShort().isEmpty()) {
      fault = Optional.of(new ServiceFailure(ServiceFailure.Kind.CANNOT_START, failure, null));
    }
    return new Agent.Reply(text.toString(), failure, result.output(), fault.orElse(null), spent);
  }
}
