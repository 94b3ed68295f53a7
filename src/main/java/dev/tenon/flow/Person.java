package dev.tenon.flow;

import java.util.Optional;

/** Someone at a terminal. */
public interface Person {
  /** Their answer; empty if their input has ended. */
  Optional<String> answer(Question question);
}
