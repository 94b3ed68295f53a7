package dev.tenon.format.foreign;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.*;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A plan's dependencies and statuses are kept, and boxes that are not work are not run. */
class StatedOrderAndStatusTest {
  private static final String TASKMASTER = ".taskmaster/tasks/tasks.json";
  private static final String KIRO = ".kiro/specs/a/tasks.md";
  private static final String SPECKIT = "specs/001-a/tasks.md";
  private static final String OPENSPEC = "openspec/changes/a/tasks.md";

  private Sandbox folder;

  @BeforeEach
  void makeFolder(@TempDir Path dir) {
    folder = Sandbox.folder(dir);
  }

  private List<String> read(String path, String text) {
    return SamplePlan.tasks(folder.write(path, text).tenon("status", path, "--json"));
  }

  private List<String> wouldRun() {
    return folder.tenon("run", "--dry-run", "--json").exits(0).ids("order");
  }

  @Test
  void aSubtasksDependencyIsItsTasksAndIsKeptByAnEdit() {
    String plan =
        """
        {"master": {"tasks": [
         {"id": 1, "title": "A", "dependencies": [], "subtasks": [{"id": 1}, {"id": 2, "dependencies": [1]}]},
         {"id": 2, "title": "B", "dependencies": [], "subtasks": [{"id": 1, "dependencies": ["1.1"]}]},
         {"id": 3, "title": "C", "dependencies": ["1.2"], "subtasks": [{"id": 1, "dependencies": [2, "3.4"]}]},
         {"id": 4, "title": "D", "dependencies": [], "subtasks": [{"id": 1}, {"id": 2, "dependencies": [1]}]}]}}
        """;
    assertThat(read(TASKMASTER, plan))
        .containsExactly(
            "1 todo | A", "2 todo | B | needs 1", "3 todo | C | needs 1 2", "4 todo | D");
    folder.tenon("task", "edit", "3", "--needs", "1,2,4").exits(0);
    assertThat(folder.read(TASKMASTER)).isEqualTo(plan.replace("[\"1.2\"]", "[\"1.2\", 4]"));
    folder
        .tenon("task", "edit", "2", "--needs", "", "--json")
        .refuses("stated-need")
        .says("the subtask 2.1 depends on 1");
    assertThat(folder.has(".tenon")).isFalse();
  }

  @Test
  void tasksWhoseSubtasksNeedEachOtherGoInTheirOrderWithAWarning() {
    assertThat(
            read(
                TASKMASTER,
                """
        {"tasks": [
         {"id": 1, "title": "A", "subtasks": [{"id": 1}, {"id": 2, "dependencies": ["2.1"]}]},
         {"id": 2, "title": "B", "subtasks": [{"id": 1, "dependencies": ["1.1"]}]}]}
        """))
        .containsExactly("1 todo | A", "2 todo | B | needs 1");
    folder.tenon("check").exits(0).says("a part of 1 depends on 2");
  }

  @Test
  void kirosDependenciesAreReadInEmphasisAndMayNameOrBelongToAGroup() {
    assertThat(
            read(
                KIRO,
                """
        - [ ] 1. Group
          - [ ] 1.1 (P) A
          - [ ] 1.2 (P) B
            - _Depends: 1.1_
          - [ ] 1.3 (P) C
            - _Dependencies: Task 1.1, 1.2_
        - [ ] 2. Group
          - _Depends: 3_
          - [ ] 2.1 D
        - [ ] 3. E
          - _Depends: 1_
        """))
        .containsExactly(
            "1.1 todo | A",
            "1.2 todo | B | needs 1.1",
            "1.3 todo | C | needs 1.1 1.2",
            "2.1 todo | D | needs 3 1.1 1.2 1.3",
            "3 todo | E | needs 1.1 1.2 1.3");
  }

  @Test
  void dependenciesAreReadInFormatsThatUsuallyGoInFileOrder() {
    assertThat(
            read(
                OPENSPEC,
                "- [ ] 1.1 A (depends on 1.2)\n- [ ] 1.2 B\n  Nothing depends on 1.3.\n- [ ] 1.3 C\n"))
        .containsExactly(
            "1.1 todo | A | needs 1.2", "1.2 todo | B", "1.3 todo | C | needs 1.2 1.1");
    assertThat(
            read(
                "docs/plans/a.md",
                "### Task 1: A\n**Depends on:** Task 2\n### Task 2: B\nRemove it after Task 3.\n### Task 3: C\n"))
        .containsExactly("1 todo | A | needs 2", "2 todo | B", "3 todo | C | needs 2 1");
    assertThat(
            read(
                "ws.md",
                "### WS-1: A\n### WS-2: B\nDepends on: none\n### WS-3: C\n| Depends on | All |\n"))
        .endsWith("WS-3 todo | C | needs WS-1 WS-2");
    assertThat(
            read(
                "docs/plans/b.md",
                "## Progress\n| Status | Task |\n|-|-|\n| ⬜ TODO | A |\n| ⬜ TODO | B |\n## Tasks\n### Phase 1 [parallel]\n1. A\n2. B — depends on task 1\n"))
        .containsExactly("1 todo | A", "2 todo | B | needs 1");
    assertThat(
            read(
                ".project/features/a/feature.json",
                """
        {"requirements": [{"id": "A", "description": "a"}, {"id": "B", "description": "b"}],
         "buildSequence": [{"step": 1, "requirements": ["A"], "dependsOn": [2]},
           {"step": 2, "requirements": [], "dependsOn": [3]}, {"step": 3, "requirements": ["B"], "dependsOn": []}]}
        """))
        .containsExactly("A todo | a | needs B | covers A", "B todo | b | covers B");
  }

