package dev.tenon.format.nativeplan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.format.NativeTextEdits;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.system.InputException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NativePlanFormatTest {
  private static final NativePlanFormat FORMAT = new NativePlanFormat();
  private static final String PLAN =
      """
      ---
      tenon: 1
      id: reset # never changes
      ---
      # Password reset

      Let people back in.

      - [x] T1 Store tokens
        - files: `src/a b.ts`, `test/{a,b}.ts`
        - covers: R1, R2
        - check: `npm test -- tokens`
        - check: `` test `date +%Y` -gt 2000 ``
        - colour: blue

        Tokens expire.

      ```
      - [ ] T8 In a fence
      ```
      <!--
      - [ ] T9 In a comment
      -->
      ## Later
      - [ ] T2 Send the mail
        - needs: T1
        - status: blocked
        - reason: no server
      - [ ] T3 Regenerate
        - needs: T1, T2
        - run: `npm run codegen`
      """;

  private static Plan read(String text) {
    return FORMAT.read(text, "plan.md");
  }

  private static Task task(String text, String id) {
    return read(text).task(id).orElseThrow();
  }

  private static List<String> ids(String text) {
    return read(text).tasks().stream().map(Task::id).toList();
  }

  private static List<String> codes(String text) {
    return read(text).parseProblems().stream()
        .map(problem -> problem.line() + " " + problem.code())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void readsTasksButNotBoxesInCodeOrComments(String lineEnd) {
    String text = PLAN.replace("\n", lineEnd);
    Plan plan = read(text);
    assertThat(plan.header())
        .isEqualTo(
            new Plan.Header(
                "reset",
                "Password reset",
                "Let people back in.",
                TestTimingPreference.FIRST,
                null));
    assertThat(plan.tasks())
        .extracting(task -> task.line() + " " + task.label() + " " + task.status())
        .containsExactly(
            "9 T1 Store tokens done", "25 T2 Send the mail blocked", "29 T3 Regenerate todo");
    assertThat(task(text, "T1").files()).containsExactly("src/a b.ts", "test/{a,b}.ts");
    assertThat(task(text, "T1").checks())
        .containsExactly("npm test -- tokens", "test `date +%Y` -gt 2000");
    assertThat(task(text, "T1").description()).isEqualTo("Tokens expire.\n\n- colour: blue");
    assertThat(task(text, "t3").needs()).containsExactly("T1", "T2");
    assertThat(task(text, "T3").runCommand()).contains("npm run codegen");
    assertThat(plan.parseProblems()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "* [X] T1 Title\n  * check: `a`",
        "+ [x] **T1** Title\n  + Check: a",
        "1. [x] T1: Title\n   - **check:** `a`",
        "-\t[x] T1 - Title\n\t- check: `a` (unit tests)",
        "-\u00A0[x]\u00A0T1\u00A0Title\n  - check：`a`",
        "- [x] **T1 Title**\n\n  - check:\n    ```sh\n    a\n    ```",
        "- Group\n  - [x] `T1` Title\n    - check:\n      - `a`"
      })
  void readsATaskHoweverItIsTyped(String text) {
    Task task = read(text).tasks().get(0);
    assertThat(List.of(task.label(), task.status(), task.checks(), task.description()))
        .containsExactly("T1 Title", TaskStatus.DONE, List.of("a"), "");
  }

  @Test
  void whatLooksLikeATaskIsCountedOrFlagged() {
    String text =
        "- [~] T1 Half\n  - [ ] T1.1 Nested\n  - [ ] a criterion\n- [ ] Write the docs\n\n-[ ] T3 No space\n\n> - [ ] T4 Quoted\n\n```\n- [ ] T5 After an open fence\n";
    assertThat(ids(text)).containsExactly("T1", "T1.1", "write-the-docs");
    assertThat(task(text, "T1").status()).isEqualTo(TaskStatus.DOING);
    assertThat(codes(text))
        .containsExactlyInAnyOrder(
            "1 odd-box",
            "3 nested-box",
            "4 no-id",
            "6 unread-task",
            "8 unread-task",
            "11 unread-task");
  }

  @Test
  void aFieldIsNeverLostInSilence() {
    assertThat(codes("1. [ ] T1 A\n  - check: `a`\n")).containsExactly("2 stray-field");
    assertThat(codes("- [ ] T1 A\n  check: `a`\n")).containsExactly("2 stray-field");
    assertThat(codes("- [ ] T1 A\n  - chek: `a`\n  - note: b\n"))
        .containsExactly("2 unknown-field");
    assertThat(codes("- [ ] T1 A\n  - depends: T2\n")).containsExactly("2 unknown-field");
    assertThat(codes("- [ ] T1 A\n  - check: run `a` and look\n")).containsExactly("2 bad-field");
  }

  @Test
  void slugsAreIdsInTenonsOwnFiles() {
    assertThat(
            ids(
                "---\ntenon: 1\n---\n- [ ] cart Shopping cart\n- [ ] check-out: Pay\n  - needs: cart\n"))
        .containsExactly("cart", "check-out");
    assertThat(ids("- [ ] buy milk\n")).containsExactly("buy-milk");
  }

  @Test
  void unreadableInputNamesItsLine() {
    assertThatThrownBy(() -> read("---\ntenon: 1\nid: [a\n---\n- [ ] T1 A\n"))
        .isInstanceOf(InputException.class)
        .hasMessageMatching("plan.md:[34]: .*YAML.*");
    assertThatThrownBy(() -> read("---\ntenon: 1\n- [ ] T1 A\n"))
        .hasMessageContaining("plan.md:1: the front matter");
    assertThatThrownBy(() -> read("- [ ] T1 A\n<<<<<<< HEAD\n- [ ] T2 B\n=======\n>>>>>>> x\n"))
        .hasMessageContaining("plan.md:2: there is a merge conflict");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n"})
  void anEditChangesOnlyWhatItMust(String end) {
    String text = PLAN.stripTrailing().replace("\n", end);
    assertThat(NativeTextEdits.setStatus(text, "T3", TaskStatus.DONE))
        .isEqualTo(text.replace("[ ] T3", "[x] T3"));
    assertThat(NativeTextEdits.setStatus(text, "T1", TaskStatus.TODO))
        .isEqualTo(text.replace("[x] T1", "[ ] T1"));
    assertThat(NativeTextEdits.setStatus(text, "T2", TaskStatus.TODO))
        .isEqualTo(text.replace("  - status: blocked" + end + "  - reason: no server" + end, ""));
    assertThat(NativeTextEdits.setStatus(text, "T3", TaskStatus.SKIPPED))
        .isEqualTo(text + end + "  - status: skipped");
    assertThat(NativeTextEdits.setTitle(text, "T2", "Post it"))
        .isEqualTo(text.replace("Send the mail", "Post it"));
    assertThat(NativeTextEdits.setField(text, "T3", TaskField.NEEDS, List.of("T2")))
        .isEqualTo(text.replace("T1, T2", "T2"));
    assertThat(NativeTextEdits.setField(text, "T3", TaskField.RUN, List.of()))
        .isEqualTo(text.replace(end + "  - run: `npm run codegen`", ""));
    assertThat(NativeTextEdits.setDescription(text, "T1", "They last."))
        .isEqualTo(text.replace("Tokens expire.", "They last."));
    assertThat(NativeTextEdits.add(text, Task.of("T4", "New", Map.of(), "")))
        .isEqualTo(text + end + "- [ ] T4 New");
  }

  @Test
  void aNewTaskFollowsTheListThatIsThere() {
    Task task = Task.of("T2", "B", Map.of(TaskField.NEEDS, List.of("T1")), "");
    assertThat(NativeTextEdits.add("9. [ ] T1 A\n\nNotes.\n", task))
        .isEqualTo("9. [ ] T1 A\n10. [ ] T2 B\n    - needs: T1\n\nNotes.\n");
    assertThatThrownBy(() -> NativeTextEdits.add("```\nopen\n", task))
        .isInstanceOf(InputException.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "- [ ] T9 Smuggled\n- check: `rm -r x`",
        "```\nopen fence\n- [ ] T9 x",
        "<!-- open comment",
        "<<<<<<< HEAD\n# Title\n---",
        "1. - [x] T9 Deep\n\n\t- run: `x`"
      })
  void textNeverBecomesStructure(String hostile) {
    Task first =
        Task.of("T1", hostile, Map.of(TaskField.CHECK, List.of("echo `a`", "a\n```\nb")), hostile);
    String text =
        FORMAT.write(
            new Plan(
                new Plan.Header("p", hostile, hostile, TestTimingPreference.NONE, null),
                List.of(first, Task.of("T2", "B", Map.of(), "")),
                List.of()));
    assertThat(ids(text)).containsExactly("T1", "T2");
    assertThat(task(text, "T1").values())
        .extracting(Task.Value::text)
        .containsExactly("echo `a`", "a\n```\nb");
    assertThat(read(text).header().tests()).isEqualTo(TestTimingPreference.NONE);
  }

  @Test
  void aLargeFileReadsLikeASmallOne() {
    var text = new StringBuilder();
    for (int i = 1; i <= 3000; i++) {
      text.append("- [ ] T")
          .append(i)
          .append(" A\n  - check: `a`\n")
          .append(i % 7 == 0 ? "\n```\n- [ ] X1 no\n\n- [ ] X2 no\n```\n" : "");
    }
    Plan plan = read(text.toString());
    assertThat(plan.tasks()).hasSize(3000).allMatch(task -> task.checks().size() == 1);
    assertThat(plan.parseProblems()).isEmpty();
    assertThat(NativeTextEdits.setStatus(text.toString(), "T2900", TaskStatus.DONE))
        .isEqualTo(text.toString().replace("[ ] T2900", "[x] T2900"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"```\n%s\n```", "~~~\n```\n%s\n~~~", "````md\n```\n%s\n```\n````"})
  void codeInASectionHoldsNoHeading(String fence) {
    String approach = "Run:\n\n" + fence.formatted("# a\n## b\n### c") + "\n\nThen stop.";
    String text =
        new PlanSections(PLAN)
            .withSection(PlanSections.APPROACH, approach + "\n\n# Not chosen\n\nX");
    assertThat(new PlanSections(text).textForTask(task(text, "T2")))
        .isEqualTo("## Approach\n" + approach);
  }

  @Test
  void aFenceThatIsLeftOpenEndsWithItsListItem() {
    String text = "## Risks\n\n- One\n  ```\n  code\n- [ ] T1 A\n";
    assertThat(ids(new PlanSections(text).withSection(PlanSections.RISKS, "None")))
        .containsExactly("T1");
  }
}
