package dev.tenon.run.engine;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.awaitSign;
import static dev.tenon.testing.Sandbox.runArguments;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.SafeNames;
import dev.tenon.testing.ChildProcess;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import dev.tenon.testing.TestLauncher;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Real processes that are killed. {@code -Dkills=200} runs the long series of random kills. */
@SlowTest
class CrashTest {
  private static final List<String> TASKS = List.of("T1", "T2", "T3");
  private static final String COUNTING = "echo x >> \"$SIDE/$TENON_TASK\"; " + TOUCH;

  // The last few come so close to the end that a kill would mostly miss.
  private static final int LAST_CALLS = 5;

  private static int wholeRun;

  @TempDir Path dir;

  /** Three tasks, a new plan to commit, and uncommitted work of the user's. */
  private static Sandbox repository(Path dir) {
    var repo =
        Sandbox.init(dir)
            .config("attempts: 1\ngates: [test -f README]\n")
            .write("plan.md", task("T1") + task("T2") + task("T3", "needs: T1, T2"));
    repo.sh("echo staged >> README; git add README; echo edited >> README; echo mine > notes");
    return repo;
  }

  private static void assertCodeAndTicksAgree(Sandbox repo) {
    String plan = repo.sh("git show HEAD:plan.md 2>/dev/null || true");
    List<String> files = repo.sh("git ls-tree --name-only HEAD").lines().toList();
    for (String id : TASKS) {
      assertThat(plan.contains("[x] " + id))
          .as(id)
          .isEqualTo(files.contains(id + ".txt"))
          .isEqualTo(repo.landed().contains(id));
    }
  }

  private static void assertTheSameCommandFinishes(Sandbox repo, String agent) {
    assertCodeAndTicksAgree(repo);
    repo.run(agent).exits(0);
    assertThat(repo.landed()).containsExactlyInAnyOrderElementsOf(TASKS);
    TASKS.forEach(id -> assertThat(repo.read(id + ".txt")).isEqualTo(id + "\n"));
    assertThat(repo.sh("git status --porcelain; git show :README; cat README notes"))
        .isEqualTo("MM README\n?? notes\nhello\nstaged\nhello\nstaged\nedited\nmine");
    assertThat(repo.sh("git worktree list").lines()).hasSize(1);
    // This removes only idle worktrees, so one that the kill has stranded would still be found.
    repo.tenon("worktree", "clean").exits(0);

    assertThat(
            repo.sh(
                "find \"$HOME\" -name '*.txt' -o -name README; ls .git/*.lock .git/refs/heads/*.lock 2>/dev/null; git fsck --no-dangling 2>&1"))
        .isEmpty();
  }

  static Stream<String> steps() {
    Stream<String> landing =
        Stream.of("ready", "intent", "moved", "files", "index", "checkout")
            .flatMap(step -> Stream.of("landing." + step + ":1", "landing." + step + ":2"));
    Stream<String> records =
        Stream.of(
            "journal.before:1",
            "journal.after:1",
            "journal.before:2",
            "journal.after:2",
            "journal.before:3",
            "journal.after:3",
            "attempt.working:1",
            "attempt.working:3",
            "attempt.saved:1",
            "attempt.landed:1",
            "attempt.landed:3");
    return Stream.concat(landing, records);
  }

  @ParameterizedTest
  @MethodSource("steps")
  void aKillAtAnyStepIsCarriedOnFrom(String step) {
    Sandbox repo = repository(dir);
    repo.env("TENON_JAVA_OPTS", "-Dtenon.crash=" + step)
        .spawn(runArguments(COUNTING, "--jobs", "1"))
        .await()
        .exits(137);
    assertTheSameCommandFinishes(repo, COUNTING);
    if (!step.equals("journal.before:3")) {
      assertThat(repo.sign("T1")).as("work that was paid for is not done again").isEqualTo("x");
    }
  }

  private static long gitCalls(Path trace) {
    return FileOperations.read(trace)
        .orElse("")
        .lines()
        .filter(line -> line.contains("built-in:"))
        .count();
  }

