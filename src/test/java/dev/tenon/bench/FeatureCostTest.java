package dev.tenon.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.bench.SampleProjectBench.Change;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the counts of {@code scripts/bench feature} to their targets. */
class FeatureCostTest {
  private record InSandbox(Sandbox repo) implements BenchWorkspace {
    @Override
    public Path root() {
      return repo.root();
    }

    @Override
    public Path log() {
      return repo.side("log");
    }

    @Override
    public Result tenon(String input, String... arguments) {
      CommandOutcome outcome = repo.piping(input, arguments);
      return new Result(outcome.exit(), outcome.out(), outcome.err());
    }

    @Override
    public String sh(String command) {
      return repo.sh(command);
    }
  }

  private final SoftAssertions softly = new SoftAssertions();

  @Test
  void twoFeaturesAndATypoStayWithinTheirTargets(@TempDir Path dir) {
    var repo = Sandbox.folder(dir);
    repo.env("LEDGER_LOG", repo.side("log").toString());
    var project = new SampleProjectBench(new InSandbox(repo), false);

    ChangeCost first = withinTargets(project, Change.BUDGETS);
    ChangeCost repaired = withinTargets(project, Change.SEARCH);
    ChangeCost typo = withinTargets(project, Change.TYPO);

    softly.assertAll();
    // The counts mean something only if the work was done, and the sample's log saw it.
    assertThat(first.installs()).isPositive();
    assertThat(first.suiteRuns()).isGreaterThanOrEqualTo(3);
    assertThat(first.requests())
        .contains("T1-1", "T2-1", "T3-1", "verify-scenarios", "review-combined");
    // The round of repairs adds the repair itself and its review.
    assertThat(repaired.requests())
        .containsExactly(
            "survey",
            "verify-scenarios",
            "T1-1",
            "review-combined",
            "T2-1",
            "review-combined",
            "documents");
    assertThat(typo.suiteRuns()).isEqualTo(1);
    assertThat(typo.commits()).isEqualTo(1);
    assertThat(repo.sh("git branch --format='%(refname:short)'")).isEqualTo("main");
    assertThat(repo.sh("sh scripts/test").lines()).hasSize(5);
    assertThat(repo.read("README.md")).contains("ledger report", "ledger search");
    repo.assertTidy();
  }

  private ChangeCost withinTargets(SampleProjectBench project, Change change) {
    ChangeCost cost = project.withTenon(change, 1);
    String about = " of " + change + " in " + cost;
    atMost("requests" + about, cost.requests().size(), change.requests);
    atMost("prompt bytes" + about, cost.promptBytes(), Change.MOST_PROMPT_BYTES);
    atMost("questions" + about, cost.questions().size(), change.questions);
    atMost("suite runs" + about, cost.suiteRuns(), change.suiteRuns);
    atMost("installs" + about, cost.installs(), change.installs);
    atMost("commits without code" + about, cost.commitsWithoutCode(), change.commitsWithoutCode);
    return cost;
  }

  private void atMost(String what, long count, int target) {
    softly.assertThat(count).as(what).isLessThanOrEqualTo(target);
  }
}
