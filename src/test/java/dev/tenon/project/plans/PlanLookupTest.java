package dev.tenon.project.plans;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanLookupTest {
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  private String found(String... arguments) {
    Json status =
        repo.tenon(
                Stream.concat(Stream.of("status", "--json"), Stream.of(arguments))
                    .toArray(String[]::new))
            .exits(0)
            .json();
    return status.string("format") + " " + status.string("plan");
  }

  private List<String> all() {
    return repo.tenon("status", "--all", "--json").exits(0).json().objects("plans").stream()
        .map(plan -> plan.string("plan"))
        .toList();
  }

  @Test
  void ofSeveralPlansTheBranchsOrTheOnlyUnfinishedOneIsMeant() {
    repo.write("specs/001-cart/tasks.md", "- [x] T001 A\n")
        .write("specs/002-login/tasks.md", "- [ ] T001 B\n");
    assertThat(found()).isEqualTo("speckit specs/002-login/tasks.md");
    repo.write(".kiro/specs/search/tasks.md", "- [ ] 1. C\n");
    repo.tenon("status", "--json")
        .refuses("ambiguous-plan")
        .says("specs/002-login/tasks.md", ".kiro/specs/search/tasks.md");
    assertThat(found("--format", "kiro")).isEqualTo("kiro .kiro/specs/search/tasks.md");
    repo.sh("git switch -qc 001-cart");
    assertThat(found()).isEqualTo("speckit specs/001-cart/tasks.md");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"002-login", "002", "login", "log", "specs/002-login", "specs/002-login/tasks.md"})
  void aPlanGoesByItsFeatureFolderOrFile(String name) {
    repo.write("specs/001-cart/tasks.md", "- [ ] T001 A\n")
        .write("specs/002-login/tasks.md", "- [ ] T001 B\n")
        .write("specs/002-login/plan.md", "# Design\n\n- [ ] Constitution check\n");
    assertThat(found(name)).isEqualTo("speckit specs/002-login/tasks.md");
  }

  @Test
  void anArchivedChangeAndABareChecklistGiveWay() {
    repo.write("openspec/changes/archive/2026-01-01-old/tasks.md", "- [ ] 1.1 A\n")
        .write("TODO.md", "- [ ] Some day\n")
        .write("openspec/changes/new/tasks.md", "- [ ] 1.1 B\n");
    assertThat(found()).isEqualTo("openspec openspec/changes/new/tasks.md");
    assertThat(all()).hasSize(3);
    repo.sh("rm TODO.md");
    repo.tenon("task", "done", "1.1", "--force").exits(0);
    assertThat(found()).isEqualTo("openspec openspec/changes/new/tasks.md");
  }

  @Test
  void contentTellsTheFormatOutsideTheUsualPlaceAndTheFlagOverrides() {
    repo.write("notes/work.md", "- [ ] T001 [P] A\n- [ ] T002 [P] B\n");
    assertThat(found("notes/work.md")).isEqualTo("speckit notes/work.md");
    assertThat(repo.tenon("next", "notes/work.md", "--json").taskIds())
        .containsExactly("T001", "T002");
    assertThat(repo.tenon("next", "notes/work.md", "--format", "checklist", "--json").taskIds())
        .containsExactly("T001");
    repo.tenon("graph", "notes/work.md", "--format", "checklist", "--format", "dot")
        .exits(0)
        .says("->");
    repo.tenon("status", "notes/work.md", "--format", "spekit", "--json")
        .refuses("unknown-format")
        .says("did you mean `speckit`");
    repo.tenon("status", "--json").refuses("no-plan").says("notes/work.md");
  }

  @Test
  void aFormatThatWasNamedHoldsThroughAHostedRun() {
    repo.commit("work.md", "- [ ] T001 [P] A\n- [ ] T002 [P] B\n");
    CommandOutcome first =
        repo.tenon("run", "work.md", "--format", "checklist", "--host", "--yes", "--json");
    assertThat(first.requests()).hasSize(1);
    FileOperations.write(Path.of(first.requests().get(0).string("directory")).resolve("a"), "a");
    assertThat(repo.reply(first, "T001-1", "Done").requests())
        .singleElement()
        .satisfies(request -> assertThat(request.string("prompt")).contains("[P] B"));
  }

  @Test
  void aFileThatIsNoPlanIsRefusedWithWhatToDo() {
    repo.write("package.json", "{}")
        .tenon("status", "package.json", "--json")
        .refuses("unknown-format")
        .says("--format", "plan --from");
  }

  @Test
  void aiFactorysConfigCanMoveItsPlans() {
    repo.write(".ai-factory/config.yaml", "paths:\n  plans: work/plans/\n")
        .write("work/plans/feature-cart.md", "## Settings\n## Tasks\n- [ ] Task 1: A\n")
        .write("work/plans/feature-tax.md", "## Settings\n## Tasks\n- [ ] Task 1: B\n")
        .sh("git switch -qc feature/tax");
    assertThat(found()).isEqualTo("aif work/plans/feature-tax.md");
  }

  @Test
  void everyPlanOfTheRepositoryIsListedEvenABrokenOne() {
    SamplePlan.of("cfplan")
        .in(repo)
        .write("packages/web/.kiro/specs/ui/tasks.md", "- [x] 1. A\n- [ ] 2. B\n")
        .write(".tenon/features/own/plan.md", Sandbox.task("T1"))
        .write(".taskmaster/tasks/tasks.json", "{ broken")
        .write(".github/pull_request_template.md", "- [ ] Tests pass\n")
        .write(".gitignore", "node_modules\n")
        .write("node_modules/a/TODO.md", "- [ ] Theirs\n");
    assertThat(all())
        .containsExactlyInAnyOrder(
            "docs/plans/2026-01-05-cart/README.md",
            "packages/web/.kiro/specs/ui/tasks.md",
            ".tenon/features/own/plan.md",
            ".taskmaster/tasks/tasks.json");
    repo.tenon("status", "--all").says("1/2 done  kiro", "unreadable", "tasks.json:1", "4 plans");
  }

  @Test
  void inAPackageItsOwnPlanIsFound() {
    repo.write("packages/web/.kiro/specs/ui/tasks.md", "- [ ] 1. A\n");
    assertThat(found("-C", "packages/web")).isEqualTo("kiro .kiro/specs/ui/tasks.md");
  }
}
