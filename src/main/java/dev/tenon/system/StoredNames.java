package dev.tenon.system;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks up the fixed names of stored types and fields, which do not depend on their Java names. */
public final class StoredNames {
  private StoredNames() {}

  /** The JDK's types keep their simple names. Tenon's own types must carry {@link StoredAs}. */
  public static String of(Class<?> type) {
    if (type.isArray()) {
      return of(type.getComponentType()) + "[]";
    }
    StoredAs name = type.getAnnotation(StoredAs.class);
    if (name == null && !type.getPackageName().startsWith("java.")) {
      throw new IllegalArgumentException(type.getName() + " is stored, so it needs @StoredAs");
    }
    return name == null ? type.getSimpleName() : name.value();
  }

  public static String of(Field field) {
    JsonProperty name = field.getAnnotation(JsonProperty.class);
    return name == null || name.value().isEmpty() ? field.getName() : name.value();
  }

  /** The fields that hold a record's components. */
  public static List<Field> fields(Class<?> record) {
    return Arrays.stream(record.getDeclaredFields())
        .filter(field -> !Modifier.isStatic(field.getModifiers()))
        .toList();
  }

  /**
   * Writes a value as a record's own {@code toString} does, but with the stored names. Use it for
   * any record that becomes part of a journal key or of a flow's id.
   */
  public static String text(@Nullable Object value) {
    if (value instanceof Collection<?> items) {
      return items.stream().map(StoredNames::text).collect(joining(", ", "[", "]"));
    }
    if (value instanceof Record record) {
      return fields(record.getClass()).stream()
          .map(field -> of(field) + "=" + text(read(field, record)))
          .collect(joining(", ", of(record.getClass()) + "[", "]"));
    }
    return String.valueOf(value);
  }

  private static @Nullable Object read(Field field, Record record) {
    try {
      field.setAccessible(true);
      return field.get(record);
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }
}
