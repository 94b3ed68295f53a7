package dev.tenon.verification.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real public specs, where a corpus of them with its manifest lies beside the project. */
class TraceCorpusTest {
  private static final Path CORPUS =
      Path.of(System.getProperty("corpus", "../shared/corpus")).toAbsolutePath().normalize();

  @TempDir Path dir;

  @Test
  void everyPlanIsTracedAndItsIdsMeetItsSpecs() {
    assumeTrue(Files.exists(CORPUS.resolve("manifest.tsv")), "no corpus is here");
    for (String line :
        FileOperations.read(CORPUS.resolve("manifest.tsv"))
            .orElseThrow()
            .lines()
            .skip(1)
            .toList()) {
      String[] row = line.split("\t", -1);
      if (Set.of("prose", "aif-config").contains(row[0])) {
        continue;
      }
      Sandbox repo = Sandbox.folder(dir.resolve(row[0] + "-" + row[1]));
      FileOperations.copy(CORPUS.resolve(row[0]).resolve(row[1]), repo.root());
      repo.sh("chmod -R u+w . && git init -q");
      Json trace =
          repo.tenon("trace", row[2].substring((row[0] + "/" + row[1] + "/").length()), "--json")
              .json();
      assertThat(trace.has("error")).as("%s: %s", row[1], trace).isFalse();
      String stated =
          repo.sh(
              "grep -rlE '^### (Requirement|User Story)|^- \\*\\*FR-' --include=spec.md --include=requirements.md --include='prd-*.md' . || true");
      assertThat(trace.objects("requirements").isEmpty()).as(row[1]).isEqualTo(stated.isEmpty());
      assertThat(trace.objects("holes"))
          .as(row[1])
          .noneMatch(hole -> hole.string("code").equals("unknown-requirement"));
    }
  }
}
