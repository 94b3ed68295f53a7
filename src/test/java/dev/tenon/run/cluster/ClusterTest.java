package dev.tenon.run.cluster;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.awaitSign;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.process.FreePorts;
import dev.tenon.testing.ChildProcess;
import dev.tenon.testing.ClusterServer;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.TemporalServer;
import dev.tenon.testing.Toolchains;
import io.grpc.netty.shaded.io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.shaded.io.netty.handler.ssl.ClientAuth;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Runs plans on workers. */
@NeedsTools
class ClusterTest extends ClusterFixture {
  @Test
  void aRepairWhoseCheckPassesAlreadyGetsNoAgentOnAWorker() {
    repo.commit("T1.txt", "mended\n").plan(task("T1", "source: verify S1"));
    ready(worker("a", "touch \"$SIDE/started\""));

    repo.tenon(run()).exits(0);

    assertThat(repo.statuses()).containsExactly("cancelled");
    assertThat(repo.side("started")).doesNotExist();
  }

  @Test
  void aServerThatGoesAwayStopsTheRunAndNoWorkIsLost() {
    repo.plan(task("T1"), task("T2", "owner: Someone Else", "worker: browser"));
    String first = TOUCH + "; touch \"$SIDE/begun\"; exec sleep 600";
    ClusterServer doomed = server();
    ChildProcess worker = ready(worker("a", first));
    ChildProcess run = spawn(run("--worker-timeout", "4s"));
    repo.waitForSign("begun");
    run.awaitError("T1 started");
    doomed.close();
    run.await().stops("cluster-lost").says("does not answer");
    worker.awaitError("Its work is also kept here, at refs/tenon/");
    assertThat(
            repo.sh(
                "cd ../a; git show $(git for-each-ref --format='%(refname)' 'refs/tenon/*/T1/*'):T1.txt"))
        .isEqualTo("T1");
    repo.tenon("status")
        .says("the next run with --temporal collects the result", "plan.md --temporal HOST:PORT");
    repo.tenon().says("--temporal HOST:PORT");

    use(ClusterServer.start(dir));
    repo.sh("git -C ../remote.git update-ref refs/tenon/jobs/$(git rev-parse HEAD~)/logs dev");
    ready(worker("b", TOUCH));
    assertThat(repo.tenon(run()).exits(0).ids("done")).containsExactly("T1");
    assertTheRemoteIsAsItWas();
  }

  @Test
  void sixtyTasksEachLandOnceThoughAWorkerAndTheCoordinatorAreKilled() {
    List<String> ids = IntStream.rangeClosed(1, 60).mapToObj(n -> "T" + n).toList();
    repo.plan(
            IntStream.rangeClosed(1, 60)
                .mapToObj(n -> n > 12 ? task("T" + n, "needs: T" + (n - 12)) : task("T" + n))
                .toArray(String[]::new))
        .config("attempts: 1\njobs: 6\ngates: ['git rev-parse HEAD >> \"$SIDE/checked\"']\n");
    String hangsOnce =
        "[ $TENON_TASK != T20 ] || ! mkdir \"$SIDE/once\" || { echo $WHO > \"$SIDE/who\"; touch \"$SIDE/hangs\"; exec sleep 600; }; ";
    var workers = new HashMap<String, ChildProcess>();
    Stream.of("a", "b", "c")
        .forEach(
            name ->
                workers.put(
                    name, worker(name, hangsOnce + "echo $WHO >> \"$SIDE/workers\"; " + TOUCH)));
    workers.values().forEach(this::ready);

    ChildProcess first = spawn(run("--worker-timeout", "10s"));
    repo.waitForSign("hangs");
    workers.get(repo.sign("who")).killTree();
    awaitLanded(30, first);
    first.kill();
    first.await().exits(137);
    assertThat(repo.landed()).hasSizeLessThan(60);
    spawn(run("--worker-timeout", "10s")).await().exits(0);

    assertThat(repo.landed()).containsExactlyInAnyOrderElementsOf(ids);
    ids.forEach(id -> assertThat(repo.read(id + ".txt")).isEqualTo(id + "\n"));
    assertThat(repo.statuses()).containsOnly("done");
    assertThat(repo.sign("checked").lines())
        .containsAll(repo.sh("git rev-list --grep=^Tenon-Task HEAD").lines().toList());
    assertThat(repo.sign("workers").lines()).contains("a", "b", "c");
    assertThat(repo.sh("git status --porcelain; git worktree list").lines()).hasSize(1);
    assertTheRemoteIsAsItWas();
  }

