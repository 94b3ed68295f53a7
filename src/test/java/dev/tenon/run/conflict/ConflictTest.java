package dev.tenon.run.conflict;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConflictTest {
  // All agents of the first round begin before any of them ends, so that they start from one
  // commit.
  private static final String TOGETHER =
      "cat > $SIDE/brief-$TENON_TASK; echo $TENON_TASK >> $SIDE/calls; touch $SIDE/$TENON_TASK; "
          + Sandbox.awaitSign("T1")
          + Sandbox.awaitSign("T2")
          + "touch $TENON_TASK.txt; ";
  private static final String KEEP_BOTH =
      "sed -i '/^[<=>|]\\{7\\}/d' shared; grep -q $TENON_TASK shared || echo $TENON_TASK >> shared";
  private Sandbox repo;

  @BeforeEach
  void makeProject(@TempDir Path dir) {
    repo = Sandbox.init(dir).commit("shared", "start\n");
  }

  @Test
  void eachConflictCostsOneAgentCallAndNoAttempt() {
    plan(4)
        .run(
            TOGETHER + Sandbox.awaitSign("T3") + Sandbox.awaitSign("T4") + KEEP_BOTH,
            "--attempts",
            "1")
        .exits(0);

    assertThat(repo.read("shared").lines())
        .containsExactlyInAnyOrder("start", "T1", "T2", "T3", "T4");
    assertThat(calls()).isEqualTo(7);
    assertThat(repo.sh("cat $SIDE/brief-*"))
        .contains("These files conflict with work that has landed: `shared`");
    repo.assertTidy();
  }

  @Test
  void laterTasksThatNeedTheFileAreKeptApart() {
    plan(5).run(TOGETHER + KEEP_BOTH, "--jobs", "2").exits(0);

    // The third task may have started before the first conflict showed.
    assertThat(calls()).isBetween(6, 7);
  }

  @Test
  void markersThatTheAgentLeavesFailTheAttemptAndStayKnown() {
    CommandOutcome run =
        plan(2)
            .run(TOGETHER + "grep -q $TENON_TASK shared || echo $TENON_TASK >> shared")
            .exits(1)
            .says("left conflict markers in shared");

    assertThat(run.ids("failed")).hasSize(1);
    assertThat(calls()).isEqualTo(4);
    assertThat(repo.read("shared")).doesNotContain("<<<");
  }

  @Test
  void aHostKeepsItsPlaceWhileOtherFinishedWorkWaits() {
    CommandOutcome first = plan(3).tenon("run", "--host", "--yes", "--json");
    CommandOutcome now = first;
    for (Json request : first.requests()) {
      now = work(now, request);
    }

    assertThat(now.requests()).extracting(request -> request.string("key")).containsExactly("T2-2");
    now = work(now, now.requests().get(0));
    work(now, now.requests().get(0)).exits(0);
    assertThat(repo.landed()).containsExactly("T1", "T2", "T3");
  }

  @Test
  void twoMigrationsWithOneNumberAreAConflictToo() {
    repo.commit("db/1-start", "").config("gates: ['test -z \"$(ls db | cut -c1 | uniq -d)\"']\n");

    plan(2)
        .run(
            TOGETHER + "rm -f db/*-$TENON_TASK; touch db/$(( $(ls db | wc -l) + 1 ))-$TENON_TASK",
            "--attempts",
            "1")
        .exits(0)
        .says("passes alone");

    assertThat(repo.sh("ls db | cut -c1")).isEqualTo("1\n2\n3");
  }

  @Test
  void workThatFailsAloneTooUsesItsAttempt() {
    repo.config("gates: ['! test -f T2.txt']\n");

    CommandOutcome run =
        plan(2)
            .run(
                TOGETHER + "[ $TENON_TASK = T1 ] || until [ -f $REPO/T1.txt ]; do sleep 0.05; done",
                "--attempts",
                "1")
            .exits(1);

    assertThat(run.ids("failed")).containsExactly("T2");
    assertThat(calls()).isEqualTo(2);
  }

  @Test
  void addedLinesAreMergedAndALockFileIsMadeAgainWithNoAgent() {
    usePackageManager().commit("CHANGELOG.md", "# Changes\r\n\r\n## 1.0\r\n");

    plan(2)
        .run(
            TOGETHER
                + ADD_PACKAGE
                + "; sed -i \"2a ## Next\\r\\n\\r\\n- $TENON_TASK\\r\\n\\r\" CHANGELOG.md")
        .exits(0)
        .says("regenerated with `pnpm install");

    assertThat(calls()).isEqualTo(2);
    assertThat(repo.read("package.json"))
        .isEqualTo(
            "{\n  \"dependencies\": {\n    \"A\": \"1\",\n    \"T1\": \"1\",\n    \"T2\": \"1\"\n  }\n}\n");
    assertThat(repo.read("pnpm-lock.yaml")).isEqualTo("A T1 T2 ");
    assertThat(repo.read("CHANGELOG.md"))
        .matches("# Changes\r\n\r\n## Next\r\n\r\n- T.\r\n- T.\r\n\r\n## 1.0\r\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"yes", "no"})
  void thePackageManagerRunsOnlyAfterApproval(String answer) {
    usePackageManager();
    CommandOutcome asking =
        repo.reply(
            plan(2).tenon("run", "--json", "--agent-command", TOGETHER + ADD_PACKAGE),
            "approve",
            "yes");
    assertThat(asking.requests().get(0).string("prompt")).contains("pnpm install --lockfile-only");
    assertThat(repo.side("locked")).doesNotExist();

    repo.reply(asking, "approve", answer).exits(0);

    assertThat(Files.exists(repo.side("locked"))).isEqualTo(answer.equals("yes"));
    assertThat(calls()).isEqualTo(answer.equals("yes") ? 2 : 3);
  }

  private static final String ADD_PACKAGE =
      "grep -q $TENON_TASK package.json || sed -i 's/\"A\": \"1\"/&,\\n    \"'$TENON_TASK'\": \"1\"/' package.json; pnpm";

  /** Its stand-in for pnpm lists the manifest's packages on one line. */
  private Sandbox usePackageManager() {
    repo.script(
        "../side/bin/pnpm",
        "[ $# = 0 ] || touch $SIDE/locked; grep -o '[A-Z][0-9]*' package.json | tr '\\n' ' ' > pnpm-lock.yaml");
    return repo.env(
            "PATH",
            repo.side("bin") + File.pathSeparator + repo.environment().get("PATH").orElseThrow())
        .commit("package.json", "{\n  \"dependencies\": {\n    \"A\": \"1\"\n  }\n}\n")
        .commit("pnpm-lock.yaml", "A ");
  }

  private Sandbox plan(int tasks) {
    return repo.plan(
        IntStream.rangeClosed(1, tasks)
            .mapToObj(number -> Sandbox.task("T" + number))
            .toArray(String[]::new));
  }

  private CommandOutcome work(CommandOutcome waiting, Json request) {
    repo.sh(
        "cd "
            + SafeNames.shellQuote(request.string("directory"))
            + "; TENON_TASK="
            + request.string("task")
            + "; touch $TENON_TASK.txt; "
            + KEEP_BOTH);
    return repo.reply(waiting, request.string("key"), "Done.");
  }

  private int calls() {
    return (int) repo.sign("calls").lines().count();
  }
}
