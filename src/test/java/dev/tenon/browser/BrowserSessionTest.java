package dev.tenon.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrowserSessionTest {
  /** Like the file system of Windows, that of a zip file has no Unix attributes. */
  @Test
  void withoutUnixOwnersChromiumKeepsItsSandbox(@TempDir Path dir) throws IOException {
    try (FileSystem zip =
        FileSystems.newFileSystem(dir.resolve("a.zip"), Map.of("create", "true"))) {
      Object options =
          BrowserSession.capabilities(Path.of("chrome"), zip.getPath("/"))
              .getCapability("goog:chromeOptions");
      assertThat(String.valueOf(options)).contains("--headless").doesNotContain("--no-sandbox");
    }
  }
}
