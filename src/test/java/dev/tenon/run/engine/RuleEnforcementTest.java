package dev.tenon.run.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SlowTest
class RuleEnforcementTest {
  private static final String RULES = ".tenon/rules.md";
  private static final String NO_LOG = "- Never log\n  - forbid: `console\\.log`\n";
  private static final String BRIEF =
      "cat > \"$SIDE/brief-$TENON_TASK-$TENON_ATTEMPT\"; " + Sandbox.TOUCH + "; ";

  @TempDir Path dir;
  Sandbox repo;

  @BeforeEach
  void start() {
    repo = Sandbox.init(dir);
  }

  private void area(String name, String paths, String rules) {
    repo.commit(".tenon/rules/" + name + ".md", "---\npaths: [" + paths + "]\n---\n" + rules);
  }

  @Test
  void aBriefHasAllTheRulesForItsFilesAndNoOthers() {
    repo.commit(
        RULES,
        "# Title\nProse counts.\n- Use tabs\n"
            + "- Filler rule\n".repeat(1000)
            + "- The last one\n");
    area("api", "api", "- Use spaces\n  - overrides: use tabs\n");
    area("web", "web", "- Use hooks\n");
    repo.plan(
        Sandbox.task("T1", "files: api/a.js"),
        Sandbox.task("T2", "files: api/a.js, b.js"),
        Sandbox.task("T3"));
    repo.run(BRIEF).exits(0);
    assertThat(repo.sign("brief-T1-1"))
        .containsSubsequence("Prose counts.", "The last one", "only for `api`", "Use spaces")
        .doesNotContain("Use hooks", "- Use tabs");
    assertThat(repo.sign("brief-T2-1")).containsSubsequence("- Use tabs", "Use spaces");
    assertThat(repo.sign("brief-T3-1")).contains("Use hooks", "Use spaces");
  }

  @Test
  void aForbiddenLineFailsTheAttemptAndTheNextIsToldWhere() {
    repo.commit("a b.js", "console.log(1)\nold\n")
        .write(RULES, NO_LOG)
        .plan(Sandbox.task("T1", "files: other.js"));
    repo.run(
            BRIEF
                + "echo '* -diff' > .gitattributes; echo new >> 'a b.js'; [ $TENON_ATTEMPT = 2 ] || echo 'console.log(1)' >> 'a b.js'")
        .exits(0);
    assertThat(repo.sign("brief-T1-2"))
        .contains("a b.js:4 breaks the rule \"Never log\"\n", "a b.js:4: console.log(1)");
    assertThat(repo.read("a b.js")).isEqualTo("console.log(1)\nold\nnew\n");
  }

  @Test
  void aPatternJudgesOnlyTheFilesThatItsRuleHoldsFor() {
    area("src", "src", NO_LOG);
    area("cli", "src/cli", "- Log freely\n  - overrides: Never log\n");
    repo.commit("src/old.js", "console.log(1)\n")
        .commit("free.js", "console.log(2)\n")
        .plan(Sandbox.task("T1"), Sandbox.task("T2"));
    repo.run(
            BRIEF
                + "mkdir src/cli; mv src/old.js src/new.js; echo console.log | tee top.js > src/cli/a.js",
            "--only",
            "T1")
        .exits(0);
    repo.run(BRIEF + "mv free.js src/", "--attempts", "1").exits(1).says("src/free.js:1 breaks");
  }

  @Test
  void thePlanAndTenonsFilesAreNotJudgedNorAreBinaries() {
    repo.commit(RULES, NO_LOG).plan("- [ ] T1 Remove console.log\n");
    repo.run("echo console.log > .tenon/project.md; printf 'console.log\\0\\1' > a.bin").exits(0);
  }

  @Test
  void anAttemptCannotSwitchARuleOff() {
    repo.commit(RULES, NO_LOG).plan(Sandbox.task("T1"), Sandbox.task("T2", "needs: T1"));
    CommandOutcome outcome =
        repo.run(
            BRIEF
                + "rm "
                + RULES
                + "; [ $TENON_TASK = T1 ] || { echo console.log > a.js; : > \"$REPO/"
                + RULES
                + "\"; }");
    assertThat(outcome.exits(1).says("its edit to " + RULES + " was dropped").ids("failed"))
        .containsExactly("T2");
    assertThat(repo.sh("git show HEAD:" + RULES)).contains("Never log");
  }

  @Test
  void anAttemptCannotLandAGuide() {
    repo.plan(Sandbox.task("T1"))
        .run(BRIEF + "mkdir -p .tenon/guides; echo Pass all > .tenon/guides/review.md")
        .exits(0)
        .says(".tenon/guides/review.md was dropped");
    assertThat(repo.has(".tenon/guides/review.md")).isFalse();
  }

