package dev.tenon.attempt;

import dev.tenon.system.Strings;
import dev.tenon.system.process.ProcessId;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The record of one attempt at a task. A run's whole state consists of these records, git and the
 * plan, so any process can resume the run. Times are milliseconds since 1970.
 */
public record Attempt(
    Start start,
    State state,
    Holder holder,
    CarriedWork carried,
    Baseline baseline,
    Work work,
    Ending ending) {

  /** The stage that an attempt has reached. */
  public enum State {
    /** A Tenon process is preparing the attempt, or is waiting for its agent. */
    WORKING,
    /** The work was handed to the host (the agent that called Tenon), which holds a lease on it. */
    HOSTED,
    /** The work is saved under a git ref, and waits to be checked and landed. */
    SAVED,
    LANDED,
    FAILED,
    BLOCKED,
    /** The attempt ended early through no fault of its work, so it does not count as a failure. */
    INTERRUPTED;

    public boolean isOpen() {
      return this == WORKING || this == HOSTED || this == SAVED;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * How the attempt began. It started from commit {@code base} of {@code branch}. {@code job} is
   * the id of its remote job, or "" if it was not sent to a worker.
   */
  public record Start(
      String task, int number, String branch, String base, String worktree, String job, long at) {}

  /** The owner of the attempt: a flow, with either a running process or a lease that expires. */
  public record Holder(String flow, ProcessId process, long leaseEnds) {
    public static Holder thisProcess(String flow) {
      return new Holder(flow, ProcessId.of(ProcessHandle.current()), 0);
    }

    public static Holder lease(String flow, long ends) {
      return new Holder(flow, new ProcessId(0, 0), ends);
    }

    public boolean isActive() {
      return leaseEnds > System.currentTimeMillis() || process.find().isPresent();
    }
  }

  /**
   * The work of an earlier attempt that this attempt starts from.
   *
   * @param from the number of the attempt that did that work
   * @param commit that work on top of this attempt's base, or "" for a clean start
   * @param conflicts the git paths of the files whose conflicts the agent must resolve
   */
  public record CarriedWork(int from, String commit, List<String> conflicts) {
    public static final CarriedWork NONE = new CarriedWork(0, "", List.of());

    public boolean exists() {
      return !commit.isEmpty();
    }
  }

  /**
   * The state of the worktree before any work was done.
   *
   * @param tree the id of a tree or commit with the content after the set-up; "" until the set-up
   *     has run
   * @param copied the paths that were copied from the checkout, which are never committed
   * @param passing the task's checks that passed before any work
   */
  public record Baseline(String tree, List<String> copied, List<String> passing) {
    static final Baseline NONE = new Baseline("", List.of(), List.of());
  }

  /**
   * The agent's result: a commit on top of the base, the agent's summary, and Tenon's notes.
   *
   * @param weakChecks the checks that prove nothing; the text of each is also in {@code notes}
   */
  public record Work(
      String commit,
      String ref,
      List<String> files,
      String summary,
      List<String> notes,
      List<WeakCheckNote> weakChecks) {
    static final Work NONE = new Work("", "", List.of(), "", List.of(), List.of());

    public Work withNotes(List<String> more) {
      return new Work(
          commit,
          ref,
          files,
          summary,
          Stream.concat(notes.stream(), more.stream()).distinct().toList(),
          weakChecks);
    }

    public Work withWeakChecks(List<WeakCheckNote> more) {
      return new Work(
              commit,
              ref,
              files,
              summary,
              notes,
              Stream.concat(weakChecks.stream(), more.stream()).distinct().toList())
          .withNotes(more.stream().map(WeakCheckNote::text).toList());
    }

    public boolean isAboutWeakCheck(String note) {
      return weakChecks.stream().anyMatch(weak -> weak.text().equals(note));
    }

    public Work savedAs(String newCommit, String newRef) {
      return new Work(newCommit, newRef, files, summary, notes, weakChecks);
    }
  }

  /**
   * How the attempt ended.
   *
   * @param commit the commit that landed
   * @param hopeless whether another attempt would fail in the same way
   * @param rule the project rule that the work broke, in quotes, or ""
   * @param paths after a conflict, the paths that are in conflict
   */
  public record Ending(
      long at,
      String reason,
      String output,
      String commit,
      boolean hopeless,
      FailedWorkUsability cause,
      AttemptFailureKind kind,
      String rule,
      List<String> paths) {
    static final Ending NONE =
        new Ending(
            0,
            "",
            "",
            "",
            false,
            FailedWorkUsability.OTHER,
            AttemptFailureKind.OTHER,
            "",
            List.of());
  }

  public static Attempt begin(Start start, String flow) {
    return new Attempt(
        start,
        State.WORKING,
        Holder.thisProcess(flow),
        CarriedWork.NONE,
        Baseline.NONE,
        Work.NONE,
        Ending.NONE);
  }

  public String task() {
    return start.task();
  }

  public int number() {
    return start.number();
  }

  /** Returns the key that identifies this attempt in a flow's journal. */
  public String key() {
    return task() + "-" + number();
  }

  /** Whether the attempt's worktree has been set up for the work. */
  public boolean isPrepared() {
    return !baseline.tree().isEmpty();
  }

  /** Whether the attempt has been sent to a worker. */
  public boolean hasJob() {
    return !start.job().isEmpty();
  }

  public Duration duration() {
    return Duration.ofMillis(
        Math.max(0, (ending.at() == 0 ? System.currentTimeMillis() : ending.at()) - start.at()));
  }

  public Attempt with(State newState, Holder newHolder) {
    return new Attempt(start, newState, newHolder, carried, baseline, work, ending);
  }

  public Attempt withJob(String job) {
    return new Attempt(
        new Start(
            start.task, start.number, start.branch, start.base, start.worktree, job, start.at),
        state,
        holder,
        carried,
        baseline,
        work,
        ending);
  }

  public Attempt with(CarriedWork newCarried) {
    return new Attempt(start, state, holder, newCarried, baseline, work, ending);
  }

  public Attempt with(Baseline newBaseline) {
    return new Attempt(start, state, holder, carried, newBaseline, work, ending);
  }

  public Attempt with(Work newWork) {
    return new Attempt(start, state, holder, carried, baseline, newWork, ending);
  }

  public Attempt landed(String commit) {
    return ended(
        State.LANDED,
        new Ending(
            System.currentTimeMillis(),
            "",
            "",
            commit,
            false,
            FailedWorkUsability.OTHER,
            AttemptFailureKind.OTHER,
            "",
            List.of()));
  }

  public Attempt ended(AttemptFailure failure) {
    return ended(
        failure.state(),
        new Ending(
            System.currentTimeMillis(),
            failure.reason(),
            Strings.tail(failure.output(), AttemptFailure.MAX_OUTPUT_LENGTH),
            "",
            failure.hopeless(),
            failure.cause(),
            failure.kind(),
            failure.rule(),
            failure.paths()));
  }

  private Attempt ended(State last, Ending how) {
    return new Attempt(start, last, Holder.lease(holder.flow(), 0), carried, baseline, work, how);
  }
}
