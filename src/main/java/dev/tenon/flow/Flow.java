package dev.tenon.flow;

import dev.tenon.agent.Agent;
import dev.tenon.agent.AgentDispatcher;
import dev.tenon.project.knowledge.CommandGuide;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A workflow's way to the outside. Each result is journalled under its key and a hash of its
 * request, so running the workflow again is how it resumes. A call that must be handed to the
 * caller throws {@link WaitingForReply}.
 */
public interface Flow {
  String id();

  /** Whether thinking and work go to the caller. */
  boolean isHosted();

  /** Whether questions get their recommended answer, with nobody asked. */
  boolean isUnattended();

  /** Whether a person at a terminal answers, so that this process is still there afterwards. */
  boolean isAttended();

  /** The agents that the user named, and what they have spent. */
  AgentDispatcher agents();

  /** This flow, with a guide's text in each of its prompts. */
  Flow following(CommandGuide guide);

  /**
   * This flow, with its thinking agents started in a private copy of the project. They may then
   * work while the checkout changes.
   */
  Flow readingIn(Path copy);

  /** Whether a request with this key has been handed out or answered, in whatever wording. */
  boolean hasAsked(String key);

  /** The last answer that was given under each key, whatever the request said at the time. */
  Map<String, String> lastAnswers();

  /**
   * This flow, in which a thinking step with one of these keys tries that answer before it asks.
   */
  Flow reusing(Map<String, String> answers);

  /** Whether anything can think in this role: the caller, or an agent that the user named. */
  default boolean canThink(String role) {
    return isHosted() || agents().selector().serves(role, Agent.Access.READ);
  }

  default boolean canWork(String role) {
    return isHosted() || agents().selector().serves(role, Agent.Access.WORK);
  }

  /** The result of research. It is {@code fromMemory} if the model had no way to look things up. */
  record Found<T>(T value, boolean fromMemory) {}

  /** Returns one of the question's options, or free text. */
  String ask(String key, Question question);

  /** Asks in this order. A terminal gets one question at a time, and a caller all at once. */
  default Map<String, String> ask(Map<String, Question> questions) {
    var answers = new LinkedHashMap<String, String>();
    var open = new ArrayList<FlowRequest>();
    questions.forEach(
        (key, question) -> {
          try {
            answers.put(key, ask(key, question));
          } catch (WaitingForReply waiting) {
            open.addAll(waiting.requests());
          }
        });
    if (!open.isEmpty()) {
      throw new WaitingForReply(id(), open);
    }
    return answers;
  }

  /** Has a model fill in {@code type}. What the validator finds goes back to it, twice at most. */
  <T> T think(
      String key, String role, String prompt, Class<T> type, Function<T, List<String>> validator);

  /**
   * Like {@link #think}, with the agent's web search and documentation tools if they are allowed.
   */
  <T> Found<T> research(
      String key, String role, String prompt, Class<T> type, Function<T, List<String>> validator);

  /** Has an agent edit files. */
  Agent.Reply work(String key, Agent.Call call);

  /** Work that stays with the host who holds it, whatever this flow's driver is. */
  Agent.Reply hostedWork(String key, Agent.Call call);

  /** The result of work that has been answered already. */
  Optional<Agent.Reply> finishedWork(String key);

  /** Runs a side effect, unless the journal or {@code happened} has its result. */
  <T> T once(String key, Class<T> type, Supplier<Optional<T>> happened, Supplier<T> effect);

  /** The same, for an effect that may be repeated after a crash. */
  default <T> T once(String key, Class<T> type, Supplier<T> effect) {
    return once(key, type, Optional::empty, effect);
  }

  /** The result of a {@link #once} that has been run already. */
  <T> Optional<T> recall(String key, Class<T> type);

  /** Makes calls side by side. If some must wait, their requests are handed out together. */
  <T> List<T> all(List<Supplier<T>> calls);

  /** Drops an answer, so that the question is asked again. */
  void forget(String key);

  /** Like {@link #forget}, and takes the answer's text out of the journal's file too. */
  void erase(String key);
}
