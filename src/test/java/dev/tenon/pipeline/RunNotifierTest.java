package dev.tenon.pipeline;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunNotifierTest {
  private static final String NOTIFY =
      "notify: 'echo \"$TENON_COMMAND $TENON_EVENT $TENON_TASK: $TENON_MESSAGE\" >> \"$SIDE/events\"'\n";
  private Sandbox repo;

  @BeforeEach
  void setUp(@TempDir Path dir) {
    repo = Sandbox.init(dir).plan(task("T1"));
  }

  private List<String> events() {
    return repo.sign("events").lines().toList();
  }

  @Test
  void theRepositorysCommandRunsOnlyOnceItIsApproved() {
    CommandOutcome waiting =
        repo.config(NOTIFY).tenon("run", "--json", "--agent-command", Sandbox.TOUCH);
    assertThat(waiting.requests().get(0).string("prompt")).contains("notify: echo");
    repo.reply(waiting, "approve", "no").stops("not-approved");
    assertThat(events()).isEmpty();

    repo.run(Sandbox.TOUCH).exits(0);
    assertThat(events()).containsExactly("run done : 1 task landed");
  }

  @Test
  void theUsersOwnCommandNeedsNoApprovalAndHearsOfQuestionsAndStops() {
    repo.write("../home/.config/tenon/config.yaml", NOTIFY);
    CommandOutcome waiting = repo.tenon("run", "--json", "--agent-command", Sandbox.TOUCH);
    assertThat(waiting.requests().get(0).string("prompt")).doesNotContain("notify");
    repo.reply(waiting, "approve", "no").exits(4);
    repo.tenon("run", "--dry-run").exits(0);
    repo.tenon("status").exits(0);

    assertThat(events()).hasSize(2);
    assertThat(events().get(0)).startsWith("run question : plan.md has 1 open task");
    assertThat(events().get(1)).startsWith("run stopped : Not approved");
  }

  @Test
  void anAgentsWordsReachTheCommandOnlyAsAValue() {
    String words = "pay $(touch $SIDE/spliced) `touch $SIDE/spliced`\"; touch $SIDE/spliced; \"";
    repo.config(NOTIFY).run("echo 'STATUS: blocked - " + words + "'");

    assertThat(events())
        .hasSize(2)
        .contains("run failed : 0 tasks landed; blocked: T1")
        .anySatisfy(
            event -> assertThat(event).startsWith("run blocked T1: T1 is blocked").contains(words));
    assertThat(repo.side("spliced")).doesNotExist();
  }

  @Test
  void aQuestionAtTheTerminalNotifiesOnlyAfterSomeWork() {
    repo.write("../home/.config/tenon/config.yaml", NOTIFY);
    repo.typing("yes\n1\n", "run", "--step", "--agent-command", Sandbox.TOUCH).exits(0);

    assertThat(events())
        .extracting(event -> event.split(" :", 2)[0])
        .containsExactlyInAnyOrder("run question", "run done");
  }

  @Test
  void aDirectChangeNotifies() {
    repo.config(NOTIFY)
        .tenon("do", "add a file", "--yes", "--agent-command", Sandbox.TOUCH)
        .exits(0);

    assertThat(events()).containsExactly("do done : 1 task landed");
  }

  @Test
  void aFailingCommandIsOnlyMentioned() {
    CommandOutcome run =
        repo.config("notify: 'echo no display; exit 7'\n").run(Sandbox.TOUCH).exits(0);

    assertThat(run.ids("done")).containsExactly("T1");
    assertThat(run.err()).contains("The `notify` command failed (exit 7). no display");
  }

  @Test
  @SlowTest
  void aHangingCommandIsEnded() {
    repo.config("notify: 'echo $$ > $SIDE/pid; exec sleep 600'\n")
        .run(Sandbox.TOUCH)
        .exits(0)
        .says("timed out after 10");

    assertThat(repo.isRunning("pid")).isFalse();
  }
}
