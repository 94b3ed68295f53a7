package dev.tenon.project;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.project.config.Config;
import dev.tenon.system.FileOperations;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SavedFileForm;
import dev.tenon.text.TextFile;
import dev.tenon.text.Yaml;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Settings, source documents and native plans, as people save and type them. */
class FileEncodingAndLayoutTest {
  private static final String CONFIG =
      "# whole cents\njobs: 3\ngates:\n  - make test\n  - make lint\nprotect: [a, \"b, c\"]\nworktree:\n  setup: \"npm ci\"\n  copy:\n    - .env\n";
  private static final String SOURCE =
      """
      # Shop

      ## Background

      Amounts are whole cents.

      ## Requirements

      - FR-1: Keep a cart
      - FR-2: Add prices (depends on FR-1)
        - Round half up
      - [x] FR-3: Show a logo
      - [ ] FR-4: Add tax
      """;
  private static final String CONFLICT = "<<<<<<< HEAD\n=======\n>>>>>>> other\n";

  @TempDir Path dir;

  private Config config(byte[] content) {
    FileOperations.write(dir.resolve("config.yaml"), content);
    return Config.read(
        Yaml.parse(
            TextFile.read(dir.resolve("config.yaml"), "config.yaml").content(), "config.yaml", 1));
  }

  private List<Object> settings(byte[] content) {
    Config config = config(content);
    return List.of(
        config.jobs(), config.gates(), config.protect(), config.worktree(), config.unknownKeys());
  }

  @Test
  void settingsAreTheSameInEveryForm() {
    List<Object> clean =
        List.of(
            3,
            List.of("make test", "make lint"),
            List.of("a", "b, c"),
            new Config.Worktrees("npm ci", null, List.of(".env"), null, 10_000_000_000L),
            List.of());
    for (SavedFileForm form : SavedFileForm.ALL) {
      assertThat(settings(form.save("config.yaml", CONFIG))).as(form.name()).isEqualTo(clean);
    }
    for (String typed :
        List.of(
            CONFIG.replace("  ", "\t"),
            CONFIG.replace("- ", "* "),
            CONFIG.replace("- ", "+ "),
            CONFIG.replace("- ", "1. "),
            CONFIG.replace("- ", "-\t"),
            CONFIG.replace(": ", ":\t"),
            CONFIG.replaceAll(": ?", "："),
            CONFIG.replace("[a, ", "［a，").replace("]", "］"),
            CONFIG.replaceAll("\"([^\"]*)\"", "“$1”"),
            CONFIG.replace("  ", "\u3000"))) {
      assertThat(settings(typed.getBytes(UTF_8))).as(typed).isEqualTo(clean);
    }
  }

  @Test
  void aCommandKeepsItsOwnSigns() {
    String yaml =
        "gates:\n  - |\n    cat <<-E\n    \t* a：b\n    \tE\n  - grep “a，b” c\nprotect: [\"a，b\"]\n";
    assertThat(config(yaml.getBytes(UTF_8)).gates())
        .containsExactly("cat <<-E\n\t* a：b\n\tE\n", "grep “a，b” c");
    assertThat(config(yaml.getBytes(UTF_8)).protect()).containsExactly("a，b");
  }

  @Test
  void tabsMixedWithSpacesAreRefusedRatherThanGuessed() {
    assertThatThrownBy(() -> config("gates:\n  - a\n\t- b\n".getBytes(UTF_8)))
        .hasMessageContaining("config.yaml:3")
        .hasMessageContaining("tabs");
  }

  @Test
  void aSourceDocumentGivesTheSameTasksInEveryForm() {
    Sandbox folder = Sandbox.folder(dir).write("prd.md", SOURCE);
    List<String> clean =
        SamplePlan.tasks(folder.tenon("plan", "--from", "prd.md", "--dry-run", "--json"));
    assertThat(clean).hasSize(3).anyMatch(task -> task.contains("needs T1"));
    var forms = new LinkedHashMap<String, byte[]>();
    SavedFileForm.ALL.forEach(form -> forms.put(form.name(), form.save("prd.md", SOURCE)));
    Stream.of(
            SOURCE.replace(": ", "："),
            SOURCE.replaceAll("(FR-\\d):", "**$1**:"),
            SOURCE.replace("FR-", "fr-"),
            SOURCE.replace("(", "（").replace(")", "）"),
            SOURCE.replaceAll("(?m)^- ", "1. "))
        .forEach(typed -> forms.put(typed, typed.getBytes(UTF_8)));
    forms.forEach(
        (name, content) -> {
          FileOperations.write(folder.root().resolve("prd.md"), content);
          assertThat(
                  SamplePlan.tasks(folder.tenon("plan", "--from", "prd.md", "--dry-run", "--json")))
              .as(name)
              .isEqualTo(clean);
        });
  }

  @Test
  void aMergeConflictIsNamedWithItsLine() {
    Sandbox repo =
        Sandbox.init(dir).plan(Sandbox.task("T1")).write("prd.md", "# Shop\n" + CONFLICT + SOURCE);
    repo.tenon("plan", "--from", "prd.md", "--json").refuses("merge-conflict").says("prd.md:2:");
    repo.write(".tenon/config.yaml", "jobs: 2\n" + CONFLICT)
        .run(Sandbox.TOUCH)
        .refuses("merge-conflict")
        .says("config.yaml:2:");
  }

  @Test
  void frontMatterCountsUnderANoteAndIsRefusedFurtherDown() {
    String plan = "---\ntenon: 1\ntests: none\n---\n# Cart\n" + Sandbox.task("T1");
    Sandbox folder = Sandbox.folder(dir).write("plan.md", "A note.\n\n" + plan);
    folder.tenon("run", "--dry-run").exits(0).says("Write no new tests");
    folder
        .write("plan.md", Sandbox.task("T2") + "\n" + plan)
        .tenon("status", "--json")
        .refuses("bad-front-matter")
        .says("plan.md:4:");
    assertThat(
            folder
                .write("plan.md", Sandbox.task("T2") + "\n```\n" + plan + "```\n")
                .tenon("status", "--json")
                .taskIds())
        .containsExactly("T2");
  }
}
