package dev.tenon.system;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Converts between enum constants and their lower-case names in files and in models' replies. */
public final class EnumNames {
  private EnumNames() {}

  public static <E extends Enum<E>> Optional<E> parse(Class<E> type, String word) {
    return Arrays.stream(type.getEnumConstants())
        .filter(constant -> constant.name().equalsIgnoreCase(word.strip()))
        .findFirst();
  }

  public static String lowerCaseName(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
