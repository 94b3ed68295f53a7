package dev.tenon.delivery.finish;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.SafeNames;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SlowTest
class OpenSpecUpdaterTest {
  private static final String SPEC = "openspec/specs/lamp/spec.md";
  private static final String CHANGE = "openspec/changes/dim/";
  private static final String DELTA = CHANGE + "specs/lamp/spec.md";
  private static final String PURPOSE =
      "## Purpose\nHow the lamp is switched, and what it tells about itself.\n\n";
  private static final String ALL_KINDS =
      "## ADDED Requirements\n"
          + requirement("Timer", "Late")
          + "```md\n## Not a section\n\n\n```\n"
          + "## RENAMED Requirements\n- FROM: `### Requirement: Plug`\n- TO: `### Requirement: Power`\n"
          + "## MODIFIED Requirements\n"
          + requirement("State", "Lit", "Dark", "Dimmed")
          + requirement("Power", "Mains", "Battery")
          + "## REMOVED Requirements\n- `### Requirement: Wick`\n";

  @TempDir Path dir;
  private FinishTestProject project;
  private Sandbox repo;

  private static String requirement(String name, String... scenarios) {
    return "### Requirement: "
        + name
        + "\nThe lamp SHALL have it.\n\n"
        + Stream.of(scenarios)
            .map(one -> "#### Scenario: " + one + "\n- **WHEN** it is so\n- **THEN** say so\n\n")
            .collect(Collectors.joining());
  }

  @BeforeEach
  void startAChange() {
    project = FinishTestProject.open(dir);
    repo = project.repo().env("OPENSPEC_TELEMETRY", "0").env("DO_NOT_TRACK", "1");
    repo.commit(
            SPEC,
            "# lamp\n\n"
                + PURPOSE
                + "## Requirements\n"
                + requirement("State", "Lit", "Dark")
                + requirement("Plug", "Mains")
                + requirement("Wick", "Oil")
                + "## Notes\nKept.\n")
        .commit(".tenon/config.yaml", "gates: [test -d openspec]\n")
        .sh("git switch -qc dim");
    repo.write(CHANGE + "proposal.md", "## Why\nTo dim.\n");
  }

  private Sandbox built(String delta) {
    repo.write(DELTA, delta)
        .write(CHANGE + "tasks.md", "- [x] 1.1 Dim it\n")
        .sh("git add -A && git commit -qm dim");
    return project.verified("dim");
  }

  private String archived(String file) {
    return repo.sh("cat openspec/changes/archive/????-??-??-dim/" + file);
  }

  private String openSpec(String folder, String arguments) {
    return repo.sh(
        "cd "
            + folder
            + " && "
            + SafeNames.shellQuote(
                Path.of("target/peers/node_modules/.bin/openspec").toAbsolutePath().toString())
            + " "
            + arguments);
  }

  @Test
  void aChangeUpdatesTheSpecsAndKeepsItsNameInTheArchive() {
    repo.commit(DELTA, ALL_KINDS).write(CHANGE + "tasks.md", "## 1. Work\n- [ ] 1.1 Dim it\n");
    repo.tenon("task", "edit", "1.1", "--check", "test -f 1.1.txt").exits(0);
    repo.run(Sandbox.TOUCH, "dim").exits(0);
    repo.tenon("verify", "dim", "--yes").exits(0);
    String before = repo.fingerprint();
    project.finish("--keep", "--dry-run").exits(0).says("Dimmed");
    assertThat(repo.fingerprint()).isEqualTo(before);
    project.finish("--keep").exits(0);
    project.meanwhile(
        SPEC,
        repo.sh("git show dev:" + SPEC)
                .replace("## Notes", requirement("Colour", "Red") + "## Notes")
            + "\n");
    project.finish("dim", "--squash").exits(0);

    assertThat(repo.read(SPEC))
        .containsSubsequence("Dark", "Dimmed", "Colour", "Kept.")
        .contains("Power", "Timer")
        .doesNotContain("Wick", "Plug");
    assertThat(repo.has(".tenon/specs") || repo.has(CHANGE)).isFalse();
    assertThat(archived("tasks.md")).contains("[x] 1.1");
    assertThat(repo.sh("git status --porcelain"))
        .matches("\\?\\? openspec/changes/archive/.*-dim/proposal.md");
    repo.tenon("status", "dim", "--json").exits(0).says("test -f 1.1.txt");
    project.finish("dim").exits(0);
  }

