package dev.tenon.run.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.NeedsTools;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Builds a feature with the model on this machine, and the work on workers. */
@NeedsTools
class ClusterBuildTest extends ClusterFixture {
  private static final String MODEL =
      "echo $TENON_ROLE >> \"$SIDE/roles\"; cat \"$SIDE/answer-$TENON_TASK\"";

  private CommandOutcome build(String... more) {
    return repo.tenon(
        Stream.concat(
                Stream.of("build", "greet", "--name", "greet", "--json", "--temporal", address()),
                Stream.of(more))
            .toArray(String[]::new));
  }

  @Test
  void oneApprovalCoversTheWorkersAndTheBuildResumesOnThem() {
    new AgentScript(repo)
        .says("draft", "{'title': 'Greet', 'tasks': [" + AgentScript.task("T1") + "]}");
    ready(worker("a", "echo $WHO > T1.txt"));

    CommandOutcome waiting =
        build("--fast", "--no-review", "--no-verify", "--agent-command", MODEL).exits(3);
    Json question = waiting.requests().get(0);
    assertThat(question.string("prompt")).contains("refs/tenon/jobs/");
    repo.reply(waiting, question.string("key"), "yes").exits(0);

    assertThat(repo.read("T1.txt")).isEqualTo("a\n");
    assertThat(repo.sign("roles").lines()).containsOnly("planner");
    assertTheRemoteIsAsItWas();
  }

  @Test
  void aCheckAndItsRepairGoToAWorkerWithTheTasksLabel() {
    repo.commit("greet.md", "# Greet\n\n## Say hello\n\nIt says hello.\n");
    String plan =
        repo.tenon("plan", "--from", "greet.md", "--name", "greet", "--yes", "--json")
            .exits(0)
            .json()
            .string("plan");
    // The check passes only on the worker b. It needs a repair once the verification has begun,
    // which is the first step that sets up a worktree on this machine.
    repo.config("worktree: { setup: 'test $WHO != coordinator || touch $SIDE/verifying' }\n");
    String check =
        "test $WHO = b && test -f T1.txt && { test ! -e $SIDE/verifying || test -f T2.txt; }";
    repo.commit(
        plan,
        repo.read(plan).substring(0, repo.read(plan).indexOf("- [ ] T1"))
            + "- [ ] T1 Greet\n  - worker: mac\n  - check: `"
            + check
            + "`\n");
    String agent = "echo $WHO > $TENON_TASK.txt";
    List.of(worker("a", agent), worker("b", agent, "--label", "mac")).forEach(this::ready);

    // No agent is named on this machine.
    CommandOutcome built =
        repo.tenon(
                "build",
                "--from",
                "greet.md",
                "--name",
                "greet",
                "--json",
                "--yes",
                "--no-review",
                "--temporal",
                address())
            .exits(0);

    assertThat(built.json().object("verify").flag("ok")).isTrue();
    assertThat(repo.landed()).containsExactly("T1", "T2");
    assertThat(repo.read("T2.txt")).isEqualTo("b\n");
    assertTheRemoteIsAsItWas();
  }

  @Test
  void noPlanIsPaidForWithoutAWorker() {
    build("--yes", "--agent-command", MODEL).refuses("no-worker");
    build("--host").refuses("usage").says("--host and --temporal");
    repo.tenon("build", "greet", "--json", "--worker-timeout", "1m").refuses("usage");

    assertThat(repo.side("roles")).doesNotExist();
  }
}
