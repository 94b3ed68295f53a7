package dev.tenon.system;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The words by which people, models and files name the constants of an enum. */
public final class EnumNames {
  private EnumNames() {}

  public static <E extends Enum<E>> Optional<E> named(Class<E> type, String word) {
    return Arrays.stream(type.getEnumConstants())
        .filter(constant -> constant.name().equalsIgnoreCase(word.strip()))
        .findFirst();
  }

  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
