package dev.tenon.planning.merge;

import static dev.tenon.planning.merge.PlanBranches.BASE;
import static dev.tenon.planning.merge.PlanBranches.append;
import static dev.tenon.planning.merge.PlanBranches.git;
import static dev.tenon.planning.merge.PlanBranches.land;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.cli.Main;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MergeDriverTest {
  private static final String TENON = "../bin/tenon";

  @TempDir Path dir;

  /** A repository on dev, with the driver and a branch named side. */
  private Sandbox repo() {
    Sandbox repo =
        Sandbox.init(dir)
            .plan(BASE)
            .script(
                TENON,
                "exec \"$JAVA_HOME/bin/java\" -XX:TieredStopAtLevel=1 -cp "
                    + SafeNames.shellQuote(System.getProperty("java.class.path"))
                    + " "
                    + Main.class.getName()
                    + " \"$@\"");
    repo.env("PATH", dir.resolve("bin") + ":" + repo.environment().get("PATH").orElseThrow());
    init(repo);
    repo.sh("git add . && git commit -qm init && git branch side");
    return repo;
  }

  private static CommandOutcome init(Sandbox repo) {
    return repo.tenon("init", "--yes", "--json").exits(0);
  }

  @Test
  void neighbouringTicksAndNewTasksMergeCleanlyAndTheLandedTaskKeepsItsId() {
    Sandbox repo = repo();
    land(repo, "T1");
    append(repo, "- [ ] T4 Mail\n- [ ] T5 Digest\n  - needs: T4\n");
    repo.sh("git switch -q side");
    land(repo, "T2");
    append(repo, "- [ ] T4 Search\n");
    land(repo, "T4");
    repo.sh("git switch -q dev");
    git(repo, "merge side").exits(0).says("\"Mail\" is now T6");
    assertThat(repo.read("plan.md"))
        .endsWith(
            """
            - [x] T1 Cart
            - [x] T2 Prices
            - [ ] T3 Tax
            - [ ] T6 Mail
              - was: T4
            - [ ] T5 Digest
              - needs: T6
            - [x] T4 Search
            """);

    String merged = repo.read("plan.md");
    repo.tenon("check", "--fix", "--yes").exits(0);
    repo.tenon("task", "undo", "T6", "--json").refuses("shared-id");
    assertThat(repo.read("plan.md")).as("T4's commit is not taken for T6's").isEqualTo(merged);
    repo.tenon("task", "undo", "T4").exits(0);
    assertThat(repo.has("side-T4")).isFalse();
  }

  @Test
  void aRebaseSparesTheIdOfATaskThatALaterCommitLands() {
    Sandbox repo = repo();
    append(repo, "- [ ] T4 Mail\n");
    repo.sh("git switch -q side");
    append(repo, "- [ ] T4 Search\n");
    land(repo, "T4");
    git(repo, "rebase dev").exits(0);
    assertThat(repo.read("plan.md"))
        .isEqualTo(BASE + "- [ ] T5 Mail\n  - was: T4\n- [x] T4 Search\n");
  }

  @Test
  void ofTwoLandedTasksThePickedOneMovesAndEachKeepsItsCommit() {
    Sandbox repo = repo();
    append(repo, "- [ ] T4 Mail\n");
    land(repo, "T4");
    repo.sh("git switch -q side");
    append(repo, "- [ ] T4 Search\n");
    land(repo, "T4");
    repo.sh("git switch -q dev");
    git(repo, "cherry-pick side~1 side").exits(0);
    assertThat(repo.read("plan.md"))
        .isEqualTo(BASE + "- [x] T4 Mail\n- [x] T5 Search\n  - was: T4\n");
    repo.tenon("task", "undo", "T4", "--json")
        .refuses("shared-id")
        .says("git revert " + repo.sh("git rev-parse HEAD~2").substring(0, 12));
    repo.tenon("task", "undo", "T5").exits(0);
    assertThat(List.of(repo.has("dev-T4"), repo.has("side-T4"))).containsExactly(true, false);
  }

  @Test
  void ofTwoOpenTasksTheBaseBranchsKeepsItsIdAndARealConflictStays() {
    Sandbox repo = repo();
    repo.commit("plan.md", BASE.replace("Cart\n", "Cart\n  - risk: 1\n") + "- [ ] T4 Mail\n");
    repo.sh("git switch -q side");
    repo.commit("plan.md", BASE.replace("Cart\n", "Cart\n  - risk: 5\n") + "- [ ] T4 Search\n");
    repo.write(".tenon/config.yaml", "branch: { base: dev }\n");
    git(repo, "merge dev").exits(1);
    assertThat(repo.read("plan.md"))
        .contains("Cart\n<<<<<<< ours\n  - risk: 5\n=======\n  - risk: 1\n>>>>>>> theirs\n")
        .endsWith("- [ ] T5 Search\n  - was: T4\n- [ ] T4 Mail\n");
  }

  @Test
  void whereTenonIsMissingOrFailsOrCannotReadThePlanGitMergesAsUsual() {
    Sandbox repo = repo();
    repo.commit("plan.md", BASE.replace("tenon: 1", "tenon: 2"));
    repo.sh("git switch -q side");
    land(repo, "T3");
    String both = repo.read("plan.md").replace("tenon: 1", "tenon: 2");
    for (String breaking : List.of("true", "echo 'exit 1' > " + TENON, "rm " + TENON)) {
      repo.sh(breaking);
      git(repo, "merge dev").exits(0);
      assertThat(repo.read("plan.md")).isEqualTo(both);
      repo.sh("git reset -q --hard HEAD^");
    }
    repo.sh("git switch -q dev");
    land(repo, "T2");
    git(repo, "merge side").exits(1);
    assertThat(repo.read("plan.md")).contains("<<<<<<<", "[x] T2", "=======", "[x] T3");
  }

  @Test
  void encodingsAreKept() {
    Sandbox repo = Sandbox.init(dir);
    for (Charset charset : List.of(UTF_16LE, Charset.forName("windows-1252"))) {
      String base =
          (charset.equals(UTF_16LE) ? "\uFEFF" : "")
              + BASE.replace("Tax", "Café").replace("\n", "\r\n");
      FileOperations.write(repo.root().resolve("o"), base.getBytes(charset));
      FileOperations.write(
          repo.root().resolve("a"), base.replace(" ] T1", "x] T1").getBytes(charset));
      FileOperations.write(
          repo.root().resolve("b"), base.replace(" ] T2", "x] T2").getBytes(charset));
      repo.tenon("merge-driver", "o", "a", "b", "plan.md").exits(0);
      assertThat(repo.root().resolve("a"))
          .hasBinaryContent(base.replaceAll(" (] T[12])", "x$1").getBytes(charset));
    }
  }

  @Test
  void initKeepsTheUsersAttributesAndDriverAndTakesOutOnlyItsOwn() {
    String own = "*.png binary\r\n/plan.md merge=union";
    Sandbox repo =
        Sandbox.init(dir)
            .commit(".gitattributes", own)
            .commit("specs/001-shop/tasks.md", "# Tasks: Shop\n\n- [ ] T001 [P] Cart\n");
    String config = repo.read(".git/config");
    repo.tenon("init", "--dry-run").exits(0).says("merge=tenon", "merge.tenon.driver");
    assertThat(repo.read(".git/config")).isEqualTo(config);
    assertThat(init(repo).ids("gitConfig")).containsExactly("merge.tenon.driver");
    assertThat(repo.read(".gitattributes")).startsWith(own + "\r\n");
    assertThat(
            repo.sh("git check-attr merge plan.md .tenon/features/a/plan.md specs/002-b/tasks.md")
                .lines()
                .map(line -> line.replaceFirst(".* ", "")))
        .containsExactly("union", "tenon", "tenon");
    CommandOutcome again = init(repo);
    assertThat(again.ids("written")).isEmpty();
    assertThat(again.ids("gitConfig")).isEmpty();

    repo.tenon("init", "--remove").exits(0);
    assertThat(repo.read(".gitattributes")).isEqualTo(own);
    assertThat(repo.read(".git/config")).isEqualTo(config);

    repo.sh("git config merge.tenon.driver 'mine %A'");
    init(repo);
    repo.tenon("init", "--remove").exits(0);
    assertThat(repo.sh("git config merge.tenon.driver")).isEqualTo("mine %A");
  }

  @Test
  void initAsksEachCloneAndRemembersANo() {
    TeamClones team = TeamClones.sharing(dir, "plan.md", BASE);
    Sandbox first = team.first();
    CommandOutcome asked = first.tenon("init", "A shop", "--json");
    assertThat(asked.requests()).extracting(each -> each.string("key")).contains("merge-driver");
    first.reply(asked, "merge-driver", "no");
    first.tenon("resume", "--yes").exits(0);
    init(first);
    assertThat(first.has(".gitattributes")).isFalse();
    assertThat(first.read(".git/config")).doesNotContain("tenon");

    first.tenon("init", "--merge-driver").exits(0);
    first.sh("git add . && git commit -qm init && git push -q");
    team.second().sh("git pull -q");
    team.second().tenon("init").exits(0).says("tenon init --merge-driver");
    team.second().typing("none\nyes\n", "init").exits(0).says("Should git merge plans by task");
    assertThat(team.second().read(".git/config")).contains("tenon merge-driver");
  }
}
