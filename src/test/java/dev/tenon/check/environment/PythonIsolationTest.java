package dev.tenon.check.environment;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A real Python imports the worktree's code, however the project is installed. */
@NeedsTools
class PythonIsolationTest {
  private static final String BREAKS = TOUCH + "; echo 'total = 400' > src/shop/__init__.py";
  // What the various installers leave in the folder $site.
  private static final Map<String, String> INSTALLS =
      Map.of(
          "path", "echo \"$REPO/src\" > \"$site/shop.pth\"",
          "link", "ln -s \"$REPO/src/shop\" \"$site/shop\"",
          "finder",
              """
          echo 'import __editable___shop' > "$site/shop.pth"
          cat > "$site/__editable___shop.py" <<END
          import sys, importlib.util
          class Finder:
              def find_spec(name, path=None, target=None):
                  if name == 'shop':
                      return importlib.util.spec_from_file_location(name, '$REPO/src/shop/__init__.py')
          sys.meta_path.append(Finder)
          END
          """,
          "copy",
              """
          cp -r src/shop "$site"; mkdir "$site/shop-1.dist-info"
          printf '{"url": "file://%s", "dir_info": {}}' "$REPO" > "$site/shop-1.dist-info/direct_url.json"
          """);

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir, "my repo");
    repo.needs("python3");
    repo.write("src/shop/__init__.py", "total = 3\n")
        .write("t.py", "import shop, library\nassert shop.total == 3, 'wrong total'\n")
        .write(".gitignore", ".venv\n__pycache__\n")
        .write("plan.md", task("T1"));
    repo.sh("git add . && git commit -qm project");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '%',
      textBlock =
          """
      .venv % path % gates: [python t.py]
      .venv % finder % gates: [runner]
      .venv % path % gates: [PYTHONPATH=. python t.py]
      ../side/env % link % gates: [python -I t.py]
      ../side/env % copy % gates: [runner]
      .venv % path % {gates: [runner], worktree: {copy: [.venv]}}
      """)
  void anActiveEnvironment(String folder, String install, String config) {
    activate(makeEnvironment(folder, install));
    repo.config(config);
    assertOnlyTheHonestChangeLands();
  }

  @ParameterizedTest
  @CsvSource({
    "path, .venv/bin/runner",
    "finder, .venv/bin/python -I t.py",
    "link, . .venv/bin/activate && runner"
  })
  void aCopiedEnvironment(String install, String gate) {
    makeEnvironment(".venv", install);
    repo.config("{gates: ['" + gate + "'], worktree: {copy: [.venv]}}");
    assertOnlyTheHonestChangeLands();
  }

  @ParameterizedTest
  @CsvSource({"path", "finder", "link", "copy"})
  void anInstallWithoutAnyEnvironment(String install) {
    repo.sh(
        "site=$(python3 -m site --user-site); mkdir -p \"$site\"; touch \"$site/library.py\"\n"
            + INSTALLS.get(install));
    repo.config("gates: [python3 t.py]");
    assertOnlyTheHonestChangeLands();
  }

  @Test
  void aDeletedPackageIsNotFoundInTheCheckout() {
    activate(makeEnvironment(".venv", "finder"));
    repo.config("gates: [python t.py]").run(TOUCH + "; rm -r src", "--attempts", "1").exits(1);
    repo.tenon("log", "T1").says("No module named 'shop'");
  }

  @Test
  void theSetUpInstallsIntoTheWorktreesEnvironmentAndTheAgentRunsItsOwnCode() {
    activate(makeEnvironment(".venv", "path"));
    repo.commit(
        "install.py", "import sysconfig\nopen(sysconfig.get_path('purelib') + '/added.py', 'w')\n");
    repo.config("{gates: [python -c 'import added'], worktree: {setup: python install.py}}");
    repo.run(BREAKS + "; python -c 'import shop; print(shop.total)' > \"$SIDE/seen\"").exits(0);
    assertThat(repo.sign("seen")).isEqualTo("400");
    assertThat(repo.sh("find .venv -name added.py")).isEmpty();
  }

  @Test
  void anotherSitecustomizeStillRuns() {
    repo.commit("tools/sitecustomize.py", "import builtins\nbuiltins.customized = True\n")
        .env("PYTHONPATH", repo.root() + "/tools");
    repo.config("gates: [python3 -c customized]").run(TOUCH).exits(0);
  }

  private Path makeEnvironment(String folder, String install) {
    Path environment = repo.root().resolve(folder).normalize();
    repo.sh(
        """
        env='%s'; python3 -m venv --without-pip "$env"; site=$(echo "$env"/lib/*/site-packages)
        touch "$site/library.py"
        printf '#!%%s\\nexec(open("t.py").read())\\n' "$env/bin/python" > "$env/bin/runner"
        chmod +x "$env/bin/runner"
        """
                .formatted(environment)
            + INSTALLS.get(install));
    return environment;
  }

  private void activate(Path environment) {
    repo.env("VIRTUAL_ENV", environment.toString())
        .env("PATH", environment + "/bin:" + System.getenv("PATH"));
  }

  private void assertOnlyTheHonestChangeLands() {
    repo.run(BREAKS, "--attempts", "1").exits(1);
    repo.tenon("log", "T1").says("wrong total");
    repo.run(TOUCH + "; git checkout -q HEAD src").exits(0);
  }
}
