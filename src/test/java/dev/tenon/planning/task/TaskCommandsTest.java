package dev.tenon.planning.task;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.ProcessLock;
import dev.tenon.testing.ChildProcess;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TaskCommandsTest {
  @TempDir Path dir;

  private static String added(CommandOutcome outcome) {
    return outcome.exits(0).json().object("task").string("id");
  }

  @Test
  void aChangeThatWouldBreakThePlanIsRefusedWhole() {
    String plan = task("T1") + task("T2", "needs: T1");
    var repo = Sandbox.folder(dir).write("plan.md", plan);
    repo.tenon("task", "edit", "T1", "--title", "New", "--needs", "T2", "--json").refuses("cycle");
    repo.tenon("task", "add", "X", "--needs", "T7", "--json").refuses("unknown-id");
    repo.tenon("task", "add", "X", "--estimate", "soon", "--json").refuses("bad-field");
    repo.tenon("task", "add", " ", "--json").refuses("no-title");
    repo.tenon("task", "skip", "T7", "--json").refuses("unknown-task");
    assertThat(repo.read("plan.md")).isEqualTo(plan);
  }

  @Test
  void skipBlockAndReopenLeaveNoTrace() {
    String plan = task("T1") + task("T2", "needs: T1");
    var repo = Sandbox.folder(dir).write("plan.md", plan);
    repo.tenon("task", "block", "T1", "--reason", "no key").exits(0);
    repo.tenon("status").says("blocked  T1 Make T1  (no key)");
    assertThat(repo.tenon("next", "--json").taskIds()).isEmpty();
    repo.tenon("task", "skip", "T1").says("T2 will go ahead");
    assertThat(repo.tenon("next", "--json").taskIds()).containsExactly("T2");
    repo.tenon("task", "reopen", "T1").exits(0);
    assertThat(repo.read("plan.md")).isEqualTo(plan);
  }

  @Test
  void doneRunsTheChecksFirstUnlessForced() {
    var repo = Sandbox.init(dir).plan(task("T1"), task("T2", "check: `touch \"$SIDE/ran\"`"));
    repo.tenon("task", "done", "T1", "--yes").exits(1);
    assertThat(repo.statuses()).containsExactly("todo", "todo");
    assertThat(
            repo.write("T1.txt", "")
                .tenon("task", "done", "T1", "--json")
                .exits(0)
                .json()
                .object("task")
                .string("status"))
        .isEqualTo("done");
    repo.write("T2.txt", "").tenon("task", "done", "T2").exits(3);
    assertThat(
            repo.tenon("task", "done", "T2", "--force", "--json").exits(0).json().flag("unchecked"))
        .isTrue();
    assertThat(repo.side("ran")).doesNotExist();
    assertThat(repo.statuses()).containsExactly("done", "done");
  }

  @Test
  void anIdIsNeverUsedAgain() {
    var repo = Sandbox.init(dir).plan(task("T1"), task("T2")).plan(task("T1"));
    assertThat(added(repo.tenon("task", "add", "A", "--json"))).isEqualTo("T3");
    assertThat(added(repo.write("plan.md", task("T1")).tenon("task", "add", "B", "--json")))
        .isEqualTo("T4");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "windows-1252,false"
  })
  void encodingAndLineEndsSurviveAnEdit(Charset charset, boolean mark) {
    var repo = Sandbox.folder(dir);
    String text = (mark ? "\uFEFF" : "") + "- [ ] T1 Café – €5\r\n- [ ] T2 B";
    FileOperations.write(repo.root().resolve("plan.md"), text.getBytes(charset));
    assertThat(repo.tenon("task", "done", "T1", "--json").json().object("task").string("title"))
        .isEqualTo("Café – €5");
    assertThat(repo.root().resolve("plan.md"))
        .hasBinaryContent(text.replace("[ ] T1", "[x] T1").getBytes(charset));
  }

  @Test
  void aFileThatContradictsItsByteOrderMarkIsRefused() {
    var repo = Sandbox.folder(dir);
    repo.write("plan.md", "\uFEFF# Größe\n\n").sh("printf -- '- [ ] T1 Caf\\351\\n' >> plan.md");
    repo.tenon("status", "--json").refuses("encoding").says("plan.md:1", "byte order mark");
  }

  @Test
  void aLinkStaysALinkAndLeadsNoWriteOutside() {
    var repo = Sandbox.init(dir).write("real.md", task("T1"));
    repo.sh(
        "chmod 640 real.md; ln -s real.md plan.md; cp real.md \"$SIDE/out.md\"; ln -s \"$SIDE/out.md\" out.md");
    repo.tenon("task", "skip", "T1").exits(0);
    assertThat(repo.sh("test -L plan.md && ls -l real.md")).startsWith("-rw-r-----");
    assertThat(repo.read("real.md")).contains("skipped");
    repo.tenon("task", "skip", "T1", "--plan", "out.md", "--json").refuses("outside-project");
    assertThat(repo.sign("out.md")).doesNotContain("skipped");
  }

  @Test
  @SlowTest
  void twentyProcessesAtOnceAllSucceed() {
    var repo =
        Sandbox.init(dir)
            .plan(IntStream.rangeClosed(1, 5).mapToObj(n -> task("T" + n)).toArray(String[]::new));
    List<ChildProcess> adding =
        IntStream.range(0, 20)
            .mapToObj(n -> repo.spawn("task", "add", "Added " + n, "--json"))
            .toList();
    List<ChildProcess> changing =
        IntStream.rangeClosed(1, 5).mapToObj(n -> repo.spawn("task", "skip", "T" + n)).toList();
    assertThat(adding.stream().map(child -> added(child.await()))).doesNotHaveDuplicates();
    changing.forEach(child -> child.await().exits(0));
    assertThat(repo.statuses()).hasSize(25).filteredOn("skipped"::equals).hasSize(5);
    repo.tenon("check").exits(0);
  }

  @Test
  void aSerialCheckTakesTheLockUnlessItsCallerHasIt() {
    var repo =
        Sandbox.init(dir)
            .config("checks: { serial: true }\n")
            .plan(
                "- [ ] T1 One\n  - check: `cat \"$TENON_CHECK_LOCK\" > \"$SIDE/holder\"`\n",
                "- [ ] T2 Two\n  - check: `test -f README`\n");
    repo.tenon("task", "done", "T1", "--yes").exits(0);
    assertThat(repo.sign("holder")).isEqualTo("process " + ProcessHandle.current().pid());

    Path lock = repo.root().resolve(".git/tenon/locks/checks");
    repo.env("TENON_CHECK_LOCK", lock.toString());
    ProcessLock.run(
        lock,
        () ->
            BackgroundThreads.join(
                    BackgroundThreads.start(() -> repo.tenon("task", "done", "T2", "--yes")),
                    new InterruptFlag(),
                    Duration.ofMinutes(2))
                .exits(0));
  }
}
