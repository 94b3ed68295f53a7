package dev.tenon.workflow.expectations;

import dev.tenon.check.overlay.TestChanges;
import dev.tenon.flow.Approval;
import dev.tenon.flow.Binding;
import dev.tenon.flow.Flow;
import dev.tenon.git.Entry;
import dev.tenon.git.Repository;
import dev.tenon.os.Disk;
import dev.tenon.os.Json;
import dev.tenon.os.StoredAs;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.project.Approvals;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Attempts;
import dev.tenon.run.overlay.ChangedExpectation;
import dev.tenon.run.overlay.OldTestsCheck;
import dev.tenon.run.overlay.TestFindings;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import dev.tenon.run.testbed.Testbed;
import dev.tenon.workflow.scope.Span;
import dev.tenon.workflow.scope.Subject;
import dev.tenon.workflow.scope.Verdicts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds the expectations that a feature has changed, as its code stands now. */
public final class ExpectationSearch {
  /** The result of a search, and when it was made. */
  @StoredAs("Found")
  public record Found(List<ChangedExpectation> changes, long at) {}

  private final Subject subject;
  private final Site site;
  private final Flow flow;
  private final Span span;
  private final Plan plan;
  private final Checks checks;
  private final OldTestsCheck oldTests;

  public ExpectationSearch(Subject subject, Site site, Flow flow, Span span) {
    this.subject = subject;
    this.site = site;
    this.flow = flow;
    this.span = span;
    this.plan = subject.plan();
    this.checks = Checks.ofRun(site, "earlier-tests");
    this.oldTests = new OldTestsCheck(site, plan.having(Status.DONE), true, checks);
  }

  /**
   * Those that are known without running anything: from the last search, and from later landings.
   */
  static List<ChangedExpectation> known(Subject subject) {
    Found last =
        Json.load(file(subject))
            .map(json -> Binding.load(json, Found.class))
            .orElse(new Found(List.of(), 0));
    return Stream.concat(
            last.changes.stream(),
            landed(subject).entrySet().stream()
                .filter(landing -> landing.getKey().ending().at() > last.at)
                .flatMap(landing -> landing.getValue().changed().stream()))
        .distinct()
        .toList();
  }

  /** What the landings of the feature's tasks said about tests that are missing. */
  public static List<String> missingTests(Subject subject) {
    return landed(subject).entrySet().stream()
        .flatMap(
            landing ->
                landing
                    .getValue()
                    .missingNote()
                    .map(note -> "With " + landing.getKey().task() + ", " + note + ".")
                    .stream())
        .toList();
  }

  public Found run() {
    var changes = new ArrayList<ChangedExpectation>();
    landed(subject)
        .forEach(
            (attempt, findings) ->
                findings.changed().stream()
                    .filter(change -> stillHolds(change, attempt))
                    .forEach(changes::add));
    // One task may weaken a test and another break the code. Work done by hand has no landing at
    // all.
    if (site.repository.commit(span.base()).isPresent()) {
      runOldTests(ofWholeFeature(), span.base())
          .ifPresent(
              whole -> {
                new ExpectationDecisions(subject)
                    .within(whole).stream()
                        .filter(
                            decided ->
                                changes.stream()
                                    .noneMatch(known -> known.id().equals(decided.id())))
                        .forEach(changes::add);
                besides(changes, whole).ifPresent(changes::add);
              });
    }
    var found = new Found(changes, System.currentTimeMillis());
    Disk.write(file(subject), Json.stored().putAll(Binding.store(found)).toString());
    return found;
  }

  /** A repair may have brought the old behaviour or the old tests back. */
  private boolean stillHolds(ChangedExpectation change, Attempt attempt) {
    Repository repository = site.repository;
    String landed = attempt.ending().commit();
    if (repository.commit(change.base()).isEmpty()
        || (repository.commit(landed).isPresent()
            && Span.between(site.project, landed, span.head()).code(subject).isEmpty())) {
      return true;
    }
    if (change.files().isEmpty()) {
      return !site.config.gates().contains(change.command()) || !runsAgain(change);
    }
    if (change.files().stream()
        .map(file -> site.project.prefix() + file)
        .allMatch(this::isAsBeforeTheFeature)) {
      return false;
    }
    TestChanges changes = oldTests.changes(change.base(), span.head(), path -> false);
    changes.keepOnly(change.files());
    return runOldTests(changes, change.base()).isPresent();
  }

  private boolean isAsBeforeTheFeature(String path) {
    Entry before = site.repository.trees().entry(span.base(), path);
    return before.exists() && before.equals(site.repository.trees().entry(span.head(), path));
  }

  private TestChanges ofWholeFeature() {
    return oldTests.changes(
        span.base(), span.head(), Predicate.not(Set.copyOf(span.paths())::contains));
  }

  /** The part of the whole feature's failures that the known changes do not account for. */
  private Optional<ChangedExpectation> besides(
      List<ChangedExpectation> known, ChangedExpectation whole) {
    List<String> tests =
        whole.tests().stream()
            .filter(test -> known.stream().noneMatch(one -> one.tests().contains(test)))
            .sorted()
            .toList();
    if (!whole.tests().isEmpty()) {
      return Optional.of(withoutTask(whole, whole.files(), tests)).filter(any -> !tests.isEmpty());
    }
    // With no names to compare, the other files are tried alone.
    List<String> files =
        whole.files().stream()
            .filter(file -> known.stream().noneMatch(one -> one.files().contains(file)))
            .toList();
    if (files.equals(whole.files())) {
      return Optional.of(withoutTask(whole, files, tests));
    }
    TestChanges rest = ofWholeFeature();
    rest.keepOnly(files);
    return runOldTests(rest, span.base()).map(other -> withoutTask(other, files, other.tests()));
  }

  /**
   * A change that belongs to no task. Its id stays while the same tests fail, so it is judged once.
   */
  private static ChangedExpectation withoutTask(
      ChangedExpectation found, List<String> files, List<String> tests) {
    return new ChangedExpectation(
        ChangedExpectation.id((tests.isEmpty() ? files : tests).toArray(String[]::new)),
        "",
        found.base(),
        found.command(),
        files,
        tests,
        found.details());
  }

  private Optional<ChangedExpectation> runOldTests(TestChanges changes, String base) {
    if (OldTestsCheck.isNeeded(changes)) {
      requireApproval();
    }
    return oldTests.run(changes, base, "", "").changed();
  }

  private boolean runsAgain(ChangedExpectation change) {
    String gate = change.command();
    requireApproval();
    try (Testbed testbed = Testbed.of(site, span.head(), List.of(), checks, Testbed.Mode.USUAL)) {
      var unused = testbed.run("gate", gate);
      return testbed.tests(gate).ran() > 0
          && testbed.tests(gate).namesThatRan().containsAll(change.tests());
    }
  }

  private void requireApproval() {
    var items = new ArrayList<>(site.setupCommands());
    site.config.gates().forEach(gate -> items.add(new Approvals.Item("gate", gate)));
    plan.having(Status.DONE)
        .forEach(
            task ->
                task.checks()
                    .forEach(check -> items.add(new Approvals.Item(task.id() + " check", check))));
    Approval.require(flow, site.project, items);
  }

  private static Map<Attempt, TestFindings> landed(Subject subject) {
    Plan plan = subject.plan();
    return subject.hasPlan()
        ? TestFindings.landed(new Attempts(subject.file().records(plan)), plan)
        : Map.of();
  }

  private static Path file(Subject subject) {
    return new Verdicts(subject).folder().resolve("expectations.json");
  }
}
