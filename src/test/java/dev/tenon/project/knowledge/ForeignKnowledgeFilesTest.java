package dev.tenon.project.knowledge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.project.Project;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForeignKnowledgeFilesTest {
  private static final String RULES = ".ai-factory/RULES.md";
  private static final String CONSTITUTION = ".specify/memory/constitution.md";

  @TempDir Path dir;

  private static String brief(Sandbox repo, String task) {
    repo.write(".ai-factory/PLAN.md", "# Cart\n\n- [ ] Task 1: " + task + "\n");
    return repo.tenon("run", "--dry-run").exits(0).out();
  }

  private static String rules(Sandbox repo, String... files) {
    return ProjectRules.of(Project.find(repo.environment(), repo.root()))
        .requireValid()
        .formatForPrompt(List.of(files));
  }

  @Test
  void aiFactorysFilesAreReadLiveBeforeAndAfterInit() {
    Sandbox repo =
        Sandbox.init(dir)
            .commit(".ai-factory/config.yaml", "paths: { description: ./notes/about.md }\n")
            .commit("notes/about.md", "Sells socks.\n")
            .commit(".ai-factory/ARCHITECTURE.md", "Three layers.\n")
            .commit(
                RULES,
                "# Rules\r\n> Loaded by /aif-implement.\r\n\r\n- Use C#\r\n  - check: `false`\r\n");
    assertThat(brief(repo, "Add it"))
        .contains("Sells socks.", "Three layers.", "- Use C#")
        .doesNotContain("Loaded by");
    repo.tenon("init", "--yes").exits(0).says("reads these files in place");
    repo.write(RULES, repo.read(RULES) + "-\u00A0Use\u00A0C++\r\n");
    assertThat(brief(repo, "Add it"))
        .containsOnlyOnce("Sells socks.")
        .containsOnlyOnce("Use C#")
        .containsOnlyOnce("Use C++");
    repo.tenon("rules", "remove", "Use C++").exits(2).says(RULES + ":6");
    // A line that looks like one of Tenon's fields is not run.
    repo.run(Sandbox.TOUCH).exits(0);
  }

  @Test
  void theCopiesOfAnEarlierInitNeitherRepeatNorOutliveTheOriginals() {
    Sandbox repo =
        Sandbox.init(dir)
            .commit(RULES, "## Rules\n- Use cents\n- Use tabs\n## Naming\n- Files: kebab-case\n")
            .commit(".ai-factory/DESCRIPTION.md", "Sells socks.\n")
            .commit(
                CONSTITUTION, "### I. Tests first\nStart with\na test.\n\n**Rationale**: Proof.\n")
            .commit(
                ".tenon/rules.md",
                "- Use cents\n- Use tabs\n- Naming: Files: kebab-case\n- Our own\n")
            .commit(
                ".tenon/rules/constitution.md",
                "- Tests first: Start with a test.\n\n  **Rationale**: Proof.\n")
            .commit(".tenon/project.md", "---\ntenon: 1\n---\nSells socks.\n\nOpen on Sundays.\n")
            .commit(".tenon/init.yaml", "adopted: [" + RULES + ", .ai-factory/DESCRIPTION.md]\n");
    repo.commit(RULES, repo.read(RULES).replace("tabs", "spaces"))
        .commit(".ai-factory/DESCRIPTION.md", "Sells hats.\n");
    assertThat(brief(repo, "Add it"))
        .containsOnlyOnce("Use cents")
        .containsOnlyOnce("kebab-case")
        .containsOnlyOnce("Proof.")
        .contains("Use spaces", "Our own", "Sells hats.", "Open on Sundays.")
        .doesNotContain("Use tabs", "socks");
    repo.tenon("rules", "list").says(".tenon/rules.md:2: this is a copy");
  }

  @Test
  void patchesAndSkillContextsAreReadLiveAndReplaceTheirCopies() {
    String patch = ".ai-factory/patches/2026-02-07-14.30.md";
    String context = ".ai-factory/skill-context/aif-implement/SKILL.md";
    String front = "---\ntenon: 1\n---\n";
    Sandbox repo =
        Sandbox.init(dir)
            .commit(patch, "# Null avatar\n## Root Cause\nNo check.\n")
            .commit(context, "---\nname: a: b\n---\nMigrate first.\n## Before\n- `touch ran`\n");
    assertThat(brief(repo, "Show the avatar"))
        .containsOnlyOnce("No check.")
        .containsOnlyOnce("Migrate first.");
    repo.tenon("lessons", "remove", "Null avatar").exits(2).says(patch);
    repo.commit(".tenon/lessons/null-avatar.md", front + repo.read(patch))
        .commit(
            ".tenon/guides/run.md",
            front + "Be brief.\n\nMigrate first.\n## Before\n- `touch ran`\n")
        .commit(".tenon/init.yaml", "adopted: [" + patch + ", " + context + "]\n");
    repo.write(patch, repo.read(patch).replace("No check", "No default"))
        .write(context, repo.read(context).replace("first", "last"));
    assertThat(brief(repo, "Show the avatar"))
        .containsOnlyOnce("No default.")
        .containsOnlyOnce("Migrate last.")
        .contains("Be brief.")
        .doesNotContain("No check.", "Migrate first.", "seen 2");
    repo.run(Sandbox.TOUCH).exits(0);
    assertThat(repo.has("ran")).isFalse();
  }

  @Test
  void aConstitutionGivesOnlyThePrinciplesThatAreFilledIn() {
    String unfilled =
        "### [PRINCIPLE_2_NAME]\n<!-- Example: Be brief -->\n[PRINCIPLE_2_DESCRIPTION]\n\n## Governance\n[GOVERNANCE_RULES]\n\n**Version**: [CONSTITUTION_VERSION]\n";
    Sandbox repo =
        Sandbox.init(dir).write(CONSTITUTION, "# [PROJECT_NAME] Constitution\n" + unfilled);
    assertThat(rules(repo)).isEmpty();
    repo.write(
        CONSTITUTION,
        "<!--\n- Version change\n-->\n# Shop\n### I. Secrets\nNever print [API_KEY].\n" + unfilled);
    assertThat(rules(repo))
        .isEqualTo("### From `" + CONSTITUTION + "`\n\n#### I. Secrets\nNever print [API_KEY].");
  }

  @Test
  void steeringFollowsItsInclusionMode() {
    Sandbox repo = Sandbox.init(dir);
    Map.of(
            "tech",
            "Plain. See #[[file:api.yaml]]",
            "team/style",
            "---\ninclusion: always\n---\nAlways.",
            "ui",
            "---\ninclusion: fileMatch\nfileMatchPattern: *.{tsx,jsx}\n---\nHooks.",
            "db",
            "---\ninclusion: 'fileMatch' # why\nfileMatchPattern: [\"db/**\", 'sql/*']\n---\nIndexes.",
            "ci",
            "---\nfileMatchPattern:\n  - \"ci/**,scripts/*\"\ninclusion: fileMatch\n---\nPinned.",
            "release",
            "---\ninclusion: manual\n---\nTag it.",
            "rest",
            "---\ninclusion: auto\ndescription: Designing endpoints\n---\nNouns.")
        .forEach((name, text) -> repo.write(".kiro/steering/" + name + ".md", text + "\n"));
    assertThat(rules(repo, "src/a/b.tsx"))
        .contains(
            "`api.yaml`",
            "Always.",
            "Hooks.",
            "rest.md` if this fits the work: Designing endpoints")
        .doesNotContain("Indexes.", "Pinned.", "Tag it.", "Nouns.", "inclusion");
    assertThat(rules(repo, "sql/a.sql", "scripts/b.sh"))
        .contains("Indexes.", "Pinned.")
        .doesNotContain("Hooks.");
    assertThat(rules(repo))
        .contains(
            "Always.",
            "- `.kiro/steering/db.md`, for `db/**`, `sql/*`",
            "ui.md`, for `**/*.{tsx,jsx}`")
        .doesNotContain("Hooks.", "Indexes.", "Pinned.");
    repo.write(".kiro/specs/a/tasks.md", "- [ ] 1. Ship it, following #release\n");
    repo.tenon("run", "--dry-run").exits(0).says("Tag it.");
  }

  @Test
  void openSpecsConfigGivesContextAndRules() {
    Sandbox repo =
        Sandbox.init(dir)
            .write(
                "openspec/config.yaml",
                """
        schema: spec-driven
        context: |
          Written in Go.
        rules:
          tasks:
            - Size: two hours at most
        operations:
          apply:
            guidance: [Keep commits small]
          archive:
            guidance: [Tell the team]
        """);
    assertThat(brief(repo, "Add it"))
        .contains(
            "Written in Go.", "For a change's tasks: Size: two hours at most", "Keep commits small")
        .doesNotContain("Tell the team");
    repo.write("openspec/config.yaml", "rules: [\n")
        .tenon("run", "--dry-run")
        .exits(2)
        .says("openspec/config.yaml:");
  }

  @Test
  void aPackageKeepsTheRulesOfTheRepository() {
    Sandbox repo =
        Sandbox.init(dir)
            .write("apps/web/" + RULES, "- Ours\n")
            .write(
                ".tenon/rules/web.md",
                "---\npaths: [apps/web/src]\n---\n- Linted\n  - check: `make lint`\n")
            .write(".tenon/rules/api.md", "---\npaths: [apps/api]\n---\n- Theirs\n");
    ProjectRules rules =
        ProjectRules.of(Project.find(repo.environment(), repo.root().resolve("apps/web")));
    assertThat(rules.formatForPrompt(List.of()))
        .contains("Ours", "Linted")
        .doesNotContain("Theirs");
    assertThat(rules.rulesWithChecksFor(List.of("src/a.js")))
        .flatMap(ProjectRule::checks)
        .containsExactly("cd ../.. && make lint");
  }
}
