package dev.tenon.agent;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Agents that report a result and do not exit. The cases of a test run side by side, to save time.
 */
class LingeringAgentTest {
  private static final String RESULT = event("{'type':'result','is_error':false,'result':'ok'}");
  private static final String STAY = "echo $$ > \"$SIDE/$TENON_TASK\"; exec sleep 600";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  private static String event(String json) {
    return "echo '" + AgentScript.json(json) + "'; ";
  }

  /** An agent that prints this product's events. */
  private static String agent(String name, String events, String command) {
    return "  "
        + name
        + ": "
        + new Json().put("command", command).put("events", events.isEmpty() ? null : events)
        + "\n";
  }

  private CommandOutcome runOneTaskEach(String settings, List<String> names, String agents) {
    repo.plan(
        names.stream()
            .map(name -> task(name, "role: " + name.toLowerCase(Locale.ROOT)))
            .toArray(String[]::new));
    String roles =
        String.join(
            "",
            names.stream()
                .map(name -> "  " + name.toLowerCase(Locale.ROOT) + ": { agent: " + name + " }\n")
                .toList());
    return repo.config(
            settings + "agent: T1\nattempts: 1\njobs: 8\nroles:\n" + roles + "agents:\n" + agents)
        .tenon("run", "--yes", "--json");
  }

  @Test
  void anAgentIsEndedAfterItsResultAndOnlyWhenItsWorkHasStopped() {
    String work = TOUCH + "; ";
    String reports =
        "for n in $(seq 13); do sleep 1; "
            + event("{'type':'system','subtype':'task_progress'}")
            + "done; ";
    String anotherTurn =
        event("{'type':'assistant','message':{'content':[{'type':'tool_use','name':'Bash'}]}}")
            + "sleep 13; ";
    List<String> tasks = List.of("T1", "T2", "T3", "T4", "T5", "T6", "T7", "T8");
    CommandOutcome run =
        runOneTaskEach(
            "",
            tasks,
            agent("T1", "claude", work + RESULT + STAY)
                + agent("T2", "codex", work + event("{'type':'turn.completed'}") + STAY)
                + agent("T3", "gemini", work + event("{'type':'result','status':'success'}") + STAY)
                + agent(
                    "T4",
                    "opencode",
                    work + event("{'type':'step_finish','part':{'reason':'stop'}}") + STAY)
                + agent("T5", "", work + RESULT + STAY)
                + agent("T6", "claude", RESULT + reports + work + STAY)
                + agent(
                    "T7", "claude", RESULT + anotherTurn + work + RESULT + "echo $$ > \"$SIDE/T7\"")
                + agent(
                    "T8",
                    "codex",
                    work
                        + event("{'type':'item.started','item':{'type':'command_execution'}}")
                        + event("{'type':'turn.failed','error':{'message':'Out of ideas'}}")
                        + STAY));
    run.exits(1).says("Out of ideas");
    assertThat(run.ids("done")).containsExactlyInAnyOrderElementsOf(tasks.subList(0, 7));
    assertThat(tasks).noneMatch(repo::isRunning);
    repo.tenon("log", "T1").says("reported its result but did not exit");
  }

  @Test
  void aLimitThatEndsAnAgentAfterItsResultLeavesTheWorkToTheChecks() {
    CommandOutcome run =
        runOneTaskEach(
            "idle: 3s\n",
            List.of("T1", "T2"),
            agent("T1", "claude", TOUCH + "; " + RESULT + STAY)
                + agent("T2", "claude", RESULT + STAY));
    assertThat(run.exits(1).ids("done")).containsExactly("T1");
    assertThat(run.err()).contains("test -f T2.txt").doesNotContain("of silence");
  }
}
