package dev.tenon.project.plans;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnreadablePlanGuardTest {
  private static final Map<String, String> DATA =
      Map.of(
          "work.json", "[\n  {\"description\": \"Add tax\", \"passes\": false}\n]\n",
          "work.jsonl", "{\"name\":\"Add tax\"}\n{\"name\":\"Add prices\"}\n",
          "work.yaml",
              "work:\n  - type: task\n    name: Add tax\n  - type: task\n    name: Add prices\n",
          "work.txt", "{\"name\": \"The system must add tax\"}\n");
  private static final Map<String, String> PROSE =
      Map.of(
          "notes.md", "# Notes\n\nWe should add tax.\n",
          "steps.md", "# Steps\n\n## Add tax\n\n## Add prices\n",
          "own.md", "---\ntenon: 1\n---\n- Add tax\n",
          "openspec/changes/tax/tasks.md", "# Tasks\n\n1. Add tax\n",
          "prd.json", "{\"userStories\": [{\"title\": \"Add tax\", \"passes\": false}]}");

  @TempDir Path dir;

  @Test
  void contentWithoutTasksIsRefusedWithARemedy() {
    Sandbox repo = Sandbox.init(dir);
    Stream.of(DATA, PROSE)
        .forEach(
            files ->
                files.forEach(
                    (file, text) -> {
                      repo.write(file, text);
                      for (String command :
                          List.of("status", "next", "graph", "check", "export", "import")) {
                        repo.tenon(command, file).exits(2).says(file, "plan --from");
                      }
                    }));
    DATA.keySet()
        .forEach(
            file ->
                repo.tenon("plan", "--from", file, "--yes")
                    .exits(2)
                    .says("recognises no tasks", "needs a model"));
    repo.tenon("task", "add", "Add tax", "--plan", "notes.md").exits(0);
  }

  @Test
  void anEmptyPlanIsValid() {
    Sandbox repo = Sandbox.folder(dir);
    Map.of(
            "blank.md",
            "",
            "title.md",
            "# Later\n",
            ".tenon/backlog.md",
            "---\ntenon: 1\n---\n# Backlog\n\nNothing yet.\n",
            ".beads/issues.jsonl",
            "",
            ".taskmaster/tasks/tasks.json",
            "{\"master\": {\"tasks\": []}}")
        .forEach(
            (file, text) -> {
              repo.write(file, text);
              repo.tenon("status", file).exits(0).says("The plan has no tasks.");
            });
  }

  @Test
  void planningFromAnotherToolsPlanTakesItsOpenTasks() {
    Sandbox repo = SamplePlan.of("gsd").in(SamplePlan.of("ralph").in(Sandbox.init(dir)));

    for (String source :
        List.of("scripts/ralph/prd.json", ".planning/phases/01-cart/01-02-PLAN.md")) {
      assertThat(
              repo.tenon("plan", "--from", source, "--yes", "--json")
                  .exits(0)
                  .json()
                  .objects("tasks"))
          .extracting(task -> task.string("title"))
          .containsExactly("Add prices", "Add tax");
    }
  }
}
