package dev.tenon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UninstallTest {
  @Test
  void theManualsRecipeLeavesOnlyWhatIsTheUsers(@TempDir Path dir) {
    var repo = Sandbox.init(dir).plan(Sandbox.task("T1"), Sandbox.task("T2"), Sandbox.task("T3"));
    repo.tenon("init", "--yes", "--for", "claude", "--merge-driver").exits(0);
    repo.run("touch T1.txt other", "--skip", "T3").exits(1);
    repo.tenon("run", "--host", "--yes", "--only", "T3").exits(3);

    repo.tenon("init", "--remove", "--yes").exits(0);
    repo.tenon("worktree", "clean", "--yes").exits(0);
    repo.sh("rm -rf ~/.config/tenon ~/.local/state/tenon ~/.cache/tenon");
    repo.sh(
        FileOperations.read(Path.of("docs/getting-started/install.md"))
            .orElseThrow()
            .replaceFirst("(?s).*in each project:\\s+```sh(.*?)```.*", "$1"));

    assertThat(repo.sh("git for-each-ref --format='%(refname)'")).isEqualTo("refs/heads/dev");
    assertThat(repo.sh("git worktree list")).hasLineCount(1);
    assertThat(repo.sh("find . ~ ! -type d -ipath '*tenon*' ! -path './.tenon*'")).isEmpty();
    assertThat(repo.sh("git config -l --local")).doesNotContainIgnoringCase("tenon");
    assertThat(repo.landed()).containsExactly("T1");
  }
}