  @Test
  void aTaskThatNeedsALaterOneStillHoldsBackThoseAfterIt() {
    folder.write(OPENSPEC, "- [ ] 1.1 A (depends on 1.2)\n- [x] 1.2 B\n- [ ] 1.3 C\n");
    assertThat(folder.tenon("next", "--json").taskIds()).containsExactly("1.1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      To Do, In Progress, To Review, To Merge, Done      | todo doing blocked blocked done
      Ideas, To Do, Selected, Doing, Ready to ship, Done | todo todo todo doing blocked done
      To Do, Implemented, QA, Done, Released, Archived   | todo blocked blocked done done cancelled
      To Do, Building, Sign-off, Closed, Won't Do        | todo doing blocked done cancelled
      Offen, In Arbeit, Prüfung, Fertig                  | todo doing blocked done
      To Do, On Hold, In Progress, Done, Icebox, Backlog | todo blocked doing done blocked todo
      """)
  void aBacklogsOwnStatusesAreReadByNameAndByColumn(String columns, String expected) {
    List<String> words = List.of(columns.split(", "));
    folder.write("backlog/config.yml", "statuses: [" + columns + "]\n");
    for (int i = 0; i < words.size(); i++) {
      folder.write(
          "backlog/tasks/task-" + i + ".md",
          "---\nid: task-%d\ntitle: A\nstatus: %s\n---\n".formatted(i, words.get(i)));
    }
    assertThat(String.join(" ", folder.statuses())).isEqualTo(expected);
  }

  @Test
  void workUnderReviewIsNotRunAgainAndSaysWhy() {
    String task = "---\nid: task-%s\ntitle: A\nstatus: %s\ndependencies: [%s]\n---\n";
    folder
        .write("backlog/config.yml", "statuses: [To Do, In Progress, To Review, Done]\n")
        .write("backlog/tasks/task-1.md", task.formatted(1, "To Review", ""))
        .write("backlog/tasks/task-2.md", task.formatted(2, "To Do", ""))
        .write("backlog/tasks/task-3.md", task.formatted(3, "To Do", "task-1"));
    assertThat(wouldRun()).containsExactly("task-2");
    folder.tenon("task", "show", "task-1").says("\"To Review\"", "tenon task done task-1");
    folder.tenon("task", "block", "task-2").exits(0);
    assertThat(folder.read("backlog/tasks/task-2.md")).contains("status: To Do");

    assertThat(
            read(
                TASKMASTER,
                """
        {"tasks": [{"id": 1, "title": "A", "status": "review"}, {"id": 2, "title": "B", "status": "needs-design"}]}
        """))
        .containsExactly("1 blocked | A", "2 blocked | B");
    assertThat(read("docs/plans/a.md", "### Task 1: A\n**Status**: Awaiting review\n"))
        .containsExactly("1 blocked | A");
    folder.tenon("task", "show", "1", "--plan", "docs/plans/a.md").says("\"Awaiting review\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ~~Coupons~~                     | cancelled
      ~~Coupons~~ (REMOVED - no need) | cancelled
      Coupons — WON'T DO              | cancelled
      Coupons (out of scope)          | cancelled
      Coupons (deferred to v2)        | skipped
      **Deferred:** Coupons           | skipped
      [BLOCKED] Coupons               | blocked
      ~~Coupons~~ vouchers            | todo
      Deferred loading of pictures    | todo
      List orders (cancelled)         | todo
      Show `(deferred)` by its name   | todo
      Add the states PAID, CANCELLED  | todo
      """)
  void aRemarkOnAnOpenBoxGivesItsStatus(String title, String status) {
    assertThat(read(SPECKIT, "- [ ] T001 " + title + "\n").get(0)).startsWith("T001 " + status);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      '## Out of scope'                         | false
      '### 3.2 Non-Goals'                       | false
      '## 🔮 Future Enhancements (Post-MVP)'    | false
      '## Phase 4: Billing (deferred)'          | false
      '## Someday / maybe'                      | false
      '## Acceptance Criteria'                  | false
      '# Definition of Done'                    | false
      **Out of scope:**                         | false
      Success criteria:                         | false
      '## Future-proof the API'                 | true
      '## Phase 3: Deferred loading'            | true
      '## Tests and acceptance criteria'        | true
      '## Reject out of scope tokens'           | true
      """)
  void aChecklistsBoxesUnderSomeHeadingsAreNotTasks(String heading, boolean isWork) {
    folder.write("TODO.md", "# Future\n\n- [ ] First\n\n" + heading + "\n\n- [ ] Other\n");
    assertThat(wouldRun()).isEqualTo(isWork ? List.of("first", "other") : List.of("first"));
    assertThat(folder.tenon("status", "--json").json().strings("warnings")).isEmpty();
    folder.tenon("task", "add", "New").exits(0);
    assertThat(wouldRun()).contains("new");
  }

  @Test
  void aStruckIdOrATagAnywhereInTheLineKeepsATaskFromRunning() {
    folder.write(
        SPECKIT,
        """
        - [ ] ~~T001~~ dropped on Monday
        - [ ] ~~T002 [P] [US1] Lock the ratio~~ (no longer possible)
        - [ ] [DEFERRED] T003 [P] Add the admin pages
        - [ ] **T004** [P] [DEFERRED post-MVP] Audit it
        - [x] ~~T005~~ Moved
        - [ ] T006 Show `[DEFERRED]` and ~~old~~ prices
        """);
    assertThat(folder.statuses())
        .containsExactly("cancelled", "cancelled", "skipped", "skipped", "done", "todo");
    assertThat(wouldRun()).containsExactly("T006");
    for (String path : List.of(KIRO, OPENSPEC, "TODO.md")) {
      folder.write(
          path,
          "- [ ] 1.1 A\n- [ ] ~~1.2~~ gone\n- [ ] [Deferred] 1.3 later\n- [ ] 1.4 B\n- [ ] 1.5 C\n");
      assertThat(folder.tenon("run", path, "--dry-run", "--json").exits(0).ids("order"))
          .as(path)
          .containsExactly("1.1", "1.4", "1.5");
    }
  }

  @Test
  void onlyATaskThatNamesADeferredOneWaitsForIt() {
    folder.write(
        SPECKIT, "- [ ] T001 A (deferred)\n- [ ] T002 B\n- [ ] T003 C (depends on T001)\n");
    assertThat(wouldRun()).containsExactly("T002");
    folder.tenon("task", "done", "T001", "--force").exits(0);
    assertThat(wouldRun()).containsExactly("T002", "T003");
  }

  @Test
  void nothingWaitsForAnOptionalBoxAndCriteriaAreTasksIfThereAreNoOthers() {
    assertThat(read("TODO.md", "- [ ] A\n## Optional\n- [ ] B\n## Then\n- [✓] C\n"))
        .containsExactly("a todo | A", "b todo | B | needs a", "c done | C | needs a");
    assertThat(read("TODO.md", "## Acceptance criteria\n- [ ] A\n")).containsExactly("a todo | A");
  }

  @Test
  void aToolsOwnTasksAreStillCountedButNotRun() {
    folder.write(
        OPENSPEC,
        """
        ## 1. Cart
        - [ ] 1.1 A
        ## 2. Follow-up (out of scope)
        - [ ] 2.1 B
        ## 3. Future work
        - [ ] 3.1 C
        ## 4. Acceptance criteria
        - [ ] 4.1 D
        - [ ] It is fast
        """);
    assertThat(folder.statuses())
        .containsExactly("todo", "cancelled", "skipped", "todo", "skipped");
    folder.tenon("task", "show", "3.1").says("under \"3. Future work\"");
    folder.tenon("task", "reopen", "3.1").exits(0);
    assertThat(wouldRun()).containsExactly("1.1", "3.1", "4.1");
    assertThat(read(KIRO, "- [ ] 1. A\n  - _Blocked: no rates yet_\n"))
        .containsExactly("1 blocked | A");
    folder.tenon("task", "show", "1", "--plan", KIRO).says("blocked: no rates yet");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      taskmaster    | 1     | "status": "in-progress"
      backlogmd     | task-1| status: In Progress
      kiro          | 1     | - [-] 1. Set up
      codeforge     | setup | "Set up the cart", "status": "in_progress"
      html-backlog  | setup | "status": "DOING"
      cfplan-single | 1     | 🔄 IN PROGRESS
      """)
  void startingATaskWritesTheToolsOwnWord(String name, String id, String written) {
    SamplePlan sample = SamplePlan.of(name);
    sample.in(folder).tenon("task", "start", id).exits(0);
    assertThat(folder.read(sample.entry())).contains(written);
    assertThat(folder.has(".tenon")).isFalse();
  }
}