  private int callsOfAWholeRun() {
    synchronized (CrashTest.class) {
      if (wholeRun == 0) {
        Sandbox repo = repository(dir.resolve("undisturbed"));
        repo.env("GIT_TRACE", repo.side("trace").toString()).run(TOUCH).exits(0);
        wholeRun = (int) gitCalls(repo.side("trace"));
      }
      return wholeRun;
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("kills", 4));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aKillAtARandomMomentIsCarriedOnFrom(int seed) {
    Sandbox repo = repository(dir);
    var random = new Random(seed * 7919L);
    // The moment is counted in git calls, so that it falls inside the run on a machine of any
    // speed.
    Path trace = repo.side("trace");
    int calls = 1 + random.nextInt(callsOfAWholeRun() - LAST_CALLS);
    ChildProcess run = repo.env("GIT_TRACE", trace.toString()).spawn(runArguments(TOUCH));
    while (run.process().isAlive() && gitCalls(trace) < calls) {
      InterruptFlag.sleep(1);
    }
    InterruptFlag.sleep(random.nextInt(6));
    if (seed % 2 == 0) {
      run.kill();
    } else {
      run.killTree();
    }
    assumeTrue(run.await().exit() != 0, "the run had ended before the kill");
    assertTheSameCommandFinishesOnceGitIsQuiet(repo.env("GIT_TRACE", "0"));
  }

  // A git that outlives Tenon may move the branch between two of the test's own looks at it.
  private static void assertTheSameCommandFinishesOnceGitIsQuiet(Sandbox repo) {
    while (ProcessHandle.allProcesses()
        .anyMatch(
            process ->
                process.info().commandLine().orElse("").contains("--git-dir=" + repo.root()))) {
      InterruptFlag.sleep(10);
    }
    assertTheSameCommandFinishes(repo, TOUCH);
  }

  @Test
  void aCommandThatReadsReportsACutOffLandingAndOneThatWritesFinishesIt() {
    var repo = Sandbox.init(dir).plan(task("T1"));
    repo.env("TENON_JAVA_OPTS", "-Dtenon.crash=landing.moved:1")
        .spawn(runArguments(TOUCH))
        .await()
        .exits(137);
    String before = repo.fingerprint();
    repo.tenon("status").exits(0).says("was interrupted");
    assertThat(repo.fingerprint()).isEqualTo(before);
    repo.sh("touch .git/HEAD.lock; git rev-parse HEAD > .git/refs/heads/dev.lock");
    repo.tenon("task", "add", "More").exits(0);
    assertThat(repo.sh("git status --porcelain; cat T1.txt; git commit -qam more"))
        .isEqualTo(" M plan.md\nT1");
    assertThat(repo.statuses()).containsExactly("done", "todo");
  }

  @Test
  void anOrphanedAgentIsEndedAndItsWorkKeptWhileOthersProcessesAreLeftAlone() {
    var repo = Sandbox.init(dir).plan(task("T1"));
    ChildProcess bystander = repo.start(List.of("sleep", "600"));
    try {
      ChildProcess run =
          repo.spawn(
              runArguments(
                  "touch \"$REPO/stray\"; echo half > half.txt; sleep 600 & echo $! > \"$SIDE/child\"; echo $$ > \"$SIDE/agent\"; touch \"$SIDE/up\"; wait"));
      repo.waitForSign("up");
      repo.run(TOUCH).stops("locked").says("process " + run.process().pid());
      assertThat(repo.statuses()).containsExactly("doing");
      run.kill();
      assertThat(repo.statuses()).containsExactly("todo");
      assertThat(repo.isRunning("agent")).isTrue();
      repo.run("test $TENON_ATTEMPT = 1 && " + TOUCH, "--attempts", "1")
          .exits(0)
          .says("did not touch these changes: stray");
      repo.sh("rm stray");
      assertThat(List.of("agent", "child")).noneMatch(repo::isRunning);
      assertThat(bystander.process().isAlive()).isTrue();
      repo.tenon("log", "T1", "--attempt", "1").says("interrupted", "+half");
      repo.assertTidy();
    } finally {
      bystander.kill();
    }
  }

  @Test
  void anInterruptStopsAgentsWithTheirChildrenAndKeepsTheirWork() {
    var repo = Sandbox.init(dir).plan(task("T1"));
    ChildProcess run =
        repo.spawn(
            runArguments(
                "trap '' INT TERM; echo half > half.txt; sleep 600 & echo $! > \"$SIDE/child\"; touch \"$SIDE/up\"; wait",
                "--attempts",
                "1"));
    repo.waitForSign("up");
    // Java treats this as it does Ctrl-C, which a shell makes its background jobs ignore.
    run.process().destroy();
    run.await().stops("interrupted");
    assertThat(repo.isRunning("child")).isFalse();
    assertThat(
            repo.sh(
                "git show " + repo.tenon("log", "T1", "--json").json().string("ref") + ":half.txt"))
        .isEqualTo("half");
    repo.assertTidy();
    repo.run("test -f half.txt && " + TOUCH, "--attempts", "1").exits(0);
  }

  @Test
  void pauseLetsRunningTasksFinish() {
    var repo = Sandbox.init(dir).plan(task("T1"), task("T2", "needs: T1"));
    repo.tenon("pause").exits(0).says("nothing to pause");
    ChildProcess run = repo.spawn(runArguments("touch \"$SIDE/up\"; " + awaitSign("go") + TOUCH));
    repo.waitForSign("up");
    repo.tenon("pause").exits(0).says("Pausing");
    repo.sh("touch \"$SIDE/go\"");
    run.await().stops("paused");
    assertThat(repo.landed()).containsExactly("T1");
    assertThat(repo.run(TOUCH).exits(0).ids("done")).containsExactly("T1", "T2");
  }

  @Test
  void aFullDiskGivesAClearErrorAndIntactFiles() {
    String plan = task("T1") + "\n" + "Prose. ".repeat(2000) + "\n";
    var repo = Sandbox.init(dir).plan(plan);
    // A limit on file size fails a write in the middle, as a full disk does, and needs no rights.
    String limited =
        "trap '' XFSZ; ulimit -f 16; exec "
            + SafeNames.shellQuote(TestLauncher.path().toString())
            + " --json ";
    repo.start(List.of("sh", "-c", limited + "task add More"))
        .await()
        .stops("disk-full")
        .says("plan.md");
    assertThat(repo.read("plan.md")).isEqualTo(plan);
    repo.start(List.of("sh", "-c", limited + "run --yes --agent-command 'touch T1.txt'"))
        .await()
        .exits(4);
    repo.assertTidy();
    repo.run(TOUCH, "--attempts", "1").exits(0);
  }
}
