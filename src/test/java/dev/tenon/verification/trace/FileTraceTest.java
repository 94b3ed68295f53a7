package dev.tenon.verification.trace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileTraceTest {
  @TempDir Path dir;

  private static List<String> tasks(CommandOutcome outcome) {
    return outcome.exits(0).json().objects("sources").stream()
        .flatMap(source -> source.objects("tasks").stream())
        .map(task -> task.string("id"))
        .toList();
  }

  @Test
  void linesGoBackToTheirTaskAndRequirementOrToNone() {
    CartFeature cart = CartFeature.built(dir);
    cart.repo().commit("T1.txt", "  T1\nby hand\nand more\n");
    cart.add("T1.txt", "new\n").add(CartFeature.PLAN, Sandbox.task("T3", "files: `*.txt`"));
    String before = cart.repo().fingerprint();
    assertThat(cart.shown(0, "T1.txt"))
        .isEqualTo(
            """
        T1.txt

        line 1
          commit COMMIT_ feat: make T1
          T1 Make T1 (done)
            in .tenon/features/cart/plan.md
            for R1 Lines have prices

        lines 2-3
          commit COMMIT_ chore: add a file
          no task

        line 4
          not committed
          no task

        Other tasks that plan to change it
          T3 Make T3 (todo)
            in .tenon/features/cart/plan.md

        1 line from tasks, 3 from none
        """);
    assertThat(cart.repo().fingerprint()).isEqualTo(before);
    assertThat(tasks(cart.trace("T1.txt:1", "--strict", "--json"))).containsExactly("T1");
    assertThat(cart.trace("T1.txt:2-4", "--strict", "--json").exits(1).json().number("untraced"))
        .isEqualTo(3);
  }

  @Test
  void afterASquashTheTasksFilesTellThemApart() {
    CartFeature cart = CartFeature.planned(dir);
    cart.repo().write("stray.txt", "x\n").sh("git switch -qc work && git add stray.txt");
    cart.land("T1").land("T2");
    cart.repo()
        .sh(
            "git switch -q dev && git merge -q --squash work && git commit -q --no-edit && git mv T2.txt 'tax é.txt' && git commit -qm move");
    assertThat(tasks(cart.trace("T1.txt", "--json"))).containsExactly("T1");
    assertThat(tasks(cart.trace("tax é.txt", "--json"))).containsExactly("T2");
    assertThat(tasks(cart.trace("stray.txt", "--json"))).containsExactly("T1", "T2");
    cart.trace("stray.txt").says("one of these tasks");
  }

  @Test
  void aFileWithNoHistoryHasTheTasksThatPlanIt() {
    CartFeature cart = CartFeature.planned(dir);
    cart.trace("T2.txt")
        .exits(0)
        .says("Tasks that plan to change it", "T2 Make T2 (todo)", "for R2 Totals hold tax");
    cart.repo().write("T2.txt", "draft");
    cart.trace("T2.txt").exits(0).says("not committed", "T2 Make T2 (todo)");
  }

  @Test
  void everyPlanIsSearchedAndOneThatIsGoneIsStillNamed() {
    CartFeature cart = CartFeature.built(dir);
    cart.repo()
        .write(
            "pkg/.tenon/features/till/plan.md",
            "---\ntenon: 1\nid: till\n---\n## Requirements\n- R1 Take money\n\n- [x] T1 Till\n  - covers: R1\n")
        .write("pkg/till.js", "x\n")
        .sh("git add . && git commit -qm till -m 'Tenon-Task: till#T1' && git rm -qr .tenon");
    cart.trace("pkg/till.js").says("for R1 Take money");
    cart.trace("-C", "pkg", "../T1.txt").says("T1, which is no longer in any plan", "in cart");
  }

  @Test
  void aPlanFileIsAPlanButAReadmeWithBoxesIsAFile() {
    CartFeature cart = CartFeature.built(dir);
    cart.repo()
        .commit("README.md", "# Shop\n- [ ] Write more\n")
        .commit(".gitignore", "work.md\n")
        .write("work.md", Sandbox.task("T1"));
    assertThat(cart.trace("README.md", "--json").json().string("file")).isEqualTo("README.md");
    assertThat(cart.trace("work.md", "--json").json().string("plan")).isEqualTo("work.md");
    assertThat(cart.trace("README.md", "--format", "checklist", "--json").json().string("plan"))
        .isEqualTo("README.md");
    assertThat(cart.trace(CartFeature.PLAN + ":1", "--json").json().string("file"))
        .isEqualTo(CartFeature.PLAN);
  }
}
