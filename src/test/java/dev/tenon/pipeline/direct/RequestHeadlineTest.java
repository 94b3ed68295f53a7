package dev.tenon.pipeline.direct;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestHeadlineTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          Fix the greeting.                               | Fix the greeting                          | fix
          fix the typo in README.md                       | fix the typo in README.md                 | docs
          Add a flag. It is off by default.               | Add a flag                                | feat
          Add a flag\\nIt is off by default               | Add a flag                                | feat
          Make the limit\\ndepend on the plan\\n\\nMore.  | Make the limit depend on the plan         | feat
          Rename the class to\\nLedger. Keep its tests.   | Rename the class to Ledger                | refactor
          Fix these typos:\\n- teh\\n- recieve            | Fix these typos                           | fix
          \\n## Bump the parser\\nto 2.1.                 | Bump the parser to 2.1                    | chore
          Accept units, e.g. KB or MB. Test it.           | Accept units, e.g. KB or MB               | feat
          Print "Done. Bye" at the end. Thanks            | Print "Done. Bye" at the end              | feat
          Print 'Done. Bye' when it's over. Thanks        | Print 'Done. Bye' when it's over          | feat
          Use `a. b` (see no. 4. It helps) here. Thanks   | Use `a. b` (see no. 4. It helps) here     | feat
          ```\\nError: x\\n```\\nStop this crash          | Stop this crash                           | fix
          誤字を直す。テストも足す。                        | 誤字を直す                                 | feat
          """)
  void theFirstSentenceIsWhole(String request, String sentence, String type) {
    assertThat(RequestHeadline.of(request.replace("\\n", "\n")))
        .isEqualTo(new RequestHeadline(sentence, type));
  }
}
