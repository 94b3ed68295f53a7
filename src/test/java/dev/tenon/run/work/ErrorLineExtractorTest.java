package dev.tenon.run.work;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ErrorLineExtractorTest {
  private static String gist(String output) {
    return ErrorLineExtractor.normalize(ErrorLineExtractor.extract(output).get(0));
  }

  @Test
  void theFailingTestIsNamedAndNotOneThatPassed() {
    assertThat(
            gist(
                "# Subtest: handles errors\nok 1 - handles errors\nnot ok 2 - totals include tax\n  error: |-\n  Expected values to be equal\n# fail 1\n"))
        .isEqualTo("FAIL totals include tax");
    assertThat(gist("✔ handles errors (1ms)\n✖ totals include tax (2.5ms)\n"))
        .isEqualTo("FAIL totals include tax");
    assertThat(
            gist(
                "test_error (T) ... ok\n=====\nFAIL: test_tax (T)\nAssertionError: 1 != 2\nFAILED (failures=1)\n"))
        .isEqualTo("FAIL: test_tax (T)");
  }

  @Test
  void anErrorIsTheSameWhereverItStrikes() {
    assertThat(gist("===== FAILURES =====\nE    KeyError: 'currency'\nFAILED a.py::test_c\n"))
        .isEqualTo("KeyError: 'currency'");
    assertThat(gist("src/a.ts(3,7): error TS2304: Cannot find name 'x'.\nnpm error code 2\n"))
        .isEqualTo("error TS2304: Cannot find name 'x'.");
  }

  @Test
  void plainOutputGivesItsLastLineAndNoneGivesNothing() {
    assertThat(gist("starting\nthe header is absent\n")).isEqualTo("the header is absent");
    assertThat(ErrorLineExtractor.extract("\n1 test failed\n")).isEmpty();
  }
}
