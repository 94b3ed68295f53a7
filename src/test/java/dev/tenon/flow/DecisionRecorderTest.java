package dev.tenon.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.agent.AgentFlags;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.project.decisions.QuestionTopic;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DecisionRecorderTest {
  private static final String FILE = ".tenon/decisions.md";

  private final List<String> notes = new ArrayList<>();
  private Sandbox repo;
  private Project project;

  @StoredAs("Reply")
  record Reply(@Nullable List<ModelExtractedDecision> entries) {}

  @BeforeEach
  void makeProject(@TempDir Path dir) {
    repo = Sandbox.init(dir);
    project = Project.find(repo.environment(), repo.root());
  }

  /** Runs a flow as a host would, and returns the requests that it handed out. */
  private List<PendingFlowRequest> run(
      Consumer<FlowSession> step, Function<PendingFlowRequest, String> host) {
    var mode = new AnswerMode(false, true, AgentFlags.from(new Json()));
    var requests = new ArrayList<PendingFlowRequest>();
    try (LockedFlow flow = new FlowStore(project).begin("test", "")) {
      flow.start("test", new Json(), mode, project);
      while (true) {
        try {
          return flow.run(
              project,
              mode,
              new FlowUserChannels(null, new InterruptFlag(), notes::add),
              session -> {
                step.accept(
                    session.withDecisions("design", DecisionScope.ofFeature(null, List.of())));
                return requests;
              });
        } catch (WaitingForReplyException waiting) {
          requests.add(waiting.requests().get(0));
          flow.reply(waiting.requests().get(0).key(), host.apply(waiting.requests().get(0)));
        }
      }
    }
  }

  private void save(FlowSession session) {
    session
        .decisions()
        .save(DecisionScope.ofFeature("cart"), project.file("features/cart/design.md"));
  }

  @Test
  void anAnswerIsSavedOnceAndIsNotAskedForAgain() {
    Consumer<FlowSession> step =
        session -> {
          var unusedWhere =
              session
                  .decisions()
                  .ask("where", Question.of("Where will it run?"), QuestionTopic.DEPLOYMENT);
          var unusedLoad =
              session.decisions().ask("load", Question.of("How many people?"), QuestionTopic.LOAD);
          save(session);
          var unusedLast = session.flow().ask("last", Question.of("Done?"));
        };
    assertThat(run(step, request -> request.key().equals("load") ? "I don't know" : "On a Pi"))
        .extracting(PendingFlowRequest::key)
        .containsExactly("where", "load", "last");
    assertThat(repo.read(FILE))
        .containsOnlyOnce("On a Pi")
        .contains(
            "Where will it run?\n  - answer: On a Pi\n  - topic: deployment\n  - from: design, `.tenon/features/cart/design.md`\n\n## Open questions");
    assertThat(notes).isEmpty();

    assertThat(run(step, request -> "Forty"))
        .extracting(PendingFlowRequest::key)
        .containsExactly("load", "last");
    assertThat(notes)
        .singleElement()
        .asString()
        .contains("Not asked again: Where will it run?", "On a Pi", FILE);
    assertThat(repo.read(FILE))
        .containsOnlyOnce("How many people?")
        .contains("answer: Forty")
        .doesNotContain("- Q-");
  }

  @Test
  void aModelSeesTheRecordAndMustQuoteTheUserToAddToIt() {
    repo.write(
        FILE, "## Open questions\n\n- Q1 Which devices?\n- Q2 Who pays?\n  - feature: billing\n");
    String reply =
        "{\"entries\": [{\"kind\": \"CONSTRAINT\", \"text\": \"It works on an old iPad.\", \"replaces\": \"Q1\", \"quote\": \"%s\"}]}";
    List<PendingFlowRequest> requests =
        run(
            session -> {
              DecisionRecorder decisions = session.decisions();
              decisions.recordAnswer("Anything else?", null, "An old iPad.");
              var unused =
                  decisions.add(
                      session
                          .flow()
                          .think(
                              "draft",
                              "planner",
                              "Write.",
                              Reply.class,
                              given -> decisions.problems(given.entries))
                          .entries);
              save(session);
            },
            request ->
                reply.formatted(request.details().has("problems") ? "an old iPad" : "a new phone"));

    assertThat(requests).hasSize(2);
    assertThat(requests.get(0).prompt()).contains("Q1 Which devices?").doesNotContain("Who pays?");
    assertThat(repo.read(FILE))
        .doesNotContain("Q1", "answer:")
        .contains("Q2")
        .contains(
            " It works on an old iPad.\n  - feature: cart\n",
            "  - asked: Anything else?\n  - said: an old iPad\n");
  }

  @Test
  void theAnswerToAnOpenQuestionOfTheProductHoldsForTheProduct() {
    repo.write(FILE, "## Open questions\n\n- Q1 Who pays?\n");
    var unused =
        run(
            session -> {
              session.decisions().recordAnswer("Who pays?", null, "The club");
              save(session);
            },
            request -> "");
    assertThat(repo.read(FILE)).contains("answer: The club").doesNotContain("Q1", "feature:");
  }

  @Test
  void aConflictInTheFileIsRefusedWithItsLine() {
    repo.write(FILE, "## Users\n<<<<<<< HEAD\n");
    assertThatThrownBy(() -> DecisionRecord.read(project, DecisionScope.PRODUCT))
        .hasMessageContaining(FILE + ":2");
  }
}
