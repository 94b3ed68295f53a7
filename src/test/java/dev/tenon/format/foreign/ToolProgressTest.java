package dev.tenon.format.foreign;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** GSD, Ralph, BMAD and Cursor each record progress in a way of their own. */
class ToolProgressTest {
  private static final String PHASE = ".planning/phases/01-cart/";
  private static final String STORY = "_bmad-output/implementation-artifacts/1-2-cart.md";
  private static final String SPRINT = "_bmad-output/implementation-artifacts/sprint-status.yaml";

  @TempDir Path dir;

  private static List<String> tasks(Sandbox repo, String plan) {
    return SamplePlan.tasks(repo.tenon("status", plan, "--json"));
  }

  private static void done(Sandbox repo, String plan, String... ids) {
    for (String id : ids) {
      repo.tenon("task", "done", id, "--force", "--plan", plan).exits(0);
    }
  }

  @Test
  void gsdGetsItsSummaryAndRoadmapWithTheLastTaskAndLosesThemWithAnUndo() {
    Sandbox repo = SamplePlan.of("gsd").in(Sandbox.init(dir));
    repo.write(
        ".planning/ROADMAP.md",
        """
        - [ ] **Phase 1: Cart**
        - [ ] **Phase 11: Later**
        - [x] 01-01-PLAN.md
        - [ ] 01-02-PLAN.md

        | 1. Cart | 1/2 | In Progress | - |
        ### Phase 1: Cart
        **Plans:** 2 plans
        ### Phase 11: Later
        **Plans**: TBD
        """);

    String requirements =
        "- [ ] **CART-02**: Tax\r\n- [ ] **CART-021**: Later\r\n| CART-02 | Phase 1 | Pending |\r\n";
    repo.write(".planning/REQUIREMENTS.md", requirements)
        .write(".planning/phases/11-later/11-01-PLAN.md", "")
        .write(
            ".planning/STATE.md",
            """
        ---
        status: executing
        progress:
          completed_plans: 1
        ---
        Phase: 1 of 2 (Cart)
        Plan: 1 of ? in current phase
        **Status:** In progress
        Progress: [███░░░░░░░] 33%
        - We decided on cents.
        """);
    repo.sh("git add .planning/phases/11-later && git commit -qm later");
    repo.run(Sandbox.TOUCH, "cart").exits(0);
    assertThat(repo.sh("git show --name-only --format="))
        .contains("01-02-SUMMARY.md", "ROADMAP.md", "REQUIREMENTS.md", "STATE.md", "01-02.2.txt");
    assertThat(repo.read(".planning/REQUIREMENTS.md"))
        .isEqualTo(requirements.replaceFirst("\\[ ]", "[x]").replace("Pending", "Complete"));
    assertThat(repo.read(".planning/STATE.md"))
        .contains(
            "status: verifying",
            "  completed_plans: 2",
            "Phase: 1 of 2",
            "Plan: 2 of 2",
            "**Status:** Phase complete",
            "[███████░░░] 67%",
            "on cents");
    assertThat(repo.read(PHASE + "01-02-SUMMARY.md"))
        .contains("requirements-completed: [CART-02]", "- Add tax");
    assertThat(repo.read(".planning/ROADMAP.md"))
        .contains(
            "[x] **Phase 1:",
            "[ ] **Phase 11",
            "[x] 01-02",
            "| 2/2 | Complete | 2",
            "**Plans:** 2/2 plans complete",
            "**Plans**: TBD");
    repo.assertTidy();

    repo.tenon("task", "undo", "01-02.2", "--plan", "cart", "--yes").exits(0);
    assertThat(repo.read(".planning/REQUIREMENTS.md")).isEqualTo(requirements);
    assertThat(repo.read(".planning/STATE.md")).contains("Ready to execute", "33%");

    assertThat(repo.has(PHASE + "01-02-SUMMARY.md")).isFalse();
    assertThat(repo.read(".planning/ROADMAP.md"))
        .contains("[ ] **Phase 1:", "[ ] 01-02", "| 1/2 | In Progress | - |");
    repo.assertTidy();
    repo.tenon("task", "reopen", "01-01.1", "--plan", "cart").exits(2).says("01-01-SUMMARY.md");
  }

