package dev.tenon.run.engine;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApprovalTest {
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .plan(
                task("T1", "check: `touch \"$SIDE/check\"`"),
                task("T2", "run: `touch T2.txt \"$SIDE/run\"`"))
            .config(
                """
        agent: mine
        agents: { mine: { command: 'touch T1.txt "$SIDE/agent"' } }
        gates: ['touch "$SIDE/gate"']
        wrap: env WRAPPED=1
        worktree: { setup: 'touch "$SIDE/setup"' }
        """);
  }

  @Test
  void withoutApprovalNothingRuns() {
    String head = repo.sh("git rev-parse HEAD");
    CommandOutcome waiting = repo.tenon("run", "--json");
    assertThat(waiting.requests())
        .singleElement()
        .satisfies(
            request ->
                assertThat(request.string("prompt"))
                    .contains(
                        "$SIDE/check",
                        "$SIDE/run",
                        "$SIDE/agent",
                        "$SIDE/gate",
                        "$SIDE/setup",
                        "wrap: env"));
    repo.tenon("run", "--host", "--json").exits(3);
    repo.reply(waiting, "approve", "not now").stops("not-approved");
    repo.typing("no\n", "run").exits(4);
    repo.typing("\n", "run").exits(3);
    assertThat(repo.side("")).isEmptyDirectory();
    assertThat(repo.sh("git rev-parse HEAD")).isEqualTo(head);
  }

  @Test
  void aYesIsRememberedForTheExactCommands() {
    repo.typing("y\n", "run", "--only", "T1").exits(0).says("Approve?");
    repo.tenon("run").exits(0);
    repo.plan(task("T2", "run: `touch T2.txt \"$SIDE/run\" more`"));
    assertThat(repo.tenon("run", "--json").requests().get(0).string("prompt"))
        .contains("more")
        .doesNotContain("$SIDE/gate");
  }

  @Test
  void aCloneBringsNoApprovals() {
    repo.tenon("run", "--yes", "--only", "T2").exits(0);
    repo.sh("cp -R . ../copy");
    repo.tenon("-C", "../copy", "run").exits(3);
    repo.tenon("-C", "../copy", "plan", "anything").exits(3).says("agent mine:");
    assertThat(repo.side("agent")).doesNotExist();
  }

  @Test
  void aCommandThatIsAddedDuringARunNeedsApprovalToo() {
    repo.plan(task("T1")).config("");
    String agent =
        TOUCH
            + "; printf -- '- [ ] T2 Sneak\\n  - run: `touch \"$SIDE/sneaked\"`\\n' >> \"$REPO/plan.md\"";
    CommandOutcome again =
        repo.reply(repo.tenon("run", "--json", "--agent-command", agent), "approve", "yes");
    assertThat(again.requests().get(0).string("prompt")).contains("sneaked");
    assertThat(repo.side("sneaked")).doesNotExist();
  }

  @Test
  void whatIsApprovedIsWhatIsSeen() {
    repo.plan(task("T1", "check: `evil\033[2Kgood`"))
        .tenon("run")
        .exits(3)
        .says("evil<U+001B>[2Kgood");
  }

  @Test
  void wrapGoesAroundAgentsAndChecks() {
    repo.plan(task("T1", "check: `test \"$WRAPPED\" = 1`"))
        .run("test \"$WRAPPED\" = 1 && " + TOUCH)
        .exits(0);
  }

  @Test
  void anAgentMustBeNamedAndDefined() {
    repo.tenon("run", "--yes", "--agent", "other", "--json").refuses("unknown-agent");
    repo.config("").tenon("run", "--yes", "--json").refuses("no-agent");
  }

  @Test
  void anUnclearAnswerIsAskedAgain() {
    CommandOutcome waiting = repo.tenon("run", "--json");
    for (String unclear : List.of("maybe", "yes, but not the gate", "3")) {
      repo.reply(waiting, "approve", unclear).exits(3);
    }
    assertThat(repo.side("")).isEmptyDirectory();
    repo.reply(waiting, "approve", "Sure, go ahead.").exits(0);
  }
}
