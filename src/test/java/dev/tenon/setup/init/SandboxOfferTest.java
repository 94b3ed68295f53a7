package dev.tenon.setup.init;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.Toolchains;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@NeedsTools
class SandboxOfferTest {
  private Sandbox repo;

  @BeforeEach
  void setUp(@TempDir Path dir) {
    repo = Toolchains.addBubblewrap(Sandbox.init(dir));
  }

  @Test
  void initTurnsItOnForANewProjectWhoseGatesPassInsideAndDoctorSaysSo() {
    repo.commit("Makefile", "test:\n\ttest -f README\n").needs("make");
    repo.tenon("doctor").says("off, although it works here");
    repo.tenon("init", "--yes").exits(0).says("The sandbox is on");
    assertThat(repo.read(".tenon/config.yaml")).contains("sandbox: true");
    assertThat(repo.tenon("doctor", "--json").json().objects("findings"))
        .anyMatch(
            finding ->
                finding.string("subject").equals("sandbox")
                    && finding.string("level").equals("ok"));
  }

  @Test
  void initLeavesItOffIfAGateNeedsMoreOrTheProjectExists() {
    repo.commit("Makefile", "test:\n\ttouch $$SIDE/gate\n").needs("make");
    repo.tenon("init", "--yes").exits(0).says("pass only outside the sandbox");
    repo.commit("Makefile", "test:\n\ttest -f README\n")
        .config("jobs: 2\n")
        .tenon("init", "--yes")
        .exits(0)
        .says("passes");
    assertThat(repo.read(".tenon/config.yaml")).doesNotContain("sandbox");
  }

  @Test
  void initAsksNoFourthQuestion() {
    // The questions are about the repository, the agent and the trial of the gates.
    repo.write("Makefile", "test:\n\ttest -f README\n").sh("rm -rf .git");
    repo.needs("make");
    CommandOutcome init = repo.typing("yes\nnone\nyes\n", "init").exits(0);
    init.says("is recommended. To turn it on: tenon config set sandbox true");
    assertThat(repo.read(".tenon/config.yaml")).doesNotContain("sandbox");
  }
}
