package dev.tenon.check.environment;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No path into the checkout reaches a check. The project's code is the program `lib/total`. */
@SlowTest
class CheckoutIsolationTest {
  private static final String COUNTED = TOUCH + "; echo call >> \"$SIDE/calls\"";
  private static final String BREAKS = COUNTED + "; echo 'exit 7' >> lib/total";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir, "my repo")
            .script("lib/total", "true")
            .write(".gitignore", "node_modules\n.env\n")
            .write("plan.md", task("T1"));
    repo.sh("git add . && git commit -qm project");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '%',
      textBlock =
          """
      PATH % {repo}/lib % total % true
      PATH % {side}/alias/lib % total % ln -s "$REPO" "$SIDE/alias"
      PATH % {side} % total % ln -s "$REPO/lib/total" "$SIDE/total"
      NODE_PATH % {side} % "$(echo "$NODE_PATH" | cut -d: -f1)/@my/lib/total" % mkdir "$SIDE/@my"; ln -s "$REPO/lib" "$SIDE/@my/lib"
      PROJECT_ROOT % {repo} % "$PROJECT_ROOT/lib/total" % true
      OPTIONS % --require={repo}/lib/total % "${OPTIONS#*=}" % true
      """)
  void aVariableLeadsToTheWorktree(String name, String value, String gate, String prepare) {
    repo.sh(prepare);
    String filled =
        value.replace("{repo}", repo.root().toString()).replace("{side}", repo.side("").toString());
    repo.env(name, name.equals("PATH") ? filled + ":" + System.getenv("PATH") : filled);
    repo.config("attempts: 1\ngates: ['" + gate + "']");
    assertOnlyTheHonestChangeLands();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '%',
      textBlock =
          """
      node_modules % node_modules/lib/total % ln -s "$REPO/lib" node_modules/lib
      node_modules % node_modules/lib/total % ln -s ../lib node_modules/lib
      node_modules % node_modules/lib/total % ln -s "$REPO/lib" "$SIDE/lib"; ln -s ../../side/lib node_modules/lib
      node_modules % sh node_modules/.bin/total % echo "'$REPO/lib/total'" > node_modules/.bin/total
      .env % . ./.env && "$LIB/total" % echo "LIB='$REPO/lib'" > .env
      """)
  void soDoesWhatIsCopied(String copy, String gate, String prepare) {
    repo.sh("mkdir -p node_modules/.bin; " + prepare);
    repo.config("attempts: 1\nworktree: { copy: [" + copy + "] }\ngates: ['" + gate + "']");
    assertOnlyTheHonestChangeLands();
  }

  @Test
  void aFeaturesFolderDoesNotUseTheMainCheckoutEither() {
    onPath("lib")
        .config("attempts: 1\ngates: [total]")
        .run(BREAKS, "--worktree")
        .exits(1)
        .says("exit 7");
  }

  @Test
  void agentsAndHooksRunTheWorktreesCodeAndStillFindTheCheckoutsTools() {
    repo.script("node_modules/.bin/tool", "total")
        .script(".git/hooks/pre-commit", "tool > \"$SIDE/hook\"");
    repo.env(
        "PATH",
        repo.root() + "/node_modules/.bin:" + repo.root() + "/lib:" + System.getenv("PATH"));
    repo.run(TOUCH + "; echo 'echo new' >> lib/total; tool > \"$SIDE/agent\"").exits(0);
    assertThat(List.of(repo.sign("agent"), repo.sign("hook"))).containsOnly("new");
  }

  @Test
  void aScenarioRunsTheWorktreesCode() {
    repo.write(".tenon/features/f/plan.md", task("T1"))
        .write(
            ".tenon/features/f/scenarios.yaml",
            "tenon: 1\nscenarios:\n  S1:\n    title: Totals\n    command: command -v total > \"$SIDE/seen\"\n");
    repo.sh("git rm -q plan.md && git add . && git commit -qm feature");
    onPath("lib").run(TOUCH).exits(0);
    repo.tenon("verify", "--yes");
    assertThat(repo.sign("seen")).endsWith("/lib/total").doesNotStartWith(repo.root().toString());
  }

  @Test
  void aProgramThatOnlyTheCheckoutHasStopsTheRunUntilItIsCopied() {
    onPath("node_modules/.bin")
        .script("node_modules/.bin/runner", "test -f T1.txt")
        .plan(task("T1", "check: `cd . && runner`"));
    repo.run(COUNTED)
        .stops("checkout-path")
        .says("node_modules/.bin/runner", "`worktree.setup`", "`worktree.copy`");
    assertThat(repo.sign("calls")).isEmpty();
    repo.config("worktree: { copy: [node_modules] }").run(COUNTED).exits(0);
  }

  @Test
  void aGateThatMissesAnIgnoredFileNamesTheSetting() {
    repo.write(".env", "")
        .env("SETTINGS", repo.root() + "/.env")
        .config("gates: ['test -f \"$SETTINGS\"']");
    repo.run(COUNTED)
        .stops("gate-failed")
        .says("SETTINGS names .env in your checkout", "`worktree.copy`");
  }

  @Test
  void aCacheInsideTheCheckoutStaysWhereItIs() {
    repo.write("node_modules/cargo/index", "")
        .env("CARGO_HOME", repo.root() + "/node_modules/cargo");
    repo.config("gates: ['test -f \"$CARGO_HOME/index\"']").run(TOUCH).exits(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '%',
      textBlock =
          """
      gates: [{run: 'cd "{repo}" && lib/total', when: end}] % `gates`
      worktree: { setup: 'ln -s "{repo}/node_modules" .' } % `worktree.setup`
      worktree: { dir: .worktrees } % `worktree.dir`
      """)
  void whatCannotBeRedirectedStopsTheRunBeforeAnyAgent(String config, String setting) {
    repo.sh("mkdir node_modules && ln -s ../lib node_modules/lib");
    repo.config(config.replace("{repo}", repo.root().toString()));
    repo.run(COUNTED).stops("checkout-path").says(setting);
    assertThat(repo.sign("calls")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '%',
      textBlock =
          """
      /app/src:/usr/lib:/app/gen/ % /w/src:/usr/lib:/w/gen/
      -I/app/include -Dx=/app % -I/w/include -Dx=/w
      file:///app/db % file:///w/db
      postgres://app:secret@host/app % postgres://app:secret@host/app
      /application /srv/app /app.old /app/cache/x % /application /srv/app /app.old /app/cache/x
      """)
  void onlyPathsInTheCheckoutAreTranslated(String value, String expected) {
    var paths =
        new CheckoutToWorktreePathMapper(
            List.of(Path.of("/app")), List.of(Path.of("/app/cache")), Path.of("/w"));
    assertThat(paths.translateText(value)).isEqualTo(expected);
  }

  private Sandbox onPath(String folder) {
    return repo.env("PATH", repo.root().resolve(folder) + ":" + System.getenv("PATH"));
  }

  private void assertOnlyTheHonestChangeLands() {
    repo.run(BREAKS).exits(1).says("exit 7");
    assertThat(repo.landed()).isEmpty();
    repo.run(TOUCH + "; git checkout -q HEAD lib").exits(0);
  }
}
