package dev.tenon;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.ReferencedClassObject;
import dev.tenon.flow.JsonBinding;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StoredAs;
import dev.tenon.system.StoredNames;
import dev.tenon.testing.MainClasses;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Flow journals and reply schemas must not change when a Java type or field is renamed. */
class StoredTypesTest {
  private static final Path LIST = Path.of("src/test/resources/stored-types.txt");

  @StoredAs("Old")
  record Renamed(@JsonProperty("was") String now, List<Inner> parts) {}

  @StoredAs("Part")
  record Inner(int size) {}

  record Unnamed() {}

  @Test
  void everyStoredTypeAndFieldKeepsItsName() {
    List<String> current =
        MainClasses.ALL.stream()
            .filter(type -> type.isAnnotatedWith(StoredAs.class))
            .flatMap(type -> lines(type.reflect()))
            .sorted()
            .toList();
    List<String> listed = FileOperations.read(LIST).orElse("").lines().toList();

    // Two types may have the same stored name, so a line counts as often as it is listed.
    var lost = new ArrayList<>(listed);
    current.forEach(lost::remove);
    assertThat(lost)
        .as("stored names that are gone; keep them with @StoredAs or @JsonProperty")
        .isEmpty();

    if (Boolean.getBoolean("generate")) {
      FileOperations.write(LIST, String.join("\n", current) + "\n");
    } else {
      assertThat(current)
          .as(
              "new stored names; list them with: scripts/test -Dtest=StoredTypesTest -Dgenerate=true")
          .containsExactlyElementsOf(listed);
    }
  }

  /** A record is handed to the journal, or asked of a model, as a class literal. */
  @Test
  void everyRecordThatIsUsedAsAClassLiteralHasAStoredName() {
    assertThat(
            MainClasses.ALL.stream()
                .flatMap(type -> type.getReferencedClassObjects().stream())
                .map(ReferencedClassObject::getValue)
                .filter(JavaClass::isRecord))
        .isNotEmpty()
        .allMatch(type -> type.isAnnotatedWith(StoredAs.class), "has @StoredAs");
  }

  @Test
  void aRenamedRecordIsStoredAndHashedUnderItsOldNames() {
    var value = new Renamed("a", List.of(new Inner(2)));

    assertThat(StoredNames.of(Renamed[].class)).isEqualTo("Old[]");
    assertThat(StoredNames.text(value)).isEqualTo("Old[was=a, parts=[Part[size=2]]]");
    assertThat(JsonBinding.store(value))
        .hasToString("{\"value\":{\"was\":\"a\",\"parts\":[{\"size\":2}]}}");
    assertThat(JsonBinding.load(JsonBinding.store(value), Renamed.class)).isEqualTo(value);
    assertThatThrownBy(() -> StoredNames.of(Unnamed.class)).hasMessageContaining("needs @StoredAs");
  }

  private static Stream<String> lines(Class<?> type) {
    Stream<String> members =
        type.isEnum()
            ? Arrays.stream(type.getEnumConstants())
                .map(constant -> " = " + JsonBinding.store(constant).string("value"))
            : StoredNames.fields(type).stream()
                .map(field -> "." + StoredNames.of(field) + ": " + name(field.getGenericType()));
    return Stream.concat(Stream.of(""), members).map(member -> StoredNames.of(type) + member);
  }

  private static String name(Type type) {
    if (type instanceof ParameterizedType generic) {
      return Arrays.stream(generic.getActualTypeArguments())
          .map(StoredTypesTest::name)
          .collect(joining(", ", name(generic.getRawType()) + "<", ">"));
    }
    return StoredNames.of((Class<?>) type);
  }
}
