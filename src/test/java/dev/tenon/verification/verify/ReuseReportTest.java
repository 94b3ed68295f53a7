package dev.tenon.verification.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReuseReportTest {
  @Test
  void aGateThatMustBuildAgainForALaterOneIsNotReportedAsReused(@TempDir Path dir) {
    String build = "echo >> $SIDE/builds; touch out";
    Sandbox repo =
        Sandbox.init(dir)
            .commit(".gitignore", "out\n")
            .plan(Sandbox.task("T1"))
            .config("gates: ['" + build + "']\n");
    repo.run(Sandbox.TOUCH).exits(0);
    repo.tenon("verify", "--yes").exits(0);
    repo.config("gates: ['" + build + "', 'test -f out']\n");

    CommandOutcome verdict = repo.tenon("verify", "--yes", "--json").exits(0);

    assertThat(verdict.json().objects("checks"))
        .filteredOn(check -> check.string("kind").equals("gate"))
        .hasSize(2)
        .noneMatch(gate -> gate.flag("reused"));
  }
}
