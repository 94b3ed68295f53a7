package dev.tenon.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@NeedsTools
class ThirdPartyNoticesTest {
  @TempDir Path dir;

  @Test
  void everyLibraryOfTheReleaseIsListedWithItsTexts() {
    var user = Sandbox.folder(dir);
    Path release = ReleaseArtifacts.unpack(user, dir.resolve("release"));
    user.env("MORE", ReleaseArtifacts.clusterArchive().toString())
        .sh("tar -xzf \"$MORE\" -C ../release");
    String notices = FileOperations.read(release.resolve("THIRD-PARTY-NOTICES.txt")).orElseThrow();
    List<String> listed =
        notices
            .lines()
            .filter(line -> line.matches("[\\w.-]+:[\\w.-]+:[\\w.-]+"))
            .map(line -> line.split(":")[1] + "-" + line.split(":")[2] + ".jar")
            .toList();
    assertThat(FileOperations.list(release.resolve("lib/lib")))
        .map(jar -> jar.getFileName().toString())
        .isNotEmpty()
        .containsExactlyElementsOf(listed);
    assertThat(textsOf(notices, "pdfbox:pdfbox:")).contains("Apache License", "Apache PDFBox");
    assertThat(textsOf(notices, ":picocli:")).contains("Apache License");
    assertThat(textsOf(notices, ":jakarta.servlet-api:"))
        .contains("Eclipse Public License - v 2.0");
    assertThat(textsOf(notices, ":tally-core:"))
        .contains("Copyright", "Permission is hereby granted");
    assertThat(textsOf(notices, "@mermaid-js/tiny")).contains("MIT License", "DOMPurify");
  }

  @Test
  void aLibraryWhoseLicenceTextIsUnknownStopsTheRelease() throws IOException {
    new ZipOutputStream(Files.newOutputStream(dir.resolve("new-1.jar"))).close();
    assertThatThrownBy(
            () ->
                ThirdPartyNotices.render(
                    ReleaseArtifacts.CHECKOUT, "org.example:new:1\t\tMIT License", dir))
        .hasMessageContainingAll("new-1.jar", "MIT License", "holders.txt");
    assertThatThrownBy(() -> ThirdPartyNotices.render(ReleaseArtifacts.CHECKOUT, "", dir))
        .hasMessageContainingAll("new-1.jar", "no POM");
  }

  private static String textsOf(String notices, String library) {
    String numbers = notices.substring(notices.indexOf(library)).split("[\\[\\]]", 3)[1];
    String[] texts = notices.split("\n=+\nText \\d+\n");
    var found = new StringBuilder();
    for (String number : numbers.split(", ")) {
      found.append(texts[Integer.parseInt(number)]);
    }
    return found.toString();
  }
}
