package dev.tenon.workflow.findings;

import java.util.Arrays;
import java.util.Optional;

/** Reads the words of a finding, as models and people write them. */
final class Constants {
  private Constants() {}

  static <E extends Enum<E>> Optional<E> named(Class<E> type, String word) {
    return Arrays.stream(type.getEnumConstants())
        .filter(constant -> constant.name().equalsIgnoreCase(word.strip()))
        .findFirst();
  }
}
