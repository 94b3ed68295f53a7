package dev.tenon.run.engine;

import static dev.tenon.testing.Sandbox.TOUCH;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.SafeNames;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a run promises holds for another tool's plan too, which may be several files. */
@SlowTest
class ForeignRunTest {
  private static final String SPECKIT = "specs/001-a/tasks.md";
  private static final String PRICES = "backlog/tasks/task-2 - Add-prices.md";
  private static final String BRIEFED = "cat > \"$SIDE/$TENON_TASK\"; " + TOUCH;

  @TempDir Path dir;

  @Test
  void gatesDecideWhereAPlanNamesNoChecks() {
    var repo =
        Sandbox.init(dir)
            .commit(SPECKIT, "- [ ] T001 A\n- [ ] T002 B\n- [ ] T003 C\n")
            .config("gates: ['test ! -e T002.txt']\n");
    CommandOutcome run = repo.run(TOUCH).exits(1);
    assertThat(List.of(run.ids("done"), run.ids("failed"), run.ids("blocked")))
        .isEqualTo(List.of(List.of("T001"), List.of("T002"), List.of("T003")));
    assertThat(repo.read(SPECKIT)).isEqualTo("- [x] T001 A\n- [ ] T002 B\n- [ ] T003 C\n");
    repo.assertTidy();
  }

  @Test
  void workWithNoCheckIsReportedAsUncheckedWithTheWayToAddSome() {
    var repo = Sandbox.init(dir).commit(SPECKIT, "- [ ] T001 A\n");
    repo.tenon("run", "--agent-command", TOUCH).exits(3).says("tenon plan --add-checks " + SPECKIT);
    assertThat(repo.run(TOUCH).exits(0).ids("unchecked")).containsExactly("T001");
  }

  @Test
  void aCommandFromAPlansProseNeedsApprovalAndCanFailItsTask() {
    var repo = Sandbox.init(dir).commit(SPECKIT, "- [ ] T001 A, then run `test -f other.txt`\n");
    assertThat(
            repo.tenon("run", "--json", "--agent-command", TOUCH)
                .requests()
                .get(0)
                .string("prompt"))
        .contains("test -f other.txt");
    assertThat(repo.run(TOUCH).exits(1).ids("failed")).containsExactly("T001");
  }

  @Test
  void commandsOfTasksThatAnotherToolFinishedAreNotRun() {
    var repo =
        Sandbox.init(dir).commit(SPECKIT, "- [x] T001 Run `test -f long-gone.txt`\n- [ ] T002 B\n");
    assertThat(repo.run(TOUCH).exits(0).ids("regressed")).isEmpty();
  }

