package dev.tenon.flow;

import java.util.Optional;

/** Someone at a terminal. */
public interface UserPrompter {
  /** Their answer; empty if their input has ended. */
  Optional<String> answer(Question question);

  /**
   * The same, interpreted, and asked again until it can be taken. For a question outside a flow.
   */
  default Optional<String> choose(Question question) {
    Question asked = question;
    while (true) {
      Optional<String> chosen = answer(asked).map(question::interpret);
      Optional<String> fault = chosen.flatMap(question::fault);
      if (fault.isEmpty()) {
        return chosen;
      }
      asked = question.after(fault.get() + "\n");
    }
  }
}