  @Test
  void aRemoteAttemptIsJudgedAndShownLikeALocalOneAndTemporalSeesNoneOfIt() {
    repo.plan(
            task("T1", "check: `echo checked by $WHO; test -f set-up`"),
            task("T2", "needs: T1", "worker: mac", "check: `test $WHO = b`"),
            "- [ ] T3 Command\n  - run: `echo $WHO > T3.txt`\n",
            task("T4"))
        .config("protect: [README]\nworktree: { setup: touch set-up }\n");
    String agent =
        "grep -i 'Cause'; echo \"$WHO says $SOME_API_KEY\"; echo x > plan.md; case $TENON_TASK$TENON_ATTEMPT in T11) ;; T4*) echo x > README;; *) "
            + TOUCH
            + ";; esac";
    ChildProcess plain = worker("a", agent);
    ChildProcess mac = ready(worker("b", agent, "--label", "Mac"));
    ready(plain);
    CommandOutcome run =
        repo.tenon(run()).exits(1).says("`protect` forbids", "edit to plan.md was dropped");
    assertThat(run.ids("done")).containsExactlyInAnyOrder("T1", "T2", "T3");
    assertThat(repo.statuses()).containsExactly("done", "done", "done", "failed");
    assertThat(repo.read("T3.txt")).matches("[ab]\n");
    assertThat(repo.has("set-up")).isFalse();
    Json log = repo.tenon("log", "T1", "--json").json();
    assertThat(log.string("brief")).contains("Make T1");
    assertThat(log.string("output"))
        .contains("Cause: check `test -f T1.txt` failed")
        .containsPattern("[ab] says")
        .doesNotContain(SECRET);
    assertThat(log.string("checks"))
        .containsPattern("checked by [ab]\n")
        .doesNotContain("coordinator");
    assertThat(log.string("diff")).contains("+T1");
    repo.tenon("log", "T2").says("b says");
    if (System.getProperty("temporal") == null) {
      assertThat(server().heard())
          .contains("TenonJob")
          .doesNotContain(SECRET, "Make T1", " says ", "T1.txt", "checked by");
    }
    assertTheRemoteIsAsItWas();
    plain.signal("TERM");
    mac.signal("TERM");
    assertThat(plain.await().says("The worker has stopped").err() + mac.await().err())
        .containsPattern(
            "Job \\d+ \\(attempt at T4\\) finished with a failure: .*`protect` forbids")
        .containsPattern(
            "Job \\d+ \\(checks of T1\\) started on commit \\p{XDigit}+: .*`test -f T1.txt`");
    assertThat(repo.sh("git -C ../a worktree list").lines()).hasSize(1);
  }

  @Test
  void aKilledCoordinatorTakesUpTheRunningAttemptAndCtrlCReachesItsAgent() {
    repo.plan(task("T1"));
    ready(
        worker(
            "a",
            "echo x >> \"$SIDE/calls\"; echo thinking hard; "
                + TOUCH
                + "; echo $$ > \"$SIDE/pid\"; exec sleep 600"));
    ChildProcess first = spawn(run());
    repo.waitForSign("pid");
    first.kill();
    first.await();
    ChildProcess second = spawn(run());
    second.awaitError("T1 started");
    while (!repo.tenon("log", "T1").out().contains("thinking hard")) {
      InterruptFlag.sleep(300);
    }
    assertThat(repo.statuses()).containsExactly("doing");
    second.signal("TERM");
    assertThat(second.await().json().string("reason")).isEqualTo("interrupted");
    assertThat(repo.isRunning("pid")).isFalse();
    assertThat(repo.sign("calls")).isEqualTo("x");
    repo.tenon("log", "T1").says("interrupted", "+++ b/T1.txt");
    assertTheRemoteIsAsItWas();
  }

  @Test
  void aLateResultFromAWorkerThatWasPresumedDeadNeverLands() {
    repo.plan(task("T1")).config("attempts: 1\n");
    ChildProcess slow =
        ready(worker("a", "touch \"$SIDE/begun\"; " + awaitSign("other") + "echo late > T1.txt"));
    ChildProcess run = spawn(run("--worker-timeout", "5s"));
    repo.waitForSign("begun");
    slow.signal("STOP");
    worker("b", "touch \"$SIDE/other\"; " + awaitSign("go") + TOUCH);
    repo.waitForSign("other");
    slow.signal("CONT");
    slow.awaitError("attempt at T1\\) (is handed to another|finished)");
    repo.sh("touch \"$SIDE/go\"");
    run.await().exits(0);
    assertThat(repo.landed()).containsExactly("T1");
    assertThat(repo.read("T1.txt")).isEqualTo("T1\n");
    assertTheRemoteIsAsItWas();
  }

  @Test
  void aWorkerWhoseAgentCannotStartLeavesAndCostsNoAttempt() {
    repo.plan(task("T1")).config("attempts: 1\n");
    ChildProcess broken = ready(worker("a", "no-such-agent"));
    ChildProcess run = spawn(run());
    broken.await().exits(4).says("no-such-agent");
    spawn(
        "worker",
        "--temporal",
        address(),
        "--yes",
        "--repo",
        "../remote.git",
        "--agent-command",
        TOUCH);
    assertThat(run.await().exits(0).ids("done")).containsExactly("T1");
  }

