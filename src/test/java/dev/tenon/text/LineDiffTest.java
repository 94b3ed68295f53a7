package dev.tenon.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LineDiffTest {
  @Test
  void aChangeHasTwoLinesAroundIt() {
    assertThat(LineDiff.of("f", "a\nb\nc\nd\ne\n", "a\nb\nc\nD\ne\n"))
        .isEqualTo("--- a/f\n+++ b/f\n@@ -2,4 +2,4 @@\n b\n c\n-d\n+D\n e\n");
  }

  @Test
  void anEmptySideStartsAtLineZero() {
    assertThat(LineDiff.of("f", "", "a\n"))
        .isEqualTo("--- /dev/null\n+++ b/f\n@@ -0,0 +1,1 @@\n+a\n");
    assertThat(LineDiff.of("f", "a\n", "")).isEqualTo("--- a/f\n+++ b/f\n@@ -1,1 +0,0 @@\n-a\n");
  }

  @Test
  void aFileIsNamedThoughNoLineDiffers() {
    assertThat(LineDiff.of("f", "", "")).isEqualTo("--- /dev/null\n+++ b/f\n");
  }
}
