package dev.tenon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Release;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A program that was written against a release works with this version. */
class InterfaceTest {
  @ParameterizedTest
  @MethodSource("dev.tenon.testing.Release#all")
  void everyLineOfItsInterfaceStillHolds(Release release, @TempDir Path dir) {
    Set<String> now = PublicInterface.of(release, dir);
    assertThat(release.promises()).isNotEmpty().filteredOn(line -> !now.contains(line)).isEmpty();
  }
}
