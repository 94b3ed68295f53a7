package dev.tenon.verification.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JudgedVersionTest {
  @Test
  void theJudgesReadTheVerifiedCommitAndNotTheCheckout(@TempDir Path dir) {
    Sandbox repo = GreeterFeature.in(dir);
    GreeterFeature.content(repo);
    repo.write("greet.sh", "half-finished edit\n");

    repo.tenon(
            "verify",
            "--committed",
            "--yes",
            "--agent-command",
            "head -1 greet.sh > $SIDE/seen-$TENON_TASK; " + StubAgent.AGENT)
        .exits(0);

    assertThat(List.of(repo.sign("seen-verify-completeness"), repo.sign("seen-verify-scenarios")))
        .containsOnly("name=${1:-world}");
    assertThat(repo.sign("asked-verify-completeness"))
        .contains("greet.sh")
        .doesNotContain(repo.root().toString());
  }
}