  @Test
  void withNoWorkerForTheRepositoryLabelOrNamespaceARunSaysSoAndChangesNothing() {
    repo.write("plan.md", task("T1")).write("mac.md", task("T1", "worker: mac"));
    repo.sh("git clone -q --bare . ../other.git");
    ready(worker("a", TOUCH));
    var refusals = new ArrayList<CompletableFuture<CommandOutcome>>();
    repo.sh("git clone -q ../other.git ../other && cp plan.md ../other");
    String before = repo.sh("git status --porcelain; git for-each-ref; git branch");
    refusals.add(
        BackgroundThreads.start(
            () -> repo.tenon(run("mac.md", "--branch")).says("with the label mac", "--label mac")));
    refusals.add(
        BackgroundThreads.start(
            () ->
                repo.tenon(run("plan.md", "--queue", "second"))
                    .says("on the queue second/remote-")));
    refusals.add(
        BackgroundThreads.start(
            () -> repo.tenon(run("plan.md", "-C", "../other")).says("other.git")));
    refusals.forEach(
        refusal -> BackgroundThreads.join(refusal).refuses("no-worker").says(address()));
    assertThat(repo.sh("git status --porcelain; git for-each-ref; git branch")).isEqualTo(before);
    assertTheRemoteIsAsItWas();
  }

  @Test
  void aServerThatIsAwayOrSilentIsNamedAndNothingChanges() throws IOException {
    repo.write("plan.md", task("T1"));
    String before = repo.sh("git status --porcelain; git for-each-ref");
    try (var silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      for (int port : List.of(FreePorts.next(), silent.getLocalPort())) {
        repo.tenon("run", "--json", "--yes", "--branch", "--temporal", "127.0.0.1:" + port)
            .refuses("cluster-unreachable")
            .says("127.0.0.1:" + port);
      }
    }
    assertThat(repo.sh("git status --porcelain; git for-each-ref")).isEqualTo(before);
    repo.tenon("resume", "--json").refuses("no-flow");
    repo.tenon("run", "--json", "--temporal", "nowhere").refuses("usage").says("localhost:7233");
    repo.tenon("run", "--json", "--tls").refuses("usage").says("--temporal");
  }

  @Test
  void tlsAClientCertificateAnApiKeyAndANamespaceAreUsed() throws IOException {
    repo.plan(task("T1"))
        .sh(
            "cd ..; openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1 2>/dev/null");
    File certificate = dir.resolve("cert.pem").toFile();
    var tls =
        GrpcSslContexts.forServer(certificate, dir.resolve("key.pem").toFile())
            .trustManager(certificate)
            .clientAuth(ClientAuth.REQUIRE)
            .build();
    try (var guarded = new TemporalServer(tls, SECRET)) {
      String flags =
          " --json --yes --namespace team --temporal "
              + guarded.address()
              + " --tls-cert ../cert.pem --tls-key ../key.pem";
      String trusting = flags + " --tls-ca ../cert.pem";
      repo.tenon(("run" + trusting).split(" ")).refuses("cluster-refused").says("TEMPORAL_API_KEY");
      repo.env("TEMPORAL_API_KEY", SECRET)
          .tenon(("run" + flags).split(" "))
          .refuses("cluster-unreachable");
      ready(
          spawn(("worker --repo ../remote.git --agent-command env>T1.txt" + trusting).split(" ")));
      repo.tenon(("run" + trusting).split(" ")).exits(0);
      assertThat(repo.read("T1.txt")).contains("TENON_TASK=T1", "TEMPORAL_API_KEY=\n");
      assertThat(guarded.heard())
          .contains("namespace: \"team\"")
          .doesNotContain("namespace: \"default\"", SECRET, "Make T1", "T1.txt");
      assertThat(repo.sh("grep -rl " + SECRET + " .git/tenon \"$HOME\"; true")).isEmpty();
    }
  }

  @Test
  void aWorkerRunsNothingUntilItsOwnerApproves() {
    repo.tenon("worker", "--json", "--temporal", address(), "--agent-command", TOUCH)
        .exits(3)
        .says("can both push to origin");
    repo.tenon("worker", "--json", "--yes", "--temporal", address()).refuses("no-agent");
  }

  @Test
  void aRepositoryHasOneIdWhicheverWayItIsReached() {
    Path base = repo.root();
    assertThat(
            Stream.of(
                    "https://me:pw@example.com/Shop/cart.git",
                    "git@example.com:shop/cart",
                    "ssh://git@example.com:22/shop/cart.git/")
                .map(url -> GitJobTransport.id(url, base)))
        .containsOnly(GitJobTransport.id("https://example.com/shop/cart", base))
        .doesNotContain(GitJobTransport.id("https://example.com/fork/cart", base));
    assertThat(GitJobTransport.id("../remote.git", base))
        .isEqualTo(GitJobTransport.id("file://" + base.resolveSibling("remote.git"), dir));
  }

  @Test
  void aRunThatAsksForTheSandboxIsConfinedOnItsWorker() {
    Toolchains.addBubblewrap(repo).plan(Sandbox.task("T1")).config("gates: ['! touch $SIDE/gate']");
    ready(worker("one", Sandbox.TOUCH + "; touch $SIDE/agent; true"));
    repo.tenon(run("--sandbox")).exits(0);
    assertThat(repo.landed()).containsExactly("T1");
    assertThat(repo.side("agent")).doesNotExist();
  }
}
