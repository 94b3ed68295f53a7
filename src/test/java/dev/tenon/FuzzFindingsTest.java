package dev.tenon;

import dev.tenon.flow.JournalFuzzer;
import dev.tenon.format.PlanFuzzer;
import dev.tenon.format.merge.MergeFuzzer;
import dev.tenon.system.FileOperations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The inputs that {@code scripts/fuzz} starts from, with those that once made it fail. */
class FuzzFindingsTest {
  static Stream<Path> inputs() {
    return Stream.of("plans", "fuzz/plans", "fuzz/merge", "fuzz/journal")
        .flatMap(folder -> FileOperations.list(Path.of("src/test/resources", folder)).stream());
  }

  @ParameterizedTest
  @MethodSource("inputs")
  void holdsItsProperties(Path file) throws IOException {
    byte[] input = Files.readAllBytes(file);
    switch (file.getParent().getFileName().toString()) {
      case "merge" -> MergeFuzzer.fuzzerTestOneInput(input);
      case "journal" -> JournalFuzzer.fuzzerTestOneInput(input);
      default -> PlanFuzzer.fuzzerTestOneInput(input);
    }
  }
}
