package dev.tenon.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.system.ErrorCode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanValidatorTest {
  private static final String SOUND = "- [ ] T1 Add prices\n  - check: `make test`\n";

  private static List<String> problems(String text) {
    return PlanValidator.validate(new NativePlanFormat().read(text, "plan.md")).stream()
        .map(problem -> problem.line() + " " + problem.severity() + " " + problem.code())
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          estimate: 20m       | estimate: soon          | error bad-field
          priority: P1        | priority: P0            | error bad-field
          priority: p4        | priority: P5            | error bad-field
          worker: mac         | worker: a mac           | error bad-field
          risk: 5             | risk: 6                 | error bad-field
          status: Blocked     | status: done            | error bad-field
          files: src/a        | files: ../a             | error bad-field
          run: `make`         | run: `TBD`              | error placeholder
          check: `make lint`  | check: `true`           | warning weak-check
          reproduce: `make x` | reproduce: `true`       | warning weak-check
          pattern: a todo app | pattern: fill in later  | warning placeholder
          covers: R1          | needs: T9               | error unknown-id
          """)
  void aFieldIsJudgedOnItsOwnLine(String good, String bad, String problem) {
    assertThat(problems(SOUND + "  - " + good + "\n")).isEmpty();
    assertThat(problems(SOUND + "  - " + bad + "\n")).containsExactly("3 " + problem);
  }

  @Test
  void onlyErrorsKeepAPlanFromRunning() {
    Plan plan =
        new NativePlanFormat()
            .read(SOUND + "- [ ] T2 Add tax\n  - check: `true`\n  - needs: T1, T9\n", "plan.md");
    assertThat(PlanValidator.errors(plan))
        .map(PlanProblem::code)
        .containsExactly(ErrorCode.UNKNOWN_ID);
    assertThat(PlanValidator.validate(plan))
        .filteredOn(problem -> !problem.isError())
        .map(PlanProblem::code)
        .containsExactly(ErrorCode.WEAK_CHECK);
  }

  @Test
  void problemsComeInLineOrder() {
    assertThat(
            problems(
                """
                - [ ] T1 Prices TBD
                - [ ] T1 Tax
                  - type: manual
                  - type: manual
                - [ ] T2
                  - status: cancelled
                - [ ] T3 Mail
                  - needs: T2
                  - scenario: mail

                  Its text is to be decided.
                - [x] T4 Log
                  - needs: T2
                  - check: `make test`
                """))
        .containsExactly(
            "1 warning placeholder",
            "1 warning no-check",
            "2 error duplicate-id",
            "4 error bad-field",
            "5 error no-title",
            "7 warning placeholder",
            "8 warning needs-cancelled");
    assertThat(problems("# Nothing\n")).containsExactly("1 warning no-tasks");
  }
}
