package dev.tenon.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DropFlowTest {
  @Test
  void openFlowsAreToldApartAndADroppedOneStartsAfresh(@TempDir Path dir) {
    var repo = Sandbox.init(dir);
    CommandOutcome cart =
        repo.reply(repo.tenon("spec", "keep the cart", "--json"), "problem", "A slip");
    String flow = cart.json().string("flow");
    repo.tenon("spec", "send a receipt", "--name", "receipt").exits(3);
    repo.tenon("resume")
        .exits(2)
        .says(flow + " on \"keep the cart\", waiting for goals", "on \"receipt\"", "--drop");
    repo.tenon("resume", "--drop", "--json").refuses("ambiguous-flow");
    Json dropped = repo.tenon("resume", flow, "--drop", "--json").exits(0).json();
    assertThat(repo.read(dropped.string("journal"))).contains("A slip");
    assertThat(repo.tenon("spec", "keep the cart", "--json").requests().get(0).string("key"))
        .isEqualTo("problem");
  }

  @Test
  void aRunWithWorkOutIsNotDropped(@TempDir Path dir) {
    var repo = Sandbox.init(dir).plan(Sandbox.task("T1"));
    repo.tenon("run", "--host", "--yes").exits(3);
    repo.tenon("resume", "--drop", "--json").refuses("open-work");
    repo.tenon("resume").exits(3);
  }
}
