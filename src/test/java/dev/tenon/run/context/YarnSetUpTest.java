package dev.tenon.run.context;

import dev.tenon.testing.Sandbox;
import java.io.File;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class YarnSetUpTest {
  @Test
  void twoInstallsNeverShareTheCacheAtOneTime(@TempDir Path dir) {
    Sandbox repo =
        Sandbox.init(dir)
            .script(
                "../side/bin/yarn", "mkdir $SIDE/cache || exit 1; sleep 0.3; rmdir $SIDE/cache");
    repo.env(
        "PATH",
        repo.side("bin") + File.pathSeparator + repo.environment().get("PATH").orElseThrow());

    repo.config("attempts: 1\nworktree: {setup: yarn install}\n")
        .plan(Sandbox.task("T1"), Sandbox.task("T2"))
        .run(Sandbox.TOUCH)
        .exits(0);
  }
}
