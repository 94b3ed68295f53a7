package dev.tenon.check.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.git.Repository;
import dev.tenon.system.FileOperations;
import dev.tenon.system.process.ShellJob;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The files under {@code runners} are what each runner printed for three tests, of which one
 * passes, one fails and one is skipped.
 */
class TestResultReaderTest {
  private static final Path TOP = Path.of("/project");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      node-tap   | calc > halves                            | 2  | true
      node-spec  | calc > halves                            | 2  | true
      jest       | j/calc.test.js > calc > halves           | 2  | false
      vitest     | v/calc.test.mjs > calc > halves          | 2  | false
      pytest     | test_calc.py::TestCalc::test_halves      | 2  | true
      unittest   | test_halves (test_calc.TestCalc.test_halves) | 3 | false
      cargo      | src/lib.rs > halves                      | 2  | true
      go         | calc > TestHalves                        | -1 | false
      go-verbose | calc > TestHalves                        | 2  | true
      """)
  void eachRunnersFailureIsReadWithItsMessage(
      String runner, String name, int ran, boolean listsAll) {
    String output =
        FileOperations.read(Path.of("src/test/resources/runners", runner + ".txt")).orElseThrow();

    TestResults results = failing(output);

    assertThat(results.failedNames()).containsExactly(name);
    assertThat(results.describeFailure(output, 4000))
        .startsWith("FAIL " + name + "\n")
        .contains("half of 8 is wrong")
        .hasSizeLessThan(800);
    assertThat(results.ran()).isEqualTo(ran);
    assertThat(results.listsAll()).isEqualTo(listsAll);
    assertThat(failing(output.replace("\n", "\r\n"))).isEqualTo(results);
    assertThat(TestResults.from(results.json()).json()).hasToString(results.json().toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"packages/calc test: ", "packages/calc:test: "})
  void aWorkspaceRunnersPrefixBecomesPartOfTheName(String prefix) {
    String output =
        FileOperations.read(Path.of("src/test/resources/runners/vitest.txt"))
                .orElseThrow()
                .replaceAll("(?m)^", prefix + "$0")
            + "\npackages/other test: Done";

    assertThat(failing(output).failedNames())
        .containsExactly("packages/calc > v/calc.test.mjs > calc > halves");
  }

  @Test
  void mavenAndGradleAreReadFromTheirOutput() {
    assertThat(
            failing(
                    """
        [ERROR] calc.CalcTest.halves -- Time elapsed: 0.004 s <<< FAILURE!
        org.opentest4j.AssertionFailedError: expected: <4> but was: <3>
        \tat calc.CalcTest.halves(CalcTest.java:9)
        [ERROR] Tests run: 3, Failures: 1, Errors: 0, Skipped: 1
        """)
                .failed())
        .containsExactly(
            new TestCaseResult(
                "calc.CalcTest.halves",
                TestCaseResult.Outcome.FAILED,
                "org.opentest4j.AssertionFailedError: expected: <4> but was: <3>"));
    assertThat(
            failing(
                    """
        > Task :test FAILED
        CalcTest > halves() FAILED
            org.opentest4j.AssertionFailedError at CalcTest.java:9
        3 tests completed, 1 failed, 1 skipped
        """)
                .failedNames())
        .containsExactly("CalcTest > halves()");
  }

  @Test
  void onlyReportsThatTheCommandHasWrittenAreRead(@TempDir Path dir) {
    Sandbox repo =
        Sandbox.init(dir).write("build/old.xml", "<testsuite><testcase name='stale'/></testsuite>");
    var recorder =
        new TestResultRecorder(
            Repository.find(repo.environment(), repo.root()).orElseThrow()::git,
            repo.root(),
            repo.environment());

    var unused =
        recorder.run(
            new ShellJob("gradle test", repo.root(), Map.of(), null, null),
            job -> {
              repo.write("build/test-results/test/cut-off.xml", "<testsuite><testcase name='a'>")
                  .write(
                      "build/test-results/test/TEST-Calc.xml",
                      """
          <testsuites><testsuite>
            <testcase classname="Calc" name="adds"/>
            <testcase classname="Calc" name="halves"><failure message="3 &lt; 4">trace</failure></testcase>
            <testcase classname="Calc" name="rounds"><skipped/></testcase>
          </testsuite></testsuites>
          """);
              return new ShellJob.Result(1, "", "BUILD FAILED", "");
            });

    assertThat(recorder.resultsOf("gradle test").cases())
        .containsExactly(
            new TestCaseResult("Calc > adds", TestCaseResult.Outcome.PASSED, ""),
            new TestCaseResult("Calc > halves", TestCaseResult.Outcome.FAILED, "3 < 4"),
            new TestCaseResult("Calc > rounds", TestCaseResult.Outcome.SKIPPED, ""));
  }

  @Test
  void inAnUnknownFormatALineThatTheBaseLacksIsANewFailure() {
    TestResults base = failing("ok parse\nFAIL old (12 ms) at lib.c:10\n1 of 2 tests failed\n");

    assertThat(
            failing("ok parse\nok more\nFAIL old (31 ms) at lib.c:14\n1 of 3 tests failed\n")
                .newFailures(base))
        .isEmpty();
    assertThat(failing("FAIL parse\nFAIL old (12 ms) at lib.c:10\n").newFailures(base))
        .containsExactly("FAIL parse");
    assertThat(failing("FAIL old (12 ms) at lib.c:10\n2 of 2 tests failed\n").newFailures(base))
        .containsExactly("2 of 2 tests failed");
  }

  @Test
  void aFailureBeforeTheTestsStartIsNotTheOldFailure() {
    assertThat(failing("").newFailures(failing("1..1\nnot ok 1 - old\n"))).isNotEmpty();
  }

  @Test
  void aTestIsMissingIfItIsGoneOrSkippedButNotIfAValueInItsNameChanged() {
    TestResults base = failing("1..3\nok 1 - gone\nok 2 - off\nok 3 - port 40211\n");

    assertThat(
            failing("1..3\nok 1 - off # SKIP\nok 2 - port 38877\nok 3 - new\n").missingSince(base))
        .containsExactly("gone", "off");
  }

  @Test
  void aLongLogOfUnknownFormatIsExplainedByItsFailureLinesFirst() {
    String output = "error: no such table\n" + "cleaning up\n".repeat(1000);

    assertThat(failing(output).describeFailure(output, 4000))
        .startsWith("error: no such table\n")
        .hasSizeLessThan(4000);
  }

  private static TestResults failing(String output) {
    return TestResultReader.read(
        new ShellJob.Result(1, "", output, ""), TOP, List.of(), text -> text);
  }
}
