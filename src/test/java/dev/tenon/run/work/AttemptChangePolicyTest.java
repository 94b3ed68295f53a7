package dev.tenon.run.work;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The notes about an attempt's changes name what was really affected. */
class AttemptChangePolicyTest {
  private static final String MANIFEST =
      """
      {"scripts": {"lint": "eslint", "prelint": "npm run clean", "test": "npm run clean && npm run types",
        "types": "tsc && sh scripts/more.sh", "clean": "rimraf", "start": "serve"}}
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      package.json    | tsc    | the gate `npm test`
      package.json    | eslint | the gate `npm run lint`
      package.json    | rimraf | the gates `npm run lint`, `npm test`
      package.json    | serve  |
      scripts/more.sh | more   | the gate `npm test`
      """)
  void aChangedScriptIsBehindTheGatesThatRunIt(
      String path, String word, String gates, @TempDir Path dir) {
    Sandbox repo =
        Sandbox.init(dir).commit("package.json", MANIFEST).commit("scripts/more.sh", "more\n");
    repo.script("../bin/npm", ":")
        .env(
            "PATH",
            repo.root().resolveSibling("bin") + ":" + repo.environment().get("PATH").orElseThrow())
        .config("gates: [npm run lint, npm test]\n")
        .plan(task("T1"));
    List<String> notes =
        repo.run(TOUCH + "; sed s/" + word + "/true/ " + path + " > new; mv new " + path)
            .exits(0)
            .ids("notes");
    assertThat(notes.stream().filter(note -> note.contains("is used by")))
        .isEqualTo(
            gates == null
                ? List.of()
                : List.of("T1: it changed " + path + ", which is used by " + gates));
  }
}
