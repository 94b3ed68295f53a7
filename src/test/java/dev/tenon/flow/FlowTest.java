package dev.tenon.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.agent.Agent;
import dev.tenon.agent.AgentFlags;
import dev.tenon.project.Project;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.system.WorkFailedException;
import dev.tenon.system.process.Shell;
import dev.tenon.testing.Sandbox;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One small workflow under each driver. */
class FlowTest {
  @StoredAs("Pick")
  record Pick(int number, @Nullable String remark) {}

  private static final AnswerMode NOBODY = new AnswerMode(false, false, AgentFlags.NONE);
  private static final AnswerMode HOST = new AnswerMode(false, true, AgentFlags.NONE);
  private static final Question COLOUR = Question.of("Colour?", "red", "green");
  private static final String AGENT =
      "cat >> \"$SIDE/prompts\"; echo $TENON_ROLE >> \"$SIDE/calls\"; echo 'Here {it} is: ```{\"number\": 4, \"remark\": null}```'";

  private Sandbox repo;
  private Project project;

  @BeforeEach
  void makeProject(@TempDir Path dir) {
    repo = Sandbox.init(dir);
    project = Project.find(repo.environment(), repo.root());
  }

  private <R> R run(
      AnswerMode answerMode, @Nullable UserPrompter prompter, Function<Flow, R> workflow) {
    try (LockedFlow flow = new FlowStore(project).begin("sample", "subject")) {
      flow.start("sample", new Json(), answerMode, project);
      return flow.run(
          project,
          answerMode,
          new FlowUserChannels(prompter, new InterruptFlag(), note -> {}),
          session -> workflow.apply(session.flow()));
    }
  }

  private WaitingForReplyException waiting(AnswerMode answerMode, Function<Flow, ?> workflow) {
    try {
      throw new AssertionError("it did not wait: " + run(answerMode, null, workflow));
    } catch (WaitingForReplyException waiting) {
      return waiting;
    }
  }

  private void reply(WaitingForReplyException waiting, String key, String answer) {
    try (LockedFlow flow = new FlowStore(project).open(waiting.flow(), true)) {
      flow.reply(key, answer);
    }
  }

  private static int think(Flow flow, String key, String prompt) {
    return flow.think(
            key,
            "picker",
            prompt,
            Pick.class,
            pick -> pick.number() % 2 == 0 ? List.of() : List.of("it is odd"))
        .number();
  }

  private String sample(Flow flow) {
    String colour = flow.ask("colour", COLOUR);
    int number = think(flow, "number", "Pick for " + colour);
    Shell shell = project.shell(new InterruptFlag(), Duration.ofMinutes(5), "");
    return colour
        + number
        + flow.work(
                "paint",
                new Agent.Call(
                    "painter",
                    Agent.Access.WORK,
                    0,
                    "Paint it",
                    repo.root(),
                    Map.of(),
                    null,
                    shell,
                    activity -> {}))
            .failure();
  }

  private static AnswerMode agent(boolean yes, String command) {
    return new AnswerMode(yes, false, AgentFlags.ofCommand(command));
  }

  @Test
  void inATerminalThePersonAnswersAndTheAgentThinksAndWorks() {
    assertThat(run(agent(false, AGENT), question -> Optional.of("2"), this::sample))
        .isEqualTo("green4");
    assertThat(repo.sign("calls")).isEqualTo("picker\npainter");
    assertThat(repo.sign("prompts"))
        .contains("Pick for green", "\"required\":[\"number\"]", "Paint it");
  }

  @Test
  void yesTakesTheRecommendedOption() {
    assertThat(run(agent(true, AGENT), question -> Optional.of("2"), this::sample))
        .isEqualTo("red4");
  }

  @Test
  void withNoTerminalOnlyQuestionsGoToTheCaller() {
    WaitingForReplyException waiting = waiting(agent(false, AGENT), this::sample);
    assertThat(waiting.requests().get(0).json().toString())
        .isEqualTo(
            "{\"key\":\"colour\",\"kind\":\"question\",\"prompt\":\"Colour?\",\"options\":[\"red\",\"green\"]}");
    reply(waiting, "colour", "mauve");
    assertThat(run(agent(false, AGENT), null, this::sample)).isEqualTo("mauve4");
  }

  @Test
  void aHostIsHandedEverything() {
    reply(waiting(HOST, this::sample), "colour", "red");
    WaitingForReplyException thinking = waiting(HOST, this::sample);
    assertThat(thinking.requests().get(0).details().object("schema").strings("required"))
        .containsExactly("number");
    reply(thinking, "number", "{\"number\": 6}");
    WaitingForReplyException working = waiting(HOST, this::sample);
    assertThat(working.requests().get(0).json().toString())
        .contains("\"kind\":\"work\"", repo.root().toString());
    reply(working, "paint", "done");
    assertThat(run(HOST, null, this::sample)).isEqualTo("red6");
    assertThat(new FlowStore(project).list()).isEmpty();
  }