  @Test
  void aCheckpointMayChangeNothingIfGatesProveIt() {
    var repo =
        Sandbox.init(dir)
            .commit(".kiro/specs/a/tasks.md", "- [ ] 1. Checkpoint - Ensure all tests pass\n");
    repo.run("true", "--attempts", "1").exits(1);
    assertThat(repo.config("gates: [test -f README]\n").run("true").exits(0).ids("done"))
        .containsExactly("1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"backlogmd", "cfplan", "codeforge", "ideation", "taskmaster"})
  void anAgentsEditsToThePlansFilesAreDropped(String name) {
    SamplePlan sample = SamplePlan.of(name);
    Sandbox repo = sample.committedIn(dir);
    String id = sample.openIds().get(0);
    String file = repo.tenon("task", "show", id, "--json").json().object("task").string("file");
    repo.run(TOUCH + "; echo MEDDLED >> " + SafeNames.shellQuote(file), "--only", id)
        .exits(0)
        .says("dropped");
    assertThat(repo.sh("git grep MEDDLED HEAD; true")).isEmpty();
    repo.assertTidy();
  }

  @Test
  void theUsersEditsToATasksFileDuringARunStayAsTheyAre() {
    Sandbox repo = SamplePlan.of("backlogmd").committedIn(dir);
    String file = SafeNames.shellQuote(PRICES);
    repo.run(
            TOUCH
                + "; cd \"$REPO\"; echo Staged >> "
                + file
                + "; git add "
                + file
                + "; echo Edited >> "
                + file,
            "--only",
            "task-2")
        .exits(0);
    String landed = repo.sh("git show HEAD:" + file);
    assertThat(landed).contains("status: \"Done\"").doesNotContain("Staged");
    assertThat(repo.sh("git show :" + file)).isEqualTo(landed + "\nStaged");
    assertThat(repo.read(PRICES)).isEqualTo(landed + "\nStaged\nEdited\n");
  }

  @Test
  void aTaskFileThatItsToolRenamedIsCommittedUnderItsNewName() {
    Sandbox repo = SamplePlan.of("backlogmd").committedIn(dir);
    repo.sh("mv " + SafeNames.shellQuote(PRICES) + " 'backlog/tasks/task-2 - Renamed.md'");
    repo.run(TOUCH).exits(0);
    repo.assertTidy();
  }

  @ParameterizedTest
  @ValueSource(strings = {"backlogmd", "cfplan", "codeforge", "kiro", "taskmaster", "workstreams"})
  void undoTakesBackCodeAndTickInOneCommit(String name) {
    SamplePlan sample = SamplePlan.of(name);
    Sandbox repo = sample.committedIn(dir);
    String id = sample.openIds().get(0);
    repo.run(TOUCH, "--only", id).exits(0);
    repo.tenon("task", "undo", id, "--yes").exits(0);
    assertThat(repo.has(id + ".txt")).isFalse();
    assertThat(SamplePlan.tasks(repo.tenon("status", "--json"))).isEqualTo(sample.expected());
    repo.assertTidy();
  }

  @ParameterizedTest
  @ValueSource(strings = {"moved", "files", "index"})
  void aKillWhileSeveralFilesAreTickedIsCarriedOnFrom(String step) {
    Sandbox repo = SamplePlan.of("cfplan").committedIn(dir);
    repo.env("TENON_JAVA_OPTS", "-Dtenon.crash=landing." + step + ":1")
        .spawn(Sandbox.runArguments(TOUCH))
        .await()
        .exits(137);
    repo.run(TOUCH).exits(0);
    assertThat(repo.landed()).containsExactlyInAnyOrder("2.2", "10.1", "10.2");
    assertThat(repo.sh("cat docs/plans/*/*.md")).doesNotContain("TODO", "IN PROGRESS");
    repo.assertTidy();
  }

  @Test
  void anUntrackedPlanGoesToAFolderOfItsOwnWithItsOverlayAndDocuments() {
    Sandbox repo = SamplePlan.of("codeforge").in(Sandbox.init(dir));
    repo.tenon("task", "edit", "tax", "--check", "test -f tax.txt").exits(0);
    CommandOutcome run = repo.run(BRIEFED, "--worktree").exits(0);
    assertThat(run.ids("done")).containsExactlyInAnyOrder("prices", "tax");
    assertThat(run.ids("unchecked")).isEmpty();
    assertThat(repo.sign("prices")).contains("SUBTASK", "BACKGROUND");
    assertThat(repo.statuses()).containsExactly("done", "todo", "todo");
  }

  @Test
  void anIgnoredPlanIsTickedAndStaysIgnored() {
    Sandbox repo =
        SamplePlan.of("html-backlog").in(Sandbox.init(dir).commit(".gitignore", ".project\n"));
    repo.run(TOUCH).exits(0);
    assertThat(repo.statuses()).doesNotContain("todo");
    assertThat(repo.sh("git ls-files .project")).isEmpty();
    repo.assertTidy();
  }

  @Test
  void ofALongSpecTheBriefHasWhatTheTaskCoversAndTheAgentCanReadTheRest() {
    String spec =
        IntStream.rangeClosed(1, 30)
            .mapToObj(
                n ->
                    "### Requirement "
                        + n
                        + "\n\nRule-"
                        + n
                        + ". "
                        + "Words. ".repeat(200)
                        + "\n\n")
            .collect(joining());
    var repo =
        Sandbox.init(dir)
            .write(".kiro/specs/a/requirements.md", spec)
            .write(".kiro/specs/a/tasks.md", "- [ ] 1. A\n  - _Requirements: 17.2_\n");
    repo.run("grep -q Rule-18 .kiro/specs/a/requirements.md && " + "{ " + BRIEFED + "; }").exits(0);
    assertThat(repo.sign("1"))
        .contains("Rule-17.", ".kiro/specs/a/requirements.md")
        .doesNotContain("Rule-18.");
  }
}
