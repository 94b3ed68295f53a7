package dev.tenon.run.context;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.git.LockedGitIndexUpdate;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StopException;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The last step of a landing by itself, from each state that a kill or the user can leave. */
class LandingBranchUpdaterTest {
  private static final String TICKED = task("T1").replace("[ ]", "[x]");

  private Sandbox repo;
  private Project project;
  private PlanFile plan;
  private LandingBranchUpdater.Intent intent;

  @BeforeEach
  void buildACommitBesideTheBranch(@TempDir Path dir) {
    repo = Sandbox.init(dir).plan(task("T1"));
    String from = repo.sh("git rev-parse dev");
    String to =
        repo.write("plan.md", TICKED)
            .write("T1.txt", "work")
            .sh(
                "git add . && git commit -qm T1 && git rev-parse HEAD && git reset -q --hard HEAD~");
    project = Project.find(repo.environment(), repo.root());
    plan = new PlanResolver(project).find("plan.md");
    intent =
        new LandingBranchUpdater.Intent(
            "refs/heads/dev",
            from,
            to,
            plan.ref(),
            Map.of("plan.md", LandingBranchUpdater.Intent.AS_COMMITTED),
            new LandingBranchUpdater.Tick(
                "T1", TaskStatus.DONE, plan.recordsFolder(plan.read()), 2));
  }

  private boolean publish() {
    return new LandingBranchUpdater(project).publish(intent);
  }

  private void cutOffBeforeTheMove() {
    FileOperations.write(project.recordsFolder().resolve("landing.json"), intent.json().toString());
    assertThat(LandingBranchUpdater.isUnfinished(project)).isTrue();
  }

  private void cutOffAfterTheMove() {
    cutOffBeforeTheMove();
    repo.sh("git update-ref refs/heads/dev " + intent.to());
  }

  private void assertLanded() {
    assertThat(repo.read("T1.txt") + repo.read("plan.md")).isEqualTo("work" + TICKED);
    assertThat(repo.sh("git status --porcelain")).isEmpty();
    assertThat(LandingBranchUpdater.isUnfinished(project)).isFalse();
  }

  private void assertNotLanded() {
    assertThat(repo.sh("git log --format=%s dev")).doesNotContain("T1");
    assertThat(repo.read("plan.md")).isEqualTo(task("T1"));
    assertThat(LandingBranchUpdater.isUnfinished(project)).isFalse();
  }

  @Test
  void aCheckoutThatFailsAfterTheMoveIsFinishedLater() {
    repo.write(".git/info/attributes", "T1.txt filter=broken\n")
        .sh("git config filter.broken.smudge false; git config filter.broken.required true");
    assertThatThrownBy(this::publish).isInstanceOf(StopException.class);
    assertThat(repo.sh("git reflog -1 --format='%H %gs' dev"))
        .isEqualTo(intent.to() + " tenon: T1");
    repo.sh("rm .git/info/attributes");
    LandingBranchUpdater.recover(project);
    assertLanded();
  }

  @Test
  void codeAndTickReachTheCheckout() {
    assertThat(publish()).isTrue();
    assertLanded();
  }

  @Test
  void aBranchThatHasMovedOnIsLeftAlone() {
    repo.commit("mine", "x");
    assertThat(publish()).isFalse();
    assertNotLanded();
  }

  @Test
  void aMoveThatGitRefusesIsAnErrorAndNoReasonToTryForEver() {
    repo.write(".git/refs/heads/dev.lock", intent.from());
    assertThatThrownBy(this::publish).hasMessageContaining("update-ref");
    assertNotLanded();
  }

  @Test
  void nothingMovesWhileAFileIsInTheWayOrTheCheckoutIsElsewhere() {
    repo.write("T1.txt", "mine");
    assertThatThrownBy(this::publish).hasMessageContaining("your uncommitted T1.txt");
    repo.sh("rm T1.txt; git switch -qc other");
    assertThatThrownBy(this::publish)
        .hasMessageContaining("your checkout is no longer on that branch");
    assertNotLanded();
  }

  @Test
  void anIntentWhoseMoveNeverCameIsDropped() {
    cutOffBeforeTheMove();
    LandingBranchUpdater.recover(project);
    assertNotLanded();
  }

  @Test
  void oneWhoseMoveCameIsFinishedAndKeepsTheUsersEditToThePlan() {
    cutOffAfterTheMove();
    repo.write("plan.md", task("T1") + task("T2"));
    LandingBranchUpdater.recover(project);
    assertThat(repo.read("T1.txt") + repo.read("plan.md")).isEqualTo("work" + TICKED + task("T2"));
    assertThat(LandingBranchUpdater.isUnfinished(project)).isFalse();
  }

  @Test
  void theNextLandingFinishesItFirst() {
    cutOffAfterTheMove();
    assertThat(publish()).isFalse();
    assertLanded();
  }

  @Test
  void itWaitsForAFileInTheWayAndForAMergeUnderWay() {
    cutOffAfterTheMove();
    repo.write("T1.txt", "mine");
    assertThatThrownBy(() -> LandingBranchUpdater.recover(project)).hasMessageContaining("T1.txt");
    assertThat(repo.read("T1.txt")).isEqualTo("mine");
    repo.sh("rm T1.txt; git rev-parse HEAD > .git/MERGE_HEAD");
    assertThatThrownBy(() -> LandingBranchUpdater.recover(project))
        .isInstanceOf(StopException.class);
    repo.sh("rm .git/MERGE_HEAD");
    LandingBranchUpdater.recover(project);
    assertLanded();
  }

  @Test
  void onAnotherBranchItChangesNoFile() {
    repo.sh("git switch -qc other");
    cutOffAfterTheMove();
    LandingBranchUpdater.recover(project);
    assertThat(repo.has("T1.txt") || LandingBranchUpdater.isUnfinished(project)).isFalse();
  }

  @Test
  void onlyItsOwnAttemptIsMarkedAsLanded() {
    repo.run("exit 1", "--attempts", "2").exits(1);
    cutOffAfterTheMove();
    LandingBranchUpdater.recover(project);
    assertThat(AttemptStore.of(plan, plan.read()).forTask("T1"))
        .extracting(Attempt::state)
        .containsExactly(Attempt.State.FAILED, Attempt.State.LANDED);
  }

  @Test
  void gitsLocksAreRemovedOnlyIfTheyAreThisLandings() {
    var unused = new LockedGitIndexUpdate(project.repository());
    repo.write(".git/refs/heads/dev.lock", intent.to() + "\n")
        .write(".git/HEAD.lock", intent.from() + "\n");
    cutOffBeforeTheMove();
    LandingBranchUpdater.recover(project);
    assertThat(repo.sh("find .git -name HEAD.lock -o -name dev.lock -o -name index.lock"))
        .isEqualTo(".git/HEAD.lock");
  }
}
