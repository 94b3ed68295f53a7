package dev.tenon.agent;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The conversation of one call to an agent. The agent stores the messages. Tenon stores the id and
 * the usage so far, as soon as the id is known, so that a later call can resume the conversation
 * even if Tenon was killed.
 */
public final class ResumableAgentSession {
  /** Where an agent can resume its conversations. */
  public enum ResumeSupport {
    NEVER,
    IN_SAME_DIRECTORY,
    IN_ANY_DIRECTORY
  }

  private final @Nullable Path file;
  private final String agent;
  private final Path directory;
  private final Json earlier;
  private String id = "";
  private TokenUsage total;
  private boolean usedTool;

  private ResumableAgentSession(@Nullable Path file, String agent, Path directory, Json earlier) {
    this.file = file;
    this.agent = agent;
    this.directory = directory;
    this.earlier = earlier;
    this.total =
        TokenUsage.of(earlier.number("input"), earlier.number("output"), earlier.number("cached"))
            .withCost(earlier.decimal("cost"));
  }

  /**
   * Opens the conversation in the call's file if this agent can resume it in the call's directory.
   * Otherwise it starts a new conversation.
   */
  static ResumableAgentSession open(Agent.Call call, AgentSelector.Selection selection) {
    Path file = call.options().conversation();
    ResumeSupport resuming = selection.agent().resumeSupport();
    // Some agents store their permissions with the conversation. It is therefore resumed only if
    // the agent's definition is unchanged.
    String agent =
        String.join(
            " ",
            selection.name(),
            selection.definition().kind().name(),
            Hashes.of(
                selection.definition().target(),
                String.valueOf(selection.definition().program()),
                selection.definition().args().toString(),
                String.valueOf(selection.definition().fullAccess())));
    Optional<Json> earlier =
        Optional.ofNullable(file)
            .flatMap(FileOperations::read)
            .flatMap(Json::parse)
            .filter(stored -> stored.string("agent").equals(agent) && isUsable(stored.string("id")))
            .filter(
                stored ->
                    resuming == ResumeSupport.IN_ANY_DIRECTORY
                        || stored.string("directory").equals(call.directory().toString()));
    var conversation =
        new ResumableAgentSession(
            resuming == ResumeSupport.NEVER ? null : file,
            agent,
            call.directory(),
            earlier.orElseGet(Json::new));
    if (file != null && earlier.isEmpty()) {
      // The work continues without the stored conversation, which would then be out of date.
      FileOperations.delete(file);
    }
    return conversation;
  }

  // The id becomes a command-line argument, so it must be printable and not look like an option.
  private static boolean isUsable(String id) {
    return id.matches("[\\p{Graph}&&[^-]]\\p{Graph}{0,499}");
  }

  /** The id of the conversation that the agent is to resume; empty if it is to start a new one. */
  Optional<String> resumedId() {
    return Optional.ofNullable(earlier.optional("id"));
  }

  /**
   * Returns the text that precedes a resumed agent's brief. The brief is sent again, because it may
   * have changed.
   */
  String resumePreamble() {
    String before = earlier.string("directory");
    return "You were working on this task earlier in this conversation. Continue, and do not repeat what is done. Your current brief follows.\n"
        + (before.equals(directory.toString())
            ? ""
            : "Your worktree has moved to "
                + directory
                + ". Never use "
                + before
                + " again, because it may now belong to another task.\n")
        + "\n";
  }

  /** Records the first id that the agent reports. Later ids belong to its subagents. */
  synchronized void recordId(String reported) {
    if (id.isEmpty() && isUsable(reported)) {
      id = reported;
      total = id.equals(earlier.string("id")) ? total : TokenUsage.NONE;
      save();
    }
  }

  /** Records a new total for the whole conversation, and returns the increase over the last one. */
  synchronized TokenUsage recordTotal(TokenUsage newTotal) {
    // A lower total means that the agent has restarted its count from zero.
    TokenUsage counted =
        newTotal.tokens() < total.tokens() || newTotal.cost() < total.cost()
            ? TokenUsage.NONE
            : total;
    total = newTotal;
    save();
    return new TokenUsage(
        newTotal.input() - counted.input(),
        newTotal.output() - counted.output(),
        newTotal.cached() - counted.cached(),
        newTotal.cost() - counted.cost(),
        newTotal.calls(),
        newTotal.callsWithoutTokens(),
        newTotal.callsWithoutCost());
  }

  synchronized void usedTool() {
    usedTool = true;
  }

  synchronized boolean hasUsedTool() {
    return usedTool;
  }

  /** Returns the id that the agent has reported, or "". */
  synchronized String id() {
    return id;
  }

  /** Whether the agent was asked to resume the conversation, and failed before it used any tool. */
  synchronized boolean failedToResume(Agent.Reply reply) {
    return resumedId().isPresent() && !usedTool && !reply.failure().isEmpty();
  }

  /** Makes the next call start a new conversation. */
  void forget() {
    if (file != null) {
      FileOperations.delete(file);
    }
  }

  private void save() {
    if (file == null || id.isEmpty()) {
      return;
    }
    try {
      FileOperations.writeWithoutSync(
          file,
          Json.withFormatVersion()
              .put("agent", agent)
              .put("id", id)
              .put("directory", directory)
              .put("input", total.input())
              .put("output", total.output())
              .put("cached", total.cached())
              .put("cost", total.cost())
              .toString());
    } catch (UncheckedIOException cannotWrite) {
      // This thread must keep reading the agent's output. Only the chance to resume is lost.
    }
  }
}
