package dev.tenon.format.foreign;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules by which single formats give their tasks, order and fields. */
class ForeignPlanReadingTest {
  private static final String SPECKIT = "specs/001-a/tasks.md";
  private static final String KIRO = ".kiro/specs/a/tasks.md";
  private static final String AIF = ".ai-factory/PLAN.md";

  private Sandbox folder;

  @BeforeEach
  void makeFolder(@TempDir Path dir) {
    folder = Sandbox.folder(dir);
  }

  private List<String> read(String path, String text) {
    return SamplePlan.tasks(folder.write(path, text).tenon("status", path, "--json"));
  }

  private List<String> ready() {
    return folder.tenon("next", "--json").exits(0).taskIds();
  }

  @Test
  void phasesAndParallelMarksBecomeNeeds() {
    assertThat(
            read(
                SPECKIT,
                """
        ## Phase 1
        - [ ] T001 [P] A
        - [ ] T002 [P] B
        ## Phase 2
        - [ ] T003 [P] C
        - [ ] T004 [P] D (depends on T003)
        - [ ] T005 E
        """))
        .containsExactly(
            "T001 todo | A",
            "T002 todo | B",
            "T003 todo | C | needs T001 T002",
            "T004 todo | D | needs T003 T001 T002",
            "T005 todo | E | needs T003 T004");
  }

  @Test
  void fileOrderHoldsAcrossATaskThatWasTickedOutOfTurn() {
    folder.write("TODO.md", "- [ ] First\n- [x] Second\n- [ ] Third\n");
    assertThat(ready()).containsExactly("first");
    folder.tenon("task", "cancel", "first").exits(0);
    assertThat(ready()).containsExactly("third");
  }

  @Test
  void aStatedDependencyOnALaterTaskWinsOverFileOrder() {
    folder.write(SPECKIT, "- [ ] T001 A (depends on T003)\n- [ ] T002 B\n- [ ] T003 C\n");
    folder.tenon("check").exits(0);
    assertThat(ready()).containsExactly("T003");
  }

  @Test
  void dependenciesAreReadAsRangesAndListsButNotFromQuotes() {
    assertThat(
            read(
                AIF,
                """
        ## Tasks
        - [ ] Task 1: A
        - [ ] Task 2: B
          No deps.
        - [ ] Task 3: C
          Parse `depends on 1`, which depends on 2 services.
        - [ ] Task 4: D
          Dependencies: Tasks 1-3
        - [ ] Task 5: E (depends on 1, 4)
        """))
        .containsExactly(
            "1 todo | A",
            "2 todo | B",
            "3 todo | C | needs 2",
            "4 todo | D | needs 1 2 3",
            "5 todo | E | needs 1 4");
  }

  @Test
  void aSecondTaskWithTheSameIdIsCountedAndTickedByItself() {
    assertThat(read(SPECKIT, "- [ ] T001 A\n- [ ] T001 B\n"))
        .containsExactly("T001 todo | A", "T001-2 todo | B | needs T001");
    folder.tenon("status").says("tasks.md:2", "also the id of the task on line 1");
    folder.tenon("task", "done", "T001-2", "--force").exits(0);
    assertThat(folder.read(SPECKIT)).isEqualTo("- [ ] T001 A\n- [x] T001 B\n");
  }

  @Test
  void aKiroParentIsTickedWithItsLastRequiredChild() {
    String plan = "- [ ] 1. Parent\n- [ ] 1.1 A\n- [ ]* 1.2 Optional\n- [ ] 1.3 B\n";
    folder.write(KIRO, plan).tenon("task", "done", "1.1", "--force").exits(0);
    assertThat(folder.read(KIRO)).isEqualTo(plan.replace("[ ] 1.1", "[x] 1.1"));
    folder.tenon("task", "done", "1.3", "--force").exits(0);
    assertThat(folder.read(KIRO)).isEqualTo(plan.replace("[ ] ", "[x] "));
    folder.tenon("task", "done", "1.2", "--force").exits(0);
    assertThat(folder.read(KIRO)).contains("- [x]* 1.2");
  }

