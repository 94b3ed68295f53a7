package dev.tenon.workflow.verify;

import static java.util.Objects.requireNonNull;

import dev.tenon.os.InputException;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.Approvals;
import dev.tenon.workflow.finish.ReplacedRequirements;
import dev.tenon.workflow.scenario.ScenarioFile;
import dev.tenon.workflow.scenario.Server;
import dev.tenon.workflow.scenario.Stage;
import dev.tenon.workflow.scope.Demands;
import dev.tenon.workflow.scope.RepairSource;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.Scenario;
import dev.tenon.workflow.scope.Scenarios;
import dev.tenon.workflow.scope.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The checks and stored scenarios of earlier features, and which of them a feature must still pass.
 */
final class EarlierFeatures {
  private static final Pattern FAILED_SCENARIO_ROW =
      Pattern.compile(
          "(?m)^\\|\\h*([\\w.-]+)\\h*\\|.*\\|\\h*(?:happy|edge|integration)\\h*\\|[^|]*\\|\\h*failed\\h*\\|\\h*$");

  /** One earlier feature, with its checks and then its scenarios. */
  record EarlierFeature(Subject subject, Server server, List<EarlierCheck> checks) {
    List<EarlierCheck> dueScenarios() {
      return checks.stream().filter(check -> check.isDue() && check.scenario() != null).toList();
    }
  }

  private final List<EarlierFeature> features = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final ReplacedRequirements replaced = new ReplacedRequirements();
  private final DoneFeatures done;

  /** Retires what the flags name, and only reads otherwise. */
  EarlierFeatures(Subject current, VerifyOptions options) {
    this.done = new DoneFeatures(current, notes::add);
    List<Subject> subjects = done.find();
    if (!subjects.isEmpty()) {
      subjects.forEach(this::addRequirements);
      replaced.add(current);
    }
    subjects.forEach(subject -> features.add(read(subject)));
    retire(options);
    features.replaceAll(this::withoutRetired);
  }

  List<EarlierFeature> all() {
    return features;
  }

  List<String> notes() {
    return notes;
  }

  /** What running them would start. */
  Stream<Approvals.Item> commands() {
    return features.stream()
        .flatMap(
            feature ->
                Stream.concat(
                        feature.checks.stream()
                            .filter(check -> check.isDue() && check.scenario() == null)
                            .map(
                                check ->
                                    new Approvals.Item(
                                        check.localId() + " check", check.steps().get(0))),
                        Stage.commands(
                            feature.subject.project(),
                            feature.server,
                            feature.dueScenarios().stream()
                                .map(check -> requireNonNull(check.scenario()))
                                .toList())
                            .stream())
                    .map(
                        item ->
                            new Approvals.Item(
                                feature.subject.name() + "/" + item.purpose(), item.command())));
  }

  private void addRequirements(Subject subject) {
    try {
      replaced.add(subject);
    } catch (InputException unreadable) {
      noteUnreadable(subject, "requirements", unreadable);
    }
  }

  private EarlierFeature read(Subject subject) {
    var failing = new TreeSet<String>(String.CASE_INSENSITIVE_ORDER);
    tolerantly(subject, "known issues", () -> new KnownIssues(subject).all().keySet())
        .ifPresent(failing::addAll);
    DoneFeatures.readyReport(subject)
        .ifPresent(
            report ->
                FAILED_SCENARIO_ROW
                    .matcher(report)
                    .results()
                    .forEach(row -> failing.add(row.group(1))));
    var checks = new ArrayList<>(ofTasks(subject, failing));
    Scenarios stored =
        tolerantly(subject, "scenarios", () -> ScenarioFile.read(subject))
            .orElse(new Scenarios("", "", List.of()));
    for (Scenario scenario : stored.all()) {
      EarlierCheck check =
          entry(
              subject,
              scenario.id(),
              scenario.title(),
              scenario.steps(),
              scenario,
              scenario.covers(),
              failing.contains(scenario.id()));
      checks.add(
          check.isDue() && scenario.method() == Scenario.Method.MANUAL
              ? check.with(EarlierCheck.Result.SKIPPED, "It needs a person.")
              : check);
    }
    return new EarlierFeature(
        subject,
        stored.all().isEmpty() ? new Server("", "") : Server.of(subject.project(), stored),
        checks);
  }

