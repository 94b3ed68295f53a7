package dev.tenon.run.conflict;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.git.Git;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AppendedLinesMergerTest {
  @TempDir Path dir;

  @Test
  void aLineThatBothSidesAddedStandsOnce() {
    assertThat(merge("requirements.txt", "a\n", "a\nb\nx\n", "a\nx\nc\n")).contains("a\nb\nx\nc\n");
  }

  @Test
  void entriesOfSeveralLinesStayWhole() {
    String entry = "<dependency>\n<artifactId>%s</artifactId>\n</dependency>\n";
    String pom = "<dependencies>\n%s</dependencies>\n";

    assertThat(
            merge(
                "pom.xml",
                pom.formatted(""),
                pom.formatted(entry.formatted("a")),
                pom.formatted(entry.formatted("b"))))
        .contains(pom.formatted(entry.formatted("a") + entry.formatted("b")));
  }

  @Test
  void twoVersionsOfOnePackageAreARealConflict() {
    assertThat(merge("requirements.txt", "a==1\n", "a==2\n", "a==3\n")).isEmpty();
    assertThat(
            JsonManifestMerger.merge(bytes("{}"), bytes("{\"a\": \"2\"}"), bytes("{\"a\": \"3\"}")))
        .isEmpty();
  }

  private Optional<String> merge(String path, String base, String ours, String theirs) {
    Sandbox repo = Sandbox.init(dir);
    return AppendedLinesMerger.merge(
            Git.from(repo.environment(), repo.root()),
            path,
            bytes(base),
            bytes(ours),
            bytes(theirs))
        .map(merged -> new String(merged, UTF_8));
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }
}
