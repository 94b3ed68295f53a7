package dev.tenon.run.team;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.planning.merge.TeamClones;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TaskOwnerResolverTest {
  private static final String PLAN = task("T1") + task("T2", "needs: T1") + task("T3");

  @TempDir Path dir;

  private TeamClones team() {
    return TeamClones.sharing(dir, "plan.md", PLAN);
  }

  private static CommandOutcome claim(Sandbox repo, String... more) {
    return repo.tenon(
        Stream.concat(Stream.of("task", "claim", "--json"), Stream.of(more))
            .toArray(String[]::new));
  }

  /** Both pushes are held at the remote until the other has come too. */
  private static List<CommandOutcome> atOnce(TeamClones team, String firsts, String seconds) {
    team.onPush(
        "if mkdir \"$SIDE/one\" 2>/dev/null; then "
            + Sandbox.awaitSign("two")
            + " else touch \"$SIDE/two\"; fi");
    var first = BackgroundThreads.start(() -> claim(team.first(), firsts));
    CommandOutcome second = claim(team.second(), seconds);
    return List.of(BackgroundThreads.join(first), second);
  }

  @Test
  void ofTwoPeopleWhoClaimAtOnceExactlyOneWins() {
    TeamClones team = team();
    List<CommandOutcome> outcomes = atOnce(team, "T1", "T1");
    assertThat(outcomes).extracting(CommandOutcome::exit).containsExactlyInAnyOrder(0, 1);
    boolean firstWon = outcomes.get(0).exit() == 0;
    String winner = firstWon ? "First" : "Second";
    assertThat(outcomes.get(firstWon ? 1 : 0).json().object("heldBy").string("owner"))
        .isEqualTo(winner);
    assertThat((firstWon ? team.first() : team.second()).read("plan.md"))
        .isEqualTo(PLAN.replace("T1.txt`\n", "T1.txt`\n  - owner: " + winner + "\n"));
    assertThat((firstWon ? team.second() : team.first()).read("plan.md")).isEqualTo(PLAN);
  }

  @Test
  void twoPeopleWhoClaimDifferentTasksAtOnceBothWin() {
    TeamClones team = team();
    assertThat(atOnce(team, "T1", "T3")).extracting(CommandOutcome::exit).containsExactly(0, 0);
    claim(team.first(), "T3").exits(1);
    claim(team.second(), "T1").exits(1);
  }

  @Test
  void aClaimPushesNoneOfTheUsersWorkAndNeedsNoCommonBranch() {
    TeamClones team = team();
    team.onPush("! grep -q refs/heads/dev");
    String before = team.remoteBranches();
    Sandbox first = team.first().commit("secret", "unpushed").write("README", "uncommitted");
    String head = first.sh("git rev-parse HEAD");
    claim(first, "T1").exits(0);
    assertThat(team.remoteBranches().lines()).hasSize(2).contains(before);
    assertThat(first.sh("git -C ../remote.git rev-list --objects --all")).doesNotContain("secret");
    assertThat(first.sh("git rev-parse HEAD; git status --porcelain").lines())
        .containsExactly(head, " M README", " M plan.md");

    team.second().sh("git switch -qc other && git config user.name First");
    team.second()
        .tenon("task", "claim", "T1")
        .exits(1)
        .says("T1 belongs to First <first@example.com>, who claimed it at", "--force");
  }

  @Test
  void aRemoteThatIsAwayOrRefusesChangesNothing() {
    TeamClones team = team();
    team.onPush("echo closed for the night; exit 1");
    claim(team.first(), "T1").stops("push-failed").says("closed for the night");
    team.first().sh("mv ../remote.git ../away.git");
    claim(team.first(), "T1").stops("remote-unreachable");
    assertThat(team.first().sh("git status --porcelain; git for-each-ref | grep claims; true"))
        .isEmpty();
  }

  @Test
  void aReleasedOrAbandonedTaskCanBeTakenThoughOldPlansNameItsOwner() {
    TeamClones team = team();
    claim(team.first(), "T1").exits(0);
    team.first().sh("git commit -qam claimed && git push -q");
    team.second().sh("git pull -q");
    team.second().tenon("task", "release", "T1").exits(1).says("belongs to First");
    team.first().tenon("task", "release", "T1").exits(0);
    assertThat(team.first().read("plan.md")).isEqualTo(PLAN);
    claim(team.second(), "T1").exits(0);
    assertThat(team.second().read("plan.md")).contains("owner: Second").doesNotContain("First");

    assertThat(claim(team.first(), "T1", "--force").exits(0).json().string("takenFrom"))
        .isEqualTo("Second");
    assertThat(team.second().run(TOUCH).exits(0).ids("theirs")).containsExactly("T1");
  }

  @Test
  void aRunLeavesAClaimThatWasNeverPulledAloneAndIsNoFailureForThat() {
    TeamClones team = team();
    team.second().config("team: { remote: origin }\n");
    claim(team.first(), "T1").exits(0);
    CommandOutcome run = team.second().run(TOUCH).exits(0);
    assertThat(run.ids("done")).containsExactly("T3");
    assertThat(run.ids("theirs")).containsExactly("T1");
    assertThat(run.ids("afterTheirs")).containsExactly("T2");
    assertThat(run.ids("blocked")).isEmpty();
    assertThat(run.json().object("reasons").string("T1")).isEqualTo("belongs to First");

    team.first().sh("mv ../remote.git ../away.git");
    team.second().run(TOUCH).exits(0).says("could not be reached");
    assertThat(team.second().landed()).containsExactly("T3");
    assertThat(team.second().run(TOUCH, "--dry-run").ids("order")).isEmpty();
    assertThat(team.first().run(TOUCH, "--only", "T1").exits(0).ids("done")).containsExactly("T1");
  }

  @Test
  void aClaimThatIsMadeDuringARunIsHeeded() {
    TeamClones team = team();
    claim(team.second(), "T1").exits(0);
    var run =
        BackgroundThreads.start(
            () ->
                team.second()
                    .run(
                        "touch \"$SIDE/began\"; " + Sandbox.awaitSign("claimed") + TOUCH,
                        "--skip",
                        "T3"));
    team.first().waitForSign("began");
    claim(team.first(), "T2").exits(0);
    team.first().sh("touch \"$SIDE/claimed\"");
    assertThat(BackgroundThreads.join(run).exits(0).ids("theirs")).containsExactly("T2");
    assertThat(team.second().landed()).containsExactly("T1");
  }

  @Test
  void aTaskBehindAFailureStaysBlockedThoughItAlsoWaitsForATeammate() {
    Sandbox repo =
        Sandbox.init(dir)
            .plan(task("T1", "owner: backend"), task("T2"), task("T3", "needs: T1, T2"));
    CommandOutcome run = repo.run("true", "--attempts", "1").exits(1).says("tenon.owner");
    assertThat(run.ids("theirs")).containsExactly("T1");
    assertThat(run.ids("blocked")).containsExactly("T3");
  }

  @Test
  void readingAndALoneRunContactNothing() {
    TeamClones team = team();
    Sandbox second = team.second();
    second.sh("git config remote.origin.uploadpack 'touch \"$SIDE/contacted\"; git-upload-pack'");
    second.run(TOUCH, "--only", "T1").exits(0);
    assertThat(second.side("contacted")).doesNotExist();

    claim(team.first(), "T3").exits(0);
    second.sh("git fetch -q && git pack-refs --all && rm \"$SIDE/contacted\"");
    String before = second.fingerprint();
    second.tenon("next").exits(0).says("T3 Make T3  @First");
    second.tenon("status").exits(0).says("@First");
    assertThat(second.tenon("next", "--mine", "--json").taskIds()).isEmpty();
    assertThat(team.first().tenon("next", "--mine", "--json").taskIds()).containsExactly("T3");
    assertThat(second.fingerprint()).isEqualTo(before);
    assertThat(second.side("contacted")).doesNotExist();
  }

  @Test
  void withoutARemoteTheOwnerIsAllAndKnownByAnyOfTheUsersNames() {
    Sandbox repo =
        Sandbox.init(dir)
            .plan(
                task("T1", "owner: @TESTER"),
                task("T2", "owner: frontend, tester@example.com"),
                task("T3", "owner: backend"),
                task("T4", "owner: Tester <other@example.com>"),
                task("T5", "owner: unassigned"),
                "- [x] T6 Finished\n");
    assertThat(repo.tenon("next", "--mine", "--json").taskIds()).containsExactly("T1", "T2");
    claim(repo, "T3").exits(1);
    claim(repo, "T6").refuses("task-closed");
    claim(repo, "T5").exits(0);
    repo.tenon("task", "release", "T2").exits(0);
    repo.sh("git config --add tenon.owner backend");
    assertThat(repo.tenon("next", "--mine", "--json").taskIds()).containsExactly("T1", "T3", "T5");
    assertThat(repo.read("plan.md")).contains("owner: frontend\n", "owner: Tester\n");
    repo.sh("rm \"$HOME/.gitconfig\"");
    claim(repo, "T2").refuses("no-identity");
  }

  @Test
  void aClaimFollowsARenumberedTask() {
    TeamClones team = team();
    claim(team.first(), "T3").exits(0);
    team.second().write("plan.md", "- [ ] T3 Another\n- [ ] T4 Make T3\n  - was: T3\n");
    claim(team.second(), "T4").exits(1);
    claim(team.second(), "T3").exits(0);
    claim(team.second(), "T4").exits(1);
  }

  @Test
  void anotherToolsPlanCanBeClaimedToo() {
    String path = "specs/001-shop/tasks.md";
    String plan = "# Tasks: Shop\n\n## Phase 1: Setup\n\n- [ ] T001 [P] Cart\n- [ ] T002 [P] Tax\n";
    TeamClones team = TeamClones.sharing(dir, path, plan);
    claim(team.first(), "T002").exits(0);
    assertThat(team.first().read(path)).isEqualTo(plan);
    assertThat(team.first().tenon("next", "--mine", "--json").taskIds()).containsExactly("T002");
    claim(team.second(), "T002").exits(1);
    team.first().tenon("task", "release", "T002").exits(0);
    claim(team.second(), "T002").exits(0);
  }

  @Test
  void aClaimThatCannotBeSignedSaysSo() {
    Sandbox repo = team().first();
    repo.sh("git config commit.gpgSign true; git config gpg.program false");
    claim(repo, "T1").stops("signing");
  }
}
