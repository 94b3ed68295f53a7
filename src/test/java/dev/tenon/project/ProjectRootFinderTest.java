package dev.tenon.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProjectRootFinderTest {
  private static final String PLAN = "apps/web/specs/001-cart/tasks.md";
  private static final String AGENT = "mkdir -p src; echo 1 > src/cart.js";

  @TempDir Path dir;

  private Sandbox monorepo() {
    return Sandbox.init(dir)
        .commit("apps/web/.specify/memory/constitution.md", "# Principles\n")
        .commit(PLAN, "# Tasks: Cart\n\n## Phase 1: Setup\n\n- [ ] T001 Create src/cart.js\n");
  }

  @Test
  void aToolsFolderMarksTheRootButALookalikeDoesNot() {
    Sandbox repo = Sandbox.init(dir);
    var roots = new LinkedHashMap<String, String>();
    List.of(
            ".kiro/specs/a",
            ".ai-factory/a",
            ".taskmaster/a",
            "openspec/changes/a",
            "backlog/config.yml",
            ".planning/a",
            ".project/a",
            "_bmad/a")
        .forEach(mark -> roots.put("p" + roots.size() + "/" + mark, "p" + roots.size()));
    List.of(
            "eclipse/.project",
            "src/openspec/a.ts",
            "lib/backlog/tasks/a.ts",
            "ui/.cursor/rules/a",
            "docs/openspec/specs/a")
        .forEach(lookalike -> roots.put(lookalike, ""));
    roots.forEach(
        (file, root) ->
            assertThat(
                    Project.find(
                            repo.write(file, "").environment(),
                            FileOperations.parent(repo.root().resolve(file)))
                        .root())
                .as(file)
                .isEqualTo(repo.root().resolve(root)));
  }

  @Test
  void workLandsInThePackage() {
    Sandbox repo = monorepo();
    repo.run(AGENT, "-C", "apps/web").exits(0);
    assertThat(repo.sh("git ls-files '*cart.js'")).isEqualTo("apps/web/src/cart.js");
  }

  @Test
  void fromTheTopTheOnlyOpenPlanOfAPackageIsTheObviousOne() {
    Sandbox repo =
        monorepo()
            .commit("apps/api/.kiro/specs/old/tasks.md", "- [x] 1. Done\n")
            .commit("examples/shop/.kiro/specs/demo/tasks.md", "- [ ] 1. Not ours\n")
            .commit("apps/web/specs/002-tax/spec.md", "# Tax\n");
    repo.tenon("status", "cart").exits(0).says(PLAN);
    repo.tenon("status", "apps/web/specs/002-tax")
        .exits(2)
        .says("no plan yet", "tenon plan --from apps/web/specs/002-tax");
    repo.run(AGENT).exits(0);
    assertThat(repo.sh("git ls-files '*cart.js'")).isEqualTo("apps/web/src/cart.js");
  }

  @Test
  void theConfigOfTheRepositoryStillGuardsThePackage() {
    Sandbox repo =
        monorepo()
            .commit("top.txt", "")
            .commit(
                ".tenon/config.yaml",
                """
        attempts: 1
        protect: ['apps/*/locked']
        worktree: { copy: [.env], setup: 'test -f .env', locks: [top.txt] }
        gates:
          - test -f top.txt && test ! -e apps/web/bad
          - { run: 'false', paths: [apps/api] }
        """)
            .commit(".gitignore", ".env\n")
            .write(".env", "");
    repo.run("touch bad", PLAN).exits(1).says("top.txt");
    repo.run("rm -f bad; touch locked", PLAN).exits(1).says("locked");
    repo.run("rm -f bad locked; " + AGENT, PLAN).exits(0);
    assertThat(repo.has("apps/web/src/cart.js")).isTrue();
  }

  @Test
  void aPlanWithAnOverlayAtTheTopKeepsItsChecks() {
    Sandbox repo = monorepo();
    repo.sh("mv apps/web/.specify $SIDE/");
    repo.tenon("task", "edit", "T001", "--check", "make cart", "--plan", PLAN).exits(0);
    repo.sh("mv $SIDE/.specify apps/web/");
    repo.tenon("status", PLAN, "--json").exits(0).says("make cart");
  }
}
