package dev.tenon.setup.init;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tenon.project.Project;
import dev.tenon.project.knowledge.ProjectPromptContextReader;
import dev.tenon.system.FileOperations;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AiFactoryProjectReaderTest {
  @TempDir Path dir;

  @Test
  void takesOverAnAiFactoryProjectOnce() {
    Sandbox repo =
        Sandbox.init(dir)
            .commit(
                ".ai-factory/config.yaml",
                """
            language: { ui: ru, artifacts: en, technical_terms: translate }
            paths: { description: notes/about.md, architecture: ../side/outside.md }
            git: { base_branch: main, create_branches: true, branch_prefix: feature/ }
            rules: { api: notes/api.md, gone: .ai-factory/rules/gone.md }
            """)
            .commit("notes/about.md", "# Shop\nSells socks.\n")
            .commit("notes/api.md", "1. Version every route\n")
            .commit(
                ".ai-factory/RULES.md",
                "# Project Rules\r\n\r\n> Loaded by a skill.\r\n\r\n## Rules\r\n\r\n* Never log secrets\r\n* Keep it small,\r\nand plain\r\n")
            .commit(".ai-factory/rules/base.md", "# Base\n## Naming\n- Files: kebab-case\n")
            .commit(".ai-factory/ROADMAP.md", "Later.\n")
            .commit(
                ".ai-factory/patches/2026-02-07-14.30.md",
                "# Null avatar\n## Root Cause\nNo check.\n")
            .commit(
                ".ai-factory/skill-context/aif-plan/SKILL.md",
                "---\nname: x\n---\nPlan the migration first.\n")
            .commit(".ai-factory/skill-context/aif-rules/SKILL.md", "One rule a line.\n")
            .write(".tenon/rules.md", "- never log secrets!\n");
    FileOperations.write(repo.side("outside.md"), "Private.");

    repo.tenon("init", "--yes")
        .exits(0)
        .says(
            "there is no branch main here",
            "language.technical_terms",
            ".ai-factory/rules/gone.md");
    assertThat(repo.read(".tenon/config.yaml"))
        .contains(
            "conversation: ru", "documents: en", "always: true", "prefix: 'feature/'", "base: dev");
    assertThat(repo.read(".tenon/project.md")).doesNotContain("Sells socks");
    assertThat(repo.read(".tenon/architecture.md")).doesNotContain("Private");
    assertThat(repo.read(".tenon/rules.md")).isEqualTo("- never log secrets!\n");
    assertThat(repo.has(".tenon/rules")).isFalse();
    repo.tenon("rules", "list")
        .says("Keep it small, and plain", "Naming: Files: kebab-case", "Version every route");
    assertThat(repo.read("AGENTS.md")).contains("`.ai-factory/ROADMAP.md`");
    var projectDocuments =
        new ProjectPromptContextReader(Project.find(repo.environment(), repo.root()));
    assertThat(projectDocuments.lessons("the avatar page", List.of())).contains("No check.");
    assertThat(projectDocuments.guide("plan")).isEqualTo("Plan the migration first.");
    assertThat(projectDocuments.guide("rules")).isEqualTo("One rule a line.");
    assertThat(repo.sh("git diff --name-only")).isEmpty();

    assertThat(repo.has(".tenon/lessons") || repo.has(".tenon/guides")).isFalse();
    assertThat(repo.tenon("init", "--yes", "--json").exits(0).ids("written")).isEmpty();
  }

  @Test
  void whatIsLeftBehindIsNamed() {
    Sandbox.init(dir)
        .commit(
            ".ai-factory/config.yaml",
            "git: { skip_push_after_commit: true }\nworkflow: { plan_id_format: slug, novel: [1] }\n")
        .commit(".ai-factory/skill-context/aif-fix/SKILL.md", "Reproduce it first.\n")
        .tenon("init", "--yes")
        .exits(0)
        .says(
            "not imported: git.skip_push_after_commit, workflow.novel.",
            ".ai-factory/skill-context/aif-fix/SKILL.md");
  }

  @Test
  void everyRealProjectIsTakenOverWithAllItsRules() {
    Path corpus =
        Path.of(System.getProperty("corpus", "../shared/corpus"), "aif-config").toAbsolutePath();
    assumeTrue(Files.isDirectory(corpus), "no corpus is here");
    assertThat(FileOperations.list(corpus)).isNotEmpty();
    for (Path project : FileOperations.list(corpus)) {
      Sandbox repo = Sandbox.folder(dir.resolve(project.getFileName().toString()));
      FileOperations.copy(project, repo.root());
      repo.sh("chmod -R u+w . && git init -q");
      CommandOutcome first = repo.tenon("init", "--yes").exits(0);
      FileOperations.list(project.resolve(".ai-factory"))
          .forEach(file -> first.says(".ai-factory/" + file.getFileName()));
      if (repo.has(".ai-factory/RULES.md")) {
        assertThat(repo.tenon("rules", "list").exits(0).out())
            .contains(
                repo.read(".ai-factory/RULES.md")
                    .lines()
                    .filter(line -> line.startsWith("- "))
                    .map(line -> line.substring(2).strip())
                    .toList());
      }
      assertThat(repo.tenon("init", "--yes", "--json").exits(0).ids("written")).isEmpty();
    }
  }
}
