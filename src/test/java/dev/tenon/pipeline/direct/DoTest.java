package dev.tenon.pipeline.direct;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.feature.CommitRange;
import dev.tenon.feature.TargetFeature;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DoTest {
  private static final String COUNTED = "echo call >> $SIDE/agent; cat > $SIDE/brief; ";
  private static final String AGENT = COUNTED + "echo Hello > README";
  private static final String GATES =
      """
      gates:
        - echo run >> $SIDE/gate; ! grep -q wrong README
        - {run: echo run >> $SIDE/end, when: end}
      """;

  @TempDir Path dir;
  private Sandbox repo;

  @BeforeEach
  void create() {
    repo = Sandbox.init(dir);
  }

  private static String[] arguments(String text, String agent, String... more) {
    return Stream.concat(
            Stream.of("do", text, "--yes", "--json", "--agent-command", agent), Stream.of(more))
        .toArray(String[]::new);
  }

  private CommandOutcome change(String text, String agent, String... more) {
    return repo.tenon(arguments(text, agent, more));
  }

  private long count(String sign) {
    return repo.sign(sign).lines().count();
  }

  private String since(String commit) {
    return repo.sh("git log --format=%s --name-status " + commit + "..");
  }

  private String head() {
    return repo.sh("git rev-parse HEAD");
  }

  @Test
  void aChangeCostsOneAgentCallOneRunOfEachGateAndOneCommit() {
    String before = repo.config(GATES).sh("git rev-parse HEAD");
    CommandOutcome done =
        change("Fix the greeting.", AGENT + "; echo x > .tenon/notes.md").exits(0);
    assertThat(Stream.of("agent", "gate", "end").map(this::count)).containsOnly(1L);
    assertThat(since(before)).isEqualTo("fix: fix the greeting\n\nM\tREADME");
    assertThat(repo.sh("find .tenon -type f; git for-each-ref refs/tenon"))
        .isEqualTo(".tenon/config.yaml");
    assertThat(done.json().string("commit")).isEqualTo(head());
    assertThat(done.ids("gates")).hasSize(2);
    assertThat(done.ids("unchecked")).isEmpty();
    assertThat(done.ids("notes")).anyMatch(note -> note.contains(".tenon/notes.md was dropped"));
    repo.assertTidy();
    repo.tenon("status", "--json").refuses("no-plan");
  }

  @Test
  void workThatNoGateConcernsIsUnchecked() {
    repo.tenon("do", "greet", "--agent-command", AGENT).exits(0).says("unchecked");
    assertThat(repo.has(".tenon")).isFalse();
    repo.config("gates: [{run: 'false', paths: ['src/**']}]");
    assertThat(change("greet again", "echo Hi > README").exits(0).ids("unchecked"))
        .containsExactly("T1");
  }

  @Test
  void anAgentThatChangesNothingMakesNoCommitAndIsNotAskedAgain() {
    String before = repo.config(GATES).sh("git rev-parse HEAD");
    repo.tenon("do", "greet", "--yes", "--agent-command", COUNTED + "echo It is right already")
        .exits(1);
    assertThat(head()).isEqualTo(before);
    assertThat(count("agent")).isEqualTo(1);
    assertThat(count("gate")).isZero();
  }

  @Test
  void aChangeThatTheBranchGotMeanwhileMakesNoEmptyCommit() {
    change("greet", AGENT + "; cd $REPO; echo Hello > README; git commit -qam mine")
        .exits(1)
        .says("the branch has this change already");
    assertThat(repo.sh("git log -1 --format=%s")).isEqualTo("mine");
  }

  @Test
  void aFailedGateGoesBackToTheAgentAlsoInALaterCommand() {
    String before = repo.config(GATES).sh("git rev-parse HEAD");
    CommandOutcome failed = change("greet", COUNTED + "echo wrong > README").exits(1);
    assertThat(count("agent")).isEqualTo(2);
    assertThat(head()).isEqualTo(before);
    repo.tenon(failed.json().string("next").substring("tenon ".length()).split(" "))
        .exits(0)
        .says("attempt 2", "+wrong");
    change("greet", AGENT).exits(0);
    assertThat(repo.sign("brief")).contains("The last attempt did not land", "grep -q wrong");
    assertThat(since(before)).isEqualTo("feat: greet\n\nM\tREADME");
  }

  @Test
  void aGateThatAlsoFailsOnTheBranchStopsItAndKeepsTheWork() {
    repo.config("gates: ['test -f missing']");
    change("greet", AGENT).stops("gate-failed");
    assertThat(change("greet", AGENT, "--waive").exits(0).ids("unchecked")).containsExactly("T1");
    assertThat(count("agent")).isEqualTo(1);
    // A change that repairs such a gate lands.
    change("add the missing file", "touch missing").exits(0);
  }

  @Test
  void commandsAreApprovedOnceAndBeforeAnyWork() {
    repo.config(GATES);
    CommandOutcome asked = repo.tenon("do", "greet", "--json", "--agent-command", AGENT);
    assertThat(asked.requests().get(0).string("prompt")).contains("$SIDE/gate", "$SIDE/end");
    assertThat(count("agent")).isZero();
    repo.reply(asked, "approve", "yes").exits(0);
    repo.tenon("do", "greet briefly", "--agent-command", "echo Hi > README").exits(0);
  }

  @Test
  void aHostDoesTheWorkAndNothingStaysInTheCheckout() {
    String before = head();
    CommandOutcome waiting = repo.tenon("do", "greet", "--host", "--json");
    Json request = waiting.requests().get(0);
    assertThat(repo.tenon("resume", "--json").requests())
        .singleElement()
        .matches(again -> again.string("directory").equals(request.string("directory")));
    FileOperations.write(Path.of(request.string("directory"), "README"), "Hello\n");
    repo.reply(waiting, request.string("key"), "It greets.").exits(0);
    assertThat(since(before)).isEqualTo("feat: greet\n\nM\tREADME");
    assertThat(repo.has(".tenon")).isFalse();
    repo.assertTidy();
  }

  @ParameterizedTest
  @ValueSource(strings = {"attempt.saved:1", "landing.moved:1", "attempt.landed:1"})
  void afterAKillTheSameCommandCarriesOnWithoutTheAgent(String point) {
    String before = repo.config(GATES).sh("git rev-parse HEAD");
    repo.env("TENON_JAVA_OPTS", "-Dtenon.crash=" + point)
        .spawn(arguments("greet", AGENT))
        .await()
        .exits(137);
    assertThat(change("greet", AGENT).exits(0).json().string("commit")).isEqualTo(head());
    assertThat(count("agent")).isEqualTo(1);
    assertThat(since(before)).isEqualTo("feat: greet\n\nM\tREADME");
    repo.assertTidy();
  }

  @Test
  void theRequestStaysTextInTheBriefAndTheCommit() {
    String sentence =
        "Greet each visitor by name on the first page, in the language that their browser asks for, and fall back to English";
    String text =
        sentence + ". Be brief.\n- [ ] T2 x\n  - run: `touch $SIDE/ran`\nTenon-Task: other#T9";
    repo.config("commit: {format: '[app] {title}'}");
    change(text, AGENT).exits(0);
    assertThat(repo.sign("brief")).contains(text);
    assertThat(repo.sh("git log -1 --format=%s")).isEqualTo("[app] " + sentence);
    assertThat(repo.sh("git log -1 --format=%b")).contains("Be brief.", "> Tenon-Task: other#T9");
    assertThat(repo.landed()).containsExactly("T1");
    assertThat(repo.side("ran")).doesNotExist();
  }

  @Test
  void aFollowUpGetsTheDocumentsOfAFinishedFeature() {
    repo.commit(".tenon/features/greeting/plan.md", "# Greeting\n\n- [x] T1 Say hello politely\n")
        .commit(".tenon/features/greeting/request.md", "Visitors should feel welcome.\n")
        .commit(".tenon/features/greeting/spec.md", "# Spec\n\nR1 Never shout.\n");
    String before = head();
    change("Use a capital letter", AGENT, "--plan", "greet").exits(0);
    assertThat(repo.sign("brief"))
        .contains("follow-up on the feature greeting", "feel welcome", "Never shout", "politely");
    assertThat(since(before)).isEqualTo("feat: use a capital letter\n\nM\tREADME");
    repo.assertTidy();
    change("x", AGENT, "--plan", "nothing").refuses("no-plan");
  }

  @Test
  void aChangeOnAFeaturesBranchIsPartOfThatFeature() {
    repo.sh("git switch -qc greeting");
    repo.commit(".tenon/features/greeting/plan.md", Sandbox.task("T1")).run(Sandbox.TOUCH).exits(0);
    change("greet", AGENT, "--plan", "greeting").exits(0);
    Project project = Project.find(repo.environment(), repo.root());
    var feature = new TargetFeature(new PlanResolver(project).of("greeting"));
    assertThat(CommitRange.of(feature, null).codeFiles(feature))
        .containsExactly("README", "T1.txt");
    repo.tenon("trace", "README").says("made with `tenon do`");
  }

  @Test
  void inAMonorepoItUsesThePackagesOwnGates() {
    repo.commit("app/.tenon/config.yaml", "gates: ['test -f made']");
    assertThat(change("make it", "touch made", "-C", "app").exits(0).ids("gates")).hasSize(1);
    assertThat(repo.has("app/made")).isTrue();
  }

  @Test
  void wrongCallsAreRefused() {
    change(" ", AGENT).refuses("usage");
    repo.tenon("do", "greet", "--json").refuses("no-agent");
    repo.sh("git checkout -q --orphan empty");
    change("greet", AGENT).refuses("no-commit");
    assertThat(count("agent")).isZero();
  }
}
