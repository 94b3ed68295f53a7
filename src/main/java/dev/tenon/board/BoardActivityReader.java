package dev.tenon.board;

import static java.util.stream.Collectors.toSet;

import dev.tenon.attempt.AttemptStore;
import dev.tenon.board.view.ActivityView;
import dev.tenon.board.view.ButtonHints;
import dev.tenon.board.view.PageFrameView;
import dev.tenon.board.view.PlanStepsView;
import dev.tenon.board.view.PlanStepsView.State;
import dev.tenon.flow.FlowStore;
import dev.tenon.model.Plan;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.context.RunLock;
import dev.tenon.run.engine.PauseRequest;
import dev.tenon.system.TenonException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Combines the board's jobs with the project's flows and locks, as they are at one moment. */
final class BoardActivityReader {
  private final BoardFlows source;
  private final List<BoardFlows.Open> flows;
  private final List<FlowStore.OpenQuestion> questions;
  private final Map<BoardJob, BoardJobSubject> jobs = new LinkedHashMap<>();
  private final boolean namesAgent;

  /**
   * {@code namesAgent} says whether the board's flags name an agent, which can take over from a
   * host.
   */
  BoardActivityReader(BoardFlows source, BoardJobs boardJobs, boolean namesAgent) {
    boardJobs.all().forEach(job -> jobs.put(job, source.subjectOf(job)));
    this.source = source;
    // What the user has started here can always be resumed, even on a finished feature.
    Set<String> started = jobs.keySet().stream().map(job -> job.flow).collect(toSet());
    this.flows =
        source.open().stream()
            .filter(flow -> started.contains(flow.id()) || !source.isOvertaken(flow))
            .toList();
    // A question whose answer waits in the queue is not asked again.
    this.questions =
        new FlowStore(source.project())
            .questions().stream()
                .filter(
                    question ->
                        jobs.keySet().stream()
                            .noneMatch(job -> !job.hasEnded() && job.flow.equals(question.flow())))
                .toList();
    this.namesAgent = namesAgent;
  }

  ActivityView activity() {
    var asked = new ArrayList<ActivityView.QuestionForm>();
    var unfinished = new ArrayList<ActivityView.UnfinishedFlow>();
    var notices = new ArrayList<ActivityView.JobNotice>();
    // The newest job comes first, so that older failures cannot push it out of sight.
    jobs.forEach(
        (job, subject) -> notice(job, subject).ifPresent(notice -> notices.add(0, notice)));
    for (BoardFlows.Open flow : flows) {
      String title = flow.subject().title();
      ActivityView.Link plan = link(flow.subject());
      questions.stream()
          .filter(question -> question.flow().equals(flow.id()))
          .forEach(question -> asked.add(new ActivityView.QuestionForm(question, title, plan)));
      if (asks(flow)
          || jobs.keySet().stream()
              .anyMatch(job -> job.flow.equals(flow.id()) && !(job.hasEnded() && flow.running()))) {
        continue;
      }
      if (flow.running()) {
        notices.add(
            new ActivityView.JobNotice(
                "",
                flow.id(),
                title,
                plan,
                TaskStatus.DOING,
                "Started outside the board.",
                false,
                List.of()));
      } else {
        unfinished.add(
            new ActivityView.UnfinishedFlow(
                flow.id(), title, plan, flow.waiting(), namesAgent || !flow.waiting()));
      }
    }
    return new ActivityView(asked, unfinished, notices);
  }

  private Optional<ActivityView.JobNotice> notice(BoardJob job, BoardJobSubject subject) {
    BoardJobs.CommandResult result = job.result.getNow(null);
    List<String> waitsFor =
        source
            .planOf(subject)
            .filter(plan -> job.needsPerson)
            .map(BoardFlows::tasksNeedingPerson)
            .orElse(List.of());
    if ((job.needsPerson && waitsFor.isEmpty())
        || (result != null && result.exit() != 0 && source.checksDoneTask(subject))) {
      return Optional.empty();
    }
    boolean canResume =
        result != null
            && flows.stream().anyMatch(flow -> flow.id().equals(job.flow) && !flow.running());
    String text =
        result != null
            ? result.text()
            : job.interruption.isRequested() ? "Stopping. Work in progress is kept." : job.progress;
    return Optional.of(
        new ActivityView.JobNotice(
            job.id,
            job.flow,
            subject.title(),
            link(subject),
            result == null
                ? TaskStatus.DOING
                : job.needsPerson ? TaskStatus.BLOCKED : result.displayStatus(),
            ButtonHints.inOutput(text, canResume || result == null),
            canResume,
            waitsFor));
  }

  private ActivityView.Link link(BoardJobSubject subject) {
    return source
        .planOf(subject)
        .map(file -> new ActivityView.Link(file.address(), PageFrameView.Choice.of(file).label()))
        .orElse(new ActivityView.Link("", ""));
  }

  private boolean asks(BoardFlows.Open flow) {
    return questions.stream().anyMatch(question -> question.flow().equals(flow.id()));
  }

  /**
   * Returns the steps of a plan. A list of features has none, and neither has a plan that cannot be
   * read.
   */
  Optional<PlanStepsView> steps(PlanFile file) {
    try {
      Plan plan = file.read();
      return file.isList()
          ? Optional.empty()
          : Optional.of(
              PlanStepsView.of(file, plan, state(file, plan), BoardFlows.tasksNeedingPerson(file)));
    } catch (TenonException | UncheckedIOException unreadable) {
      // The page shows this error in place of its content.
      return Optional.empty();
    }
  }

  private State state(PlanFile file, Plan plan) {
    Path records = file.recordsFolder(plan);
    List<BoardFlows.Open> own =
        flows.stream().filter(flow -> flow.subject().isStepOf(file.address())).toList();
    // The lock is held while the gates run too, when no attempt is open. A host holds a lease
    // instead.
    boolean running =
        RunLock.isHeld(records)
            || new AttemptStore(records)
                .latestByTask().values().stream()
                    .anyMatch(attempt -> attempt.state().isOpen() && attempt.holder().isActive());
    if (running && !plan.isFinished()) {
      return new PauseRequest(records).isRequested() ? State.PAUSING : State.RUNNING;
    }
    if (running
        || own.stream().anyMatch(BoardFlows.Open::running)
        || jobs.entrySet().stream()
            .anyMatch(job -> !job.getKey().hasEnded() && job.getValue().isStepOf(file.address()))) {
      return State.BUSY;
    }
    if (own.stream().anyMatch(this::asks)) {
      return State.ASKING;
    }
    return own.stream().anyMatch(flow -> flow.subject().workflow().equals("build"))
            || BoardFlows.endedBuild(file, namesAgent).isPresent()
        ? State.BUILD_UNFINISHED
        : State.IDLE;
  }
}
