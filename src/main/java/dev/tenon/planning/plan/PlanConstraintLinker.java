package dev.tenon.planning.plan;

import static dev.tenon.planning.plan.PlanDraftValidator.orEmpty;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.feature.documents.ConstraintCoverageValidator;
import dev.tenon.flow.DecisionRecorder;
import dev.tenon.flow.ModelExtractedDecision;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.model.PlanDraft;
import dev.tenon.model.Requirement;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.decisions.DecisionEntry;
import dev.tenon.project.decisions.DecisionKind;
import dev.tenon.project.decisions.DecisionRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Records the constraints that a drafted plan names, and notes each on the requirements that cover
 * it.
 */
final class PlanConstraintLinker {
  /** A plan's requirements and tasks. */
  record Linked(List<Requirement> requirements, List<Task> tasks) {}

  private final DecisionRecorder recorder;
  private final List<Requirement> requirements;
  private final List<String> leftOut;
  private final List<String> recorded = new ArrayList<>();

  /** {@code leftOut} has the ids of the documents' other requirements, which are also taken. */
  PlanConstraintLinker(
      DecisionRecorder recorder, List<Requirement> requirements, List<String> leftOut) {
    this.leftOut = leftOut;
    this.recorder = recorder;
    this.requirements = requirements;
  }

  static ConstraintCoverageValidator reminder(DecisionRecorder recorder) {
    return new ConstraintCoverageValidator(
        recorder.known(),
        "list each in the plan's `constraints`, with the `requirements` or `tasks` that meet it, or with neither if it does not apply");
  }

  List<String> problems(PlanDraft draft, ConstraintCoverageValidator reminder) {
    var problems = new ArrayList<String>();
    for (PlanDraft.Constraint constraint : orEmpty(draft.constraints())) {
      if (findRecorded(constraint).isEmpty()) {
        problems.addAll(
            constraint.text() == null
                ? List.of(
                    constraint.id()
                        + " is not a recorded constraint: for a new constraint, give `text` and `quote`")
                : recorder.problems(List.of(toEntry(constraint))));
      }
      orEmpty(constraint.requirements()).stream()
          .filter(
              id ->
                  requirements.stream()
                      .noneMatch(requirement -> Requirement.refersTo(id, requirement.id())))
          .forEach(
              id ->
                  problems.add(
                      "a constraint names " + id + ", which is not among the requirements"));
      orEmpty(constraint.tasks()).stream()
          .filter(id -> draft.tasks().stream().noneMatch(task -> task.id().equals(id)))
          .forEach(
              id -> problems.add("a constraint names " + id + ", which is not among the tasks"));
    }
    // A plan with no requirements is a small change, which is not worth another request.
    if (!requirements.isEmpty()) {
      problems.addAll(
          reminder.problems(
              Stream.concat(
                  requirements.stream().map(Requirement::text),
                  constraintsOf(draft).stream()
                      .flatMap(constraint -> findRecorded(constraint).stream())
                      .map(DecisionEntry::id))));
    }
    return problems;
  }

  /** Drops the constraints of the last draft, which the user has asked to change. */
  void forgetLastDraft() {
    recorded.forEach(recorder::remove);
    recorded.clear();
  }

  /**
   * {@code specified} says that a spec has the requirements, so that an added one must be marked as
   * inferred to count.
   */
  Linked link(PlanDraft draft, List<Task> drafted, boolean specified) {
    var linked = new Linked(new ArrayList<>(requirements), new ArrayList<>(drafted));
    for (PlanDraft.Constraint constraint : constraintsOf(draft)) {
      DecisionEntry entry = findRecorded(constraint).orElseGet(() -> record(constraint));
      UnaryOperator<String> cite = text -> Requirement.withConstraints(text, List.of(entry.id()));
      linked.requirements.replaceAll(
          old ->
              Requirement.isCovered(old.id(), orEmpty(constraint.requirements()))
                  ? new Requirement(old.id(), cite.apply(old.text()), old.inferred())
                  : old);
      if (!orEmpty(constraint.tasks()).isEmpty()
          && linked.requirements.stream()
              .noneMatch(requirement -> entry.isCitedIn(requirement.text()))) {
        if (linked.requirements.isEmpty()) {
          // Otherwise the feature would be judged by its constraint alone.
          add(linked, draft.title(), drafted.stream().map(Task::id).toList(), false);
        }
        add(linked, cite.apply(entry.statement()), orEmpty(constraint.tasks()), specified);
      }
    }
    return linked;
  }

  /**
   * Returns a task without the constraints in its {@code covers}, which in a plan holds only
   * requirements.
   */
  Task withoutConstraints(Task task) {
    List<String> covers = task.all(TaskField.COVERS);
    List<String> kept =
        covers.stream()
            .filter(
                id ->
                    recorder.known().find(id).isEmpty()
                        || requirements.stream().anyMatch(own -> own.id().equals(id)))
            .toList();
    return kept.equals(covers) ? task : task.with(TaskField.COVERS, kept);
  }

  /** Returns the draft's list of constraints, and those that its tasks name in {@code covers}. */
  private List<PlanDraft.Constraint> constraintsOf(PlanDraft draft) {
    Stream<PlanDraft.Constraint> covered =
        recorder.known().constraints().stream()
            .map(
                entry ->
                    new PlanDraft.Constraint(
                        entry.id(),
                        null,
                        null,
                        null,
                        null,
                        draft.tasks().stream()
                            .filter(task -> orEmpty(task.covers()).contains(entry.id()))
                            .map(PlanDraft.Item::id)
                            .toList()))
            .filter(constraint -> !orEmpty(constraint.tasks()).isEmpty());
    return Stream.concat(orEmpty(draft.constraints()).stream(), covered).toList();
  }

  private void add(Linked plan, String text, List<String> tasks, boolean inferred) {
    String id =
        TaskIdSequence.next(
            "R",
            1,
            Stream.concat(plan.requirements.stream().map(Requirement::id), leftOut.stream())
                .toList());
    plan.requirements.add(new Requirement(id, text, inferred));
    plan.tasks.replaceAll(
        task ->
            tasks.contains(task.id())
                ? task.with(
                    TaskField.COVERS,
                    Stream.concat(task.all(TaskField.COVERS).stream(), Stream.of(id)).toList())
                : task);
  }

  private DecisionEntry record(PlanDraft.Constraint constraint) {
    DecisionRecord before = recorder.known();
    DecisionEntry entry = recorder.add(List.of(toEntry(constraint))).get(0);
    if (before.find(entry.id()).isEmpty()) {
      recorded.add(entry.id());
    }
    return entry;
  }

  private Optional<DecisionEntry> findRecorded(PlanDraft.Constraint constraint) {
    return recorder.known().find(requireNonNullElse(constraint.id(), ""));
  }

  private static ModelExtractedDecision toEntry(PlanDraft.Constraint constraint) {
    return new ModelExtractedDecision(
        DecisionKind.CONSTRAINT,
        requireNonNullElse(constraint.text(), ""),
        constraint.quote(),
        constraint.wholeProduct(),
        null,
        null);
  }
}
