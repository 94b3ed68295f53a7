package dev.tenon.setup.init;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.agent.AgentFlags;
import dev.tenon.flow.AnswerMode;
import dev.tenon.flow.FlowStore;
import dev.tenon.flow.FlowUserChannels;
import dev.tenon.flow.LockedFlow;
import dev.tenon.flow.UserPrompter;
import dev.tenon.project.Project;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SlowGateDeferralOfferTest {
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .config("# ours\ngates:\n  - echo a >> $SIDE/ran # quick\n  - test -d .\n");
  }

  /** Returns what the person was asked. They move the second gate to the end. */
  private List<String> offer(boolean yes, int askedBefore) {
    var asked = new ArrayList<String>();
    UserPrompter prompter =
        question -> {
          asked.add(question.prompt());
          return Optional.of("once at the end");
        };
    List<GateTrial.Result> tried =
        List.of(
            new GateTrial.Result("echo a >> $SIDE/ran", false, "", "", 2_000, false),
            new GateTrial.Result("test -d .", false, "", "", 95_000, false));
    Project project = Project.find(repo.environment(), repo.root());
    var answerMode = new AnswerMode(yes, false, AgentFlags.NONE);
    try (LockedFlow stored = new FlowStore(project).begin("init", "")) {
      stored.start("init", new Json(), answerMode, project);
      var unused =
          stored.run(
              project,
              answerMode,
              new FlowUserChannels(prompter, new InterruptFlag(), note -> {}),
              session ->
                  SlowGateDeferralOffer.offer(
                      new InitQuestionLimit(session, askedBefore), project, tried));
    }
    return asked;
  }

  @Test
  void onlyASlowGateIsOfferedForTheEndAndTheRestOfTheConfigStays() {
    assertThat(offer(false, 2)).singleElement().asString().contains("`test -d .` took 1m35s");
    assertThat(repo.read(".tenon/config.yaml"))
        .isEqualTo(
            "# ours\ngates:\n  - echo a >> $SIDE/ran # quick\n  - { run: 'test -d .', when: end }\n");
  }

  @Test
  void thereIsNoFourthQuestion() {
    assertThat(offer(false, 3)).isEmpty();
    repo.assertTidy();
  }

  @Test
  void yesNeverChoosesTheEnd() {
    assertThat(offer(true, 0)).isEmpty();
    repo.assertTidy();
  }

  @Test
  void initTimesTheGatesAndTheFirstRunUsesTheirResults() {
    assertThat(repo.tenon("init", "--try", "--yes", "--json").exits(0).json().objects("tried"))
        .hasSize(2)
        .allMatch(tried -> tried.has("millis"));
    repo.sh("git add -A && git commit -qm init");
    repo.write(".tenon/features/f/plan.md", task("T1")).run(TOUCH).exits(0);
    assertThat(repo.sign("ran").lines()).hasSize(2);
  }
}
