package dev.tenon.agent;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plays the messages that version 1 of the Agent Client Protocol allows an agent to send. */
class AcpAgentTest {
  private static final String READ =
      "read -r line; printf '%s\\n' \"$line\" >> \"$SIDE/received\"; ";
  private static final String INITIALIZE =
      READ + send("{'id':1,'result':{'protocolVersion':1}}") + READ;
  private static final String BEGIN =
      INITIALIZE + send("{'id':2,'result':{'sessionId':'s'}}") + READ;
  private static final String END = send("{'id':3,'result':{'stopReason':'end_turn'}}");
  private static final String OPTIONS =
      "{'optionId':'yes','kind':'allow_once'},{'optionId':'no','kind':'reject_once'}";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .plan(task("T1"))
            .config("agent: mine\nattempts: 1\nagents: { mine: { acp: '\"$REPO/../acp\"' } }\n");
  }

  private static String send(String message) {
    return "echo " + SafeNames.shellQuote(AgentScript.json(message)) + "; ";
  }

  private static String update(String kind, String members) {
    return send(
        "{'method':'session/update','params':{'sessionId':'s','update':{'sessionUpdate':'"
            + kind
            + "',"
            + members
            + "}}}");
  }

  private static String askPermission(String toolCall, String options) {
    return send(
            "{'id':9,'method':'session/request_permission','params':{'toolCall':{"
                + toolCall
                + "},'options':["
                + options
                + "]}}")
        + READ;
  }

  private CommandOutcome run(String agent) {
    return repo.script("../acp", agent + "exec sleep 600").tenon("run", "--yes", "--json");
  }

  @Test
  void anAgentOfAnotherProtocolVersionGetsNoSessionAndUsesNoAttempt() {
    run(READ
            + send("{'id':1,'result':{'protocolVersion':2}}")
            + READ
            + send("{'id':2,'result':{}}")
            + END)
        .exits(4)
        .says("version 2 of the Agent Client Protocol");

    assertThat(repo.sign("received"))
        .contains("\"clientInfo\":{\"name\":\"tenon\"")
        .doesNotContain("session/new");
    assertThat(repo.statuses()).containsExactly("todo");
  }

  @Test
  void theCodeForAMissingLoginIsUnderstoodWhateverItsText() {
    run(INITIALIZE + send("{'id':2,'error':{'code':-32000,'message':'Choose a project first.'}}"))
        .stops("login");
  }

  @Test
  void aRequestForPermissionIsJudgedWithWhatEarlierUpdatesHaveSaid() {
    run(BEGIN
            + update("tool_call", "'toolCallId':'a','title':'Edit','kind':'edit'")
            + update("tool_call_update", "'toolCallId':'a','locations':[{'path':'../elsewhere'}]")
            + askPermission("'toolCallId':'a'", OPTIONS)
            + askPermission("'toolCallId':'a','locations':[{'path':'T1.txt'}]", OPTIONS)
            + askPermission(
                "'toolCallId':'b','kind':'edit','content':[{'type':'diff','path':'../elsewhere','newText':''}]",
                OPTIONS)
            + askPermission(
                "'toolCallId':'c','kind':'read'", OPTIONS.replace("allow_once", "allow_always"))
            + TOUCH
            + "; "
            + END)
        .exits(0);

    assertThat(repo.sign("received").lines().skip(3))
        .extracting(
            line ->
                Json.parse(line)
                    .orElseThrow()
                    .object("result")
                    .object("outcome")
                    .string("optionId"))
        .containsExactly("no", "yes", "no", "no");
  }

  @Test
  void aNewMessageStartsOnANewLine() {
    run(BEGIN
            + TOUCH
            + "; "
            + update(
                "agent_message_chunk",
                "'messageId':'a','content':{'type':'text','text':'I have looked.'}")
            + update(
                "agent_message_chunk",
                "'messageId':'b','content':{'type':'text','text':'STATUS: fai'}")
            + update(
                "agent_message_chunk",
                "'messageId':'b','content':{'type':'text','text':'led - it cannot work'}")
            + END)
        .exits(1)
        .says("it cannot work");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "'inputTokens':1000,'cachedReadTokens':600,'totalTokens':1050",
        "'inputTokens':100,'cachedReadTokens':600,'cachedWriteTokens':300,'totalTokens':1070"
      })
  void eachTokenIsCountedOnceWhetherOrNotTheInputIncludesTheCache(String input) {
    Json usage =
        run(BEGIN
                + TOUCH
                + "; "
                + send(
                    "{'id':3,'result':{'stopReason':'end_turn','usage':{'outputTokens':50,'thoughtTokens':20,"
                        + input
                        + "}}}"))
            .exits(0)
            .json()
            .object("usage");

    assertThat(usage.number("inputTokens")).isEqualTo(1000);
    assertThat(usage.number("outputTokens")).isEqualTo(70);
  }

  @Test
  void theCostOfATurnThatFailsIsCounted() {
    Json usage =
        run(BEGIN
                + update(
                    "usage_update", "'used':1,'size':9,'cost':{'amount':0.25,'currency':'USD'}")
                + update(
                    "usage_update", "'used':2,'size':9,'cost':{'amount':0.75,'currency':'USD'}")
                + send("{'id':3,'error':{'code':-32602,'message':'That went wrong.'}}"))
            .exits(1)
            .json()
            .object("usage");

    assertThat(usage.decimal("cost")).isEqualTo(0.75);
  }
}
