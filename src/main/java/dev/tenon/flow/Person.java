package dev.tenon.flow;

import java.util.Optional;

/** Someone at a terminal. */
public interface Person {
  /** Their answer; empty if their input has ended. */
  Optional<String> answer(Question question);

  /**
   * The same, interpreted, and asked again until it can be taken. For a question outside a flow.
   */
  default Optional<String> choose(Question question) {
    Optional<String> chosen = answer(question).map(question::interpret);
    for (Optional<String> fault; (fault = chosen.flatMap(question::fault)).isPresent(); ) {
      chosen = answer(question.after(fault.get() + "\n")).map(question::interpret);
    }
    return chosen;
  }
}
