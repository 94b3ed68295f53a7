package dev.tenon.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BaseBranchFinderTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '%',
      textBlock =
          """
      origin/dev % git switch -q --no-track -c feat origin/dev
      upstream/dev % git switch -q --detach upstream/dev && git switch -qc feat
      origin/release % git switch -q --no-track -c feat origin/release
      origin/dev % git switch -qc feat && git merge -q origin/dev
      origin/dev % git switch -q --no-track -c feat origin/dev && git branch -D dev
      """)
  void otherPeoplesCommitsAreNotTheBranchesWhenTheLocalBaseIsStale(
      String remote, String branching, @TempDir Path dir) {
    Sandbox repo = Sandbox.init(dir).commit("theirs", "");
    String theirs = repo.sh("git rev-parse HEAD");
    repo.sh(
        "git remote add "
            + remote.split("/")[0]
            + " \"$SIDE\" && git update-ref refs/remotes/"
            + remote
            + " HEAD && git reset -q --hard HEAD~ && "
            + branching);
    // The branch's own copy on the remote is no base.
    repo.commit("mine", "").sh("git update-ref refs/remotes/origin/feat HEAD");
    repo.commit("more", "");
    assertThat(
            BaseBranchFinder.forkPoint(Project.find(repo.environment(), repo.root()), null, "HEAD"))
        .contains(theirs);
  }
}
