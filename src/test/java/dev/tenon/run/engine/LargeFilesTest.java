package dev.tenon.run.engine;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tenon runs here with less memory than the file has bytes. */
@SlowTest
class LargeFilesTest {
  private static final String PLAN = ".tenon/features/data/plan.md";
  private static final String SECRET = "sk-4f9a8b7c6d5e4f3a";
  private static final String LINES =
      "yes 'const row = \"a line of a generated fixture, which is long enough to be read quickly\";'";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .env("API_TOKEN", SECRET)
            .commit(".tenon/rules.md", "- Never log\n  - forbid: `console\\.log`\n");
  }

  private CommandOutcome inLittleMemory(String... arguments) {
    return repo.env("TENON_JAVA_OPTS", "-Xmx64m").spawn(arguments).await();
  }

  @Test
  void aFileIsAddedChangedAndReviewedInLittleMemory() {
    // The attribute makes git print the file in every patch, and the gate rewrites it.
    repo.commit(".gitattributes", "*.js diff\n")
        .config(
            "gates: ['[ ! -f T2.txt ] || grep -q tidy tests/data.js || echo tidy >> tests/data.js']\n")
        .commit(PLAN, task("T1") + task("T2", "needs: T1"));
    String agent =
        Sandbox.TOUCH
            + "; mkdir -p tests; if [ $TENON_TASK = T1 ]; then "
            + LINES
            + " | head -c 70000000; else echo more; fi >> tests/data.js";
    inLittleMemory(Sandbox.runArguments(agent, "--branch", "--attempts", "1")).exits(0);
    inLittleMemory("log", "T1", "--json").exits(0).says("The rest is left out");
    inLittleMemory("review", "--yes", "--json", "--agent-command", "echo '{\"findings\": []}'")
        .exits(0)
        .says("tests/data.js", "binary");
    inLittleMemory("verify", "--yes").exits(0);
    inLittleMemory("finish", "--merge", "--yes").exits(0);
  }

  @Test
  void aConflictInOneNeedsLittleMemoryToo() {
    repo.sh(LINES + " | head -n 800000 > CHANGELOG.md && git add . && git commit -qm data");
    String agent =
        Sandbox.TOUCH
            + "; if [ -e \"$SIDE/began\" ]; then git checkout -q CHANGELOG.md; else touch \"$SIDE/began\"; echo mine >> CHANGELOG.md;"
            + " cd \"$REPO\" && echo theirs >> CHANGELOG.md && git commit -qam theirs; fi";
    repo.commit(PLAN, task("T1"));
    inLittleMemory(Sandbox.runArguments(agent)).exits(0);
    assertThat(repo.sh("tail -n 1 CHANGELOG.md")).isEqualTo("theirs");
  }

  @Test
  void aForbiddenLineIsFoundAtItsEndAndOldLinesAreNot() {
    repo.sh(
        "{ echo 'console.log(0)'; "
            + LINES
            + " | head -n 40000; } > data.js && git add . && git commit -qm data");
    repo.commit(PLAN, task("T1"))
        .run(
            Sandbox.TOUCH
                + "; { head -c 600000 /dev/zero | tr '\\0' x; echo 'console.log(1)'; } >> data.js",
            "--attempts",
            "1")
        .exits(1)
        .says("data.js:40002 breaks the rule");
  }

  @Test
  void aSecretIsFoundAndNotStored() {
    // It lies across the edge of two of the blocks in which the file is read.
    repo.commit(PLAN, task("T1"))
        .run(
            Sandbox.TOUCH
                + "; { head -c "
                + ((20 << 20) - 5)
                + " /dev/zero; echo $API_TOKEN; } > dump",
            "--attempts",
            "1")
        .exits(1)
        .says("secret", "dump");
    assertThat(
            repo.sh("git ls-tree --name-only $(git for-each-ref --format='%(refname)' refs/tenon)"))
        .contains("T1.txt")
        .doesNotContain("dump");
  }
}