  @Test
  void aChangeThatOpenSpecWouldRefuseIsNotFinished() {
    String spec = repo.read(SPEC);
    Map.of(
            "## MODIFIED Requirements\n" + requirement("State", "Dimmed"),
            "would lose scenarios",
            "## MODIFIED Requirements\n" + requirement("state", "Lit", "Dark"),
            "write the name exactly as the spec has it",
            "## ADDED Requirements\n" + requirement("State", "Other"),
            "already has a requirement",
            "## ADDED Requirements\n" + requirement("Timer"),
            "lacks its text or a scenario",
            "## RENAMED Requirements\n- FROM: `### Requirement: Plug`\n",
            "incomplete",
            "## REMOVED Requirements\n### Requirement: State\n### Requirement: Plug\n### Requirement: Wick\n",
            "retire_capabilities",
            "Some prose.\n",
            "changes no requirement")
        .forEach(
            (delta, message) -> {
              built(delta);
              project.finish("--merge").exits(1).says(DELTA + ":", message);
            });
    assertThat(repo.read(SPEC)).isEqualTo(spec);
  }

  @Test
  void anUnfinishedChangeStaysOpenUnderForce() {
    built(ALL_KINDS).commit(CHANGE + "tasks.md", "- [x] 1.1 Dim it\n- [ ] 1.2 More\n");
    project.finish("--merge", "--force").exits(0).says("is not archived");
    assertThat(repo.read(SPEC)).doesNotContain("Dimmed");
    assertThat(repo.has(DELTA)).isTrue();
  }

  @Test
  void aChangeIsFoundByItsNameHoweverItsTasksAreLaidOut() {
    repo.commit("openspec/schemas/ours/schema.yaml", "apply: { tracks: steps.md }\n")
        .commit("openspec/changes/tint/.openspec.yaml", "schema: ours\n")
        .commit("openspec/changes/tint/steps.md", "- [ ] 1.1 Tint\n")
        .commit(DELTA, ALL_KINDS)
        .write(CHANGE + "api/tasks.md", "- [ ] 1.1 Serve\n- [ ] 1.2 Store (depends on 1.1)\n")
        .write(CHANGE + "web/tasks.md", "- [ ] 1.1 Show\n");
    assertThat(repo.tenon("status", "tint", "--json").exits(0).taskIds()).containsExactly("1.1");
    repo.tenon("task", "add", "Style", "--plan", "dim").exits(0);
    assertThat(repo.run(Sandbox.TOUCH, "dim").exits(0).ids("done"))
        .containsExactly("api-1.1", "api-1.2", "web-1.1", "web-1.2");
    repo.tenon("verify", "dim", "--yes").exits(0);
    project.finish("dim", "--merge").exits(0);
    assertThat(archived("web/tasks.md")).isEqualTo("- [x] 1.1 Show\n- [x] 1.2 Style");
    assertThat(repo.read(SPEC)).contains("Dimmed");
  }

  @Test
  void aFeatureThatIsNoChangeStartsNoSecondSetOfSpecs() {
    project.byHand("cart", FinishTestProject.TOTAL);
    project.finish("cart", "--keep").exits(0);
    project.finish("cart", "--merge").exits(0);
    assertThat(repo.read("openspec/specs/cart/spec.md"))
        .containsOnlyOnce("### Requirement: The cart shows the total\n");
    assertThat(repo.has(".tenon/specs")).isFalse();
  }

  @Test
  @NeedsTools
  void openSpecArchivesToTheSameBytesAndFindsTheResultValid() {
    repo.write(
            CHANGE + "specs/room/light/spec.md",
            PURPOSE + "## ADDED Requirements\n" + requirement("Sensor", "Dusk"))
        .write(
            "openspec/specs/oil/spec.md",
            "# oil\n\n" + PURPOSE + "## Requirements\n" + requirement("Can", "Full"))
        .write(CHANGE + "specs/oil/spec.md", "## REMOVED Requirements\n### Requirement: Can\n")
        .write(CHANGE + ".openspec.yaml", "schema: spec-driven\nretire_capabilities: true\n")
        .write(SPEC, repo.read(SPEC).replace("\n", "\r\n"));
    built(ALL_KINDS).sh("mkdir $SIDE/peer && cp -R openspec $SIDE/peer/");
    openSpec("$SIDE/peer", "archive dim --yes");
    project.finish("--merge").exits(0);
    assertThat(repo.sh("diff -r openspec $SIDE/peer/openspec 2>&1 || true")).isEmpty();

    project.byHand("cart", FinishTestProject.TOTAL);
    project.finish("cart", "--merge").exits(0);
    assertThat(openSpec(".", "validate --all --strict")).contains("3 passed, 0 failed");
  }
}
