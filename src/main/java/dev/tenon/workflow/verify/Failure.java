package dev.tenon.workflow.verify;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Requirement;
import dev.tenon.plan.Task;
import dev.tenon.workflow.Prose;
import dev.tenon.workflow.findings.Finding;
import dev.tenon.workflow.repair.Repairs;
import dev.tenon.workflow.scenario.Server;
import dev.tenon.workflow.scenario.Tried;
import dev.tenon.workflow.scope.RepairSource;
import dev.tenon.workflow.scope.Scenario;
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
 * Something that is wrong, as the user, the author and a mending task are told of it.
 *
 * @param id of its task, gate, requirement, scenario or finding
 * @param repair null if no new task can mend it
 */
@StoredAs("Failure")
record Failure(
    Kind kind,
    String id,
    String title,
    String expected,
    String found,
    List<Scenario> scenarios,
    Repairs.@Nullable Repair repair) {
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

  static List<Failure> in(Evidence evidence, Plan plan) {
    var failures = new ArrayList<Failure>();
    var commands = new HashSet<String>();
    evidence.proofs().stream()
        .filter(proof -> proof.fails() && commands.add(proof.command()))
        .collect(Collectors.groupingBy(Proof::id, LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(proofs -> failures.add(of(proofs, plan)));
    evidence.earlier().stream()
        .filter(check -> check.failed() && commands.add(String.join("\n", check.steps())))
        .forEach(check -> failures.add(check.failure()));
    evidence
        .unfinished()
        .forEach(
            id ->
                failures.add(
                    new Failure(
                        Kind.TASK,
                        id,
                        "The task is not done",
                        plan.task(id).map(Task::title).orElse(""),
                        "",
                        List.of(),
                        null)));
    var failed = new ArrayList<>(evidence.having(Tried.Outcome.FAILED));
    for (Completeness.Standing requirement : evidence.completeness().requirements()) {
      if (requirement.state() == Completeness.State.MISSING
          || requirement.state() == Completeness.State.PARTIAL) {
        // A scenario that tries only this requirement fails for the same cause, and checks its fix.
        List<Tried> own =
            failed.stream()
                .filter(
                    tried ->
                        tried.scenario().covers().stream()
                            .map(Requirement::fold)
                            .toList()
                            .equals(List.of(Requirement.fold(requirement.id()))))
                .toList();
        failed.removeAll(own);
        failures.add(of(requirement, own));
      }
    }
    failed.forEach(
        tried ->
            failures.add(
                new Failure(
                    Kind.SCENARIO,
                    tried.scenario().id(),
                    tried.scenario().title(),
                    tried.scenario().expected(),
                    tried.account(),
                    List.of(tried.scenario()),
                    repair(
                        tried.scenario().id(),
                        Repairs.title(
                            "Mend " + tried.scenario().id() + ": " + tried.scenario().title(),
                            "Make the scenario " + tried.scenario().id() + " pass"),
                        tried.scenario().covers(),
                        "",
                        List.of(tried)))));
    evidence
        .critical()
        .forEach(
            finding ->
                failures.add(
                    new Failure(
                        Kind.FINDING,
                        finding.id(),
                        finding.title(),
                        "",
                        finding.place() + ": " + finding.detail(),
                        List.of(),
                        Repairs.of(finding))));
    evidence.findings().forEach(finding -> joinRepairs(failures, finding));
    evidence.expectations().forEach(judged -> judged.failure().ifPresent(failures::add));
    return failures;
  }

  /**
   * Gives a finding and the failures that it causes one repair, which must pass the checks of them
   * all.
   */
  private static void joinRepairs(List<Failure> failures, Finding finding) {
    List<Failure> caused =
        failures.stream()
            .filter(
                failure ->
                    (failure.kind == Kind.SCENARIO || failure.kind == Kind.REQUIREMENT)
                        && !failure.isRepairedAsFinding()
                        && failure.isCausedBy(finding))
            .toList();
    Repairs.Repair joined =
        caused.stream()
            .map(failure -> requireNonNull(failure.repair))
            .reduce(Repairs.of(finding), Repairs.Repair::including);
    failures.replaceAll(
        failure ->
            caused.contains(failure)
                    || (failure.kind == Kind.FINDING && failure.id.equals(finding.id()))
                ? new Failure(
                    failure.kind,
                    failure.id,
                    failure.title,
                    failure.expected,
                    failure.found,
                    failure.scenarios,
                    joined)
                : failure);
  }

  /** The reviewer has said so, or has given the finding the very command that fails here. */
  private boolean isCausedBy(Finding finding) {
    return finding.explains().stream().anyMatch(this::isNamed)
        || scenarios.stream()
            .anyMatch(scenario -> scenario.steps().equals(List.of(finding.check())));
  }

  /** Whether it is a finding of the review, or is caused by one. */
  boolean isRepairedAsFinding() {
    return repair != null
        && RepairSource.parse(repair.source()).filter(RepairSource::isOfReview).isPresent();
  }

  private static Failure of(List<Proof> proofs, Plan plan) {
    Proof first = proofs.get(0);
    Optional<Task> task = plan.task(first.id()).filter(any -> first.kind() == Proof.Kind.CHECK);
    String found = (first.ending() + "\n" + first.output()).strip();
    boolean mendable = first.kind() != Proof.Kind.SET_UP && task.filter(Proof::isOwed).isEmpty();
    return new Failure(
        Kind.COMMAND,
        first.id(),
        "The " + first.label() + " fails",
        task.map(Task::title).orElse(""),
        found,
        List.of(),
        !mendable
            ? null
            : new Repairs.Repair(
                RepairSource.verify(first.id()).text(),
                Repairs.title(
                    task.map(done -> "Mend " + done.id() + ": " + done.title())
                        .orElse("Make the " + first.label() + " pass again"),
                    "Make the "
                        + first.kind()
                        + " "
                        + (task.isPresent() ? "of " : "")
                        + first.id()
                        + " pass again"),
                Map.of(
                    Field.CHECK,
                    proofs.stream().map(Proof::command).toList(),
                    Field.COVERS,
                    task.map(done -> done.all(Field.COVERS)).orElse(List.of())),
                "The " + first.label() + " fails. Mend the cause.\n\n" + Words.fenced(found)));
  }

  private static Failure of(Completeness.Standing requirement, List<Tried> own) {
    boolean missing = requirement.state() == Completeness.State.MISSING;
    String found =
        Stream.concat(
                Stream.of(
                    requirement.lacks(),
                    requirement.places().isEmpty()
                        ? ""
                        : "What there is: " + Words.list(requirement.places())),
                own.stream().map(tried -> tried.scenario().id() + " fails: " + tried.account()))
            .filter(line -> !line.isEmpty())
            .collect(joining("\n"));
    return new Failure(
        Kind.REQUIREMENT,
        requirement.id(),
        "The requirement is " + (missing ? "missing" : "met in part"),
        requirement.text(),
        found,
        own.stream().map(Tried::scenario).toList(),
        repair(
            requirement.id(),
            Repairs.title(
                "Meet " + requirement.id() + ": " + requirement.text(),
                "Meet the requirement " + requirement.id()),
            List.of(requirement.id()),
            Prose.written(requirement.text())
                + "\n\nThe code lacks this: "
                + Prose.written(requirement.lacks()),
            own));
  }

  private static Repairs.Repair repair(
      String id, String title, List<String> covers, String lead, List<Tried> failed) {
    Map<Boolean, List<Scenario>> served =
        failed.stream()
            .filter(tried -> !tried.byHand())
            .map(Tried::scenario)
            .collect(Collectors.partitioningBy(Server::isNeededBy));
    String description =
        Stream.concat(
                Stream.of(lead),
                failed.stream()
                    .map(
                        tried ->
                            "The scenario "
                                + Prose.written(tried.scenario().label())
                                + " fails. Mend the cause. Its steps:\n\n"
                                + Words.fenced(
                                    Stream.concat(
                                            tried.scenario().steps().stream(),
                                            tried.scenario().data().stream())
                                        .collect(joining("\n")))
                                + "\n\nExpected: "
                                + Prose.written(tried.scenario().expected())
                                + "\n\n"
                                + Words.fenced(tried.account())))
            .collect(joining("\n\n"))
            .strip();
    return new Repairs.Repair(
        RepairSource.verify(id).text(),
        title,
        Map.of(
            Field.COVERS,
            covers,
            Field.SCENARIO,
            served.getOrDefault(true, List.of()).stream().map(Scenario::id).toList(),
            Field.CHECK,
            served.getOrDefault(false, List.of()).stream()
                .flatMap(scenario -> scenario.steps().stream())
                .toList()),
        description);
  }

  static Optional<Failure> named(String id, List<Failure> failures) {
    return failures.stream().filter(failure -> failure.isNamed(id)).findFirst();
  }

  /** By its id, or by the id or number of a scenario that shows it. */
  boolean isNamed(String name) {
    return Stream.concat(Stream.of(id), scenarios.stream().map(Scenario::id))
        .anyMatch(own -> own.equalsIgnoreCase(name) || own.equalsIgnoreCase("S" + name));
  }

  String label() {
    return id + " " + headline();
  }

  /** A requirement's title does not say what is required. */
  String headline() {
    return kind == Kind.REQUIREMENT ? title + ": " + expected : title;
  }
}