  @Test
  void aKiroParentWhoseChildrenAreAllOptionalHoldsTheWork() {
    assertThat(
            read(KIRO, "- [ ] 1. Search\n  - Match words\n  - [ ]* 1.1 Test it\n- [ ] 2. Rank\n"))
        .containsExactly(
            "1 todo | Search", "1.1 todo | Test it | needs 1", "2 todo | Rank | needs 1");
  }

  @Test
  void kiroWavesAndParallelMarksGiveTheOrder() {
    String tasks = "- [ ] 1. A\n- [ ] 2. B\n- [ ] 3. C\n- [ ] 4. Checkpoint\n";
    assertThat(
            read(
                KIRO,
                tasks
                    + "\n```json\n{\"waves\": [{\"tasks\": [\"1\", \"3\"]}, {\"tasks\": [\"2\"]}]}\n```\n"))
        .containsExactly(
            "1 todo | A",
            "2 todo | B | needs 1 3",
            "3 todo | C",
            "4 todo | Checkpoint | needs 1 2 3");
    assertThat(read(KIRO, tasks + "\n```json\n{\"waves\": [\n```\n"))
        .contains("3 todo | C | needs 2");
    folder.tenon("check").says("tasks.md:6", "waves cannot be read");
    assertThat(read(KIRO, "- [ ] 1.1 (P) A\n- [ ] 1.2 (P) B\n- [ ] 2.1 (P) C\n"))
        .containsExactly("1.1 todo | A", "1.2 todo | B", "2.1 todo | C | needs 1.1 1.2");
  }

  @Test
  void eachTaskMasterTagIsAPlanAndTheToolsCurrentOneIsTheUsual() {
    String file = ".taskmaster/tasks/tasks.json";
    String json =
        "{\"master\":{\"tasks\":[{\"id\":1,\"title\":\"A\",\"status\":\"pending\"}]},\"login\":{\"tasks\":[{\"id\":\"1\",\"title\":\"B\",\"status\":\"pending\"}]}}";
    assertThat(read(file, json)).containsExactly("1 todo | A");
    folder.write(".taskmaster/state.json", "{\"currentTag\": \"login\"}");
    assertThat(SamplePlan.tasks(folder.tenon("status", "--json"))).containsExactly("1 todo | B");
    assertThat(folder.tenon("status", "--all", "--json").json().objects("plans"))
        .extracting(plan -> plan.string("tag"))
        .containsExactly("login", "master");
    folder.tenon("task", "done", "1", "--force", "--plan", "master").exits(0);
    assertThat(folder.read(file)).isEqualTo(json.replaceFirst("pending", "done"));
    folder.tenon("status", file + ":logout", "--json").refuses("no-plan").says("login, master");
  }

  @Test
  void anOlderTaskMasterFileHasItsTasksAtTheRootAndNoOrderButItsOwn() {
    folder.write(
        "tasks/tasks.json",
        """
        {"tasks": [
          {"id": 7, "title": "A", "status": "completed", "dependencies": []},
          {"id": 8, "title": "B", "status": "deferred", "dependencies": [7.0]},
          {"id": 9, "title": "C", "status": "pending"}]}""");
    assertThat(SamplePlan.tasks(folder.tenon("status", "--json")))
        .containsExactly("7 done | A", "8 blocked | B | needs 7", "9 todo | C");
  }

  @Test
  void aBacklogIsTickedWithItsOwnWordForDone() {
    SamplePlan.of("backlogmd")
        .in(folder)
        .write("backlog/config.yml", "statuses: [Offen, Fertig, Wontfix]\n");
    folder.tenon("task", "done", "TASK-2", "--force").exits(0);
    assertThat(folder.read("backlog/tasks/task-2 - Add-prices.md"))
        .contains("status: \"Fertig\"  # for now");
    folder.tenon("task", "cancel", "task-10").exits(0);
    assertThat(folder.read("backlog/tasks/task-10 - Add-tax.md")).contains("status: Wontfix");
  }

