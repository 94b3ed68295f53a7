package dev.tenon.format.foreign;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What cannot be read gets a message with its line, and never silence. */
class BrokenPlansTest {
  private Sandbox folder;

  @BeforeEach
  void makeFolder(@TempDir Path dir) {
    folder = Sandbox.folder(dir);
  }

  private List<String> problems() {
    return folder.tenon("check", "--json").json().objects("problems").stream()
        .filter(problem -> !problem.string("code").equals("no-check"))
        .map(
            problem ->
                problem.string("file").replaceFirst(".*/", "")
                    + ":"
                    + problem.number("line")
                    + " "
                    + problem.string("severity")
                    + " "
                    + problem.string("code"))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "- [ ] No id",
        "-[ ] T002 Tight",
        "- [] T002 Empty",
        "- [ x] T002 Wide",
        "> - [ ] T002 Quoted",
        "[ ] T002 Bare",
        "- T002 No box",
        "### T002: Heading",
        "| T002 | [ ] | Row |",
        "• [ ] T002 Pasted",
        "```\n- [ ] T002 In a fence that never ends"
      })
  void aLineThatLooksLikeATaskIsAWarning(String line) {
    folder.write("specs/001-a/tasks.md", "- [x] T001 A\n\n" + line + "\n");
    String place = "tasks.md:" + (2 + line.lines().count());
    assertThat(problems()).containsExactly(place + " warning unread-task");
    folder.tenon("status").exits(0).says(place, "looks like a task");
    folder.tenon("next").exits(0).says(place);
    folder.tenon("import").exits(0).says("Not imported", place);
  }

  @Test
  void aRunNamesWhatItDidNotRead(@TempDir Path dir) {
    Sandbox.init(dir)
        .commit("specs/001-a/tasks.md", "- [ ] T001 A\n\n-[ ] T002 B\n")
        .run(Sandbox.TOUCH)
        .exits(0)
        .says("tasks.md:3", "looks like a task");
  }

  @Test
  void aHeadingThatIsNearlyATaskIsAWarning() {
    folder.write(
        "docs/plans/a.md", "### Task 1: A\n\n###Task 2: B\n\n**Task 3: C**\n\n### Final Task: D\n");
    assertThat(problems())
        .containsExactly(
            "a.md:3 warning unread-task",
            "a.md:5 warning unread-task",
            "a.md:7 warning unread-task");
  }

  @Test
  void anOpenStepUnderATickedBoxIsAWarning() {
    folder.write("TODO.md", "- [x] A\n  - [ ] B\n");
    assertThat(problems()).containsExactly("TODO.md:2 warning nested-box");
  }

  @Test
  void anEntryWithNoIdAndADependencyOnNothingAreWarnings() {
    folder.write(
        ".taskmaster/tasks/tasks.json",
        "{\"tasks\": [\n{\"title\": \"A\"},\n{\"id\": 2, \"title\": \"B\", \"dependencies\": [9]}]}");
    assertThat(problems())
        .containsExactly("tasks.json:2 warning unread-task", "tasks.json:3 warning outside-need");
    assertThat(folder.tenon("next", "--json").taskIds()).containsExactly("2");
  }

  @Test
  void aCycleIsAnError() {
    folder.write(
        "tasks/tasks.json",
        "{\"tasks\": [\n{\"id\": 1, \"title\": \"A\", \"dependencies\": [2]},\n{\"id\": 2, \"title\": \"B\", \"dependencies\": [1]}]}");
    assertThat(problems()).containsExactly("tasks.json:2 error cycle");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{\"id\": 1 \"title\": \"A\"}]}", "{\"id\": 1, \"title\": \"A", "{\"id\": 1},]}"})
  void brokenJsonIsRefusedWithItsLine(String rest) {
    folder.write(".taskmaster/tasks/tasks.json", "{\n\"tasks\": [\n" + rest);
    String before = folder.fingerprint();
    folder.tenon("status", "--json").refuses("bad-json").says("tasks.json:3:");
    folder.tenon("task", "done", "1", "--force", "--json").refuses("bad-json");
    assertThat(folder.fingerprint()).isEqualTo(before);
  }

  @Test
  void brokenFrontMatterIsRefusedWithItsFileAndLine() {
    SamplePlan.of("backlogmd")
        .in(folder)
        .write("backlog/tasks/task-3 - C.md", "---\nid: task-3\ntitle: a: b\n---\n");
    folder.tenon("status", "--json").refuses("bad-yaml").says("task-3 - C.md:3:");
    folder
        .write("backlog/tasks/task-3 - C.md", "---\nid: task-3\n")
        .tenon("status", "--json")
        .refuses("bad-front-matter")
        .says("task-3 - C.md:1:");
    folder.write("backlog/tasks/task-3 - C.md", "Only prose\n");
    assertThat(problems()).containsExactly("task-3 - C.md:1 warning unread-task");
  }

  @Test
  void aMissingPhaseHoldsBackThePhasesAfterIt() {
    SamplePlan.of("cfplan").in(folder).sh("rm docs/plans/*/phase-2-base.md");
    assertThat(problems()).containsExactly("README.md:13 error missing-file");
    folder.sh(
        "sed 's/🔄 IN PROGRESS/✅ DONE/' docs/plans/*/README.md > \"$SIDE/new\" && cp \"$SIDE/new\" docs/plans/*/README.md");
    assertThat(problems()).containsExactly("README.md:13 warning missing-file");
  }

  @Test
  void aPlanCannotLeadToFilesOutsideItsFolder() {
    FileOperations.write(folder.side("secret.md"), "SECRET");
    SamplePlan.of("codeforge")
        .in(folder)
        .write(
            "planning/cart/state.json",
            folder
                .read("planning/cart/state.json")
                .replace("tasks/tax.md", "../../../side/secret.md"));
    folder.sh("ln -s \"$SIDE/secret.md\" planning/cart/design.md");
    assertThat(problems()).containsExactly("state.json:7 warning missing-file");
    assertThat(folder.tenon("run", "--dry-run").exits(0).out())
        .contains("BACKGROUND")
        .doesNotContain("SECRET");
  }

  @Test
  void aTitleThatWouldBeReadAsAMarkIsRefused() {
    String before = SamplePlan.of("speckit").in(folder).read("specs/001-cart/tasks.md");
    folder.tenon("task", "add", "[P] Sneak ahead", "--json").refuses("bad-title");
    assertThat(folder.read("specs/001-cart/tasks.md")).isEqualTo(before);
  }

  @Test
  void anOverlayFollowsItsTasksThroughRenumberingAndSaysWhenItCannot() {
    String plan = "specs/001-a/tasks.md";
    folder
        .write(plan, "- [ ] T001 A\n- [ ] T002 B\n- [ ] T003 C\n")
        .tenon("task", "edit", "T003", "--check", "make c", "--needs", "T001")
        .exits(0);
    folder.write(plan, "- [ ] T001 New\n- [ ] T002 A\n- [ ] T003 B\n- [ ] T004 C\n");
    assertThat(SamplePlan.tasks(folder.tenon("status", "--json")))
        .endsWith("T003 todo | B | needs T002", "T004 todo | C | needs T002 | check make c");
    assertThat(problems()).isEmpty();
    folder.tenon("task", "edit", "T003", "--needs", "T001").exits(0);
    assertThat(SamplePlan.tasks(folder.tenon("status", "--json")))
        .endsWith("T003 todo | B | needs T001", "T004 todo | C | needs T002 | check make c");
    folder.write(plan, "- [ ] T001 New\n- [ ] T002 A\n- [ ] T003 B\n");
    assertThat(problems()).singleElement().asString().endsWith(":7 warning stale-overlay");
  }

  @Test
  void aPlanInItsUsualPlaceIsNotPassedOverForBeingBroken() {
    folder.write("specs/001-a/tasks.md", "-[] A\n");
    assertThat(problems()).contains("tasks.md:1 warning unread-task");
    folder
        .write("planning/a/state.json", "// Ours\n{\"execution_order\": []}")
        .tenon("status", "--json")
        .refuses("bad-json")
        .says("state.json:1:");
  }

  @Test
  void aBoxOfAnotherTaskIsNoStepOfTheHeadingAboveIt() {
    String file = ".ai-factory/PLAN.md";
    folder.write(file, "# Plan\n\n#### Task 5: Tidy up\n\n- [x] Task 3: Add tax\n");
    assertThat(folder.statuses()).containsExactly("todo", "done");
    folder.write(file, folder.read(file).replace("[x]", "[ ]"));
    folder.tenon("task", "done", "5", "--force").exits(0);
    assertThat(folder.statuses()).containsExactly("done", "todo");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        ".ai-factory/PLAN.md; ### Task 1: A; <### Task 2: B>",
        ".ai-factory/PLAN.md; ### Task 1: A; ### <Task 2: B>",
        ".ai-factory/PLAN.md; ### Task 1: A; - [ ] <Task 2: B>",
        ".ai-factory/PLAN.md; - [ ] Task 1: A; <- [ ] Task 2: B>",
        ".ai-factory/FIX_PLAN.md; ## Fix Steps; <1. [ ] B>",
        "docs/plans/a.md; ### Task 1: A; <### Task 2: B>",
        ".claude/output/spec/a/spec.md; ### WS-1: A; ### <WS-2: B>",
        "specs/001-a/tasks.md; - [ ] T001 A; <- [ ] T002 B>",
        ".kiro/specs/a/tasks.md; - [ ] 1. A; <- [ ] 2. B>",
        "openspec/changes/a/tasks.md; - [ ] 1.1 A; - <[ ]> 1.2 B",
        "TODO.md; # All in colour; <- [ ] B>",
        "plan.md; - [ ] T1 A; <- [ ] T2 B>"
      })
  void aTaskInATerminalsColoursIsAWarning(String file, String first, String second) {
    folder.write(
        file, first + "\n\n" + second.replace("<", "\033[1m").replace(">", "\033[0m") + "\n");
    assertThat(problems())
        .containsOnlyOnce(file.replaceFirst(".*/", "") + ":3 warning unread-task");
    folder.tenon("check").says("colour codes");
  }
}
