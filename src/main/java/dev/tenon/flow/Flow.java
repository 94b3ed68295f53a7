package dev.tenon.flow;

import dev.tenon.agent.Agent;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The five calls by which a workflow reaches the outside. Each result is written to the journal
 * under its key and a hash of its request, so running the workflow again is how it resumes. A call
 * that must be handed to the caller throws {@link WaitingForReply}.
 */
public interface Flow {
  /** Asks a person. The answer is one of the question's options, or free text. */
  String ask(String key, Question question);

  /** Asks in this order. A terminal gets one question at a time, and a caller all at once. */
  Map<String, String> ask(Map<String, Question> questions);

  /**
   * Has a model fill in {@code type}. Problems that the validator finds go back to the model, twice
   * at most.
   */
  <T> T think(
      String key, String role, String prompt, Class<T> type, Function<T, List<String>> validator);

  /** Has an agent edit files. */
  Agent.Reply work(String key, Agent.Call call);

  /** Runs a side effect, unless the journal or {@code happened} has its result. */
  <T> T once(String key, Class<T> type, Supplier<Optional<T>> happened, Supplier<T> effect);

  /** Runs a side effect that does no harm if a crash makes it run again. */
  default <T> T once(String key, Class<T> type, Supplier<T> effect) {
    return once(key, type, Optional::empty, effect);
  }

  /** Makes calls side by side. If some must wait, their requests are handed out together. */
  <T> List<T> all(List<Supplier<T>> calls);
}