  @Test
  void withNoModelQuestionsStillWorkAndThinkingSaysWhatToSet() {
    assertThatThrownBy(() -> run(NOBODY, question -> Optional.of("red"), this::sample))
        .isInstanceOfSatisfying(
            InputException.class,
            e -> assertThat(e.remedy()).contains("--agent-command", "--host"));
  }

  @Test
  void problemsGoBackTwiceAtMost() {
    String odd =
        "cat >> \"$SIDE/prompts\"; echo x >> \"$SIDE/calls\"; case $(wc -l < \"$SIDE/calls\") in *1) echo '{\"number\": \"four\"}';; *) echo '{\"number\": 3}';; esac";
    assertThatThrownBy(() -> run(agent(true, odd), null, flow -> think(flow, "n", "Pick")))
        .isInstanceOf(WorkFailedException.class)
        .hasMessageContaining("it is odd");
    assertThat(repo.sign("calls").lines()).hasSize(3);
    assertThat(repo.sign("prompts"))
        .contains("- /number: string found, integer expected", "- it is odd");
  }

  @Test
  void anAnswerIsPaidForOnceUnlessItsRequestChanges() {
    for (String prompt : List.of("Pick", "Pick", "Pick again")) {
      waiting(agent(false, AGENT), flow -> think(flow, "n", prompt) + flow.ask("colour", COLOUR));
    }
    assertThat(repo.sign("calls").lines()).hasSize(2);
  }

  @Test
  void anEffectHappensOnceEvenIfTheJournalMissedIt() {
    var effects = new AtomicInteger();
    Function<Flow, String> workflow =
        flow ->
            flow.once(
                    "make",
                    String.class,
                    () -> Optional.of("found").filter(unused -> effects.get() > 0),
                    () -> {
                      effects.incrementAndGet();
                      throw new IllegalStateException("crash after the effect");
                    })
                + flow.once("count", Integer.class, effects::incrementAndGet)
                + flow.ask("colour", COLOUR);
    assertThatThrownBy(() -> run(NOBODY, null, workflow)).hasMessageContaining("crash");
    reply(waiting(NOBODY, workflow), "colour", "red");
    assertThat(run(NOBODY, null, workflow)).isEqualTo("found2red");
    assertThat(effects).hasValue(2);
  }

  @Test
  void callsSideBySideAreHandedOutTogether() {
    Function<Flow, List<Integer>> workflow =
        flow -> flow.all(List.of(() -> think(flow, "a", "A"), () -> think(flow, "b", "B")));
    WaitingForReplyException both = waiting(HOST, workflow);
    assertThat(both.requests()).extracting(PendingFlowRequest::key).containsExactly("a", "b");
    reply(both, "b", "{\"number\": 2}");
    assertThat(waiting(HOST, workflow).requests())
        .extracting(PendingFlowRequest::key)
        .containsExactly("a");
    reply(both, "a", "{\"number\": 8}");
    assertThat(run(HOST, null, workflow)).containsExactly(8, 2);
  }

  @Test
  void callsSideBySideReallyOverlap() {
    String meet =
        "touch \"$SIDE/$TENON_TASK\"; "
            + Sandbox.awaitSign("a")
            + Sandbox.awaitSign("b")
            + "echo '{\"number\": 2}'";
    List<Integer> numbers =
        run(
            agent(true, meet),
            null,
            flow -> flow.all(List.of(() -> think(flow, "a", "A"), () -> think(flow, "b", "B"))));
    assertThat(numbers).containsExactly(2, 2);
  }

  @Test
  void aReplyThatStaysUnfitIsAskedForAfreshAndEarlierAnswersAreKept() {
    AnswerMode odd = agent(false, "echo x >> \"$SIDE/calls\"; echo '{\"number\": 3}'");
    reply(waiting(odd, this::sample), "colour", "green");
    for (int calls : List.of(3, 6)) {
      assertThatThrownBy(() -> run(odd, null, this::sample))
          .isInstanceOf(InvalidReplyException.class);
      assertThat(repo.sign("calls").lines()).hasSize(calls);
    }
    assertThat(run(agent(false, AGENT), null, this::sample)).isEqualTo("green4");
  }

  @Test
  void badInputEndsAFlowOnlyIfItHasNothingToKeep() {
    assertThatThrownBy(() -> run(NOBODY, null, flow -> think(flow, "n", "Pick")))
        .isInstanceOf(InputException.class);
    assertThat(new FlowStore(project).list()).isEmpty();

    WaitingForReplyException waiting = waiting(HOST, this::sample);
    reply(waiting, "colour", "red");
    assertThatThrownBy(() -> run(NOBODY, null, this::sample)).isInstanceOf(InputException.class);
    try (LockedFlow flow = new FlowStore(project).open(waiting.flow(), false)) {
      assertThat(flow.answerMode().host()).isTrue();
    }
  }

