package dev.tenon.check.testchanges;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TestCommandNarrowerTest {
  private final TestCommandNarrower commands =
      new TestCommandNarrower(
          path ->
              path.equals("package.json")
                  ? "{\"scripts\": {\"test\": \"tsc && vitest run\", \"e2e\": \"sh scripts/e2e.sh\"}}"
                  : "");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      node --test test/         | test/a.test.js       | node --test ./test/a.test.js
      npx jest --ci             | src/a b.test.js      | npx jest --ci './src/a b.test.js'
      npm test                  | a.test.ts            | export PATH="$PWD/node_modules/.bin:$PATH" && tsc && vitest run ./a.test.ts
      python3 -m pytest -q tests | tests/test_a.py     | python3 -m pytest -q ./tests/test_a.py
      mvn -B test               | src/test/ATest.java  | mvn -B test -Dtest=ATest -Dsurefire.failIfNoSpecifiedTests=false
      ./gradlew test            | src/test/ATest.kt    | ./gradlew test --tests ATest
      cargo test                | tests/api.rs         | cargo test --test api
      go test -race ./...       | pkg/a/a_test.go      | go test -race ./pkg/a
      """)
  void aKnownRunnerIsLimitedToTheChangedFiles(String command, String file, String limited) {
    assertThat(commands.limitedToFiles(command, List.of(file))).contains(limited);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '~',
      textBlock =
          """
      node --test test/ ; calc > a.b                  ; node --test-name-pattern='^(calc|a\\.b)$' --test test/
      npx vitest run    ; a.test.ts > calc > halves   ; npx vitest run ./a.test.ts -t '(halves)$'
      pytest -q tests   ; tests/test_a.py::test_b[1]  ; pytest -q 'tests/test_a.py::test_b[1]'
      mvn test          ; calc.ATest > halves(int)[2] ; mvn test -Dtest='calc.ATest#halves' -Dsurefire.failIfNoSpecifiedTests=false
      cargo test        ; src/lib.rs > tests::halves  ; cargo test -- --exact tests::halves
      go test ./...     ; calc > TestHalves/odd       ; go test -count=1 -run '^(TestHalves)$' ./...
      """)
  void aKnownRunnerIsLimitedToTheFailedTests(String command, String test, String limited) {
    assertThat(commands.limitedToTests(command, List.of(test))).contains(limited);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "make check",
        "mvn -DskipTests package",
        "cd web && npm test",
        "npx jest a.test.js",
        "node --test other/",
        "npm test | tee log"
      })
  void anyOtherCommandRunsAsItIs(String command) {
    assertThat(commands.limitedToFiles(command, List.of("a.test.js"))).isEmpty();
  }

  @Test
  void theScriptsBehindACommandAreFound() {
    assertThat(commands.findScripts(List.of("npm run e2e", "CI=1 ./check.sh --all")))
        .containsExactlyInAnyOrder("scripts/e2e.sh", "check.sh");
  }
}
