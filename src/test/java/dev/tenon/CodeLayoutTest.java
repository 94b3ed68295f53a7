package dev.tenon;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.summingLong;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rules for folders and file names that keep the code easy to find. */
class CodeLayoutTest {
  private static final Path MAIN = Path.of("src/main/java/dev/tenon");
  private static final Path TESTS = Path.of("src/test/java/dev/tenon");

  @Test
  void noTopLevelPackageHoldsMoreThanAFifthOfTheCode() throws IOException {
    Map<Path, Long> lines =
        classes(MAIN).stream()
            .collect(
                groupingBy(
                    file -> MAIN.relativize(file).getName(0),
                    summingLong(file -> FileOperations.read(file).orElseThrow().lines().count())));
    long total = lines.values().stream().mapToLong(Long::longValue).sum();

    assertThat(lines).allSatisfy((name, size) -> assertThat(size).isLessThanOrEqualTo(total / 5));
  }

  @Test
  void noTwoTopLevelClassesShareAName() throws IOException {
    assertThat(
            Stream.concat(classes(MAIN).stream(), classes(TESTS).stream()).map(Path::getFileName))
        .doesNotHaveDuplicates();
  }

  @Test
  void everyPackageSaysWhatItIsFor() throws IOException {
    assertThat(
            classes(MAIN).stream().map(file -> file.resolveSibling("package-info.java")).distinct())
        .allMatch(Files::exists);
  }

  @Test
  void testsMirrorTheMainPackages() throws IOException {
    assertThat(classes(TESTS).stream().map(file -> TESTS.relativize(file.getParent())).distinct())
        .filteredOn(folder -> !Files.isDirectory(MAIN.resolve(folder)))
        .containsOnly(Path.of("testing"), Path.of("bench"));
  }

  private static List<Path> classes(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files
          .filter(file -> file.toString().endsWith(".java") && !file.endsWith("package-info.java"))
          .toList();
    }
  }
}
