package dev.tenon.agent;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.awaitSign;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.ChildProcess;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When a conversation is resumed, with scripts that stand in for agents. */
@SlowTest
class ConversationTest {
  private static final String TOOL =
      event("{'type':'assistant','message':{'content':[{'type':'tool_use','name':'Bash'}]}}");
  private static final String RESULT = event("{'type':'result','is_error':false,'result':'ok'}");
  private static final String SECOND_TIME = "touch draft; [ $n = 1 ] || " + TOUCH + "; ";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).plan(task("T1"));
  }

  private static String event(String json) {
    return "echo \"" + json.replace("'", "\\\"") + "\"; ";
  }

  private static String error(String message) {
    return event("{'type':'result','is_error':true,'result':'" + message + "'}") + "exit 1; ";
  }

  /** Defines two agents like Claude Code. In the script, {@code $n} counts the calls from 1. */
  private void claude(String script) {
    repo.script(
        "../agent",
        "id=new; while [ $# -gt 0 ]; do [ $1 != --resume ] || id=$2; shift; done; "
            + "echo $id >> \"$SIDE/calls\"; n=$(($(wc -l < \"$SIDE/calls\"))); cat > \"$SIDE/prompt-$n\"; "
            + "resumed=$id; [ $id != new ] || id=c$n; "
            + event("{'type':'system','subtype':'init','session_id':'$id'}")
            + script);
    Json agent =
        new Json().put("like", "claude").put("program", repo.root().resolveSibling("agent"));
    repo.config("agent: one\nagents: { one: " + agent + ", other: " + agent + " }\n");
  }

  private CommandOutcome run(String... more) {
    return repo.tenon(
        Stream.concat(Stream.of("run", "--yes", "--json"), Stream.of(more)).toArray(String[]::new));
  }

  private List<String> calls() {
    return repo.sign("calls").lines().toList();
  }

  @Test
  void aRetryResumesAndPaysOnlyForWhatItAdds() {
    claude(TOOL + SECOND_TIME + event("{'type':'result','is_error':false,'total_cost_usd':$n}"));
    assertThat(run().exits(0).json().object("usage").decimal("cost")).isEqualTo(2.0);
    assertThat(calls()).containsExactly("new", "c1");
    assertThat(repo.sign("prompt-2"))
        .contains("earlier in this conversation", "test -f T1.txt")
        .doesNotContain("has moved");
  }

  @Test
  void aCleanStartAndAnotherAgentEachGetANewConversation() {
    claude(TOOL + "echo $n > draft; " + RESULT);
    run("--attempts", "1").exits(1);
    run("--attempts", "1", "--restart").exits(1);
    run("--attempts", "1", "--agent", "other").exits(1);
    assertThat(calls()).containsExactly("new", "new", "new");
    assertThat(repo.sign("prompt-3")).doesNotContain("this conversation");
  }

  @Test
  void aConversationThatCannotBeResumedCostsNoAttempt() {
    claude(
        "if [ $resumed != new ]; then "
            + error("Prompt is too long")
            + "fi; "
            + TOOL
            + SECOND_TIME
            + RESULT);
    run("--attempts", "2").exits(0).says("could not resume its conversation (Prompt is too long)");
    assertThat(calls()).containsExactly("new", "c1", "new");
    assertThat(repo.sign("prompt-3"))
        .contains("test -f T1.txt")
        .doesNotContain("this conversation");
  }

  @Test
  void aResumedAgentThatWorksAndThenFailsHasUsedItsAttempt() {
    claude(TOOL + "echo $n > draft; " + error("Reached the turn limit"));
    run("--attempts", "2").exits(1);
    assertThat(calls()).containsExactly("new", "c1");
  }

  @Test
  void aUsageLimitIsFollowedByTheSameConversationInThisRunOrTheNext() {
    claude(
        "case $n in 1) "
            + TOOL
            + error("Usage limit reached|$(($(date +%s) + 2))")
            + ";; 2) "
            + error("Usage limit reached|4102444800")
            + ";; esac; "
            + TOUCH
            + "; "
            + RESULT);
    run("--attempts", "1").stops("usage-limit");
    run("--attempts", "1").exits(0);
    assertThat(calls()).containsExactly("new", "c1", "c1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"TERM", "KILL"})
  void anInterruptedRunResumesTheConversation(String signal) {
    claude("[ $n != 1 ] || exec sleep 600; " + TOUCH + "; " + RESULT);
    ChildProcess first = repo.spawn("run", "--yes");
    repo.sh(
        "for n in $(seq 1200); do find .git/tenon -name conversation.json 2>/dev/null | grep -q . && exit; sleep 0.1; done; exit 1");
    first.signal(signal);
    first.await();
    run("--attempts", "1").exits(0);
    assertThat(calls()).containsExactly("new", "c1");
  }

  @Test
  void aResumedAgentIsToldThatItsWorktreeHasMoved() {
    claude(TOOL + SECOND_TIME + "pwd > \"$SIDE/where-$n\"; " + RESULT);
    run("--attempts", "1").exits(1);
    repo.config(repo.read(".tenon/config.yaml") + "worktree: { dir: ../elsewhere }\n");
    run("--attempts", "1").exits(0);
    assertThat(repo.sign("prompt-2"))
        .contains("moved to " + repo.sign("where-2") + ". Never use " + repo.sign("where-1"));
  }

  @Test
  void eachTaskGetsItsOwnWorktreeBack() {
    repo.plan(task("T1"), task("T2"), task("T3"));
    claude(
        "pwd >> \"$SIDE/$TENON_TASK\"; "
            + awaitSign("T1")
            + awaitSign("T2")
            + awaitSign("T3")
            + TOOL
            + RESULT);
    run("--attempts", "1").exits(1);
    for (String task : List.of("T1", "T2", "T3")) {
      run("--attempts", "1", "--only", task).exits(1);
      assertThat(repo.sign(task).lines().toList())
          .hasSize(2)
          .containsOnly(repo.sign(task).lines().findFirst().orElseThrow());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "{'loadSession':true} | session/load",
        "{'loadSession':true,'sessionCapabilities':{'resume':{}}} | session/resume",
        "{} | session/new"
      })
  void anAcpAgentIsAskedForWhatItOffers(String capabilities, String method) {
    repo.script(
        "../acp",
        "read -r a; "
            + event("{'id':1,'result':{'agentCapabilities':" + capabilities + "}}")
            + "read -r a; echo \"$a\" >> \"$SIDE/calls\"; n=$(($(wc -l < \"$SIDE/calls\"))); "
            + event(
                "{'method':'session/update','params':{'update':{'sessionUpdate':'agent_message_chunk','content':{'text':'STATUS: failed - replayed'}}}}")
            + event("{'id':2,'result':{'sessionId':'s1'}}")
            + "read -r a; "
            + SECOND_TIME
            + event("{'id':3,'result':{'stopReason':'end_turn'}}")
            + "sleep 600");
    repo.config("agent: mine\nagents: { mine: { acp: '\"$REPO/../acp\"' } }\n");
    run().exits(0);
    assertThat(calls()).hasSize(2).last().asString().contains(method);
  }
}
