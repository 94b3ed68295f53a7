package dev.tenon.board;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.flow.FlowStore;
import dev.tenon.flow.ReadOnlyFlowJournal;
import dev.tenon.model.TaskStatus;
import dev.tenon.pipeline.FeatureProgress;
import dev.tenon.pipeline.OpenFlowDescriber;
import dev.tenon.pipeline.build.UnfinishedBuildRecord;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.InputException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the project's flows, whichever process started them, and finds the plan of each. */
record BoardFlows(Project project, List<PlanFile> plans) {
  /**
   * A flow that has not ended.
   *
   * @param running whether a process is running it now
   * @param waiting whether it needs a reply from a person or from a host
   */
  record Open(String id, BoardJobSubject subject, boolean running, boolean waiting) {}

  static BoardFlows of(BoardPlanList list) {
    return new BoardFlows(list.project(), list.all());
  }

  Optional<PlanFile> planOf(BoardJobSubject subject) {
    return plans.stream().filter(file -> file.address().equals(subject.plan())).findFirst();
  }

  /**
   * Returns the id of the build that has ended with open tasks of this plan. A build that a host
   * has driven needs an agent that takes over.
   */
  static Optional<String> endedBuild(PlanFile plan, boolean namesAgent) {
    return new UnfinishedBuildRecord(plan)
        .find()
        .filter(flow -> namesAgent || !flow.answerMode().host())
        .map(ReadOnlyFlowJournal::id);
  }

  /** Whether the job has run tasks, and all that it has left undone waits for a person. */
  boolean needsPerson(BoardJob job) {
    BoardJobSubject subject = subjectOf(job);
    List<Attempt> stuck = planOf(subject).map(BoardFlows::stuckAttempts).orElse(List.of());
    return Set.of("build", "run", "feedback").contains(subject.workflow())
        && !stuck.isEmpty()
        && stuck.stream().allMatch(attempt -> attempt.state() == Attempt.State.BLOCKED);
  }

  /**
   * Returns the last attempts of the open tasks that have failed or need a person. A plan that
   * cannot be read has none.
   */
  static List<Attempt> stuckAttempts(PlanFile file) {
    try {
      PlanWithRunStatus progress = PlanWithRunStatus.of(file);
      return progress.plan().tasks().stream()
          .filter(task -> !task.status().isClosed())
          .flatMap(task -> Stream.ofNullable(progress.attempts().get(task.id())))
          .filter(
              attempt ->
                  attempt.state() == Attempt.State.FAILED
                      || attempt.state() == Attempt.State.BLOCKED)
          .toList();
    } catch (InputException unreadable) {
      return List.of();
    }
  }

  /** Returns the ids of the tasks that need an answer or an action from a person. */
  static List<String> tasksNeedingPerson(PlanFile file) {
    return stuckAttempts(file).stream()
        .filter(attempt -> attempt.state() == Attempt.State.BLOCKED)
        .map(Attempt::task)
        .toList();
  }

  /** Whether other work has taken the plan past the point that an interrupted flow would reach. */
  boolean isOvertaken(Open flow) {
    if (flow.running() || flow.waiting()) {
      return false;
    }
    Set<FeatureProgress.Stage> past =
        switch (flow.subject().workflow()) {
          case "run", "verify" -> Set.of(FeatureProgress.Stage.READY, FeatureProgress.Stage.DONE);
          case "build", "review" -> Set.of(FeatureProgress.Stage.DONE);
          default -> Set.of();
        };
    return planOf(flow.subject())
        .filter(
            file ->
                !past.isEmpty()
                    && past.contains(FeatureProgress.of(file, Optional.of(file.path())).stage()))
        .isPresent();
  }

  /** Whether the subject is the checks of a task that is done, so that their failure is history. */
  boolean checksDoneTask(BoardJobSubject subject) {
    try {
      return subject.workflow().equals(BoardJobSubject.CHECKS)
          && planOf(subject)
              .flatMap(file -> file.read().task(subject.topic()))
              .filter(task -> task.status() == TaskStatus.DONE)
              .isPresent();
    } catch (InputException unreadable) {
      return false;
    }
  }

  List<Open> open() {
    var store = new FlowStore(project);
    return store.list().stream()
        .map(
            flow ->
                new Open(flow.id(), subjectOf(flow), store.isRunning(flow.id()), flow.isWaiting()))
        .toList();
  }

  /**
   * Returns what a job is about. Its flow knows that best, because a request gets its plan on the
   * way.
   */
  BoardJobSubject subjectOf(BoardJob job) {
    return new FlowStore(project).find(job.flow).map(this::subjectOf).orElse(job.subject);
  }

  private BoardJobSubject subjectOf(ReadOnlyFlowJournal flow) {
    var described = new OpenFlowDescriber(flow);
    return new BoardJobSubject(
        flow.workflow(),
        plans.stream().filter(described::isAbout).map(PlanFile::address).findFirst().orElse(""),
        described.topic());
  }
}
