package dev.tenon.run.work;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TaskDocumentExcerptSelectorTest {
  @Test
  void aBriefLeavesOutTenonsOwnRecords(@TempDir Path dir) {
    String brief =
        Sandbox.init(dir)
            .write(
                "idea.md",
                "---\ntenon: 1\nidea: NAME\n---\n# Swap\n\nPROBLEM\n\n## Validation\n\nVERDICT\n")
            .write("spec.md", "---\nowner: THEIRS\n---\n## Validation\n\nINPUTS\n")
            .plan("---\ntenon: 1\ncontext: [idea.md, spec.md]\n---\n", Sandbox.task("T1"))
            .tenon("run", "plan.md", "--dry-run")
            .exits(0)
            .out();

    assertThat(brief).contains("PROBLEM", "THEIRS", "INPUTS").doesNotContain("NAME", "VERDICT");
  }

  @Test
  void aHeadingInCodeStartsNoSection(@TempDir Path dir) {
    Sandbox.init(dir)
        .write("idea.md", "# Swap\n\n~~~\n## Validation\n\nSAMPLE\n~~~\n")
        .plan("---\ntenon: 1\ncontext: [idea.md]\n---\n", Sandbox.task("T1"))
        .tenon("run", "plan.md", "--dry-run")
        .exits(0)
        .says("SAMPLE");
  }
}
