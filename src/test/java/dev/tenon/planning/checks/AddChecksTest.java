package dev.tenon.planning.checks;

import static dev.tenon.testing.Sandbox.TOUCH;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AddChecksTest {
  private static final String PLAN = "openspec/changes/a/tasks.md";
  private static final String TASKS =
      "- [x] 1.1 Base\n- [ ] 1.2 Prices\n- [ ] 1.3 Tax\n- [ ] 1.4 Total\n";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).commit(PLAN, TASKS);
  }

  private static Json proposal(String id, String... needs) {
    return new Json()
        .put("id", id)
        .put("checks", List.of("test -f " + id + ".txt"))
        .put("files", List.of(id + ".txt"))
        .put("needs", List.of(needs));
  }

  private static String answer(Json... tasks) {
    return new Json().put("tasks", List.of(tasks)).toString();
  }

  private static String good() {
    return answer(proposal("1.2"), proposal("1.3", "1.1"), proposal("1.4", "1.2", "1.3"));
  }

  private CommandOutcome ask(String... more) {
    return repo.tenon(
        Stream.concat(Stream.of("plan", "--add-checks", "--host", "--json"), Stream.of(more))
            .toArray(String[]::new));
  }

  @Test
  void proposalsAreKeptUnderTenonAndGovernTheRun() {
    repo.config("gates: [test -f README]\n").commit("openspec/changes/a/design.md", "Cents");
    CommandOutcome asked = ask();
    assertThat(asked.requests().get(0).string("prompt"))
        .contains("### 1.2 Prices", "test -f README", "openspec/changes/a/design.md")
        .doesNotContain("1.1 Base");
    assertThat(repo.reply(asked, "checks", good()).exits(0).json().string("keptIn"))
        .startsWith(".tenon/overlays/");
    assertThat(repo.sh("git status --porcelain")).isEqualTo("?? .tenon/overlays/");
    assertThat(repo.tenon("next", "--json").taskIds()).containsExactlyInAnyOrder("1.2", "1.3");
    assertThat(
            repo.tenon("run", "--json", "--agent-command", TOUCH)
                .requests()
                .get(0)
                .string("prompt"))
        .contains("test -f 1.3.txt");

    CommandOutcome run = repo.run("[ $TENON_TASK = 1.2 ] && touch other || " + TOUCH).exits(1);
    assertThat(List.of(run.ids("done"), run.ids("failed"), run.ids("blocked")))
        .isEqualTo(List.of(List.of("1.3"), List.of("1.2"), List.of("1.4")));
    assertThat(repo.read(PLAN)).isEqualTo(TASKS.replace("[ ] 1.3", "[x] 1.3"));
    repo.assertTidy();
  }

  @Test
  void badProposalsGoBackToTheModel() {
    CommandOutcome again =
        repo.reply(
            ask(),
            "checks",
            answer(
                proposal("1.2", "1.4"),
                proposal("1.3").put("checks", List.of("true")).put("files", List.of("../out")),
                proposal("9.9")));
    assertThat(String.join("\n", again.requests().get(0).strings("problems")))
        .contains(
            "1.2 cannot need 1.4",
            "1.3 proves nothing",
            "../out",
            "9.9 was not asked",
            "missing: 1.4");
    repo.assertTidy();
  }

  @Test
  void whatThePlanStatesStaysAndASecondCallHasNothingToAsk() {
    repo.sh("git rm -q " + PLAN);
    repo.write(
        "specs/001-a/tasks.md",
        "- [ ] T001 A\n- [ ] T000 Z\n- [ ] T002 B (depends on T001)\n  Run `npm test`\n- [ ] T003 Sign up at the bank\n");
    repo.reply(
            ask(),
            "checks",
            answer(
                proposal("T001"),
                proposal("T000"),
                proposal("T002"),
                proposal("T003").put("checks", List.of()).put("manual", true)))
        .exits(0);
    assertThat(SamplePlan.tasks(repo.tenon("status", "--json")))
        .endsWith(
            "T002 todo | B | needs T001 | files T002.txt | check npm test test -f T002.txt",
            "T003 todo | Sign up at the bank | files T003.txt");
    assertThat(ask().exits(0).taskIds()).isEmpty();
  }

  @Test
  void aDryRunSavesNothingAndANamedAgentAnswersByItself() {
    FileOperations.write(repo.side("answer"), good());
    String[] call = {
      "plan", "--add-checks", "a", "--yes", "--agent-command", "cat \"$SIDE/answer\""
    };
    repo.tenon(Stream.concat(Stream.of(call), Stream.of("--dry-run")).toArray(String[]::new))
        .exits(0)
        .says("test -f 1.4.txt", "nothing was saved");
    repo.assertTidy();
    repo.tenon(call).exits(0).says("is unchanged", "down from 3 to 2");
    ask().exits(0);
  }

  @Test
  void aNativePlanGetsThemInItsOwnFile() {
    repo.write("plan.md", "- [ ] T1 A\n" + Sandbox.task("T2"));
    repo.reply(ask("plan.md"), "checks", answer(proposal("T1"))).exits(0);
    assertThat(repo.read("plan.md"))
        .isEqualTo(
            "- [ ] T1 A\n  - files: `T1.txt`\n  - check: `test -f T1.txt`\n" + Sandbox.task("T2"));
  }

  @Test
  void aLongPlanIsAskedAboutInPartsSideBySide() {
    repo.write(
        PLAN,
        IntStream.rangeClosed(1, 65).mapToObj(n -> "- [ ] 1." + n + " Step\n").collect(joining()));
    assertThat(ask().requests())
        .extracting(request -> request.string("key"))
        .containsExactlyInAnyOrder("checks", "checks-2", "checks-3");
  }

  @Test
  void withNoModelItSaysWhatToSet() {
    repo.tenon("plan", "--add-checks").exits(2).says("needs a model", "--agent");
  }
}
