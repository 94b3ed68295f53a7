package dev.tenon.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.ChildProcess;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.ModelStandIn.Turn;
import dev.tenon.testing.NeedsTools;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Which conversations the real programs resume. What they remember shows in their requests. */
@NeedsTools
class RealConversationsTest extends RealAgentsFixture {
  private static final Map<String, String> OVER_ACP =
      Map.of("gemini-acp", "gemini --acp --skip-trust", "opencode-acp", "opencode acp");

  static Stream<String> allAgents() {
    return Stream.concat(agents(), OVER_ACP.keySet().stream().sorted());
  }

  private void use(String agent) {
    Json definition =
        OVER_ACP.containsKey(agent)
            ? new Json().put("acp", OVER_ACP.get(agent))
            : new Json().put("like", agent).put("model", MODELS.get(agent));
    if (agent.equals("codex")) {
      // Codex refuses this option after its subcommand.
      definition.put("args", List.of("--add-dir", repo.side("").toString()));
    }
    // The same failure twice would mean a clean start, so the check says how far the work is.
    repo.plan("- [ ] T1 Make it\n  - check: `test -f T1.txt || { echo FAIL at *-step; exit 1; }`\n")
        .config("agent: mine\nattempts: 1\nagents: { mine: " + definition + " }\n");
  }

  /** The model runs the command, and gives this reply once a request carries that call. */
  private void next(String agent, String command, Turn reply) {
    model.requests().clear();
    model.follow(
        body -> body.contains(command) ? reply : shellCall(agent.replace("-acp", ""), command));
  }

  private CommandOutcome run() {
    return repo.tenon("run", "--yes", "--json", "--wait", "0");
  }

  private String lastRequest() {
    return model.requests().get(model.requests().size() - 1);
  }

  @ParameterizedTest
  @MethodSource("allAgents")
  void oneConversationOutlastsAUsageLimitAnInterruptionAndAFailure(String agent) {
    use(agent);
    next(agent, "touch first-step", Turn.fail(429, "Rate limit exceeded"));
    run().stops("usage-limit");

    next(agent, "touch $SIDE/busy; sleep 600", Turn.say("Done."));
    ChildProcess interrupted = repo.spawn("run", "--yes", "--wait", "0");
    repo.waitForSign("busy");
    interrupted.signal("TERM");
    interrupted.await();

    next(agent, "touch second-step", Turn.say("Done."));
    run().exits(1);

    next(agent, "touch T1.txt", Turn.say("Done."));
    CommandOutcome last = run().exits(0);
    assertThat(lastRequest()).contains("touch first-step", "touch second-step");
    assertThat(last.err()).doesNotContain("could not resume");
    assertThat(repo.sh("git show --format= --name-only").lines())
        .contains("first-step", "second-step", "T1.txt");
  }

  @ParameterizedTest
  @MethodSource("allAgents")
  void aMovedWorktreeAndALostConversationCostNoAttempt(String agent) {
    use(agent);
    next(agent, "touch first-step", Turn.say("Done."));
    Json first = run().exits(1).json().object("usage");

    repo.config(repo.read(".tenon/config.yaml") + "worktree: { dir: ../elsewhere }\n");
    next(agent, "touch second-step", Turn.say("Done."));
    Json both = run().exits(1).json().object("usage");
    assertThat(lastRequest().contains("touch first-step"))
        .isEqualTo(agent.equals("claude") || agent.equals("codex"));
    assertThat(both.number("tokens")).isEqualTo(2 * first.number("tokens"));
    assertThat(both.decimal("cost")).isEqualTo(2 * first.decimal("cost"));

    Path file =
        repo.root().resolve(repo.sh("ls .git/tenon/plans/*/attempts/*/2/conversation.json"));
    FileOperations.write(
        file,
        Json.load(file).orElseThrow().put("id", "11111111-2222-4333-8444-555555555555").toString());
    next(agent, "touch T1.txt", Turn.say("Done."));
    run().exits(0).says("could not resume its conversation");
    assertThat(lastRequest()).doesNotContain("touch second-step");
    assertThat(repo.sh("git show --format= --name-only").lines())
        .contains("first-step", "second-step", "T1.txt");
  }
}
