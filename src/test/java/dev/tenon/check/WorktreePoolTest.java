package dev.tenon.check;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.runArguments;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.ChildProcess;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Worktrees are used again, and nothing but an install and a compiler's cache passes from one use
 * to the next.
 */
@SlowTest
class WorktreePoolTest {
  private static final String LOOK =
      "{ pwd; git status --porcelain --ignored; git symbolic-ref -q HEAD; find . ! -path './.git*' | sort; cat README src/a; test -x README && echo x; } > \"$SIDE/%s\"; ";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).commit("src/a", "a\n").commit(".gitignore", "out\ndeps\n");
  }

  private static String[] tasks(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(n -> task("T" + n)).toArray(String[]::new);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mkdir -p out/x empty; touch out/x/y loose",
        "echo HELLO > README; chmod +x README; rm -r src",
        "git update-index --skip-worktree README; echo other > README",
        "git update-index --assume-unchanged README; echo HELLO > README",
        "git switch -qc side; touch new; git add new; git commit -qm new",
        "rm -r src; ln -s \"$REPO/src\" src",
        "rm README; mkdir README; touch README/x",
      })
  void theNextAgentFindsTheWorktreeAsNew(String mess) {
    repo.plan(tasks(2))
        .run(LOOK.formatted("$TENON_TASK") + mess + "; exit 1", "--jobs", "1", "--attempts", "1")
        .exits(1);
    assertThat(repo.sign("T2")).contains("hello\na").isEqualTo(repo.sign("T1"));
    repo.assertTidy();
  }

  @ParameterizedTest
  @ValueSource(strings = {"git bisect start", "git sparse-checkout set --no-cone src", "rm .git"})
  void aWorktreeInAnOddStateIsNotUsedAgain(String mess) {
    repo.plan(tasks(2))
        .run(LOOK.formatted("$TENON_TASK") + mess + "; exit 1", "--jobs", "1", "--attempts", "1")
        .exits(1);
    List<String> first = repo.sign("T1").lines().toList();
    List<String> second = repo.sign("T2").lines().toList();
    assertThat(second.get(0)).isNotEqualTo(first.get(0));
    assertThat(second.subList(1, second.size())).isEqualTo(first.subList(1, first.size()));
    repo.assertTidy();
  }

  @Test
  void aCheckSeesNothingThatAnEarlierCheckLeft() {
    String litter =
        "pwd >> \"$SIDE/checks\"; touch out; git update-index --skip-worktree README; echo ok > README";
    repo.plan(
            task("T1", "check: `" + litter + "`"),
            task("T2", "check: `pwd >> \"$SIDE/checks\"; test -e out || grep ok README`"))
        .config("checks: { weak: off }\nattempts: 1\nprotect: [README]\n");
    CommandOutcome run =
        repo.run("pwd >> \"$SIDE/agents\"; " + TOUCH, "--jobs", "1")
            .exits(1)
            .says("it changed the tracked file README");
    assertThat(run.ids("failed")).containsExactly("T1", "T2");
    List<String> places = repo.sign("checks").lines().toList();
    assertThat(places.get(1)).isEqualTo(places.get(0));
    assertThat(places).doesNotContainAnyElementsOf(repo.sign("agents").lines().toList());
  }

  /**
   * Three tasks, and an `npm` that copies the lock file to where the gate compares it. Returns how
   * often it found nothing installed, and how often it ran in place, as "2+1".
   */
  private String setUps(String settings, String second) {
    repo.script(
            "../bin/npm",
            "test -d deps && echo again >> \"$SIDE/set-ups\" || echo new >> \"$SIDE/set-ups\"; "
                + "mkdir -p deps && cp package-lock.json deps/lock && touch -r \"$SIDE/then\" deps/lock")
        .env(
            "PATH",
            repo.root().resolveSibling("bin") + ":" + repo.environment().get("PATH").orElseThrow())
        .write("../side/then", "")
        .commit("tool", "1\n")
        .commit("package-lock.json", "1\n")
        .plan(tasks(3))
        .config(
            "attempts: 1\ngates: ['cmp package-lock.json deps/lock && ! ls deps/cache']\nworktree: { "
                + settings
                + " }\n");
    repo.run(
            "cmp package-lock.json deps/lock && ! ls deps/cache || exit; "
                + TOUCH
                + "; [ $TENON_TASK != T2 ] || { "
                + second
                + "; }",
            "--jobs",
            "1")
        .exits(0);
    repo.assertTidy();
    List<String> runs = repo.sign("set-ups").lines().toList();
    return Collections.frequency(runs, "new") + "+" + Collections.frequency(runs, "again");
  }

  // There are two worktrees, and four versions of the code: the branch's, and one for each task.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2+0 | setup: npm ci --silent, copy: [README]    | touch deps/cache
          2+2 | setup: npm ci                             | echo 2 > package-lock.json
          3+0 | setup: npm ci                             | rm -r deps
          3+0 | setup: npm ci                             | echo 2 > deps/lock; touch -r $SIDE/then deps/lock
          2+9 | setup: npm ci $TENON_PORT, locks: [README] | :
          2+2 | setup: npm exec tool, locks: [README]     | echo 2 > tool
          2+5 | setup: npm ci && touch out                | :
          2+9 | setup: npm ci, locks: []                  | :
          2+5 | setup: npm run build, locks: [misspelt]   | :
          2+0 | setup: npm run build, locks: ["*.json"]   | :
          2+2 | setup: npm run build, locks: ["*.json"]   | echo 2 > package-lock.json
          """)
  void theSetUpRunsAgainOnlyWhenItsResultMayDiffer(String counts, String settings, String second) {
    assertThat(setUps(settings, second)).isEqualTo(counts);
  }

  @ParameterizedTest
  @CsvSource({"2+5, tsc", "2+0, husky"})
  void anInstallThatBuildsTheProjectRunsForEachVersionOfTheCode(String counts, String script) {
    repo.commit("src/package.json", "{\"scripts\": {\"prepare\": \"" + script + "\"}}");
    assertThat(setUps("setup: npm ci", ":")).isEqualTo(counts);
  }

  @Test
  void aSetUpThatFailsOverItsOwnFilesRunsFromNothing() {
    repo.plan(tasks(2)).config("attempts: 1\nworktree: { setup: mkdir deps }\n");
    assertThat(repo.run(TOUCH, "--jobs", "1").exits(0).ids("done")).containsExactly("T1", "T2");
  }

  @Test
  void aTaskMayCommitAFileWhereTheSetUpLeftOne() {
    repo.plan(task("T1"), task("T2"))
        .config(
            "checks: { ahead: 1 }\nworktree: { setup: 'test -e made || touch made', locks: [README] }\n");
    repo.run(
            "[ $TENON_TASK = T1 ] || { echo mine > made; until [ -e \"$REPO/T1.txt\" ]; do sleep 0.05; done; }; "
                + TOUCH)
        .exits(0);
    assertThat(repo.read("made")).isEqualTo("mine\n");
  }

  @Test
  void endingASavedAttemptSparesTheWorkOfTheOneThatHasItsWorktreeNow() {
    repo.config("checks: { weak: off }\n")
        .plan(task("T1", "check: `touch \"$SIDE/T1\"; sleep 600`"));
    ChildProcess run =
        repo.spawn(
            runArguments(
                "pwd > \"$SIDE/in-$TENON_TASK\"; "
                    + TOUCH
                    + "; [ $TENON_TASK = T1 ] || { touch \"$SIDE/T2\"; sleep 600; }"));
    repo.waitForSign("T1");
    repo.tenon("task", "add", "Second").exits(0);
    repo.waitForSign("T2");
    run.kill();
    run.await();
    assertThat(repo.sign("in-T2")).isEqualTo(repo.sign("in-T1"));
    repo.tenon("task", "cancel", "T1").exits(0);
    repo.run("exit 1", "--attempts", "1")
        .exits(1)
        .says("T2: the run was interrupted. Its work is kept");
    repo.tenon("log", "T2", "--attempt", "1").says("+++ b/T2.txt");
  }

  @Test
  void aTaskCostsFewCallsOfGitAndNoNewWorktree() {
    List<String> few = gitCalls(2);
    List<String> more = gitCalls(7);
    assertThat((more.size() - few.size()) / 5).isLessThanOrEqualTo(27);
    assertThat(few).filteredOn(call -> call.contains("worktree add")).hasSize(2);
    assertThat(more).noneMatch(call -> call.contains("worktree add"));
  }

  private List<String> gitCalls(int count) {
    String trace = "trace" + count;
    repo.sh("git rm -q --ignore-unmatch 'T*.txt'; git commit -qm clear --allow-empty");
    repo.commit(count + ".md", String.join("", tasks(count)))
        .env("GIT_TRACE", repo.side(trace).toString())
        .run(TOUCH, count + ".md", "--jobs", "1")
        .exits(0);
    repo.env("GIT_TRACE", "0");
    return repo.sign(trace).lines().filter(line -> line.contains("built-in:")).toList();
  }
}
