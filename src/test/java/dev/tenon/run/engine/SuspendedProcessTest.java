package dev.tenon.run.engine;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.awaitSign;
import static dev.tenon.testing.Sandbox.runArguments;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.testing.ChildProcess;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SuspendedProcessTest {
  @Test
  void timeDuringWhichTenonWasStoppedCountsTowardsNoLimit(@TempDir Path dir) {
    Sandbox repo = Sandbox.init(dir).plan(task("T1")).config("timeout: 10s\nidle: 10s\n");
    // The agent is still at work when Tenon first looks at the time again.
    String agent = "touch \"$SIDE/started\"; " + awaitSign("woken") + "sleep 1; " + TOUCH;
    ChildProcess tenon = repo.spawn(runArguments(agent, "--attempts", "1"));
    repo.waitForSign("started");
    tenon.signal("STOP");
    InterruptFlag.sleep(11_000);
    tenon.signal("CONT");
    FileOperations.write(repo.side("woken"), "");
    assertThat(tenon.await().exits(0).ids("done")).containsExactly("T1");
  }
}
