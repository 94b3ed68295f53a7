package dev.tenon.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckCommandAnalyzerTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "true",
        "echo ok",
        "npm test || true",
        "pytest; exit 0",
        "make || echo failed",
        "npm test | tail -5"
      })
  void theseCannotFail(String command) {
    assertThat(CheckCommandAnalyzer.whyItCannotFail(command)).isPresent();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "npm test",
        "make && echo ok",
        "./tool | grep -q x",
        "echo a | grep b",
        "grep 'a || true' f",
        "set -o pipefail; make | tee log",
        "test \"$(ls | wc -l)\" = 2"
      })
  void theseCan(String command) {
    assertThat(CheckCommandAnalyzer.whyItCannotFail(command)).isEmpty();
  }

  @Test
  void aRunnerThatFoundNoTestsIsRecognised() {
    assertThat(
            List.of(
                "Ran 0 tests in 0.0s",
                "# tests 0",
                "  0 passing",
                "No tests found",
                "make: 'test' is up to date."))
        .allMatch(CheckCommandAnalyzer::ranNoTests);
    assertThat(
            List.of(
                "Ran 10 tests",
                "running 0 tests\ntest result: ok. 3 passed",
                "make: 'lib.a' is up to date."))
        .noneMatch(CheckCommandAnalyzer::ranNoTests);
  }

  @Test
  void aFileIsMentionedOnlyAsAWholeWord() {
    assertThat(List.of("sh a.sh", "./a.sh|tee log", "sh -c 'sh a.sh'"))
        .allMatch(command -> CheckCommandAnalyzer.mentions(command, "a.sh"));
    assertThat(List.of("sh data.sh", "sh lib/a.sh", "make"))
        .noneMatch(command -> CheckCommandAnalyzer.mentions(command, "a.sh"));
  }
}