  @Test
  void codeForgeCountersFollowATick() {
    SamplePlan.of("codeforge").in(folder);
    List.of("prices", "tax").forEach(id -> folder.tenon("task", "done", id, "--force").exits(0));
    assertThat(folder.read("planning/cart/state.json"))
        .contains(
            "\n\t\"status\": \"completed\",",
            "\"completed\": 3, \"in_progress\": 0, \"pending\": 0");
  }

  @Test
  void aCfPlansLastTasksCloseItsPhasesAndItself() {
    String readme = "docs/plans/2026-01-05-cart/README.md";
    SamplePlan.of("cfplan").in(folder).tenon("task", "done", "2.2", "--force").exits(0);
    assertThat(folder.read(readme))
        .contains("**Status:** IN PROGRESS", "⬜ TODO")
        .containsPattern("✅ DONE +\\| Phase 2 ");
    List.of("10.1", "10.2").forEach(id -> folder.tenon("task", "done", id, "--force").exits(0));
    assertThat(folder.read(readme)).contains("**Status:** ✅ DONE").doesNotContain("TODO");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Run `npm test` and `npm run lint`      | npm test,npm run lint
      See that `cargo test cart` passes      | cargo test cart
      Verify: `pytest tests/cart.py`         | pytest tests/cart.py
      Run `npm test` and watch it fail       |
      Run `npm test`: it does not pass yet |
      Run `npm run dev` and look             |
      Run `npm test` in `web/`               |
      Run `pytest <file>`                    |
      Run `npm test -- --watch`              |
      Write the docs of `npm test`           |
      """)
  void onlyACommandThatMustPassIsACheck(String text, @Nullable String checks) {
    Json task =
        folder
            .write("TODO.md", "- [ ] Cart\n  " + text + "\n")
            .tenon("status", "--json")
            .json()
            .objects("tasks")
            .get(0);
    assertThat(String.join(",", task.strings("checks"))).isEqualTo(requireNonNullElse(checks, ""));
  }

  @Test
  void aFenceInAFenceHidesNoTaskAndLeaksNone() {
    assertThat(
            read(
                "docs/plans/a.md",
                """
        ### Task 1: Write the guide
        ```markdown
        # Guide
        ```bash
        make
        ```
        ### Task 9: Only a sample
        ```
        ### Task 2: Link it
        """))
        .containsExactly("1 todo | Write the guide", "2 todo | Link it | needs 1");
  }

  @Test
  void aChecklistsIdsStayWhenLinesMoveAndTitlesChange() {
    folder
        .write("TODO.md", "- [ ] 404 page\n- [ ] 首页\n- [ ] 登录\n")
        .tenon("task", "edit", "404-page", "--check", "make")
        .exits(0);
    List<String> ids = folder.tenon("status", "--json").taskIds();
    assertThat(ids).doesNotHaveDuplicates();
    folder
        .write("TODO.md", "- [ ] New\n" + folder.read("TODO.md"))
        .tenon("task", "edit", "404-page", "--title", "Error page")
        .exits(0);
    assertThat(folder.tenon("status", "--json").taskIds()).containsAll(ids);
    assertThat(SamplePlan.tasks(folder.tenon("status", "--json")))
        .contains("404-page todo | Error page | needs new | check make");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      Run: `cargo test`/Expected: PASS                  ; cargo test
      - [ ] Run: `cargo test`. Expected: 4 pass, 0 fail ; cargo test
      Run: `npx tsc`/Expected: no errors                ; npx tsc
      Run: `grep -r old src`/Expected: no matches (PASS);
      Run: `go test`/Expected: does not pass yet        ;
      Run: `npm test`/Expected: 3 PASS, 1 FAIL          ;
      """)
  void aStepsCommandIsACheckOnlyIfItIsExpectedToSucceed(String step, @Nullable String check) {
    assertThat(read("docs/plans/a.md", "### Task 1: A\n" + step.replace('/', '\n') + "\n"))
        .containsExactly("1 todo | A" + (check == null ? "" : " | check " + check));
  }

