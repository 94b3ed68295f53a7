package dev.tenon.delivery.finish;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which plan a command means once its feature is finished and its branch is gone. */
class FinishedPlanLookupTest {
  @TempDir Path dir;

  private static String plan(String feature) {
    return ".tenon/features/" + feature + "/plan.md";
  }

  private static void build(Sandbox repo, String feature, String task) {
    repo.sh("git switch -q -c " + feature + " dev");
    repo.commit(plan(feature), "---\ntenon: 1\nid: " + feature + "\n---\n" + Sandbox.task(task));
    repo.run(Sandbox.TOUCH).exits(0);
  }

  private static void finish(Sandbox repo, String feature, String way) {
    repo.sh("git switch -q " + feature);
    repo.tenon("finish", way, "--base", "dev", "--force", "--yes").exits(0);
  }

  private static String meant(Sandbox repo, String command) {
    return repo.tenon((command + " --json").split(" ", -1)).json().string("plan");
  }

  @Test
  void commandsFindTheFeatureThatWasFinishedLast() {
    var repo = Sandbox.init(dir);
    build(repo, "cart", "T4");
    build(repo, "search", "T5");
    finish(repo, "search", "--squash");
    finish(repo, "cart", "--merge");
    for (String command : new String[] {"log T4", "task show T4", "status", "next", "trace"}) {
      assertThat(meant(repo, command)).as(command).isEqualTo(plan("cart"));
    }

    repo.commit(".tenon/backlog.md", "---\ntenon: 1\n---\n- [ ] wishes Keep a wish list\n");
    assertThat(meant(repo, "status")).isEqualTo(".tenon/backlog.md");
    assertThat(meant(repo, "log T4")).isEqualTo(plan("cart"));

    repo.commit(plan("wishes"), Sandbox.task("T1"));
    assertThat(meant(repo, "status")).isEqualTo(plan("wishes"));
    assertThat(meant(repo, "log T4")).isEqualTo(plan("cart"));
    repo.tenon("task", "reopen", "T4", "--json").refuses("unknown-task");

    repo.commit(plan("wishes"), Sandbox.task("T4"));
    repo.tenon("log", "T4", "--json").refuses("no-attempt");
  }
}
