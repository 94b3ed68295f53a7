package dev.tenon.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import dev.tenon.project.PipelineDocumentKind;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.MainClasses;
import dev.tenon.testing.Sandbox;
import dev.tenon.workflow.Workflow;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A step is declared once, and must then turn up wherever steps are listed. */
class PipelineStepTest {
  @Test
  void everyStepHasItsCommandsWorkflowsGuideAndSkill(@TempDir Path dir) {
    var repo = Sandbox.init(dir);
    repo.tenon("skills", "install", "--agent", "claude").exits(0);
    Pipeline.STEPS.forEach(
        step -> repo.write(".tenon/guides/" + step.name() + ".md", "Be brief.\n"));
    repo.write(".tenon/guides/stray.md", "Be brief.\n").plan(Sandbox.task("T1"));

    assertThat(repo.tenon("check", "--json").json().objects("problems"))
        .filteredOn(problem -> problem.string("code").equals("unknown-guide"))
        .map(problem -> problem.string("file"))
        .containsExactly(".tenon/guides/stray.md");
    for (PipelineStep step : Pipeline.STEPS) {
      assertThat(repo.read(".claude/skills/tenon-" + step.name() + "/SKILL.md"))
          .contains(
              step.skill().description(),
              "tenon " + step.name() + " " + step.skill().arguments(),
              step.skill().instructions());
      for (String command : step.commands()) {
        CommandOutcome help = repo.tenon((command + " --help").split(" ")).exits(0).says("--host");
        if (step.planAsOption()) {
          help.says("--plan");
        }
      }
      assertThat(step.workflows()).isNotEmpty();
      for (Workflow<?> workflow : step.workflows()) {
        assertThat(WorkflowCatalog.named(workflow.name())).containsSame(workflow);
        assertThat(WorkflowCatalog.guideOf(workflow)).isEqualTo(step.name());
      }
    }
  }

  @Test
  void everyWorkflowIsDeclaredSoThatItsFlowsCanResume() {
    assertThat(WorkflowCatalog.all()).map(Workflow::name).doesNotHaveDuplicates();
    assertThat(WorkflowCatalog.all())
        .map(workflow -> workflow.getClass().getName())
        .containsExactlyInAnyOrderElementsOf(
            MainClasses.ALL.stream()
                .filter(type -> type.isAssignableTo(Workflow.class) && !type.isInterface())
                .filter(type -> !type.getModifiers().contains(JavaModifier.ABSTRACT))
                .map(JavaClass::getName)
                .toList());
  }

  @Test
  void theStepThatComesNextIsDeclaredToo() {
    assertThat(Pipeline.STEPS)
        .filteredOn(step -> step.next() != null)
        .map(step -> Pipeline.nextStepName(step.name()))
        .isSubsetOf(Pipeline.STEPS.stream().map(PipelineStep::name).toList());
  }

  @Test
  void eachKindOfDocumentHasOneWriter() {
    assertThat(Pipeline.STEPS.stream().flatMap(step -> step.writes().stream()))
        .containsExactlyInAnyOrder(PipelineDocumentKind.values());
  }

  @ParameterizedTest
  @CsvSource({
    "idea.md, spec",
    "idea.md contract.md, plan",
    "prd-phase-2.md, plan",
    "idea.md spec.md, plan",
    "spec-template-api.md, plan",
    "spec-phase-1.md, plan",
    "idea.md design.md, plan",
    "overview.md, plan"
  })
  void theOverviewProposesTheFirstRequiredStepThatReadsAFeaturesLatestDocument(
      String files, String step, @TempDir Path dir) {
    var repo = Sandbox.init(dir);
    for (String file : files.split(" ", -1)) {
      repo.write(".tenon/features/cart/" + file, "# Cart\n");
    }
    assertThat(repo.tenon("--json").json().string("next")).isEqualTo("tenon " + step + " cart");
  }
}
