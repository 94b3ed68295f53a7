package dev.tenon.cli;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StatusCommandsTest {
  private static final String PLAN =
      "# Shop\n\n"
          + task("T1").replace("[ ]", "[x]")
          + task("T2", "needs: T1", "files: `a`, `b`")
          + task("T3", "needs: T1")
          + task("T4", "needs: T3")
          + task("T5", "needs: T2, T4", "status: blocked");

  @TempDir Path dir;

  @Test
  void statusHasTheContractsFieldsAndNeedsNoRepository() {
    Json status =
        Sandbox.folder(dir).write("plan.md", PLAN).tenon("--json", "status").exits(0).json();
    assertThat(
            List.of(
                status.string("plan"),
                status.string("format"),
                status.string("title"),
                status.number("total"),
                status.number("done")))
        .containsExactly("plan.md", "tenon", "Shop", 5L, 1L);
    assertThat(status.objects("tasks").get(1).toString())
        .startsWith(
            "{\"id\":\"T2\",\"title\":\"Make T2\",\"status\":\"todo\",\"needs\":[\"T1\"],\"files\":[\"a\",\"b\"],\"checks\":[\"test -f T2.txt\"]");
  }

  @Test
  void statusReadsWell() {
    assertThat(Sandbox.folder(dir).write("plan.md", PLAN).tenon("status").out())
        .isEqualTo(
            """
        Shop  plan.md
          done     T1 Make T1
          todo     T2 Make T2
          todo     T3 Make T3
          todo     T4 Make T4  (needs T3)
          blocked  T5 Make T5  (needs T2, T4)
        1 of 5 tasks done
        Next: tenon run plan.md
        """);
  }

  @Test
  void nextGoesByPriorityThenByLongestRemainingPath() {
    var repo =
        Sandbox.folder(dir)
            .write(
                "plan.md",
                task("T1", "estimate: 10m")
                    + task("T2", "estimate: 10m")
                    + task("T3", "needs: T2", "estimate: 10m")
                    + task("T4", "estimate: 2h")
                    + task("T5", "priority: P1", "estimate: 90s")
                    + task("T6", "priority: P4", "estimate: 9h")
                    + task("T7", "status: skipped")
                    + task("T8", "needs: T7", "estimate: 1m")
                    + task("T9", "status: cancelled")
                    + task("T10", "needs: T9")
                    + task("T11", "status: doing"));
    assertThat(repo.tenon("next", "--json").taskIds())
        .containsExactly("T5", "T4", "T2", "T1", "T8");
    assertThat(repo.tenon("next", "--json", "--limit", "9").taskIds())
        .containsExactly("T5", "T4", "T2", "T1", "T8", "T6");
    repo.tenon("next", "--json", "--limit", "0").refuses("usage");
  }

  @Test
  void eachGraphMarksTheCriticalPath() {
    var repo =
        Sandbox.folder(dir).write("plan.md", PLAN.replace("Make T2", "Say \"hi\" <b>`x`</b>\\"));
    assertThat(repo.tenon("graph").out())
        .isEqualTo(
            """
        T1 Make T1 [done]
        ├─ T2 Say "hi" <b>`x`</b>\\
        └─ T3 Make T3 *
           └─ T4 Make T4 *
              └─ T5 Make T5 * [blocked]  (also needs T2)

        * critical path: T3 -> T4 -> T5
        """);
    repo.tenon("graph", "--mermaid")
        .says(
            "flowchart TD",
            "T3[\"T3 Make T3\"]:::critical",
            "T3 ==> T4",
            "T2 --> T5",
            "T2[\"T2 Say #34;hi#34; #60;b#62;#96;x#96;#60;/b#62;#92;\"]\n");
    repo.tenon("graph", "--dot")
        .says(
            "digraph plan {",
            "\"T3\" -> \"T4\" [color=",
            "\"T2\" -> \"T5\";",
            "[label=\"T2 Say \\\"hi\\\" <b>`x`</b>\\\\\"];");
    assertThat(repo.tenon("graph", "--json").ids("critical")).containsExactly("T3", "T4", "T5");
  }

  @Test
  void checkReportsEveryProblemAtOnce() {
    CommandOutcome checked =
        Sandbox.folder(dir)
            .write(
                "plan.md",
                """
        - [ ] T1 One
          - needs: T3
          - check: `a`
        - [ ] T2 Two, TBD
          - needs: T1, T9
          - check: `a || true`
        - [ ] T3 A todo list
          - needs: T2
          - estimate: soon
          - priority: P7
          - risk: 6
          - status: finished
          - files: `../x`
        - [ ] T1 Again
          - check: TODO
        """)
            .tenon("check", "--json")
            .exits(1);
    assertThat(checked.json().flag("ok")).isFalse();
    assertThat(checked.json().objects("problems"))
        .extracting(
            problem ->
                problem.string("file")
                    + ":"
                    + problem.number("line")
                    + " "
                    + problem.string("severity")
                    + " "
                    + problem.string("code"))
        .containsExactly(
            "plan.md:1 error cycle",
            "plan.md:4 warning placeholder",
            "plan.md:5 error unknown-id",
            "plan.md:6 warning weak-check",
            "plan.md:7 warning no-check",
            "plan.md:9 error bad-field",
            "plan.md:10 error bad-field",
            "plan.md:11 error bad-field",
            "plan.md:12 error bad-field",
            "plan.md:13 error bad-field",
            "plan.md:14 error duplicate-id",
            "plan.md:15 error placeholder");
    checked.says("T1 -> T3 -> T2 -> T1", "T2 needs T9", "on lines 1 and 14");
  }

  @Test
  void warningsAloneGiveExit0() {
    Sandbox.folder(dir)
        .write("plan.md", "- [ ] T1 TBD\n")
        .tenon("check")
        .exits(0)
        .says("plan.md:1: warning: T1 has no check", "0 errors and 2 warnings");
  }

  @ParameterizedTest
  @ValueSource(strings = {"check", "status", "next", "graph", "run"})
  void aLaterFormatIsRefused(String command) {
    Sandbox.init(dir)
        .write("plan.md", "---\ntenon: 99\n---\n" + task("T1"))
        .tenon(command, "--json")
        .refuses("newer-format")
        .says("plan.md:2", "upgrade");
  }

  @Test
  void aBadConfigNamesItsLine() {
    Sandbox.init(dir)
        .plan(task("T1"))
        .config("tenon: 1\njobs: many\n")
        .tenon("check", "--json")
        .refuses("bad-value")
        .says(".tenon/config.yaml:2", "whole number");
  }

  @Test
  void commandsThatReadWriteNothing() {
    var repo = Sandbox.init(dir).plan(PLAN);
    String before = repo.fingerprint();
    for (String command :
        List.of(
            "status", "next", "graph", "check", "task show T2", "run --dry-run", "worktree list")) {
      repo.tenon(command.split(" ")).exits(0);
    }
    assertThat(repo.fingerprint()).isEqualTo(before);
  }

  @Test
  void aPlanIsFoundByNamePrefixBranchOrBeingTheOnlyOpenOne() {
    var repo =
        Sandbox.init(dir)
            .write(".tenon/features/cart/plan.md", task("T1"))
            .write(".tenon/features/carousel/plan.md", task("T2"))
            .write(".tenon/features/login/plan.md", "- [x] T3 Done\n");
    assertThat(repo.tenon("status", "lo", "--json").taskIds()).containsExactly("T3");
    assertThat(
            repo.tenon("-C", ".tenon/features", "status", "cart", "--json").json().string("plan"))
        .isEqualTo("cart/plan.md");
    repo.tenon("status", "car", "--json").refuses("ambiguous-plan").says("carousel, cart");
    repo.tenon("status", "--json").refuses("ambiguous-plan");
    repo.tenon("status", "nothing", "--json").refuses("no-plan");
    repo.sh("git switch -qc feat/cart");
    assertThat(repo.tenon("status", "--json").taskIds()).containsExactly("T1");
    repo.sh("git switch -q dev && rm -r .tenon/features/cart");
    assertThat(repo.tenon("status", "--json").taskIds()).containsExactly("T2");
  }

  @Test
  void aWrongCallSaysWhatToType() {
    var repo = Sandbox.folder(dir);
    repo.tenon("stauts").exits(2).says("did you mean `tenon status`?");
    repo.tenon("task").exits(2).says("task add");
    repo.tenon("next", "--bogus", "--json").refuses("usage").says("tenon next --help");
    for (String name : CommandTable.names()) {
      repo.tenon((name + " --help").split(" ")).exits(0).says("Usage: tenon " + name);
      repo.tenon("--help").says("  " + name + " ");
    }
  }

  @Test
  void colourNeedsATerminalAndATitleCannotSteerIt() {
    var repo =
        Sandbox.folder(dir)
            .env("TERM", "xterm")
            .write("plan.md", "- [x] T1 A\033[2J\033]0;x\007B\n");
    assertThat(repo.typing("", "status").out())
        .contains("\033[32m", "T1 AB")
        .doesNotContain("[2J", "\007");
    assertThat(repo.tenon("status").out()).doesNotContain("\033");
    assertThat(repo.env("NO_COLOR", "1").typing("", "status").out()).doesNotContain("\033");
  }

  @Test
  void flagsThatWouldBeDroppedAreRefused() {
    var repo = Sandbox.folder(dir).write("plan.md", PLAN);
    repo.tenon("graph", "--mermaid", "--dot").exits(2).says("only one");
    repo.tenon("graph", "--mermaid", "--format", "dot").exits(2).says("only one");
    repo.tenon("plan", "--update", "--depth", "hard").exits(2).says("for a new plan");
    repo.tenon("plan", "--add-checks", "--jobs", "2").exits(2).says("for a new plan");
    repo.tenon("run", "--dry-run", "--worker-timeout", "junk").exits(2).says("add --temporal");
  }

  @Test
  void aContextFileThatIsMissingIsAWarning() {
    var repo =
        Sandbox.folder(dir).write("plan.md", "---\ncontext: [docs/spec.md]\n---\n" + task("T1"));
    repo.tenon("check").exits(0).says("plan.md:2: warning: `context` names docs/spec.md");
    repo.write("docs/spec.md", "# Spec\n").tenon("check").says("0 warnings");
  }
}
