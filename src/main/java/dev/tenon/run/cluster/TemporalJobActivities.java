package dev.tenon.run.cluster;

import dev.tenon.run.context.JobPayload;
import dev.tenon.run.remote.RemoteJob;
import dev.tenon.run.remote.WorkerGitClone;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.TenonException;
import io.temporal.activity.Activity;
import io.temporal.failure.ApplicationFailure;
import java.util.Optional;
import java.util.Set;

/**
 * The Temporal activities of a worker for one repository. It receives job ids from Temporal, and
 * fetches each job's order from the remote that the worker's owner has named.
 */
final class TemporalJobActivities implements TemporalProtocol.Duties {
  // These errors are temporary, so the worker keeps taking jobs after them.
  private static final Set<ErrorCode> TEMPORARY_ERRORS =
      Set.of(ErrorCode.INTERRUPTED, ErrorCode.GIT, ErrorCode.REMOTE_FAILED);

  private final TemporalWorker temporalWorker;
  private final WorkerGitClone workerRepository;
  private final GitJobTransport gitJobTransport;
  private final String name = TemporalWorker.processName();

  TemporalJobActivities(
      TemporalWorker temporalWorker,
      WorkerGitClone workerRepository,
      GitJobTransport gitJobTransport) {
    this.temporalWorker = temporalWorker;
    this.workerRepository = workerRepository;
    this.gitJobTransport = gitJobTransport;
  }

  @Override
  public String answer() {
    return name;
  }

  @Override
  public String carryOut(String job) {
    InterruptFlag stop = temporalWorker.newJobInterruption();
    try (var jobHeartbeat = new JobHeartbeat(Activity.getExecutionContext(), name, stop)) {
      int slot = temporalWorker.takeSlot(stop);
      boolean done = false;
      try {
        String result = carryOut(job, slot, stop, jobHeartbeat);
        done = !stop.isRequested();
        return result;
      } finally {
        temporalWorker.release(slot, done);
      }
    } catch (TenonException fault) {
      if (fault.code() == ErrorCode.JOB_GONE) {
        throw ApplicationFailure.newNonRetryableFailure(
            "the job's request is no longer in the git remote", "Tenon");
      }
      if (!TEMPORARY_ERRORS.contains(fault.code())) {
        temporalWorker.stopWithError(fault);
      } else if (!stop.isRequested()) {
        temporalWorker.note(fault.explanation());
      }
      // Only the code is sent. The message may quote an agent's output,
      // which must not reach Temporal.
      throw ApplicationFailure.newFailure(
          name + " returned the job unfinished (" + fault.code() + ")", "Tenon");
    } catch (RuntimeException fault) {
      temporalWorker.note("A job failed on this worker: " + fault);
      throw ApplicationFailure.newFailure(name + " had an internal error", "Tenon");
    }
  }

  private String carryOut(String job, int slot, InterruptFlag stop, JobHeartbeat jobHeartbeat) {
    JobPayload order = gitJobTransport.receive(job, "order", job);
    gitJobTransport.keepOrderRef(job);
    RemoteJob remoteJob = workerRepository.createJob(order, slot, stop);
    temporalWorker.note(remoteJob.describeStart());
    if (remoteJob.isAttempt()) {
      jobHeartbeat.startUploadingLogs(remoteJob::logs, logs -> send(job, "logs", logs));
    }
    JobPayload result = remoteJob.execute();
    jobHeartbeat.stopUploadingLogs();
    if (temporalWorker.isStopping() || jobHeartbeat.isRevoked()) {
      temporalWorker.note(remoteJob + " is handed to another worker");
      throw InterruptFlag.stopException();
    }
    // After a stop, the run or the server may be gone and nobody may fetch the result. The work is
    // therefore kept in this clone too.
    Optional<String> kept = remoteJob.savedWorkRef().filter(ref -> stop.isRequested());
    String keptNote = kept.map(ref -> ". Its work is also kept here, at " + ref).orElse("");
    if (jobHeartbeat.hasTimedOut()) {
      // The server may still accept a result, and the run would take that for a Ctrl-C. After a
      // failure, Temporal hands the job out again.
      if (kept.isEmpty()) {
        remoteJob.cleanUp();
      }
      temporalWorker.note(remoteJob + " stopped, because the server does not answer" + keptNote);
      throw InterruptFlag.stopException();
    }
    // The ref is named after the commit, so that a late result cannot
    // overwrite the accepted result.
    String commit = gitJobTransport.commitPayload(result);
    gitJobTransport.send(job, commit, commit);
    if (kept.isEmpty()) {
      remoteJob.cleanUp();
    }
    temporalWorker.note(
        remoteJob
            + (stop.isRequested() ? " was cancelled by the run" : " finished")
            + remoteJob.describeFailure().map(why -> " with a failure: " + why).orElse("")
            + keptNote);
    return commit;
  }

  private String send(String job, String ref, JobPayload jobPayload) {
    String commit = gitJobTransport.commitPayload(jobPayload);
    gitJobTransport.send(job, ref, commit);
    return commit;
  }
}
