package dev.tenon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.Transcript;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each file in {@code resources/transcripts} must show exactly what its commands print today. */
class TranscriptsTest {
  private static final Path FOLDER = Path.of("src/test/resources/transcripts");

  /** All transcripts, or those that {@code -Dtranscript=PREFIX} selects. */
  static Stream<String> names() {
    return FileOperations.list(FOLDER).stream()
        .map(file -> file.getFileName().toString())
        .filter(name -> name.endsWith(".txt"))
        .filter(name -> name.startsWith(System.getProperty("transcript", "")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("names")
  void theCommandsPrintWhatTheTranscriptShows(String name, @TempDir Path dir) {
    var user = Sandbox.folder(dir);
    user.env(
        "PATH",
        FOLDER.resolve("bin").toAbsolutePath()
            + File.pathSeparator
            + user.environment().get("PATH").orElseThrow());
    Path file = FOLDER.resolve(name);

    String replayed = new Transcript(user).replay(FileOperations.read(file).orElseThrow());

    if (Boolean.getBoolean("generate")) {
      FileOperations.write(file, replayed);
    }
    // AssertJ reports the lines that differ, with their numbers.
    assertThat(file)
        .as("%s; renew it with: scripts/test -Dtest=TranscriptsTest -Dgenerate=true", file)
        .usingCharset(StandardCharsets.UTF_8)
        .hasContent(replayed);
  }
}
