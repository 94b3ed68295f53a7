package dev.tenon.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TestFileRecognizerTest {
  @Test
  void theConventionsOfEachLanguageCount() {
    assertThat(
            List.of(
                "web/e2e/a.ts",
                "test_a.py",
                "a_test.go",
                "a.spec.ts",
                "src/CartIT.java",
                "spec/a.rb"))
        .allMatch(TestFileRecognizer::isTest);
    assertThat(List.of("specs/001/plan.md", "src/latest.js", "contest/a.c", "AUDIT.md"))
        .noneMatch(TestFileRecognizer::isTest);
  }
}
