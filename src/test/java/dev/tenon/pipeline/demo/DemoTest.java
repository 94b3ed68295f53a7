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
                "A bad version only gets the usage line",
                "S4, by T4",
                "Verdict: ready");
    assertThat(demo.err().indexOf("T3 started")).isLessThan(demo.err().indexOf("T2 landed"));
    assertThat(outer.sh("git -C inner log --format=%B").split("Tenon-Task")).hasSize(5);
    assertThat(
            outer.sh(
                "cd inner && sh test/all.sh >/dev/null && git status --porcelain && sh semver compare 1.10.0 1.9.0"))
        .isEqualTo("newer");
    assertThat(outer.sh("git rev-parse HEAD")).isEqualTo(head);
    outer
        .tenon("-C", "inner", "log", "T2", "--attempt", "1")
        .says("all tests pass", "FAIL compare 1.10.0 1.9.0");
    outer.tenon("demo", "inner", "--json").refuses("not-empty");
  }
}
