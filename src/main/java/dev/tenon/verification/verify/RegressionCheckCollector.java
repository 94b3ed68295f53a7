package dev.tenon.verification.verify;

import static java.util.Objects.requireNonNull;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.RepairTaskOrigin;
import dev.tenon.feature.Scenario;
import dev.tenon.feature.StatedRequirements;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.specs.SupersededRequirementFinder;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.verification.scenario.AppServerConfig;
import dev.tenon.verification.scenario.ScenarioFile;
import dev.tenon.verification.scenario.ScenarioRunner;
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
 * Collects the checks and stored scenarios of earlier features, and decides which of them the
 * current feature must still pass.
 */
final class RegressionCheckCollector {
  private static final Pattern FAILED_SCENARIO_ROW =
      Pattern.compile(
          "(?m)^\\|\\h*([\\w.-]+)\\h*\\|.*\\|\\h*(?:happy|edge|integration)\\h*\\|[^|]*\\|\\h*failed\\h*\\|\\h*$");

  /** One earlier feature. {@code checks} lists its checks first and then its scenarios. */
  record EarlierFeature(
      TargetFeature scope, AppServerConfig server, List<EarlierFeatureCheck> checks) {
    List<EarlierFeatureCheck> dueScenarios() {
      return checks.stream().filter(check -> check.isDue() && check.scenario() != null).toList();
    }
  }

  private final List<EarlierFeature> features = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final SupersededRequirementFinder replaced = new SupersededRequirementFinder();
  private final DoneFeatureFinder done;

  /** Reads the earlier features. The only write is to retire the checks that the options name. */
  RegressionCheckCollector(TargetFeature current, VerifyOptions options) {
    this.done = new DoneFeatureFinder(current, notes::add);
    List<TargetFeature> doneFeatures = done.find();
    if (!doneFeatures.isEmpty()) {
      doneFeatures.forEach(this::addRequirements);
      replaced.add(current);
    }
    doneFeatures.forEach(scope -> features.add(read(scope)));
    retire(options);
    features.replaceAll(this::withoutRetired);
  }

  List<EarlierFeature> all() {
    return features;
  }

  List<String> notes() {
    return notes;
  }

  /** Returns the commands that the pending checks and scenarios would run, for approval. */
  Stream<ApprovedCommandStore.Item> commands() {
    return features.stream()
        .flatMap(
            feature ->
                Stream.concat(
                        feature.checks.stream()
                            .filter(check -> check.isDue() && check.scenario() == null)
                            .map(
                                check ->
                                    new ApprovedCommandStore.Item(
                                        check.localId() + " check", check.steps().get(0))),
                        ScenarioRunner.commands(
                            feature.scope.project(),
                            feature.server,
                            feature.dueScenarios().stream()
                                .map(check -> requireNonNull(check.scenario()))
                                .toList())
                            .stream())
                    .map(
                        item ->
                            new ApprovedCommandStore.Item(
                                feature.scope.name() + "/" + item.purpose(), item.command())));
  }

  private void addRequirements(TargetFeature scope) {
    try {
      replaced.add(scope);
    } catch (InputException unreadable) {
      noteUnreadable(scope, "requirements", unreadable);
    }
  }

  private EarlierFeature read(TargetFeature scope) {
    var failing = new TreeSet<String>(String.CASE_INSENSITIVE_ORDER);
    readOrNote(scope, "known issues", () -> new AcceptedFailureLog(scope).all().keySet())
        .ifPresent(failing::addAll);
    DoneFeatureFinder.readyReport(scope)
        .ifPresent(
            report ->
                FAILED_SCENARIO_ROW
                    .matcher(report)
                    .results()
                    .forEach(row -> failing.add(row.group(1))));
    var checks = new ArrayList<>(ofTasks(scope, failing));
    StoredScenarios stored =
        readOrNote(scope, "scenarios", () -> ScenarioFile.read(scope))
            .orElse(new StoredScenarios("", "", List.of()));
    for (Scenario scenario : stored.all()) {
      EarlierFeatureCheck check =
          entry(
              scope,
              scenario.id(),
              scenario.title(),
              scenario.steps(),
              scenario,
              scenario.covers(),
              failing.contains(scenario.id()));
      checks.add(
          check.isDue() && scenario.method() == Scenario.Method.MANUAL
              ? check.with(EarlierFeatureCheck.Result.SKIPPED, "A person has to try it.")
              : check);
    }
    return new EarlierFeature(
        scope,
        stored.all().stream().noneMatch(AppServerConfig::isNeededBy)
            ? new AppServerConfig("", "")
            : AppServerConfig.of(scope, stored),
        checks);
  }

