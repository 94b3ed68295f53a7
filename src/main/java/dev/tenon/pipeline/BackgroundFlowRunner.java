package dev.tenon.pipeline;

import dev.tenon.flow.AnswerMode;
import dev.tenon.flow.CompactModeOverflowFolder;
import dev.tenon.flow.FlowStore;
import dev.tenon.flow.HostPromptFileWriter;
import dev.tenon.flow.JsonBinding;
import dev.tenon.flow.LockedFlow;
import dev.tenon.flow.ReadOnlyFlowJournal;
import dev.tenon.flow.WaitingForReplyException;
import dev.tenon.project.Project;
import dev.tenon.system.Durations;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.LongWorkRefusedException;
import dev.tenon.system.StopException;
import dev.tenon.system.SuspendAwareStopwatch;
import dev.tenon.system.TenonException;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs one call of a flow with {@code --compact}. The flow runs in this process until it is about
 * to start long work, such as a check. A background process then resumes it from the journal, and
 * this call waits for the outcome for a limited time. A call that starts no such work needs no
 * second process.
 */
final class BackgroundFlowRunner {
  static final String WAIT_VARIABLE = "TENON_COMPACT_WAIT";
  // Many MCP clients end a call after a minute.
  static final String DEFAULT_WAIT = "50s";
  private static final int POLL_MILLIS = 25;

  private final ResumableWorkflowRunner runner;
  private final Project project;
  private final FlowStore flows;
  private final Class<?> backgroundMain;
  private final Duration longestWait;
  private final SuspendAwareStopwatch sinceCall = new SuspendAwareStopwatch();
  private @Nullable String repliedKey;

