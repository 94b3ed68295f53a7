package dev.tenon.delivery.feedback;

import static java.util.stream.Collectors.toSet;

import dev.tenon.agent.AgentFactory;
import dev.tenon.delivery.feedback.FeedbackOutcome.State;
import dev.tenon.delivery.feedback.PullRequestReader.Snapshot;
import dev.tenon.flow.Flow;
import dev.tenon.project.config.AgentRole;
import dev.tenon.system.CrashPoint;
import dev.tenon.system.StoredAs;
import dev.tenon.verification.repair.RepairTaskRunner.Repair;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One round of feedback: the user chooses items, their tasks run, and the results go to GitHub. */
record FeedbackRound(FeedbackSession session, int number) {
  private static final int MOST_LOGS = 8;

  @StoredAs("Choice")
  record Choice(List<FeedbackItem> chosen, List<FeedbackItem> declined) {}

  @StoredAs("Tasks")
  record Tasks(List<Repair> repairs) {}

  @StoredAs("Notes")
  record Notes(List<String> lines) {}

  /** The items that the round has dealt with, each with its outcome. */
  @StoredAs("RoundResult")
  record Result(
      List<FeedbackItem> items, FeedbackPublisher.Publication publication, List<String> notes) {
    boolean ok() {
      FeedbackPublisher.Verification verification = publication.verification();
      return items.stream().noneMatch(item -> item.outcome().isOpen())
          && (verification == null || !verification.fails());
    }
  }

  /**
   * Returns the first round that the flow has not completed. An interrupted {@code --watch} leaves
   * completed rounds behind.
   */
  static FeedbackRound next(FeedbackSession session) {
    return Stream.iterate(1, number -> number + 1)
        .map(number -> new FeedbackRound(session, number))
        .filter(round -> !session.context().history().hasAsked(round.key("result")))
        .findFirst()
        .orElseThrow();
  }

  boolean hasBegun() {
    return session.context().history().hasAsked(key("choice"));
  }

  /** Runs the round, or returns its result if the flow has completed it before. */
  Result run() {
    Flow flow = session.context().flow();
    return flow.once(
        key("result"),
        Result.class,
        () -> {
          // Nothing is journalled until the user has answered, so a question that has waited is
          // asked again if more was said meanwhile.
          Choice choice = flow.once(key("choice"), Choice.class, this::choose);
          FeedbackOutcomeStore log = session.log();
          Tasks tasks =
              flow.once(
                  key("tasks"),
                  Tasks.class,
                  () -> {
                    choice.declined.forEach(item -> log.record(item, State.DECLINED, ""));
                    session.tasks().cancelUnneeded(keysOf(choice.declined), key -> false);
                    return new Tasks(session.tasks().prepare(choice.chosen, key("triage")));
                  });
          log.updateBoard();
          Notes notes =
              flow.once(
                  key("run"),
                  Notes.class,
                  () ->
                      new Notes(
                          tasks.repairs.isEmpty()
                              ? List.of()
                              : session.tasks().run(tasks.repairs, key("add"))));
          CrashPoint.haltIfSelected("feedback.landed");
          var items =
              new ArrayList<>(
                  log.withOutcomes(
                      Stream.concat(choice.chosen.stream(), choice.declined.stream()).toList()));
          var publication =
              new FeedbackPublisher(session, key(""))
                  .publish(items.stream().anyMatch(item -> item.outcome().state() == State.FIXED));
          Set<String> listed = keysOf(items);
          publication.replied().stream()
              .filter(item -> Collections.disjoint(listed, item.keys()))
              .forEach(items::add);
          return new Result(
              items.stream().map(item -> item.withContext("")).toList(), publication, notes.lines);
        });
  }

  private Choice choose() {
    WorkflowContext context = session.context();
    boolean withDeclined =
        session.arguments().all() && (number == 1 || session.arguments().watch() == null);
    Optional<Snapshot> pullRequest = session.reader().latest();
    if (pullRequest.isPresent() && !session.offered(session.items(), withDeclined).isEmpty()) {
      // The work must build on what others have pushed, and their plan may already have tasks for
      // these items.
      session.bringIn(pullRequest.get());
    }
    session.log().updateBoard();
    List<FeedbackItem> items = session.items();
    if (pullRequest.isPresent() && session.reader().note().isEmpty()) {
      Set<String> present = keysOf(items);
      // A comment on the board of another clone is not known here, although it may still be open.
      session
          .tasks()
          .cancelUnneeded(
              Set.of(),
              key ->
                  !present.contains(key) && !key.startsWith(FeedbackItem.Kind.BOARD.keyPrefix()));
    }
    List<FeedbackItem> offered = withDetails(session.offered(items, withDeclined));
    if (offered.isEmpty()) {
      return new Choice(List.of(), List.of());
    }
    List<FeedbackItem> chosen = FeedbackPicker.ask(context, key("pick"), offered);
    if (!chosen.isEmpty() && !context.responders().canWork(AgentRole.DEFAULT)) {
      throw AgentFactory.noAgentError("acting on feedback needs an agent");
    }
    return new Choice(
        withDetails(chosen), offered.stream().filter(item -> !chosen.contains(item)).toList());
  }

  /**
   * Adds the logs to the first failed checks. A large matrix of jobs usually fails for one reason,
   * so a few logs are enough.
   */
  private List<FeedbackItem> withDetails(List<FeedbackItem> items) {
    return IntStream.range(0, items.size())
        .mapToObj(
            at ->
                session
                    .reader()
                    .latest()
                    .filter(snapshot -> at < MOST_LOGS && items.get(at).context().isEmpty())
                    .map(snapshot -> session.collector().withDetails(items.get(at), snapshot))
                    .orElse(items.get(at)))
        .toList();
  }

  private static Set<String> keysOf(List<FeedbackItem> items) {
    return items.stream().flatMap(item -> item.keys().stream()).collect(toSet());
  }

  private String key(String step) {
    return "feedback-" + number + "-" + step;
  }
}
