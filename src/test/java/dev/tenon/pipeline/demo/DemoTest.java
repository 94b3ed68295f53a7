package dev.tenon.pipeline.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SlowTest
class DemoTest {
  @Test
  void itBuildsAFeatureInARepositoryOfItsOwnEvenInsideAnother(@TempDir Path dir) {
    var outer = Sandbox.init(dir, "a folder");
    outer.sh("git config --global commit.gpgSign true; git config --global --unset user.name");
    String head = outer.sh("git rev-parse HEAD");
    CommandOutcome demo =
        outer
            .spawn("demo", "inner")
            .await()
            .exits(0)
            .says(
                "replays recorded answers",
                "T2 failed (attempt 1)",
                "T3: it changed what the project expects",
                "check-versions/S1, by T4",
                "Verdict: ready");
    assertThat(demo.out()).doesNotContain("not committed");
    assertThat(demo.err().indexOf("T3 started")).isLessThan(demo.err().indexOf("T2 landed"));
    assertThat(outer.sh("git -C inner log --format=%B").split("Tenon-Task")).hasSize(6);
    assertThat(
            outer.sh(
                "cd inner && sh test/all.sh >/dev/null && git status --porcelain && sh semver compare 1.10.0 1.9.0"))
        .isEqualTo("newer");
    assertThat(outer.sh("git rev-parse HEAD")).isEqualTo(head);
    outer
        .tenon("-C", "inner", "log", "T2", "--attempt", "1")
        .says("all tests pass", "FAIL compare 1.10.0 1.9.0");
    String replay = "sh '" + outer.root().resolve("inner/.git/tenon-demo/replay.sh") + "'";
    outer.sh("cd inner && echo '# Later.' >> semver && git commit -qam 'docs: add a comment'");
    outer.tenon("-C", "inner", "verify", "--yes", "--agent-command", replay).exits(0);
    outer.tenon("-C", "inner", "finish", "--yes", "--agent-command", replay).exits(0);
    assertThat(outer.read("inner/.tenon/specs/versions.md")).contains("`bump` prints");

    // The two later mistakes were real, and both have been fixed.
    String beforeRepairs = outer.sh("git -C inner log --format=%H --grep '#T[123]$' -1");
    outer.sh(
        """
        cd inner && sh semver check 1.2.3 && ! sh semver check 1.2.x && grep -q 1.2.x test/valid_test.sh &&
        git checkout -q %s && sh test/all.sh && ! sh semver check 1.2.3 && ! grep -q 1.2.x test/valid_test.sh
        """
            .formatted(beforeRepairs));
    outer.tenon("demo", "inner", "--json").refuses("not-empty");
  }
}