  private List<EarlierFeatureCheck> ofTasks(TargetFeature scope, Set<String> failing) {
    Plan plan = scope.plan();
    String planId = scope.id();
    List<String> uncited = uncitedRequirements(scope, plan);
    var checks = new ArrayList<EarlierFeatureCheck>();
    for (Task written : plan.tasksWithStatus(TaskStatus.DONE)) {
      // Skip the repairs that a verification added. They only repeat a check, a gate or a scenario
      // that is listed elsewhere.
      if (written
          .get(TaskField.SOURCE)
          .flatMap(RepairTaskOrigin::parse)
          .filter(source -> !source.isOfReview())
          .isPresent()) {
        continue;
      }
      // If another tool finished the task, ignore commands that only its description mentions,
      // because Tenon never saw them pass.
      Task task =
          done.hasLanded(planId, written)
              ? written
              : written.without(TaskField.CHECK, Task.Basis.IMPLIED);
      List<String> covers =
          task.all(TaskField.COVERS).isEmpty() ? uncited : task.all(TaskField.COVERS);
      for (int i = 0; i < task.checks().size(); i++) {
        checks.add(
            entry(
                scope,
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

  /** If no task cites a requirement, as in OpenSpec, each task counts as covering all of them. */
  static List<String> uncitedRequirements(TargetFeature scope, Plan plan) {
    return plan.tasks().stream().allMatch(task -> task.all(TaskField.COVERS).isEmpty())
        ? StatedRequirements.readLeniently(scope, scope.file().checkoutSource())
            .counted()
            .all()
            .stream()
            .map(FeatureRequirements.Stated::id)
            .toList()
        : List.of();
  }

  private EarlierFeatureCheck entry(
      TargetFeature scope,
      String id,
      String title,
      List<String> steps,
      @Nullable Scenario scenario,
      List<String> covers,
      boolean failedAlready) {
    String feature = scope.name();
    var check =
        new EarlierFeatureCheck(
            feature,
            id,
            title,
            steps,
            scenario,
            covers.isEmpty() ? "" : replaced.reference(feature, covers.get(0)),
            EarlierFeatureCheck.Result.DUE,
            "",
            false);
    return replaced
        .findReplacement(feature, covers)
        .map(replacement -> check.with(EarlierFeatureCheck.Result.REPLACED, replacement.describe()))
        .orElse(
            failedAlready
                ? check.with(
                    EarlierFeatureCheck.Result.SKIPPED,
                    "It was already failing when its feature was verified.")
                : check);
  }

  private void retire(VerifyOptions options) {
    List<String> ids =
        features.stream()
            .flatMap(feature -> feature.checks.stream())
            .map(EarlierFeatureCheck::id)
            .toList();
    for (String id : options.retire()) {
      if (ids.stream().noneMatch(id::equalsIgnoreCase)) {
        throw new InputException(
            ErrorCode.USAGE,
            id + " is not a check or scenario of an earlier feature, so it cannot be retired",
            ids.isEmpty() ? "leave --retire out" : "name one of: " + Strings.list(ids));
      }
    }
    for (EarlierFeature feature : features) {
      feature.checks.stream()
          .filter(check -> options.retire().stream().anyMatch(check.id()::equalsIgnoreCase))
          .forEach(check -> new RetiredCheckLog(feature.scope).add(check, options.reason()));
    }
  }

  private EarlierFeature withoutRetired(EarlierFeature feature) {
    var retired = new RetiredCheckLog(feature.scope);
    return new EarlierFeature(
        feature.scope,
        feature.server,
        feature.checks.stream()
            .map(
                check ->
                    retired
                        .find(check.steps())
                        .map(why -> check.with(EarlierFeatureCheck.Result.RETIRED, why))
                        .orElse(check))
            .toList());
  }

  /**
   * Reads another feature's file. If the file is broken, the verification continues, and a note
   * says what was left out.
   */
  private <T> Optional<T> readOrNote(TargetFeature scope, String what, Supplier<T> reading) {
    try {
      return Optional.of(reading.get());
    } catch (InputException unreadable) {
      noteUnreadable(scope, what, unreadable);
      return Optional.empty();
    }
  }

  private void noteUnreadable(TargetFeature scope, String what, InputException cause) {
    notes.add(
        "The "
            + what
            + " of the earlier feature "
            + scope.name()
            + " were left out, because they cannot be read: "
            + cause.getMessage());
  }
}