  BackgroundFlowRunner(ResumableWorkflowRunner runner, Class<?> backgroundMain) {
    this.runner = runner;
    this.project = runner.project();
    this.flows = new FlowStore(project);
    this.backgroundMain = backgroundMain;
    String wait = project.environment().get(WAIT_VARIABLE).orElse(DEFAULT_WAIT);
    this.longestWait =
        Durations.parseOrZero(wait)
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.USAGE,
                        WAIT_VARIABLE + " is `" + wait + "`, which is not a duration",
                        "write it as 30s or 5m, or 0 to return immediately"));
  }

  /**
   * Starts a flow. If the same command is at work in the background already, this waits for that.
   */
  <I> Report start(Workflow<I> workflow, I input, AnswerMode answerMode) {
    String subject = workflow.subject(input);
    Optional<String> awaited =
        flows.findOpenId(workflow.name(), subject).filter(id -> job(id).isAwaited());
    if (awaited.isPresent()) {
      return resume(awaited.get(), answerMode);
    }
    String id;
    Optional<Report> report;
    try (LockedFlow flow = flows.begin(workflow.name(), subject, workflow.lockedHint())) {
      id = flow.id();
      flow.start(workflow.name(), JsonBinding.store(input), answerMode, project);
      report = advance(flow, answerMode);
    }
    return report.orElseGet(() -> resume(id, answerMode));
  }

  Report reply(String id, String key, String answer, AnswerMode flags) {
    requireSameModeIfRunning(id, flags);
    flows.queueReply(id, key, answer, hash -> job(id).wasShown(key, hash));
    repliedKey = key;
    return resume(id, flags);
  }

  /** Carries the flow on, or waits for the process that does. */
  Report resume(String id, AnswerMode flags) {
    requireSameModeIfRunning(id, flags);
    BackgroundFlowProcess job = job(id);
    while (true) {
      Optional<Report> report = job.isRunning() ? Optional.empty() : tryAdvance(id, flags);
      if (report.isPresent()) {
        return report.get();
      }
      if (sinceCall.hasPassed(longestWait)) {
        job.progress().forEach(runner.listener()::note);
        if (job.isRunning()) {
          runner
              .listener()
              .note("The work continues in the background, in " + job.describe() + ".");
        }
        throw new WaitingForReplyException(id, List.of());
      }
      runner.interruption().throwIfRequested();
      InterruptFlag.sleep(POLL_MILLIS);
    }
  }

  /** Refuses flags such as {@code --sandbox} that the running process would not follow. */
  private void requireSameModeIfRunning(String id, AnswerMode flags) {
    if (job(id).isRunning()
        && flows
            .find(id)
            .map(ReadOnlyFlowJournal::answerMode)
            .filter(mode -> !mode.with(flags).equals(mode))
            .isPresent()) {
      throw new StopException(
          ErrorCode.LOCKED,
          id + " is running in " + job(id).describe() + ", which was started with other flags.",
          "wait for it with `tenon resume " + id + "`, then run the same command again");
    }
  }

  /** Returns nothing if another process is running the flow, or has just been started to do so. */
  private Optional<Report> tryAdvance(String id, AnswerMode flags) {
    BackgroundFlowProcess job = job(id);
    LockedFlow flow;
    try {
      flow = flows.open(id, false);
    } catch (TenonException e) {
      if (e.code() == ErrorCode.LOCKED || (e.code() == ErrorCode.FLOW_ENDED && job.isRunning())) {
        return Optional.empty();
      }
      SerializedFlowOutcome last =
          job.outcome().filter(any -> e.code() == ErrorCode.FLOW_ENDED).orElseThrow(() -> e);
      new CompactModeOverflowFolder(project).deleteUnused();
      return Optional.of(deliver(id, last));
    }
    try (flow) {
      return job.isRunning() ? Optional.empty() : advance(flow, flags);
    }
  }

  private Optional<Report> advance(LockedFlow flow, AnswerMode flags) {
    BackgroundFlowProcess job = job(flow.id());
    boolean changed =
        flow.takeQueuedReplies() || !flow.answerMode().with(flags).equals(flow.answerMode());
    // A report on a flow that is still open means that a crash came before the flow could end.
    Optional<SerializedFlowOutcome> ready =
        job.outcome().filter(outcome -> job.isAwaited() && !changed && !outcome.isReport());
    if (ready.isPresent()) {
      return Optional.of(deliver(flow.id(), ready.get()));
    }
    try {
      return Optional.of(
          deliver(
              flow.id(),
              run(runner.withoutTerminal(runner.interruption().refusingLongWork()), flow, flags)));
    } catch (LongWorkRefusedException ahead) {
      job.start(backgroundMain, flow.root());
      return Optional.empty();
    }
  }

  /**
   * Runs the flow in the background process. {@code explain} turns any failure into an error for
   * the caller.
   */
  void runInBackground(String id, Function<Throwable, TenonException> explain) {
    job(id)
        .runClaimed(
            () -> {
              try (LockedFlow flow = flows.open(id, true)) {
                try {
                  SerializedFlowOutcome outcome;
                  var unused = flow.takeQueuedReplies();
                  do {
                    outcome = run(runner, flow, flow.answerMode());
                  } while (!outcome.requests().isEmpty() && flow.takeQueuedReplies());
                } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
                  job(id).saveOutcome(SerializedFlowOutcome.failed(explain.apply(e)));
                }
              }
            });
  }

  /** Runs the flow once. The outcome is saved for a caller who asks later, or asks again. */
  private SerializedFlowOutcome run(
      ResumableWorkflowRunner with, LockedFlow flow, AnswerMode flags) {
    BackgroundFlowProcess job = job(flow.id());
    job.dropOutcome();
    try {
      with.resume(
          flow,
          flags,
          report -> {
            report.asides().forEach(with.listener()::note);
            job.saveOutcome(SerializedFlowOutcome.ended(with.store(report)));
          });

    } catch (WaitingForReplyException waiting) {
      job.saveOutcome(
          SerializedFlowOutcome.waiting(HostPromptFileWriter.write(with.projectOf(flow), waiting)));
    } catch (TenonException e) {
      job.saveOutcome(SerializedFlowOutcome.failed(e));
    }
    return job.outcome().orElseThrow();
  }

  private Report deliver(String id, SerializedFlowOutcome outcome) {
    BackgroundFlowProcess job = job(id);
    // As without --compact, a plain `resume` shows every request as new.
    boolean followsEarlierCall = repliedKey != null || job.isAwaited();
    job.progress().forEach(runner.listener()::note);
    Set<String> known = job.markSeen(outcome);
    known.removeIf(key -> !followsEarlierCall || key.equals(repliedKey));
    return outcome.reportOrThrow(id, known);
  }

  private BackgroundFlowProcess job(String id) {
    return new BackgroundFlowProcess(project, id);
  }
}
