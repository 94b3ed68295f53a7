package dev.tenon.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolCallSummaryTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      Bash              | command   | npm test                 | running npm test
      run               | command   | /bin/bash -lc 'npm test' | running npm test
      write_file        | file_path | a.js                     | editing a.js
      edit              | path      | a.js                     | editing a.js
      Read              | file_path | a.js                     | reading a.js
      Grep              | pattern   | TODO                     | searching for TODO
      mcp__docs__lookup | query     | streams                  | mcp__docs__lookup streams
      """)
  void aToolCallIsDescribedInCommonWords(
      String tool, String field, String subject, String expected) {
    assertThat(ToolCallSummary.of(tool, new Json().put(field, subject))).isEqualTo(expected);
  }
}
