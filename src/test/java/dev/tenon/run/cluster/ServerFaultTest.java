package dev.tenon.run.cluster;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.awaitSign;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.ChildProcess;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.RealTemporalServer;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.TemporalServer;
import io.grpc.Status;
import io.temporal.client.WorkflowClient;
import io.temporal.serviceclient.WorkflowServiceStubs;
import io.temporal.serviceclient.WorkflowServiceStubsOptions;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Runs plans while the Temporal server restarts, loses answers or is used by an operator. */
@NeedsTools
class ServerFaultTest extends ClusterFixture {
  private static final String HANGS_ONCE =
      "! mkdir \"$SIDE/once\" 2>/dev/null || { touch \"$SIDE/begun\"; exec sleep 600; }; ";

  @Test
  void everyTaskLandsOnceThoughARealServerIsKilledAndRestartedInMidRun() {
    Sandbox.needs(RealTemporalServer.isInstalled(), "Temporal in target/temporal");
    RealTemporalServer server = use(new RealTemporalServer(dir));
    List<String> ids = IntStream.rangeClosed(1, 8).mapToObj(n -> "T" + n).toList();
    repo.plan(
            ids.stream()
                .map(id -> id.matches("T[78]") ? task(id, "needs: T4") : task(id))
                .toArray(String[]::new))
        .config("attempts: 1\njobs: 4\n");
    // T4 ends while the server is down, and T5 works on through the restart.
    String agent =
        "touch \"$SIDE/$TENON_TASK\"; case $TENON_TASK in T4) "
            + awaitSign("down")
            + "touch \"$SIDE/ended\";; T5) "
            + awaitSign("up")
            + ";; esac; "
            + TOUCH;
    List.of(worker("a", agent, "--slots", "4"), worker("b", agent, "--slots", "4"))
        .forEach(this::ready);
    ChildProcess run = spawn(run());
    repo.waitForSign("T4");
    repo.waitForSign("T5");
    awaitLanded(1, run);

    server.close();
    repo.sh("touch \"$SIDE/down\"");
    repo.waitForSign("ended");
    server.restart();
    repo.sh("touch \"$SIDE/up\"");

    run.await().exits(0);
    assertThat(repo.landed()).containsExactlyInAnyOrderElementsOf(ids);
    ids.forEach(id -> assertThat(repo.read(id + ".txt")).isEqualTo(id + "\n"));
    assertThat(repo.statuses()).containsOnly("done");
    assertTheRemoteIsAsItWas();
  }

  @Test
  void aJobWhoseHeartbeatsGoUnansweredIsHandedOutAgainAndDoesNotStopTheRun() {
    TemporalServer server = use(new TemporalServer());
    repo.plan(task("T1")).config("attempts: 1\n");
    ChildProcess worker = ready(worker("a", HANGS_ONCE + TOUCH));
    ChildProcess run = spawn(run("--worker-timeout", "6s"));
    repo.waitForSign("begun");

    server.loseAnswers("RecordActivityTaskHeartbeat", Integer.MAX_VALUE, Status.UNAVAILABLE);
    worker.awaitError("attempt at T1\\) (stopped|was cancelled)");
    server.loseAnswers("RecordActivityTaskHeartbeat", 0, Status.UNAVAILABLE);

    assertThat(run.await().exits(0).ids("done")).containsExactly("T1");
  }

  @Test
  void aStartThatTheServerCancelsIsRepeatedAndTheJobRunsOnce() {
    TemporalServer server = use(new TemporalServer());
    repo.plan(task("T1")).config("attempts: 1\n");
    ready(
        worker(
            "a", "echo x >> \"$SIDE/calls\"; touch \"$SIDE/begun\"; " + awaitSign("go") + TOUCH));
    ChildProcess run = spawn(run());
    repo.waitForSign("begun");

    // The next job is the one that checks the work.
    server.loseAnswers("StartWorkflowExecution", 2, Status.CANCELLED);
    repo.sh("touch \"$SIDE/go\"");

    assertThat(run.await().exits(0).ids("done")).containsExactly("T1");
    assertThat(repo.sign("calls")).isEqualTo("x");
  }

  @Test
  void aJobThatAnOperatorTerminatesStopsTheRunAndUsesNoAttempt() {
    repo.plan(task("T1")).config("attempts: 1\n");
    ready(worker("a", HANGS_ONCE + TOUCH));
    ChildProcess run = spawn(run());
    repo.waitForSign("begun");
    String job = repo.sh("git -C ../remote.git rev-parse --glob='refs/tenon/jobs/*/orde[r]'");

    var stubs =
        WorkflowServiceStubs.newServiceStubs(
            WorkflowServiceStubsOptions.newBuilder().setTarget(address()).build());
    try {
      WorkflowClient.newInstance(stubs)
          .newUntypedWorkflowStub(TemporalJobWatcher.workflowId(job))
          .terminate("maintenance");
    } finally {
      stubs.shutdownNow();
    }

    run.await().stops("worker-failed").says("Someone terminated a job's workflow");
    assertThat(repo.tenon(run()).exits(0).ids("done")).containsExactly("T1");
  }
}
