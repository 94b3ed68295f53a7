package dev.tenon.run.tests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.ShellProject;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PassesWithoutCodeCheckTest {
  private static final String TASK =
      "- [ ] T1 Add the feature\n  - check: `echo run >> $SIDE/check-runs; sh t/new.sh`\n  - files: `new.txt`, `test/notes`\n";
  private static final String CODE = "echo good > new.txt; ";
  private static final String REAL_TEST = "echo '" + ShellProject.test("new") + "' > t/new.sh";
  private static final String EMPTY_TEST = "echo true > t/new.sh";
  private Sandbox repo;

  @BeforeEach
  void makeProject(@TempDir Path dir) {
    repo = ShellProject.init(dir, "lib");
  }

  @Test
  void aTestThatAssertsNothingIsAWeakCheck() {
    CommandOutcome run =
        repo.plan(TASK)
            .run(CODE + EMPTY_TEST)
            .exits(0)
            .says("passes with the new tests and without the new code");
    assertThat(run.ids("weak")).containsExactly("T1");
    repo.tenon("verify", "--yes").exits(1);
  }

  @Test
  void aRealTestIsProofAndReplacesTheRunBeforeTheWork() {
    assertThat(repo.plan(TASK).run(CODE + REAL_TEST).exits(0).ids("weak")).isEmpty();

    assertThat(repo.sign("check-runs").lines()).hasSize(2);
  }

  @Test
  void aCheckThatPassedBeforeTheWorkIsProofOnceItHasANewTest() {
    assertThat(
            repo.plan("- [ ] T1 Add the feature\n  - check: `sh test.sh`\n")
                .run(CODE + REAL_TEST)
                .exits(0)
                .ids("weak"))
        .isEmpty();
  }

  @Test
  void ifTheExpectedTestsNeverComeTheCheckIsTriedWithoutTheWork() {
    CommandOutcome run =
        repo.plan("- [ ] T1 Add the feature\n  - check: `sh test.sh`\n  - files: `test/new.sh`\n")
            .run(CODE)
            .exits(0)
            .says("passed before the work");

    assertThat(run.ids("weak")).containsExactly("T1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Add tests for the library | true                 | false
      Refactor the library      | echo good >> lib.txt | false
      Add the feature           | true                 | true
      """)
  void onlyTasksThatAddTestsOrRefactorMayPassOnTheOldCode(String title, String code, boolean weak) {
    CommandOutcome run =
        repo.plan("- [ ] T1 " + title + "\n  - check: `sh t/more.sh`\n")
            .run(code + "; cp t/lib.sh t/more.sh")
            .exits(0);

    assertThat(run.ids("weak")).hasSize(weak ? 1 : 0);
  }

  @Test
  void whereWeakChecksFailTheAgentGetsAnotherTry() {
    repo.config("checks: {weak: fail}\n")
        .plan(TASK)
        .run(CODE + EMPTY_TEST + "; [ $TENON_ATTEMPT = 1 ] || " + REAL_TEST)
        .exits(0);

    assertThat(repo.read("t/new.sh")).contains("grep");
  }
}
