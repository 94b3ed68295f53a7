package dev.tenon.run.engine;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.runArguments;
import static dev.tenon.testing.Sandbox.task;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Time limits, floods, hostile text and very large plans. */
class RunLimitsTest {
  private static final String HANG =
      "setsid sleep 600 & echo $! > \"$SIDE/daemon\"; env -i sleep 600 & echo $! > \"$SIDE/bare\"; sleep 600";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).env("TENON_JAVA_OPTS", "-Xmx256m");
  }

  @Test
  void aTimeoutEndsAnAgentsWholeTreeAndKeepsItsWork() {
    repo.plan("- [ ] T1 A\n")
        .run(TOUCH + "; " + HANG, "--timeout", "3s", "--attempts", "1")
        .exits(1)
        .says("timed out after 3s");
    assertThat(List.of("daemon", "bare")).noneMatch(repo::isRunning);
    repo.tenon("log", "T1").says("+++ b/T1.txt");
  }

  @Test
  void aTimeoutCoversChecksAndSetUp() {
    repo.plan("- [ ] T1 A\n  - check: `test -f T1.txt && { " + HANG + "; }`\n")
        .run(TOUCH, "--timeout", "3s", "--attempts", "1")
        .exits(1)
        .says("failed (timed out after 3s)");
    assertThat(List.of("daemon", "bare")).noneMatch(repo::isRunning);
    repo.config("worktree: { setup: sleep 600 }\n")
        .run(TOUCH, "--timeout", "1s")
        .stops("setup-failed")
        .says("timed out");
  }

  @Test
  void inputEndsAfterTheBriefHoweverLongAndACheckHasNone() {
    repo.plan(
        task("T1", "check: `test -z \"$(cat)\"`") + "\n  " + "word ".repeat(40_000) + "\n",
        task("T2") + "\n  " + "word ".repeat(40_000) + "\n");
    repo.run("[ $TENON_TASK = T2 ] || wc -c > \"$SIDE/size\"; " + TOUCH).exits(0);
    assertThat(Integer.parseInt(repo.sign("size"))).isGreaterThan(200_000);
  }

  @Test
  @SlowTest
  void aFloodOfOutputCostsBoundedMemoryAndDisk() {
    repo.plan(task("T1"))
        .spawn(
            runArguments(
                "echo first; head -c 300000000 /dev/zero | tr '\\0' x; yes | head -c 20000000; echo last; "
                    + TOUCH))
        .await()
        .exits(0);
    assertThat(Integer.parseInt(repo.sh("du -sk .git/tenon | cut -f1"))).isLessThan(3000);
    assertThat(repo.tenon("log", "T1", "--json").json().string("output"))
        .startsWith("first\n")
        .contains("characters left out")
        .endsWith("last\n");
  }

  @Test
  @SlowTest
  void thirtyTwoFloodsAtOnceFitInTheHeap() {
    repo.plan(
        IntStream.rangeClosed(1, 32).mapToObj(n -> "- [ ] T" + n + " A\n").toArray(String[]::new));
    // Memory stops growing after the first 1.5 million characters, which here take two bytes each.
    String flood =
        "yes 正在编译 | head -c 6000000; touch \"$SIDE/$TENON_TASK\"; until [ $(ls \"$SIDE\" | wc -l) = 32 ]; do sleep 1; done; ";
    repo.spawn(runArguments(flood + TOUCH, "--jobs", "32", "--attempts", "1")).await().exits(0);
    assertThat(repo.landed()).hasSize(32);
  }

  @Test
  void anAgentThatCannotStartStopsTheRunAndCostsNoAttempt() {
    repo.plan(task("T1"))
        .run("no-such-agent", "--attempts", "1")
        .stops("agent-failed")
        .says("no-such-agent");
    repo.run(TOUCH, "--attempts", "1").exits(0);
  }

  @Test
  void agentsThatAllDieAtOnceStopTheRunEarlyWithOneCause() {
    repo.plan(IntStream.rangeClosed(1, 6).mapToObj(n -> task("T" + n)).toArray(String[]::new));
    repo.run(
            "echo x >> \"$SIDE/calls\"; echo Cannot run nested; exit 1",
            "--jobs",
            "1",
            "--attempts",
            "1")
        .stops("agent-failed")
        .says("Cannot run nested");
    assertThat(repo.sign("calls").lines()).hasSize(3);
    assertThat(repo.statuses()).containsOnly("todo");
  }

  @Test
  void titlesIdsAndPathsStayText() {
    String title =
        "--amend $(touch \"$SIDE/a\") `touch \"$SIDE/b\"`; \033[31m {id} Tenon-Task: x#T9";
    repo.commit(
        "-p;x.md",
        "---\nid: ../../../escape\n---\n- [ ] T1 "
            + title
            + "\n  - files: `$(touch x)`, `--force`\n- [ ] ../../T2 Up\n");
    CommandOutcome run =
        repo.tenon("run", "./-p;x.md", "--yes", "--agent-command", TOUCH + "; printf '\\033[2J'")
            .exits(0);
    assertThat(run.out() + run.err() + repo.tenon("log", "T1", "--plan", "./-p;x.md").out())
        .doesNotContain("\033");
    assertThat(repo.sh("git log --format=%s")).contains("feat: " + title.replace("\033[31m", ""));
    assertThat(repo.landed()).containsExactlyInAnyOrder("T1", "t2-up");
    assertThat(repo.side("")).isEmptyDirectory();
    assertThat(repo.sh("ls ..; ls .git/tenon/plans"))
        .doesNotContain("T2")
        .containsOnlyOnce("escape");
  }

  @Test
  void aLinkedTenonFolderLeadsNoWriteOutside() {
    repo.plan(task("T1"))
        .write("prd.md", "## Features\n- One thing\n- Another\n")
        .sh("ln -s \"$SIDE\" .tenon");
    repo.tenon("plan", "--from", "prd.md", "--json").refuses("outside-project");
    repo.tenon("run", "--host", "--yes", "--json").refuses("outside-project");
    assertThat(repo.side("")).isEmptyDirectory();
  }

  @Test
  void keysReachNoLogJournalOrCommit() {
    String key = "sk-test-0123456789abcdef";
    repo.env("SERVICE_API_KEY", key)
        .env("DB_PASSWORD", "postgres")
        .plan(task("T1", "check: `echo $SERVICE_API_KEY; test -f T1.txt`"));
    CommandOutcome run =
        repo.run(
                "env; printf sk-test-01; sleep 0.1; echo 23456789abcdef; echo postgres > T1.txt; [ $TENON_ATTEMPT = 2 ] || echo "
                    + key
                    + " | tee "
                    + key
                    + " > leak")
            .exits(0)
            .says("wrote a secret from the environment into leak");
    assertThat(
            run.out()
                + run.err()
                + repo.sh(
                    "grep -r "
                        + key
                        + " .git \"$HOME\"; git cat-file --batch-all-objects --batch | tr -d '\\0'"))
        .doesNotContain(key);
    repo.tenon("log", "T1").says("[hidden SERVICE_API_KEY]");
  }

  @Test
  @SlowTest
  void aChainOfAHundredThousandTasksFitsASmallHeapAndStack() {
    repo.write(
        "plan.md",
        task("T1")
            + IntStream.rangeClosed(2, 100_000)
                .mapToObj(
                    n ->
                        task("T" + n, "needs: T" + (n - 1), "files: `src/module/file" + n + ".ts`"))
                .collect(joining()));
    assertThat(repo.spawn("next", "--json").await().exits(0).taskIds()).containsExactly("T1");
    assertThat(repo.spawn("status", "--json").await().exits(0).json().number("total"))
        .isEqualTo(100_000);
    repo.spawn("graph").await().exits(0);
    repo.spawn("run", "--dry-run").await().exits(0).says("step 100000  T100000");
    repo.spawn("task", "done", "T1", "--force").await().exits(0);
    repo.spawn("task", "edit", "T1", "--needs", "T100000").await().exits(2).says("need each other");
    repo.spawn("check").await().exits(0);
  }

  static Stream<String> pastALimit() {
    return Stream.of(
        "head -c 53000000 /dev/zero | tr '\\0' x; # 50 MB",
        "seq 200001 | sed 's/.*/- [ ] T& A/'; # 200,000 tasks",
        "head -c 6000000 /dev/zero | tr '\\0' '\\n'; # 5,000,000 lines",
        "yes '> -' | head -200000 | tr '\\n' ' '; echo x; # 100 levels",
        "echo ---; printf 'a: '; yes [ | head -100000 | tr -d '\\n'; echo; echo ---; # 100 levels",
        "echo ---; echo 'a0: &a0 [x]'; for n in $(seq 30); do p=*a$((n-1)); echo \"a$n: &a$n [$p,$p,$p,$p]\"; done; echo ---; # aliases");
  }

  @ParameterizedTest
  @MethodSource("pastALimit")
  @SlowTest
  void pastALimitThereIsARefusalThatNamesIt(String recipe) {
    String[] parts = recipe.split(" # ");
    repo.sh("{ " + parts[0] + " } > plan.md");
    repo.spawn("status", "--json").await().exits(2).says("plan.md", parts[1]);
  }

  @ParameterizedTest
  @ValueSource(strings = {"kiro", "chunks", "checklist", "speckit"})
  @SlowTest
  void floodsOfLinesAndSignsInAnotherToolsPlanAreRead(String format) {
    SamplePlan sample = SamplePlan.of(format);
    String flood =
        "\n".repeat(500_000)
            + "  -\n".repeat(100_000)
            + "  "
            + "Run `npm test` ".repeat(50_000)
            + "*(".repeat(100_000);
    sample.in(repo).write(sample.entry(), repo.read(sample.entry()).replace("SUBTASK", flood));
    assertThat(repo.spawn("status", "--json").await().exits(0).json().number("total"))
        .isEqualTo(sample.expected().size());
  }
}