  private List<EarlierCheck> ofTasks(Subject subject, Set<String> failing) {
    Plan plan = subject.plan();
    String planId = subject.id();
    // Where no task cites a requirement, as in OpenSpec, each task stands for them all.
    List<String> uncited =
        plan.tasks().stream().allMatch(task -> task.all(Field.COVERS).isEmpty())
            ? Demands.in(subject, subject.file().checkout()).counted().all().stream()
                .map(Requirements.Stated::id)
                .toList()
            : List.of();
    var checks = new ArrayList<EarlierCheck>();
    for (Task written : plan.having(Status.DONE)) {
      // A verification's repair only repeats a check, a gate or a scenario that is listed
      // elsewhere.
      if (written
          .get(Field.SOURCE)
          .flatMap(RepairSource::parse)
          .filter(source -> !source.isOfReview())
          .isPresent()) {
        continue;
      }
      // A command in the prose of a task that another tool finished is history: Tenon never saw it
      // pass.
      Task task =
          done.hasLanded(planId, written)
              ? written
              : written.without(Field.CHECK, Task.Basis.IMPLIED);
      List<String> covers = task.all(Field.COVERS).isEmpty() ? uncited : task.all(Field.COVERS);
      for (int i = 0; i < task.checks().size(); i++) {
        checks.add(
            entry(
                subject,
                task.id() + (i == 0 ? "" : "/" + (i + 1)),
                task.title(),
                List.of(task.checks().get(i)),
                null,
                covers,
                failing.contains(task.id())));
      }
    }
    return checks;
  }

  private EarlierCheck entry(
      Subject subject,
      String id,
      String title,
      List<String> steps,
      @Nullable Scenario scenario,
      List<String> covers,
      boolean failedAlready) {
    String feature = subject.name();
    var check =
        new EarlierCheck(
            feature,
            id,
            title,
            steps,
            scenario,
            covers.isEmpty() ? "" : replaced.reference(feature, covers.get(0)),
            EarlierCheck.Result.DUE,
            "",
            false);
    return replaced
        .of(feature, covers)
        .map(
            replacement ->
                check.with(
                    EarlierCheck.Result.REPLACED,
                    "The feature " + replacement.by() + " replaces " + replacement.id() + "."))
        .orElse(
            failedAlready
                ? check.with(
                    EarlierCheck.Result.SKIPPED, "It failed already when its feature was verified.")
                : check);
  }

  private void retire(VerifyOptions options) {
    List<String> ids =
        features.stream()
            .flatMap(feature -> feature.checks.stream())
            .map(EarlierCheck::id)
            .toList();
    for (String id : options.retire()) {
      if (ids.stream().noneMatch(id::equalsIgnoreCase)) {
        throw new InputException(
            "usage",
            id + " is no check or scenario of an earlier feature, so it cannot be retired",
            ids.isEmpty() ? "leave --retire out" : "name one of: " + Words.list(ids));
      }
    }
    for (EarlierFeature feature : features) {
      feature.checks.stream()
          .filter(check -> options.retire().stream().anyMatch(check.id()::equalsIgnoreCase))
          .forEach(check -> new RetiredChecks(feature.subject).add(check, options.reason()));
    }
  }

  private EarlierFeature withoutRetired(EarlierFeature feature) {
    var retired = new RetiredChecks(feature.subject);
    return new EarlierFeature(
        feature.subject,
        feature.server,
        feature.checks.stream()
            .map(
                check ->
                    retired
                        .find(check)
                        .map(why -> check.with(EarlierCheck.Result.RETIRED, why))
                        .orElse(check))
            .toList());
  }

  /** Another feature's broken file is no reason to stop, but the verdict must say what it lacks. */
  private <T> Optional<T> tolerantly(Subject subject, String what, Supplier<T> reading) {
    try {
      return Optional.of(reading.get());
    } catch (InputException unreadable) {
      noteUnreadable(subject, what, unreadable);
      return Optional.empty();
    }
  }

  private void noteUnreadable(Subject subject, String what, InputException cause) {
    notes.add(
        "The "
            + what
            + " of the earlier feature "
            + subject.name()
            + " were left out, because they cannot be read: "
            + cause.getMessage());
  }
}
