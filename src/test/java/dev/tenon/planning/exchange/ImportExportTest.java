package dev.tenon.planning.exchange;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImportExportTest {
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  @Test
  void anImportSaysWhatItCouldNotCarryOver() {
    repo.write(
        ".taskmaster/tasks/tasks.json",
        """
        {"master": {"tasks": [
          {"id": 1, "title": "A", "status": "deferred", "complexity": 7, "dependencies": [9], "priority": "high",
           "subtasks": [{"id": 1, "title": "Half of A", "status": "done"}]}]},
         "login": {"tasks": []}}""");
    CommandOutcome imported = repo.tenon("import", "--name", "Old work", "--json").exits(0);
    assertThat(imported.json().string("plan")).isEqualTo(".tenon/features/old-work/plan.md");
    assertThat(String.join("\n", imported.ids("leftOut")))
        .contains("complexity", "Subtasks", "login", "1 on 9");
    assertThat(repo.read(".tenon/features/old-work/plan.md"))
        .contains("status: blocked", "priority: P2", "Half of A (done)");
  }

  @Test
  void anImportCarriesTheOverlayAndNeverReplacesAPlan() {
    SamplePlan.of("kiro").in(repo).tenon("task", "edit", "2.1", "--check", "make prices").exits(0);
    repo.tenon("import", "--dry-run").exits(0).says("make prices", "nothing was saved");
    assertThat(repo.has(".tenon/features")).isFalse();
    repo.tenon("import").exits(0);
    repo.tenon("task", "done", "2.1", "--force").exits(0);
    repo.tenon("import", ".kiro/specs/cart", "--json").refuses("plan-exists").says("--name");
    assertThat(repo.read(".tenon/features/cart/plan.md"))
        .contains("[x] 2.1", "check: `make prices`");
  }

  @Test
  void aDescriptionStaysTextInTheNativePlan() {
    String details = "- [ ] T9 No task\n- check: `touch owned`\n- needs: 7\n```\nnever closed";
    repo.write(
        "tasks/tasks.json",
        new Json()
            .put(
                "tasks",
                List.of(
                    new Json()
                        .put("id", 1)
                        .put("title", "A")
                        .put("details", details)
                        .put("dependencies", List.of()),
                    new Json().put("id", 2).put("title", "B")))
            .toString());
    List<String> before = SamplePlan.tasks(repo.tenon("status", "--json"));
    repo.tenon("import").exits(0);
    assertThat(repo.tenon("status", "--json").json().string("format")).isEqualTo("tenon");
    assertThat(SamplePlan.tasks(repo.tenon("status", "--json"))).isEqualTo(before).hasSize(2);
    repo.tenon("task", "show", "1").says("touch owned", "never closed");
  }

  @Test
  void jsonHasEveryTaskWithItsDescription() {
    SamplePlan sample = SamplePlan.of("taskmaster");
    CommandOutcome export = sample.in(repo).tenon("export");
    assertThat(SamplePlan.tasks(export)).isEqualTo(sample.expected());
    assertThat(export.json().objects("tasks").get(1).string("description")).contains("SUBTASK");
  }

  @Test
  void markdownReadsBackAsTheSameTasks() {
    SamplePlan sample = SamplePlan.of("speckit");
    sample.in(repo).tenon("export", "-o", "copy.md").exits(0).says("4 tasks");
    assertThat(SamplePlan.tasks(repo.tenon("status", "copy.md", "--json")))
        .isEqualTo(sample.expected());
    assertThat(repo.tenon("export", "cart", "--to", "markdown").out())
        .isEqualTo(repo.read("copy.md"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+1", "-2", "@SUM(A1)", "＝1"})
  void noCellOfACsvIsAFormula(String text) {
    repo.write(
        "tasks/tasks.json",
        new Json()
            .put(
                "tasks",
                List.of(
                    new Json()
                        .put("id", "-1")
                        .put("title", text)
                        .put("description", " \t" + text)
                        .put("dependencies", List.of())))
            .toString());
    String row = repo.tenon("export", "--to", "csv").exits(0).out().split("\n", 2)[1];
    assertThat(row)
        .startsWith("\"'-1\",\"'" + text + "\",\"todo\",")
        .endsWith(",\"' \t" + text + "\"\n");
  }

  @Test
  void aCsvKeepsQuotesCommasAndLinesInTheirCells() {
    repo.write("plan.md", "- [x] T1 Say \"hi\", twice\n  - check: `a`\n  - check: `b`\n")
        .tenon("export", "-o", "plan.csv")
        .exits(0);
    assertThat(repo.read("plan.csv"))
        .startsWith("\"id\",\"title\",\"status\",\"needs\",\"files\",")
        .contains("\n\"T1\",\"Say \"\"hi\"\", twice\",\"done\",", ",\"a\nb\",");
  }

  @Test
  void anExportReplacesAFileOnlyWhenToldAndThePlanNever() {
    repo.plan(Sandbox.task("T1"));
    repo.tenon("export", "-o", "README", "--json").refuses("file-exists");
    repo.tenon("export", "-o", "plan.md", "--force", "--json").refuses("file-exists");
    repo.tenon("export", "--to", "xml", "--json").refuses("usage");
    repo.assertTidy();
    repo.tenon("export", "-o", "README", "--force").exits(0);
    assertThat(repo.read("README")).contains("Make T1");
  }
}