  @Test
  void aGsdFileKeepsItsDependenciesCheckpointsAndCommands() {
    Sandbox repo = SamplePlan.of("gsd").in(Sandbox.folder(dir));
    String plan = PHASE + "01-03-PLAN.md";
    repo.write(
        plan,
        """
        ---
        wave: 2
        depends_on: [2]
        ---
        <tasks>
        <!-- <task type="auto"><name>Dropped</name></task> -->
        <task type="auto"><name>Round</name><verify>node --test</verify></task>
        <task type="auto"><name>Here</name><verify><automated>cd /home/pat/%s && make check</automated></verify></task>
        <task type="auto"><name>There</name><verify><automated>cd /srv/other && make check</automated></verify></task>
        <task type="auto"><name>Later</name><verify><automated>MISSING - Wave 0 must add it</automated></verify></task>
        <task type="checkpoint:decision">
          <decision>Choose a currency</decision>
          <options><option><name>Euro</name></option></options>
        </task>
        </tasks>
        <success_criteria>

        - [ ] It compiles

        </success_criteria>
        """
            .formatted(repo.root().getFileName()));

    assertThat(tasks(repo, plan))
        .containsExactly(
            "1 blocked | Round | check node --test",
            "2 todo | Here | needs 1 | check make check",
            "3 todo | There | needs 2",
            "4 todo | Later | needs 3",
            "5 todo | Choose a currency | needs 4");
    assertThat(
            repo.tenon("task", "show", "5", "--plan", plan, "--json")
                .json()
                .object("task")
                .string("type"))
        .isEqualTo("manual");
    assertThat(tasks(repo, "cart"))
        .contains("01-03.1 todo | Round | needs 01-02.2 01-01.1 | check node --test");

    done(repo, PHASE + "01-02-PLAN.md", "1");
    repo.tenon("task", "skip", "2", "--plan", PHASE + "01-02-PLAN.md").exits(0);
    assertThat(repo.read(PHASE + "01-02-SUMMARY.md")).contains("- Add tax (skipped)");
    assertThat(tasks(repo, plan).get(0)).startsWith("1 todo");
  }

  @Test
  void gsdReadsAFeatureElementAndTaskHeadingsButNeverCriteria() {
    Sandbox repo = Sandbox.folder(dir);
    repo.write(
        PHASE + "01-01-PLAN.md",
        "<feature>\n<name>Round</name>\n</feature>\n<verification><automated>make</automated></verification>\n");
    repo.write(
        PHASE + "01-02-PLAN.md",
        "# Plan\n\n### Task 1: Add tax\n\n## Success Criteria\n\n- [ ] It compiles\n");
    assertThat(tasks(repo, "cart"))
        .containsExactly(
            "01-01.1 todo | Round | check make", "01-02.1 todo | Add tax | needs 01-01.1");

    repo.write(PHASE + "01-03-PLAN.md", "<success_criteria>\n\n- [ ] It compiles\n");
    repo.tenon("status", PHASE + "01-03-PLAN.md").exits(2).says("`<task>`");
    repo.tenon("check", "cart").exits(1).says("01-03-PLAN.md:1");
  }

  @Test
  void ralphGetsAnEntryInItsLogInTheSameCommit() {
    Sandbox repo = SamplePlan.of("ralph").in(Sandbox.init(dir));
    repo.write("scripts/ralph/progress.txt", "## Codebase Patterns\n- LEARNED to use cents\n---\n");

    repo.run("cat > \"$SIDE/$TENON_TASK\"; " + Sandbox.TOUCH).exits(0);

    assertThat(repo.sign("US-003")).contains("LEARNED");
    assertThat(repo.sh("git show --format= -U0"))
        .contains("\"priority\": 10, \"passes\": true", "+- Done with Tenon: Add tax");
    repo.assertTidy();
  }

  @Test
  void aGsdPlanOfHeadingsKeepsItsTasksWhenOneIsAdded() {
    Sandbox repo = Sandbox.folder(dir);
    String plan = PHASE + "01-01-PLAN.md";
    repo.write(
        plan,
        "# Cart\n\n### T1: Add a cart\n- **Status:** completed\n\n### T2: Add tax\n\n## T3 stack notes\n");
    repo.tenon("task", "add", "Round", "--plan", plan).exits(0);
    assertThat(tasks(repo, plan))
        .containsExactly(
            "1 done | Add a cart", "2 todo | Add tax | needs 1", "3 todo | Round | needs 2");
  }

