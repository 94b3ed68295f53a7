package dev.tenon.workflow.guide;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandWithGuideRunnerTest {
  private static final String DRAFT =
      "{'title': 'Greet', 'goal': 'Say hello.', 'tasks': [" + AgentScript.task("T1") + "]}";

  private Sandbox repo;

  @BeforeEach
  void start(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  private static String sign(String word) {
    return "- `echo " + word + " >> \"$SIDE/steps\"`\n";
  }

  private void guide(String command, String before, String after) {
    repo.commit(
        ".tenon/guides/" + command + ".md",
        "## Before\n" + before + "\n## Rules\nRULE-" + command + "\n## After\n" + after);
  }

  private List<String> signs() {
    return repo.sign("steps").lines().toList();
  }

  private static List<String> states(CommandOutcome outcome) {
    return outcome.json().objects("guide").stream().map(step -> step.string("state")).toList();
  }

  private CommandOutcome answer(CommandOutcome waiting, String text) {
    return repo.reply(waiting, waiting.requests().get(0).string("key"), text);
  }

  @Test
  void hostedStepsHappenOnceAndInOrderAcrossReplies() {
    repo.plan(Sandbox.task("T1"));
    guide(
        "run",
        sign("before") + "- Read the ADRs.\n",
        sign("landed-$(cat T1.txt)") + "- Tell the team.\n" + sign("last"));
    CommandOutcome asked = repo.tenon("run", "--host", "--json");
    assertThat(asked.requests().get(0).string("prompt"))
        .contains("before run: echo before", "after run: echo last");
    assertThat(signs()).isEmpty();

    CommandOutcome task = answer(answer(asked, "yes"), "yes");
    Json work = task.requests().get(0);
    assertThat(work.string("prompt"))
        .containsOnlyOnce("Read the ADRs.")
        .containsOnlyOnce("RULE-run")
        .doesNotContain("Tell the team", "echo before");
    FileOperations.write(Path.of(work.string("directory"), "T1.txt"), "it");
    repo.tenon("resume").exits(3);
    assertThat(signs()).containsExactly("before");

    CommandOutcome after = answer(task, "Made it.");
    assertThat(after.requests().get(0).string("prompt"))
        .contains("Tell the team.", "1 task landed", "RULE-run")
        .doesNotContain("ADRs");
    repo.tenon("run", "--host").exits(3);
    CommandOutcome end = answer(after, "Told them.").exits(0);
    assertThat(signs()).containsExactly("before", "landed-it", "last");
    assertThat(end.ids("done")).containsExactly("T1");
    assertThat(states(end)).containsExactly("done", "done", "done", "done");
  }

  @Test
  void aFailingOrRefusedBeforeStepStopsTheCommand() {
    repo.plan(Sandbox.task("T1"));
    guide("run", "```sh\necho stale; test -f ready\ntrue\n```\n", sign("after"));
    answer(repo.tenon("run", "--host", "--json"), "no").stops("not-approved");
    repo.run(Sandbox.TOUCH).exits(1).says("guides/run.md:2", "stale");
    assertThat(repo.landed()).isEmpty();
    assertThat(signs()).isEmpty();
    repo.write("ready", "").run(Sandbox.TOUCH).exits(0);
    assertThat(signs()).containsExactly("after");
  }

  @Test
  void aFailingAfterStepIsReportedAndTheWorkStays() {
    repo.plan(Sandbox.task("T1"));
    guide("run", "", "- Tell the team.\n" + sign("never"));
    CommandOutcome outcome =
        repo.run("case $TENON_TASK in T1) touch T1.txt;; *) echo 'STATUS: failed - no chat';; esac")
            .exits(1)
            .says("no chat");
    assertThat(states(outcome)).containsExactly("failed", "left");
    assertThat(outcome.json().flag("ok")).isFalse();
    assertThat(repo.landed()).containsExactly("T1");
    assertThat(signs()).isEmpty();
  }

  @Test
  void afterStepsAreLeftWhenTheCommandFallsShort() {
    repo.plan(Sandbox.task("T1"));
    guide("run", "", sign("never"));
    assertThat(states(repo.run("true", "--attempts", "1").exits(1))).containsExactly("left");
    assertThat(signs()).isEmpty();
  }

  @Test
  void anAgentInTheCheckoutNeedsApproval() {
    repo.plan(Sandbox.task("T1"));
    guide("run", "", "Tell the team.");
    assertThat(
            repo.tenon("run", "--json", "--agent-command", "true")
                .requests()
                .get(0)
                .string("prompt"))
        .contains("an agent, in your checkout", "Tell the team.");
  }

  @Test
  void withNoAgentProseGoesToThePerson() {
    repo.plan("- [ ] T1 One\n- [ ] T2 Two\n");
    guide("task-done", "- Look at the board.\n", "- Move the card.\n");
    CommandOutcome alone =
        repo.tenon("task", "done", "T1", "--yes", "--json").exits(0).says("Move the card.");
    assertThat(states(alone)).containsExactly("left", "left");
    repo.typing("done\nskip\n", "task", "done", "T2")
        .exits(0)
        .says("done       before task-done: Look at the board.", "you skipped it");
  }

  @Test
  void aRefusedCommandTakesItsBeforeStepsAgain() {
    repo.plan("- [ ] T1 One\n");
    guide("task-done", sign("before"), "");
    repo.tenon("task", "done", "T2", "--yes").exits(2);
    repo.commit("plan.md", "- [ ] T2 Two\n").tenon("task", "done", "T2", "--yes").exits(0);
    assertThat(signs()).containsExactly("before", "before");
  }

  @Test
  void aDryRunAndATenonThatAStepStartedTakeNoSteps() {
    guide("plan", sign("before"), sign("after"));
    AgentScript model = new AgentScript(repo).says("draft", DRAFT);
    model.tenon("plan", "Greet", "--depth", "fast", "--yes", "--dry-run").exits(0);
    assertThat(model.asked("draft")).contains("RULE-plan");
    repo.env("TENON_GUIDE", "plan");
    model.tenon("plan", "Greet", "--depth", "fast", "--yes").exits(0);
    assertThat(signs()).isEmpty();
  }

  @Test
  void buildFollowsTheGuideOfEachCommandThatItChains() {
    List<String> chained = List.of("plan", "run", "review", "verify");
    chained.forEach(command -> guide(command, sign("before-" + command), sign("after-" + command)));
    guide("build", sign("begin"), sign("end"));
    guide("plan", sign("before-plan"), "- `test -f \"$TENON_PLAN\"`\n" + sign("after-plan"));
    guide("run", sign("before-run"), "- Tell the team.\n" + sign("after-run"));
    guide("review", sign("before-review"), "- Tell the lead.\n" + sign("after-review"));
    repo.write(".tenon/prompts/situation.md", "Ours.").write(".tenon/prompts/review.md", "Ours.");
    var prompts = new ArrayList<String>();
    CommandOutcome outcome =
        repo.tenon("build", "Greet", "--depth", "fast", "--host", "--yes", "--json");
    while (outcome.exit() == 3 && prompts.size() < 12) {
      Json request = outcome.requests().get(0);
      prompts.add(request.string("prompt"));
      if (request.string("task").equals("T1")) {
        FileOperations.write(Path.of(request.string("directory"), "T1.txt"), "hello\n");
      }
      outcome =
          answer(
              outcome,
              AgentScript.json(request.string("key").equals("draft") ? DRAFT : "{'findings': []}"));
    }
    assertThat(outcome.exits(0).ids("done")).containsExactly("T1");
    assertThat(String.join(" ", signs()))
        .isEqualTo(
            "begin before-plan after-plan before-run after-run before-review after-review before-verify after-verify end");
    assertThat(states(outcome)).hasSize(13);
    assertThat(prompts).allMatch(prompt -> prompt.contains("RULE-build"));
    assertThat(prompts.get(0)).contains("RULE-plan").doesNotContain("RULE-run");
    assertThat(prompts.get(3)).contains("RULE-review").doesNotContain("RULE-plan", "RULE-run");
  }

  @Test
  void checkNamesAGuideThatNoCommandReads() {
    Stream.of("reveiw", "done", "idea-new", "deploy", "github-push")
        .forEach(name -> repo.write(".tenon/guides/" + name + ".md", "x"));
    repo.write(".tenon/guides/run.MD", "x")
        .tenon("check")
        .exits(0)
        .says(
            "guides/reveiw.md:1: warning",
            "`review.md`?",
            "`task-done.md`?",
            "`idea.md`?",
            "one of: build, do, init",
            "`run.md`?",
            "5 warnings");
  }
}
