package dev.tenon.format.merge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class ThreeWayPlanMergerTest {
  private static final String BASE =
      """
      ---
      tenon: 1
      ---
      # Shop

      - [ ] T1 Cart
        - check: `test -f cart`
      - [ ] T2 Prices
      - [ ] T3 Tax
        - needs: T2

      ## Notes

      Nothing yet.
      """;
  private static final TaskIdHistory BY_TICK =
      new TaskIdHistory() {
        @Override
        public int rank(Task task) {
          return task.status() == TaskStatus.DONE ? 1 : 0;
        }

        @Override
        public Collection<String> usedIds() {
          return List.of();
        }
      };

  static ThreeWayPlanMerger.Result merge(String base, String ours, String theirs) {
    return ThreeWayPlanMerger.merge("plan.md", base, ours, theirs, BY_TICK, 7);
  }

  private static String clean(String base, String ours, String theirs) {
    ThreeWayPlanMerger.Result result = merge(base, ours, theirs);
    assertThat(result.conflicts()).as(result.text()).isZero();
    assertThat(result.errors()).isEmpty();
    return result.text();
  }

  private static String tick(String text, String id) {
    return text.replace("[ ] " + id + " ", "[x] " + id + " ");
  }

  private static String add(String text, String tasks) {
    return text.replace("\n## Notes", tasks + "\n## Notes");
  }

  @Test
  void neighbouringTicksAndFieldsOfOneTaskMerge() {
    String ours = tick(BASE, "T2").replace("cart`\n", "cart`\n  - owner: backend\n");
    String theirs =
        tick(tick(BASE, "T3"), "T1").replace("cart`\n", "cart`\n  - size: L\n\n  With care.\n\n");
    assertThat(clean(BASE, ours, theirs))
        .isEqualTo(tick(theirs, "T2").replace("cart`\n", "cart`\n  - owner: backend\n"));
  }

  @Test
  void theTaskThatHasNotLandedIsRenumberedWithTheNeedsOfItsOwnSide() {
    String open = add(BASE, "- [ ] T4 Mail\n- [ ] T5 Digest\n  - needs: T1, `T4` (first)\n");
    String landed = add(BASE.replace("Prices\n", "Prices\n  - needs: T4\n"), "- [x] T4 Search\n");
    String moved = "- [ ] T6 Mail\n  - was: T4\n- [ ] T5 Digest\n  - needs: T1, `T6` (first)\n";
    assertThat(clean(BASE, landed, open)).isEqualTo(add(landed, moved));
    assertThat(clean(BASE, open, landed)).isEqualTo(landed.replace("- [x] T4", moved + "- [x] T4"));
  }

  @Test
  void ofEqualsOursKeepsTheIdAndOneTaskAddedTwiceStaysOne() {
    for (String box : List.of("[ ]", "[x]")) {
      assertThat(clean(BASE, add(BASE, "- " + box + " T4 A\n"), add(BASE, "- " + box + " T4 B\n")))
          .isEqualTo(add(BASE, "- " + box + " T4 A\n- " + box + " T5 B\n  - was: T4\n"));
    }
    assertThat(clean(BASE, add(BASE, "- [ ] T4 A\n"), add(BASE, "- [x] T4 A\n")))
        .isEqualTo(add(BASE, "- [x] T4 A\n"));
  }

  @Test
  void aLaterCommitOfARebaseFollowsTheRenumberedTask() {
    String base = add(BASE, "- [ ] T4 Mail\n");
    String ours = add(BASE, "- [ ] T4 Search\n- [ ] T5 Mail\n  - was: T4\n");
    String theirs = add(BASE, "- [x] T4 Mail\n- [ ] T5 Digest\n  - needs: T4\n");
    assertThat(clean(base, ours, theirs))
        .isEqualTo(add(tick(ours, "T5"), "- [ ] T6 Digest\n  - needs: T5\n  - was: T5\n"));
  }

  @Test
  void contradictionsKeepBothSidesBetweenMarkers() {
    UnaryOperator<String> field = line -> BASE.replace("cart`\n", "cart`\n  - " + line + "\n");
    String withoutCart = BASE.replace("- [ ] T1 Cart\n  - check: `test -f cart`\n", "");
    for (List<String> sides :
        List.of(
            List.of(field.apply("owner: backend"), field.apply("owner: frontend")),
            List.of(BASE.replace("Cart", "Basket"), BASE.replace("Cart", "Trolley")),
            List.of(BASE.replace("Nothing", "Little"), BASE.replace("Nothing", "Much")),
            List.of(tick(BASE, "T1"), BASE.replace("Cart", "Cart and wish list")),
            List.of(tick(BASE, "T1"), BASE.replace("-f cart", "-s cart")),
            List.of(tick(BASE, "T1"), field.apply("status: cancelled")),
            List.of(tick(BASE, "T1"), withoutCart),
            List.of(add(BASE, "- [ ] mail One\n"), add(BASE, "- [ ] mail Other\n")))) {
      for (int first = 0; first < 2; first++) {
        ThreeWayPlanMerger.Result result =
            merge(BASE, tick(sides.get(first), "T3"), sides.get(1 - first));
        assertThat(result.conflicts()).as(result.text()).isOne();
        GitConflictMarkers.Sides marked = GitConflictMarkers.split(result.text(), "plan.md");
        assertThat(marked.ours()).isEqualToIgnoringNewLines(tick(sides.get(first), "T3"));
        assertThat(marked.theirs()).isEqualToIgnoringNewLines(tick(sides.get(1 - first), "T3"));
      }
    }
  }

  @Test
  void anErrorThatNeitherSideHadIsReported() {
    assertThat(
            merge(
                    BASE,
                    BASE.replace("Prices\n", "Prices\n  - needs: T1\n"),
                    BASE.replace("Cart\n", "Cart\n  - needs: T3\n"))
                .errors())
        .extracting(error -> error.code())
        .containsExactly(ErrorCode.CYCLE);
    assertThatThrownBy(() -> merge(BASE, add(BASE, "- [ ] T4 A\n"), "<<<<<<< x\n" + BASE))
        .isInstanceOf(InputException.class);
  }

  @Test
  void tasksStayUnderTheirHeadings() {
    String ours = add(BASE, "\n## Mail\n\n- [ ] T4 Send\n");
    assertThat(clean(BASE, ours, add(BASE, "- [ ] T9 Round\n")))
        .isEqualTo(add(BASE, "- [ ] T9 Round\n\n## Mail\n\n- [ ] T4 Send\n"));
    assertThat(clean(BASE, ours, add(BASE, "\n## Search\n\n- [ ] T9 Index\n")))
        .isEqualTo(add(ours, "\n## Search\n\n- [ ] T9 Index\n"));
  }

  @Test
  void lineEndsAreKeptAndAChangeOfThemIsNoConflict() {
    String both = tick(tick(BASE, "T2"), "T3");
    for (UnaryOperator<String> saved :
        List.<UnaryOperator<String>>of(
            text -> text.replace("\n", "\r\n"),
            text -> text.replace("\n", "\r"),
            text -> text.replace("Shop\n", "Shop\r\n"),
            String::stripTrailing)) {
      assertThat(
              clean(
                  saved.apply(BASE), saved.apply(tick(BASE, "T2")), saved.apply(tick(BASE, "T3"))))
          .isEqualTo(saved.apply(both));
      assertThat(clean(BASE, tick(BASE, "T2"), saved.apply(tick(BASE, "T3"))))
          .isEqualTo(saved.apply(both));
    }
  }

  @Test
  void anotherToolsTicksAreCarriedOverOnlyBeyondDoubt() {
    String base = "- [ ] 1.1 Model\n- [ ] 1.2 Test\n- [ ] Commit\n- [ ] Commit\n";
    String ours = "# Tasks\n" + tick(base, "1.1");
    assertThat(CheckboxMerger.merge(new MergeVersions<>(base, ours, tick(base, "1.2")), "tasks.md"))
        .contains(tick(ours, "1.2"));
    assertThat(
            CheckboxMerger.merge(
                new MergeVersions<>(base, ours, base.replaceFirst(" ] C", "x] C")), "tasks.md"))
        .isEmpty();
    assertThat(
            CheckboxMerger.merge(
                new MergeVersions<>(base, base.replace("Test", "Tests"), tick(base, "1.2")),
                "tasks.md"))
        .isEmpty();
  }

  @Test
  void randomEditsOfTwoSidesAllArrive() {
    var random = new Random(12);
    for (int round = 0; round < 200; round++) {
      var ours = new NativePlanTextEditor(BASE, "plan.md");
      var theirs = new NativePlanTextEditor(BASE, "plan.md");
      edit(ours, "ours", TaskField.OWNER, random);
      edit(theirs, "theirs", TaskField.PHASE, random);
      String merged = clean(BASE, ours.text(), theirs.text());
      Set<String> expected = facts(ours.plan());
      expected.addAll(facts(theirs.plan()));
      assertThat(facts(new NativePlanTextEditor(merged, "plan.md").plan()))
          .as(merged)
          .isEqualTo(expected);
      assertThat(clean(BASE, ours.text(), BASE)).isEqualTo(ours.text());
      assertThat(clean(BASE, BASE, theirs.text())).isEqualTo(theirs.text());
    }
  }

  private static void edit(NativePlanTextEditor plan, String side, TaskField field, Random random) {
    for (int edits = random.nextInt(8); edits > 0; edits--) {
      List<Task> tasks = plan.plan().tasks();
      String id = tasks.get(random.nextInt(tasks.size())).id();
      switch (random.nextInt(3)) {
        case 0 -> plan.setStatus(id, TaskStatus.DONE);
        case 1 -> plan.setField(id, field, List.of(side));
        default ->
            plan.add(
                Task.of(
                    "T" + (tasks.size() + 1),
                    "Added by " + side + " " + edits,
                    Map.of(TaskField.NEEDS, List.of(id)),
                    random.nextBoolean() ? "" : "In words."),
                random.nextBoolean() ? id : null);
      }
    }
  }

  /** What a plan says, with titles in the place of ids. */
  private static Set<String> facts(Plan plan) {
    var facts = new TreeSet<String>();
    for (Task task : plan.tasks()) {
      var about = new ArrayList<>(List.of("is there: " + task.description()));
      task.needs().forEach(need -> about.add("needs " + plan.task(need).orElseThrow().title()));
      task.all(TaskField.OWNER).forEach(about::add);
      task.all(TaskField.PHASE).forEach(about::add);
      about.addAll(task.status() == TaskStatus.DONE ? List.of("done") : List.of());
      about.forEach(fact -> facts.add(task.title() + " " + fact));
    }
    return facts;
  }
}