  @Test
  void aCursorPlanWithUnquotedColonsIsReadAndKeepsThem() {
    Sandbox repo = Sandbox.folder(dir);
    String plan = ".cursor/plans/cart.plan.md";
    String text =
        "---\nname: Cart: part 1\noverview: Source: the outline\ntodos:\n  - id: cart\n    content: Phase 0: Charge $1\n    status: pending\n---\n";
    repo.write(plan, text);
    repo.tenon("status").exits(0).says("Cart: part 1");
    done(repo, plan, "cart");
    assertThat(tasks(repo, plan)).containsExactly("cart done | Phase 0: Charge $1");
    assertThat(repo.read(plan)).isEqualTo(text.replace("pending", "completed"));
  }

  @Test
  void aBmadStoryGoesToReviewInBothFilesAndBackWhenReopened() {
    Sandbox repo = SamplePlan.of("bmad").in(Sandbox.folder(dir));
    repo.write(STORY, repo.read(STORY).replace("in-progress", "ready-for-dev"));
    repo.write(
        SPRINT,
        "development_status:\n  epic-1: backlog\n  1-21-other: backlog\n  1-2-cart: ready-for-dev # soon\n");

    done(repo, STORY, "2");
    assertThat(repo.read(SPRINT))
        .isEqualTo(
            "development_status:\n  epic-1: in-progress\n  1-21-other: backlog\n  1-2-cart: in-progress # soon\n");
    done(repo, STORY, "3");
    assertThat(repo.read(STORY)).contains("Status: review", "[x] SUBTASK", "[ ] The totals");
    assertThat(tasks(repo, SPRINT))
        .containsExactly("1-21 todo | other", "1-2 blocked | cart | needs 1-21");
    repo.tenon("task", "done", "1-2", "--force", "--plan", SPRINT).exits(2);

    repo.tenon("task", "reopen", "3").exits(0);
    assertThat(repo.read(STORY) + repo.read(SPRINT))
        .contains("Status: in-progress", "1-2-cart: in-progress");
  }

  @Test
  void bmadsOtherVersionsKeepTheirOwnWords() {
    Sandbox repo = Sandbox.folder(dir);
    String old = "docs/stories/1.1.story.md";
    repo.write(
        old,
        "# Story 1.1\n\n## Status\n\nApproved\n\n## Tasks / Subtasks\n\n- [ ] Add tax (AC: 2)\n");
    repo.write(
        "docs/stories/1.0.story.md",
        "# Story 1.0\n\n## Status\n\nDone\n\n## Tasks / Subtasks\n\n- [ ] Left over\n");
    repo.write(
        "spec-tax.md",
        """
        ---
        title: 'Tax'
        status: 'ready-for-dev'
        ---
        ## Tasks & Acceptance

        - [ ] Add tax

        **Acceptance Criteria:**
        - [ ] It is right

        ## Verification

        - `npm test` -- expected: 0 failures
        - `npm run dev` -- expected: a page
        - `node -e "require('./tax')"` loads it
        """);

    assertThat(repo.tenon("next", "--json").taskIds()).containsExactly("add-tax-ac-2");
    assertThat(tasks(repo, "spec-tax.md"))
        .containsExactly("add-tax todo | Add tax | check npm test node -e \"require('./tax')\"");
    done(repo, old, "add-tax-ac-2");
    done(repo, "spec-tax.md", "add-tax");
    assertThat(repo.read(old) + repo.read("spec-tax.md"))
        .contains("\n\nReady for Review\n", "status: 'in-review'");
  }

  @Test
  void cursorTicksEveryCopyOfATodoAndReadsItsEarlyChecklist() {
    Sandbox repo = Sandbox.folder(dir);
    repo.write(
        "a.plan.md",
        """
        ---
        todos:
          - id: tax
            content: Add tax
        phases:
          - name: One
            todos:
              - { id: tax, content: Add tax, status: pending }
              - id: mail
                content: Send mail
                status: cancelled
        ---
        """);
    repo.write(
        "b.plan.md",
        "<!-- 1f2e -->\n# Tax\n\n- [ ] It compiles\n\n### To-dos\n\n- [x] Add prices\n- [ ] Add tax\n");

    done(repo, "a.plan.md", "tax");

    assertThat(tasks(repo, "a.plan.md"))
        .containsExactly("tax done | Add tax", "mail cancelled | Send mail | needs tax");
    assertThat(repo.read("a.plan.md"))
        .contains("Add tax\n    status: completed\n", "status: completed }");
    assertThat(tasks(repo, "b.plan.md"))
        .containsExactly(
            "add-prices done | Add prices", "add-tax todo | Add tax | needs add-prices");
  }
}