  @Test
  void specKitTasksMayBeHeadingsAndItsProseMayHoldOneBack() {
    assertThat(read(SPECKIT, "### T001: A\n- [x] Step\n### T002: B\n- [ ] Step\n"))
        .containsExactly("T001 done | A", "T002 todo | B | needs T001");
    folder.tenon("task", "add", "C").exits(0);
    folder.tenon("task", "done", "T003", "--force").exits(0);
    assertThat(
            read(
                SPECKIT,
                "- [ ] T001 [P] A\n- [ ] T002 [P] B (blocks T004)\n- [ ] T005 [P] C\n- [ ] T004 [P] D\n## Dependencies\n- T005 depends on T001-T002\n- T001 depends on T004\n"))
        .containsExactly(
            "T001 todo | A",
            "T002 todo | B (blocks T004)",
            "T005 todo | C | needs T001 T002",
            "T004 todo | D | needs T002");
  }

  @Test
  void aDependencyThatThePlanStatesOutranksTheOverlay() {
    folder
        .write(SPECKIT, "- [ ] T001 A\n- [ ] T002 B\n")
        .tenon("task", "edit", "T002", "--needs", "")
        .exits(0);
    assertThat(ready()).containsExactly("T001", "T002");
    assertThat(read(SPECKIT, "- [ ] T001 A\n- [ ] T002 B (depends on T001)\n"))
        .endsWith("T002 todo | B | needs T001");
    folder
        .tenon("task", "edit", "T002", "--needs", "", "--json")
        .refuses("stated-need")
        .says("tasks.md:2:");
  }

  @Test
  void rangesTablesAndLooseSpellingsAreRead() {
    assertThat(read(KIRO, "- [ ] *1. A\n- [ ] 2. B\n  - _Requirements: 1.1-1.3, 2.1–2.2, 3_\n"))
        .containsExactly("1 todo | A", "2 todo | B | covers 1.1 1.2 1.3 2.1 2.2 3");
    assertThat(
            read(
                "ws.md",
                "### WS-1: A\n### WS-2: B\n| Priority | Complexity | Depends on |\n|-|-|-|\n| P0 | S | None |\n"))
        .containsExactly("WS-1 todo | A", "WS-2 todo | B");
    assertThat(read(".ai-factory/FIX_PLAN.md", "## Fix Steps\n1. [ ] A\n2. B\n"))
        .containsExactly("1 todo | A", "2 todo | B | needs 1");
    assertThat(
            read(
                "docs/plans/a.md",
                "## Progress\n| Status | Task |\n|-|-|\n| ⬜ TODO | A |\n| ⬜ TODO | B |\n## Tasks\n1. B\n   - Verify: npm test -- b\n"))
        .containsExactly("1 todo | A", "2 todo | B | needs 1 | check npm test -- b");
    folder
        .write("backlog/tasks/task-1.md", "---\nid: task-1\ntitle: A\n---\n")
        .write(
            "backlog/tasks/task-2.md",
            "---\nid: task-2\ntitle: B\ndependencies: [task-001]\n---\n");
    assertThat(folder.tenon("next", "backlog", "--json").taskIds()).containsExactly("task-1");
  }

  @Test
  void aBacklogsValueOfSeveralLinesIsReplacedWhole() {
    String file = "backlog/tasks/task-3.md";
    String text =
        "---\nid: task-3\nassignee: @ann\ntitle: %s\ndependencies:\n%s\n# why\n  - task-2\n\nlabels: []\n---\n";
    folder
        .write("backlog/tasks/task-1.md", "---\nid: task-1\ntitle: A\n---\n")
        .write("backlog/tasks/task-2.md", "---\nid: task-2\ntitle: B\n---\n")
        .write(file, text.formatted(">-\n  Long\n\n  title", "  - task-1\n"))
        .tenon("task", "edit", "task-3", "--needs", "task-2", "--title", "C")
        .exits(0);
    assertThat(folder.read(file)).isEqualTo(text.formatted("C", ""));
  }
}
