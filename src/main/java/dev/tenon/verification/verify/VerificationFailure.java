package dev.tenon.verification.verify;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.feature.RepairTaskOrigin;
import dev.tenon.feature.Scenario;
import dev.tenon.model.Plan;
import dev.tenon.model.Requirement;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.verification.findings.ReviewFinding;
import dev.tenon.verification.repair.RepairTaskRunner;
import dev.tenon.verification.scenario.AppServerConfig;
import dev.tenon.verification.scenario.ScenarioResult;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One failure that a verification found, as it is shown to the user, the author and a repair task.
 *
 * @param id the id of the task, gate, requirement, scenario or finding that failed
 * @param repair the task that would repair the failure, or null if no new task can
 */
@StoredAs("Failure")
record VerificationFailure(
    Kind kind,
    String id,
    String title,
    String expected,
    String found,
    List<Scenario> scenarios,
    RepairTaskRunner.@Nullable Repair repair) {
  // Headlines are headings in verify.md, and are found again by these words. Do not reword them.
  static final String HEADLINE_END_OF_CHECK = " fails";
  static final String HEADLINE_START_OF_REQUIREMENT = "The requirement ";

  @StoredAs("Kind")
  enum Kind {
    COMMAND,
    REGRESSION,
    TASK,
    REQUIREMENT,
    SCENARIO,
    FINDING,
    EXPECTATION
  }

  static List<VerificationFailure> findAll(VerificationEvidence evidence, Plan plan) {
    var failures = new ArrayList<VerificationFailure>();
    var commands = new HashSet<String>();
    evidence.proofs().stream()
        .filter(checkResult -> checkResult.fails() && commands.add(checkResult.command()))
        .collect(
            Collectors.groupingBy(
                VerificationCheckResult::id, LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(failedChecks -> failures.add(of(failedChecks, plan)));
    evidence.earlier().stream()
        .filter(check -> check.failed() && commands.add(String.join("\n", check.steps())))
        .forEach(check -> failures.add(check.failure()));
    evidence
        .unfinished()
        .forEach(
            id ->
                failures.add(
                    new VerificationFailure(
                        Kind.TASK,
                        id,
                        "The task is not done",
                        plan.task(id).map(Task::title).orElse(""),
                        "",
                        List.of(),
                        null)));
    var failed = new ArrayList<>(evidence.scenariosWith(ScenarioResult.Outcome.FAILED));
    for (ImplementationCompleteness.RequirementStatus requirement :
        evidence.completeness().requirements()) {
      if (requirement.state() == ImplementationCompleteness.State.MISSING
          || requirement.state() == ImplementationCompleteness.State.PARTIAL) {
        // A scenario that covers only this requirement fails for the same reason, so it becomes
        // the check of the requirement's repair.
        List<ScenarioResult> own =
            failed.stream()
                .filter(
                    result ->
                        result.scenario().covers().stream()
                            .filter(
                                id ->
                                    evidence.completeness().requirements().stream()
                                        .anyMatch(known -> Requirement.refersTo(id, known.id())))
                            .map(Requirement::normalizeId)
                            .toList()
                            .equals(List.of(Requirement.normalizeId(requirement.id()))))
                .toList();
        failed.removeAll(own);
        failures.add(of(requirement, own));
      }
    }
    failed.forEach(
        result ->
            failures.add(
                new VerificationFailure(
                    Kind.SCENARIO,
                    result.scenario().id(),
                    result.scenario().title(),
                    result.scenario().expected(),
                    result.observations(),
                    List.of(result.scenario()),
                    repair(
                        result.scenario().id(),
                        RepairTaskRunner.title(
                            "Fix " + result.scenario().id() + ": " + result.scenario().title(),
                            "Make the scenario " + result.scenario().id() + " pass"),
                        result.scenario().covers(),
                        "",
                        List.of(result)))));
    evidence
        .criticalFindings()
        .forEach(
            finding ->
                failures.add(
                    new VerificationFailure(
                        Kind.FINDING,
                        finding.id(),
                        finding.title(),
                        "",
                        finding.place() + ": " + finding.detail(),
                        List.of(),
                        RepairTaskRunner.repairFor(finding))));
    evidence.findings().forEach(finding -> joinRepairs(failures, finding));
    evidence.expectations().forEach(judged -> judged.failure().ifPresent(failures::add));
    return failures;
  }

  /**
   * Gives a finding and the failures that it causes one shared repair, which must pass all their
   * checks.
   */
  private static void joinRepairs(List<VerificationFailure> failures, ReviewFinding finding) {
    List<VerificationFailure> caused =
        failures.stream()
            .filter(
                failure ->
                    (failure.kind == Kind.SCENARIO || failure.kind == Kind.REQUIREMENT)
                        && !failure.isRepairedAsFinding()
                        && failure.isCausedBy(finding))
            .toList();
    RepairTaskRunner.Repair joined =
        caused.stream()
            .map(failure -> requireNonNull(failure.repair))
            .reduce(RepairTaskRunner.repairFor(finding), RepairTaskRunner.Repair::including);
    failures.replaceAll(
        failure ->
            caused.contains(failure)
                    || (failure.kind == Kind.FINDING && failure.id.equals(finding.id()))
                ? new VerificationFailure(
                    failure.kind,
                    failure.id,
                    failure.title,
                    failure.expected,
                    failure.found,
                    failure.scenarios,
                    joined)
                : failure);
  }

  /**
   * Whether the reviewer said that the finding causes this failure, or gave the finding the same
   * command that fails here.
   */
  private boolean isCausedBy(ReviewFinding finding) {
    return finding.explains().stream().anyMatch(this::isNamed)
        || scenarios.stream()
            .anyMatch(scenario -> scenario.steps().equals(List.of(finding.check())));
  }

  /** Whether this failure is a review finding, or is caused by one. */
  boolean isRepairedAsFinding() {
    return repair != null
        && RepairTaskOrigin.parse(repair.source()).filter(RepairTaskOrigin::isOfReview).isPresent();
  }

  private static VerificationFailure of(List<VerificationCheckResult> failedChecks, Plan plan) {
    VerificationCheckResult first = failedChecks.get(0);
    Optional<Task> task =
        plan.task(first.id()).filter(any -> first.kind() == VerificationCheckResult.Kind.CHECK);
    String found = (first.ending() + "\n" + first.output()).strip();
    boolean repairable =
        first.kind() != VerificationCheckResult.Kind.SET_UP
            && task.filter(VerificationCheckResult::isOpenFeatureTask).isEmpty();
    return new VerificationFailure(
        Kind.COMMAND,
        first.id(),
        "The " + first.label() + HEADLINE_END_OF_CHECK,
        task.map(Task::title).orElse(""),
        found,
        List.of(),
        !repairable
            ? null
            : new RepairTaskRunner.Repair(
                RepairTaskOrigin.verify(first.id()).text(),
                RepairTaskRunner.title(
                    task.map(done -> "Fix " + done.id() + ": " + done.title())
                        .orElse("Make the " + first.label() + " pass again"),
                    "Make the "
                        + first.kind()
                        + " "
                        + (task.isPresent() ? "of " : "")
                        + first.id()
                        + " pass again"),
                Map.of(
                    TaskField.CHECK,
                    failedChecks.stream().map(VerificationCheckResult::command).toList(),
                    TaskField.COVERS,
                    task.map(done -> done.all(TaskField.COVERS)).orElse(List.of()),
                    TaskField.WORKER,
                    task.map(done -> done.all(TaskField.WORKER)).orElse(List.of())),
                "The " + first.label() + " fails. Fix the cause.\n\n" + Strings.codeBlock(found)));
  }

  private static VerificationFailure of(
      ImplementationCompleteness.RequirementStatus requirement, List<ScenarioResult> own) {
    boolean missing = requirement.state() == ImplementationCompleteness.State.MISSING;
    String found =
        Stream.concat(
                Stream.of(
                    requirement.lacks(),
                    requirement.places().isEmpty()
                        ? ""
                        : "The existing code is at: " + Strings.list(requirement.places())),
                own.stream()
                    .map(result -> result.scenario().id() + " fails: " + result.observations()))
            .filter(line -> !line.isEmpty())
            .collect(joining("\n"));
    return new VerificationFailure(
        Kind.REQUIREMENT,
        requirement.id(),
        HEADLINE_START_OF_REQUIREMENT + "is " + (missing ? "missing" : "met in part"),
        requirement.text(),
        found,
        own.stream().map(ScenarioResult::scenario).toList(),
        repair(
            requirement.id(),
            RepairTaskRunner.title(
                "Meet " + requirement.id() + ": " + requirement.text(),
                "Meet the requirement " + requirement.id()),
            List.of(requirement.id()),
            MarkdownEscaper.escape(requirement.text())
                + "\n\nThe code lacks this: "
                + MarkdownEscaper.escape(requirement.lacks()),
            own));
  }

  private static RepairTaskRunner.Repair repair(
      String id, String title, List<String> covers, String lead, List<ScenarioResult> failed) {
    Map<Boolean, List<Scenario>> served =
        failed.stream()
            .filter(result -> !result.byHand())
            .map(ScenarioResult::scenario)
            .collect(Collectors.partitioningBy(AppServerConfig::isNeededBy));
    String description =
        Stream.concat(
                Stream.of(lead),
                failed.stream()
                    .map(
                        result ->
                            "The scenario "
                                + MarkdownEscaper.escape(result.scenario().label())
                                + " fails. Fix the cause. Its steps:\n\n"
                                + Strings.codeBlock(
                                    Stream.concat(
                                            result.scenario().steps().stream(),
                                            result.scenario().data().stream())
                                        .collect(joining("\n")))
                                + "\n\nExpected: "
                                + MarkdownEscaper.escape(result.scenario().expected())
                                + "\n\n"
                                + Strings.codeBlock(result.observations())))
            .collect(joining("\n\n"))
            .strip();
    return new RepairTaskRunner.Repair(
        RepairTaskOrigin.verify(id).text(),
        title,
        Map.of(
            TaskField.COVERS,
            covers,
            TaskField.SCENARIO,
            served.getOrDefault(true, List.of()).stream().map(Scenario::id).toList(),
            TaskField.CHECK,
            served.getOrDefault(false, List.of()).stream()
                .flatMap(scenario -> scenario.steps().stream())
                .toList()),
        description);
  }

  static Optional<VerificationFailure> findByName(String id, List<VerificationFailure> failures) {
    return failures.stream().filter(failure -> failure.isNamed(id)).findFirst();
  }

  /** Whether the name is this failure's id, or the id or number of one of its scenarios. */
  boolean isNamed(String name) {
    return Stream.concat(Stream.of(id), scenarios.stream().map(Scenario::id))
        .anyMatch(own -> own.equalsIgnoreCase(name) || own.equalsIgnoreCase("S" + name));
  }

  String label() {
    return id + " " + headline();
  }

  /**
   * Returns the title. For a requirement the text is added, since the title gives only its state.
   */
  String headline() {
    return kind == Kind.REQUIREMENT ? title + ": " + expected : title;
  }
}
