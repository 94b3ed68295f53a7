package dev.tenon.discovery.design;

import dev.tenon.model.PlanValidator;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Validation helpers that are shared by all of a model's replies in the design step. */
final class DesignReplyChecks {
  private DesignReplyChecks() {}

  static List<String> placeholderProblems(Record reply) {
    return texts(reply)
        .flatMap(text -> PlanValidator.firstPlaceholder(text).stream())
        .distinct()
        .map(
            found ->
                found
                    + " is a placeholder for text that is still to be written: replace it with a decision")
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static Stream<String> texts(@Nullable Object value) {
    if (value instanceof List<?> list) {
      return list.stream().flatMap(DesignReplyChecks::texts);
    } else if (value instanceof Record) {
      return Stream.of(value.getClass().getRecordComponents())
          .flatMap(member -> texts(read(member.getAccessor(), value)));
    }
    return value instanceof String text ? Stream.of(text) : Stream.empty();
  }

  private static @Nullable Object read(java.lang.reflect.Method accessor, Object record) {
    try {
      return accessor.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(accessor.toString(), e);
    }
  }

  static void checkUnique(List<String> names, List<String> problems) {
    names.stream()
        .filter(name -> names.indexOf(name) != names.lastIndexOf(name))
        .distinct()
        .forEach(name -> problems.add(name + " is given twice"));
  }

  static void checkKnown(
      Stream<String> cited, Collection<String> names, String where, List<String> problems) {
    cited
        .filter(name -> !names.contains(name))
        .distinct()
        .forEach(
            name ->
                problems.add(
                    where
                        + " names "
                        + name
                        + ", which is not one of "
                        + String.join(", ", names)));
  }
}
