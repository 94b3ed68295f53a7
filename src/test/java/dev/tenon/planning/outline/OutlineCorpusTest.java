package dev.tenon.planning.outline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real documents, which are kept outside the project; {@code -Dcorpus=DIR} says where. */
class OutlineCorpusTest {
  private static final Path PROSE =
      Path.of(System.getProperty("corpus", "../shared/corpus"), "prose");

  @ParameterizedTest
  @CsvSource({
    "apflow-prd, slimming;durable;adapters, persona;market;lock-in;dogfood",
    "archery-gdd, aim;scoring;booth, pillars;concept;tutorial;negotiable",
    "aws-transform-rfc, create_job;authentication;hitl, standalone;streaming;boto3",
    "epyc-game-prd, schema;timeout;admin, terminology;scalability;confusion",
    "gsd-reviewers-prd, config key;slug;docs, persona;adoption;empty-array",
    "resourcer-prd, sourcemap;dry run;consent, webassembly;auditor;scraper",
    "skill-porter-prd, manifest;converter;universal, persona;creep;appendix",
    "typosentinel-prd, npm;python;web interface, risk;engineers;research"
  })
  void findsTheWorkAndNothingElse(String folder, String work, String other) throws IOException {
    assumeTrue(Files.isDirectory(PROSE), "no corpus at " + PROSE);
    String text;
    try (var files = Files.walk(PROSE.resolve(folder))) {
      text = Files.readString(files.filter(Files::isRegularFile).findFirst().orElseThrow());
    }

    var draft = OutlinePlanner.draft(text, folder);

    var titles = draft.tasks().stream().map(task -> task.title().toLowerCase(Locale.ROOT)).toList();
    assertThat(titles)
        .hasSizeBetween(3, 60)
        .doesNotHaveDuplicates()
        .allMatch(title -> title.length() <= 80);
    assertThat(String.join("\n", titles))
        .contains(work.split(";"))
        .doesNotContain(other.split(";"));
    assertThat(draft.goal()).isNotBlank();
  }
}
