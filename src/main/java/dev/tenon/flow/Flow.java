package dev.tenon.flow;

import dev.tenon.agent.Agent;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The five calls through which a workflow interacts with the outside world. Each result is written
 * to the journal under its key and a hash of its request. A workflow therefore resumes by running
 * again from the start, with finished calls answered from the journal. A call that Tenon's caller
 * must answer throws {@link WaitingForReplyException}.
 */
public interface Flow {
  /** Asks a person. The answer is one of the question's options, or free text. */
  String ask(String key, Question question);

  /**
   * Asks several questions in order. A terminal shows one at a time, and any other caller gets all
   * of them at once.
   */
  Map<String, String> ask(Map<String, Question> questions);

  /**
   * Asks a model for a value of {@code type}. If the validator finds problems, the model is asked
   * to correct them, at most twice.
   */
  <T> T think(
      String key, String role, String prompt, Class<T> type, Function<T, List<String>> validator);

  /** Has an agent edit files. */
  Agent.Reply work(String key, Agent.Call call);

  /**
   * Runs a side effect unless its result is in the journal. {@code happened} is tried first: it can
   * find the result of an effect that finished just before a crash, and was not journalled.
   */
  <T> T once(String key, Class<T> type, Supplier<Optional<T>> happened, Supplier<T> effect);

  /** Runs a side effect that does no harm if a crash makes it run again. */
  default <T> T once(String key, Class<T> type, Supplier<T> effect) {
    return once(key, type, Optional::empty, effect);
  }

  /**
   * Makes calls in parallel. If some must wait for a reply, their requests are handed out together.
   */
  <T> List<T> all(List<Supplier<T>> calls);
}
