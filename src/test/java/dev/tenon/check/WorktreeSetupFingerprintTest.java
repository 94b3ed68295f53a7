package dev.tenon.check;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.git.Worktree;
import dev.tenon.project.Project;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An install runs again when something that it reads has changed, and only then. */
class WorktreeSetupFingerprintTest {
  private static final String PIP =
      "python3 -m venv .venv && echo '*' > .venv/.gitignore && .venv/bin/pip install -r needs/dev.txt -e '.[dev]' pytest 'ruff>=0.4'";

  private Sandbox repo;
  private int versions;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
    repo.write("pyproject.toml", "[project]\nname = 'shop'\n[tool.ruff]\nline-length = 80\n")
        .write("needs/dev.txt", "-r base.txt\n")
        .write("needs/base.txt", "attrs\n")
        .write("shop/__init__.py", "__version__ = '1'\n")
        .write(
            "package.json",
            "{\"description\": \"A shop\", \"scripts\": {\"test\": \"jest\", \"prepare\": \"husky\"}, \"dependencies\": {\"a\": \"1\"}}")
        .sh("git add -A && git commit -qm sources");
  }

  private WorktreeSetupFingerprint inputs(String command) {
    repo.sh("git add -A && git commit -q --allow-empty -m edit");
    Project project = Project.find(repo.environment(), repo.root());
    var worktree = new Worktree(project.repository(), repo.side("worktree-" + ++versions));
    worktree.create(project.repository().requireHead());
    return WorktreeSetupFingerprint.of(
        command,
        new CheckInputHasher(project, project.config(), () -> path -> false, List::of),
        worktree);
  }

  private boolean runsAgain(String command, String path, String text, String replacement) {
    String before = inputs(command).digest();
    String content = repo.has(path) ? repo.read(path) : text;
    assertThat(content).contains(text);
    repo.write(path, content.replace(text, replacement));
    return !inputs(command).digest().equals(before);
  }

  @ParameterizedTest
  @CsvSource({
    "false, shop/cart.py, x, y",
    "false, README, hello, bye",
    "false, pyproject.toml, 80, 100",
    "false, package.json, \"1\", \"2\"",
    "true, pyproject.toml, shop, store",
    "true, needs/base.txt, attrs, click",
    "true, store/__init__.py, x, y",
    "true, shop/__init__.py, 1, 2"
  })
  void anEditableInstallDependsOnWhatItRecords(
      boolean again, String path, String text, String replacement) {
    assertThat(runsAgain(PIP, path, text, replacement)).isEqualTo(again);
  }

  @ParameterizedTest
  @CsvSource({
    "false, npm ci, jest, vitest",
    "false, npm ci, A shop, A store",
    "true, npm ci, husky, husky install",
    "true, npm ci, \"test\", \"postinstall\"",
    "true, npm ci, \"1\", \"2\"",
    "true, npm ci && npm test, jest, vitest"
  })
  void onlyThePartOfPackageJsonThatAnInstallReadsCounts(
      boolean again, String command, String text, String replacement) {
    assertThat(runsAgain(command, "package.json", text, replacement)).isEqualTo(again);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "uv sync --locked --extra dev",
        "poetry install --no-interaction --extras test",
        "python3.12 -m venv env && . env/bin/activate && python -m pip install -q -U pip && pip install -e .",
        "(cd api && uv venv && uv pip install -r requirements.txt) && npm ci"
      })
  void theseOnlyInstall(String command) {
    assertThat(inputs(command).installsOnly()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      pip install .                     | README         | hello
      pip install -e . libs/core        | README         | hello
      pip install -e .; make            | README         | hello
      pip install -e . && python gen.py | README         | hello
      uv sync --no-editable             | README         | hello
      pip install -e .                  | setup.py       | setup(ext_modules=[fast])
      pip install -r requirements.txt   | requirements.txt | ./libs/core
      uv sync                           | pyproject.toml | tool.uv.sources.core = { path = "libs/core" }
      """)
  void whatBuildsOrCopiesTheCodeDependsOnAllOfIt(String command, String path, String content) {
    repo.write(path, content);
    assertThat(runsAgain(command, "shop/cart.py", "x", "y")).isTrue();
  }

  @Test
  void pipInstallsOnceInEachWorktreeAndFromNothingWhenAPackageIsDropped() {
    repo.script(
            "../pip",
            "echo pip >> $SIDE/installs; mkdir -p shop.egg-info; touch shop.egg-info/PKG-INFO .venv/$(cat needs/base.txt)")
        .script("../bin/python3", "mkdir -p .venv/bin; cp $REPO/../pip .venv/bin")
        .env(
            "PATH",
            repo.root().resolveSibling("bin") + ":" + repo.environment().get("PATH").orElseThrow())
        .config("gates: ['test -f .venv/attrs']\nworktree:\n  setup: " + PIP + "\n")
        .plan(task("T1"), task("T2"));
    repo.run(TOUCH + "; echo more >> shop/cart.py", "--jobs", "1").exits(0);
    repo.tenon("verify", "plan.md", "--yes").exits(0);
    assertThat(repo.sign("installs").lines()).hasSize(2);

    repo.commit("needs/base.txt", "click\n")
        .tenon("verify", "plan.md", "--yes", "--no-fix")
        .exits(1);
  }
}