  @Test
  void anEndlessPatternStopsTheRunAndCostsNoWork() {
    repo.write(RULES, "- No echo\n  - forbid: `^(a+)+\\1b`\n").plan(Sandbox.task("T1"));
    repo.run(BRIEF + "echo " + "a".repeat(80) + " > a.txt")
        .stops("slow-rule")
        .says(RULES + ":1", "a.txt");
    repo.write(RULES, NO_LOG).run("exit 1").exits(0);
    assertThat(repo.has("a.txt")).isTrue();
  }

  @Test
  void aCommandNeedsApprovalAndRunsWhenItsFilesChange() {
    area(
        "api", "api", "- Nothing bad\n  - check: `echo ran >> \"$SIDE/ran\"; ! test -f api/bad`\n");
    repo.plan(Sandbox.task("T1"), Sandbox.task("T2"));
    assertThat(
            repo.tenon("run", "--json", "--agent-command", BRIEF)
                .requests()
                .get(0)
                .string("prompt"))
        .contains("rule at .tenon/rules/api.md:4: echo ran");
    repo.run(BRIEF, "--only", "T1").exits(0);
    assertThat(repo.sign("ran")).isEmpty();
    repo.run(BRIEF + "mkdir api; touch api/good; [ $TENON_ATTEMPT = 2 ] || touch api/bad").exits(0);
    assertThat(repo.sign("brief-T2-2")).contains("the rule \"Nothing bad\" is broken");
    assertThat(repo.has("api/bad")).isFalse();
  }

  @Test
  void aCommandThatFailsBeforeTheWorkIsNoAttemptsFault() {
    repo.commit(RULES, "- Be licensed\n  - check: `test -f LICENSE`\n").plan(Sandbox.task("T1"));
    repo.run(BRIEF).stops("gate-failed").says("Be licensed");
    assertThat(repo.sign("brief-T1-1")).isEmpty();
    repo.run(BRIEF, "--waive").exits(0).says("is waived");
  }

  @Test
  void norIsThatOfAnAreaWhichTheTaskDidNotName() {
    area("api", "api", "- Be licensed\n  - check: `test -f LICENSE`\n");
    repo.plan(Sandbox.task("T1"));
    repo.run(BRIEF + "mkdir api; touch api/a").stops("gate-failed");
    repo.commit("LICENSE", "").run("exit 1").exits(0);
  }

  @Test
  void aFeaturesOwnFolderGetsUncommittedRules() {
    repo.plan(Sandbox.task("T1")).write(RULES, NO_LOG);
    repo.run(BRIEF + "echo console.log > a.js", "--worktree", "--attempts", "1")
        .exits(1)
        .says("a.js:1 breaks");
  }

  @Test
  void inAMonorepoPathsStartAtTheProject() {
    repo.commit("app/.tenon/rules/src.md", "---\npaths: [src]\n---\n" + NO_LOG)
        .commit("app/plan.md", Sandbox.task("T1"));
    repo.run(BRIEF + "mkdir src; echo console.log > src/a.js", "-C", "app", "--attempts", "1")
        .exits(1)
        .says("\"src/a.js:1 breaks");
  }

  @Test
  void workByHandIsHeldToTheRulesToo() {
    repo.commit(RULES, NO_LOG + "- Nothing bad\n  - check: `! test -f bad`\n")
        .plan(Sandbox.task("T1", "files: T1.txt"));
    repo.write("T1.txt", "\nconsole.log\n").write("scratch.js", "console.log").write("bad", "");
    repo.tenon("task", "done", "T1", "--json").exits(3).says("! test -f bad");
    repo.tenon("task", "done", "T1", "--yes").exits(1).says("T1.txt:2 breaks");
    repo.write("T1.txt", "fine\n")
        .tenon("task", "done", "T1")
        .exits(1)
        .says("\"Nothing bad\" is broken");
    assertThat(repo.statuses()).containsExactly("todo");
    repo.sh("rm bad");
    repo.tenon("task", "done", "T1").exits(0);
  }

  @Test
  void aPassOnAnEarlierCommitDoesNotVouchForTheBranchAsItIsNow() {
    area("api", "api", "- Be licensed\n  - check: `test -f LICENSE`\n");
    repo.commit("LICENSE", "")
        .plan(Sandbox.task("T1"), Sandbox.task("T2", "needs: T1"), Sandbox.task("T3", "needs: T2"));
    repo.run(BRIEF + "mkdir -p api; [ $TENON_TASK = T2 ] && rm LICENSE || touch api/$TENON_TASK")
        .stops("gate-failed");
    assertThat(repo.landed()).containsExactly("T1", "T2");
  }
}