  @Test
  void eachSubjectHasAFlowOfItsOwnWhichOneProcessHolds() {
    var flows = new FlowStore(project);
    WaitingForReplyException waiting = waiting(NOBODY, this::sample);
    try (LockedFlow other = flows.begin("sample", "another subject")) {
      assertThat(other.workflow()).isEmpty();
      assertThatThrownBy(
              () ->
                  BackgroundThreads.join(
                      BackgroundThreads.start(() -> flows.begin("sample", "another subject"))))
          .hasMessageContaining("already running");
    }
    assertThat(flows.list()).map(ReadOnlyFlowJournal::id).containsExactly(waiting.flow());
    assertThat(flows.questions()).map(FlowStore.OpenQuestion::prompt).containsExactly("Colour?");
    assertThatThrownBy(() -> reply(waiting, "colour", " ")).hasMessageContaining("is empty");
    assertThatThrownBy(() -> reply(waiting, "size", "big")).hasMessageContaining("no open request");
    run(agent(true, AGENT), null, this::sample);
    assertThatThrownBy(() -> flows.open(waiting.flow(), false)).hasMessageContaining("has ended");
  }

  @Test
  void aThinkerThatChangesTheCheckoutStopsTheFlowAndIsNotPaidAgain() {
    AnswerMode leaky = agent(true, "git commit -q --allow-empty -m leak; " + AGENT);
    assertThatThrownBy(() -> run(leaky, null, flow -> think(flow, "n", "Pick")))
        .hasMessageContaining("the branch's last commit");
    assertThat(run(leaky, null, flow -> think(flow, "n", "Pick")).intValue()).isEqualTo(4);
    assertThat(repo.sign("calls")).isEqualTo("picker");
  }

  @Test
  void aThinkerFromTheConfigStartsOnlyOnceItIsClearlyApproved() {
    repo.config("agent: mine\nagents: { mine: { command: sh think.sh } }\n")
        .commit("think.sh", AGENT);
    Function<Flow, Integer> workflow = flow -> think(flow, "n", "Pick");
    reply(waiting(NOBODY, workflow), "approve", "what does it do?");
    reply(waiting(NOBODY, workflow), "approve", "no");
    assertThatThrownBy(() -> run(NOBODY, null, workflow)).hasMessageContaining("Not approved");
    assertThat(repo.sign("calls")).isEmpty();
    reply(waiting(NOBODY, workflow), "approve", "yes");
    assertThat(run(NOBODY, null, workflow)).isEqualTo(4);
    assertThat(run(NOBODY, null, workflow)).isEqualTo(4);
  }

  @Test
  void aJournalThatIsTornAtAnyByteStillResumes() {
    Function<Flow, String> workflow =
        flow -> flow.ask("first", COLOUR) + flow.ask("second", COLOUR);
    WaitingForReplyException waiting = waiting(NOBODY, workflow);
    reply(waiting, "first", "grün");
    Path journal = project.recordsFolder().resolve("flows/" + waiting.flow() + ".jsonl");
    byte[] whole = FileOperations.unchecked(() -> Files.readAllBytes(journal));
    for (int length = 0; length <= whole.length; length++) {
      FileOperations.write(journal, Arrays.copyOf(whole, length));
      assertThat(run(NOBODY, question -> Optional.of("red"), workflow))
          .isEqualTo(length >= whole.length - 1 ? "grünred" : "redred");
      FileOperations.delete(project.recordsFolder().resolve("flows/ended"));
    }
  }

  @Test
  void aJournalOfALaterFormatIsRefused() {
    WaitingForReplyException waiting = waiting(NOBODY, flow -> flow.ask("colour", COLOUR));
    repo.sh(
        "cd .git/tenon/flows && for f in *.jsonl; do echo '{\"tenon\":2,\"entry\":\"start\"}' > $f; done");
    repo.tenon("resume", waiting.flow(), "--json").refuses("newer-format").says("upgrade");
  }

  @Test
  void aSecondWorkerHearsOfSlots(@TempDir Path base) throws IOException {
    var clone = Sandbox.init(base);
    try (var server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        LockedFlow unused =
            new FlowStore(Project.find(clone.environment(), clone.root())).begin("worker", "")) {
      String address = "127.0.0.1:" + server.getLocalPort();
      BackgroundThreads.join(
              BackgroundThreads.start(() -> clone.tenon("worker", "--temporal", address)))
          .exits(4)
          .says("--slots");
    }
  }
}
