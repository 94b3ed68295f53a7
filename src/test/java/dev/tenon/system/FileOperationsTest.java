package dev.tenon.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class FileOperationsTest {
  @TempDir Path dir;

  @Test
  void writersOfOneFileNeverFailAndNeverLeaveItHalfWritten() {
    Path file = dir.resolve("shared");
    List<String> texts =
        Stream.of("a", "b", "c", "d").map(letter -> letter.repeat(50_000)).toList();

    texts.stream()
        .map(
            text ->
                BackgroundThreads.start(
                    () -> {
                      for (int round = 0; round < 100; round++) {
                        FileOperations.writeWithoutSync(file, text);
                        assertThat(texts.indexOf(FileOperations.read(file).orElseThrow()))
                            .isNotNegative();
                      }
                      return text;
                    }))
        .toList()
        .forEach(BackgroundThreads::join);

    assertThat(FileOperations.list(dir)).containsExactly(file);
  }

  @Test
  void theDraftOfAKilledWriteIsRemovedByTheNextWrite() throws IOException {
    Path file = dir.resolve("plan.md");
    Path draft =
        Files.writeString(
            dir.resolve(".tenon-" + Hashes.of("plan.md").substring(0, 12) + ".tmp"), "ha");
    Files.setLastModifiedTime(draft, FileTime.fromMillis(0));

    FileOperations.write(file, "whole");

    assertThat(file).hasContent("whole");
    assertThat(FileOperations.list(dir)).containsExactly(file);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aLinkToSomethingThatHasNoPathIsItsOwnRealPath() {
    Path link = Path.of("/proc/self/ns/net");

    assertThat(FileOperations.realPath(link)).isEqualTo(link);
  }
}
