package dev.tenon.run.engine;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.Toolchains;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Takes a project of each toolchain from {@code init} to {@code finish}. The scripts under {@code
 * toolchains} make the project, and do each task as a correct agent would.
 */
@NeedsTools
class RealToolchainsTest {
  private static final Path SAMPLES = Path.of("src/test/resources/toolchains").toAbsolutePath();
  private static final List<String> MODULES = List.of("one", "two", "three");

  // All three start from one commit and add to the changelog. The last two also meet in a file that
  // only an agent can merge.
  private static final String AGENT =
      """
      set -e
      module=$(echo one two three | cut -d " " -f ${TENON_TASK#T})
      echo $module >> $SIDE/calls
      touch $SIDE/$module
      %s
      if grep -q '^<<<<<<<' NOTES; then sed -i '/^[<=>|]\\{7\\}/d' NOTES; exit; fi
      work $module
      echo "- Add $module" >> CHANGELOG.md
      [ $module = one ] || echo $module >> NOTES
      """
          .formatted(MODULES.stream().map(Sandbox::awaitSign).collect(joining()));

  @ParameterizedTest
  @CsvSource({"npm, npm", "pnpm, pnpm", "maven, mvn", "python, pytest", "go, go"})
  void everyCorrectTaskLandsWithOneAgentCallAndOneMoreForARealConflict(
      String toolchain, String program, @TempDir Path dir) {
    buildFeature(Toolchains.addTo(Sandbox.init(dir)), toolchain, program);
  }

  @ParameterizedTest
  @CsvSource({"npm, npm", "pnpm, pnpm", "maven, mvn", "python, pytest", "go, go"})
  void theSameHoldsInTheSandboxThatInitTurnsOn(
      String toolchain, String program, @TempDir Path dir) {
    Sandbox repo = Toolchains.addTo(Sandbox.init(dir));
    repo.write(
        "../home/.config/tenon/config.yaml",
        "sandboxOptions: { write: ['" + repo.side("") + "'] }");
    buildFeature(Toolchains.addBubblewrap(repo), toolchain, program);
    assertThat(repo.read(".tenon/config.yaml")).contains("sandbox: true");
    assertThat(repo.sh("git ls-files")).doesNotContain("pnpm-store");
  }

  private static void buildFeature(Sandbox repo, String toolchain, String program) {
    repo.env("SAMPLES", SAMPLES.toString()).env("POM", Toolchains.pom(""));
    repo.needs(program);
    String load = ". \"$SAMPLES/" + toolchain + ".sh\"\n";
    repo.write("CHANGELOG.md", "# Changes\n\n")
        .write("NOTES", "notes\n")
        .sh("set -e; " + load + "project; git add -A; git commit -qm 'Add the project'");

    repo.tenon("init", "--yes").exits(0);
    repo.write(
            ".tenon/features/modules/plan.md",
            "---\ntenon: 1\nid: modules\n---\n# Modules\n\n"
                + MODULES.stream()
                    .map(
                        name ->
                            "- [ ] "
                                + id(name)
                                + " Add the module "
                                + name
                                + "\n  - check: `"
                                + repo.sh(load + "check " + name)
                                + "`\n")
                    .collect(joining()))
        .sh("git add -A; git commit -qm 'Set Tenon up'");
    CommandOutcome run = repo.run(load + AGENT, "--branch", "--attempts", "1").exits(0);

    assertThat(run.ids("done")).hasSize(3);
    assertThat(run.ids("weak")).isEmpty();
    assertThat(repo.sign("calls").lines()).as(run.err()).hasSize(4);
    repo.tenon("verify", "--yes").exits(0);
    repo.tenon("finish", "--yes", "--merge").exits(0);
    assertThat(repo.sh("git show dev:CHANGELOG.md dev:NOTES"))
        .contains("Add one", "Add two", "Add three", "\ntwo", "\nthree")
        .doesNotContain("<<<");
    assertThat(repo.sh("git worktree list").lines()).hasSize(1);
  }

  private static String id(String module) {
    return "T" + (MODULES.indexOf(module) + 1);
  }
}
