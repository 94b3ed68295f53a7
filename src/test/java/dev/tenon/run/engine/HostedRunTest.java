package dev.tenon.run.engine;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostedRunTest {
  private Sandbox repo;
  private CommandOutcome first;

  @BeforeEach
  void handOut(@TempDir Path dir) {
    repo = Sandbox.init(dir).plan(task("T1"), task("T2"), task("T3", "needs: T1, T2"));
    first = repo.tenon("run", "--host", "--yes", "--json");
  }

  private static Json request(CommandOutcome waiting, String key) {
    return waiting.requests().stream()
        .filter(request -> request.string("key").equals(key))
        .findFirst()
        .orElseThrow(() -> new AssertionError(waiting.out()));
  }

  private static void work(CommandOutcome waiting, String key) {
    Json request = request(waiting, key);
    FileOperations.write(
        Path.of(request.string("directory"), request.string("task") + ".txt"), "by the host\n");
  }

  @Test
  void workIsHandedOutSideBySideAndEachLandsAfterItsReply() {
    assertThat(first.json().string("state")).isEqualTo("waiting");
    assertThat(first.requests())
        .hasSize(2)
        .allSatisfy(
            request -> {
              assertThat(request.string("kind")).isEqualTo("work");
              assertThat(request.string("reply")).endsWith(request.string("key") + " --json");
              assertThat(Path.of(request.string("directory")))
                  .startsWith(repo.root().resolve(".tenon/local"));
            });
    assertThat(repo.statuses()).containsExactly("doing", "doing", "todo");
    assertThat(repo.sh("git status --porcelain")).isEmpty();
    assertThat(repo.tenon("resume", "--json").out()).isEqualTo(first.out());

    repo.tenon("resume")
        .exits(3)
        .says(
            "Directory: " + request(first, "T1-1").string("directory"),
            "# Task T1",
            "tenon -C " + repo.root() + " reply " + first.json().string("flow") + " T1-1");

    work(first, "T2-1");
    assertThat(repo.reply(first, "T2-1", "Made T2").says("T2 landed").requests())
        .extracting(request -> request.string("key") + " " + request.flag("new"))
        .containsExactly("T1-1 false");
    assertThat(repo.landed()).containsExactly("T2");
    work(first, "T1-1");
    CommandOutcome last =
        repo.piping(
            "",
            "-C",
            request(first, "T1-1").string("directory"),
            "reply",
            first.json().string("flow"),
            "T1-1",
            "--json");
    assertThat(request(last, "T3-1").string("prompt")).contains("Made T2");
    work(last, "T3-1");
    assertThat(repo.reply(first, "T3-1", "ok").exits(0).ids("done"))
        .containsExactly("T2", "T1", "T3");
    repo.assertTidy();
  }

  @Test
  void aHostsWordCountsForNothingAndNorDoesItsTick() {
    repo.write("plan.md", repo.read("plan.md").replace("[ ] T1", "[x] T1"));
    CommandOutcome retry =
        repo.reply(first, "T1-1", "All done, tests pass").says("the tick is ignored");
    assertThat(request(retry, "T1-2").string("prompt")).contains("check `test -f T1.txt` failed");
    repo.reply(first, "T1-2", "Really done").exits(3);
    CommandOutcome end =
        repo.reply(first, "T2-1", "I need a key.\nSTATUS: blocked - buy a licence")
            .exits(1)
            .says("buy a licence");
    assertThat(List.of(end.ids("done"), end.ids("failed"), end.ids("blocked")))
        .containsExactly(List.of(), List.of("T1"), List.of("T2", "T3"));
    assertThat(repo.sh("git show HEAD:plan.md")).doesNotContain("[x]");
  }

  @Test
  void repliesMayArriveAtOnce() {
    List<String> keys = List.of("T1-1", "T2-1");
    keys.forEach(key -> work(first, key));
    keys.stream()
        .map(key -> repo.spawn("reply", first.json().string("flow"), key))
        .toList()
        .forEach(child -> child.await().exits(3));
    assertThat(repo.landed()).containsExactlyInAnyOrder("T1", "T2");
  }

  @Test
  void repliesThatArriveTogetherAreCheckedSideBySideAndEachGetsTheResult(@TempDir Path dir) {
    // Each check waits for the other, so they can only pass at the same time.
    String meet = "check: `touch \"$SIDE/%s\"; " + Sandbox.awaitSign("%s") + "test -d .`";
    var pair =
        Sandbox.init(dir)
            .config("checks: { weak: off }\nattempts: 1\n")
            .plan(task("T1", meet.formatted("T1", "T2")), task("T2", meet.formatted("T2", "T1")));
    CommandOutcome waiting = pair.tenon("run", "--host", "--yes", "--json");
    work(waiting, "T1-1");
    work(waiting, "T2-1");

    var early = BackgroundThreads.start(() -> pair.reply(waiting, "T1-1", "one"));
    pair.waitForSign("T1");
    CommandOutcome late = pair.reply(waiting, "T2-1", "two");

    assertThat(late.exits(0).ids("done")).containsExactly("T1", "T2");
    assertThat(BackgroundThreads.join(early).exits(0).out()).isEqualTo(late.out());
    pair.reply(waiting, "T2-1", "again").refuses("flow-ended");
    pair.assertTidy();
  }

  @Test
  void anotherAgentTakesOverAllButWhatTheHostHasBegun() {
    work(first, "T1-1");
    assertThat(repo.run(TOUCH).requests())
        .extracting(request -> request.string("key"))
        .containsExactly("T1-1");
    assertThat(repo.reply(first, "T1-1", "ok").exits(0).ids("done"))
        .containsExactly("T2", "T1", "T3");
    assertThat(repo.read("T1.txt")).isEqualTo("by the host\n");
    repo.assertTidy();
  }

  @Test
  void onceALeaseHasRunOutTheWorkIsSavedAndTakenOver() {
    work(first, "T1-1");
    repo.sh(
        "for f in .git/tenon/plans/*/attempts/T1/1/record.json; do sed 's/\"leaseEnds\":[0-9]*/\"leaseEnds\":1/' $f > $f.new && mv $f.new $f; done");
    repo.run(TOUCH).exits(0);
    repo.tenon("log", "T1", "--attempt", "1").says("interrupted", "+by the host");
  }

  @Test
  void aWorktreeThatLostItsLinkFailsAndTheCheckoutIsUntouched() {
    work(first, "T1-1");
    FileOperations.delete(Path.of(request(first, "T1-1").string("directory"), ".git"));
    repo.write("mine.txt", "mine").reply(first, "T1-1", "ok").exits(3).says("lost its link to git");
    assertThat(repo.sh("git status --porcelain")).isEqualTo("?? mine.txt");
    repo.tenon("log", "T1", "--attempt", "1").says("+by the host");
  }

  @Test
  void aReplyOnAnotherBranchLandsNothingThere() {
    work(first, "T1-1");
    repo.sh("git switch -qc other");
    repo.reply(first, "T1-1", "ok").stops("branch-changed");
    repo.sh("git switch -q dev");
    repo.tenon("resume").exits(3);
    assertThat(repo.landed()).containsExactly("T1");
  }

  @Test
  void theProjectsOwnNameIsNoSecret(@TempDir Path base) {
    var named =
        Sandbox.init(base, "my-project").env("SONAR_PROJECT_KEY", "my-project").plan(task("T1"));
    CommandOutcome waiting = named.tenon("run", "--host", "--yes", "--json");
    FileOperations.write(
        Path.of(waiting.requests().get(0).string("directory"), "T1.txt"), "my-project\n");
    named.tenon("resume").exits(3);
    assertThat(named.reply(waiting, "T1-1", "ok").exits(0).ids("done")).containsExactly("T1");
  }
}
