package dev.tenon.workflow.verify;

import static java.util.stream.Collectors.joining;

import dev.tenon.flow.Flow;
import dev.tenon.os.Hash;
import dev.tenon.os.StopException;
import dev.tenon.os.StoredNames;
import dev.tenon.project.Project;
import dev.tenon.run.overlay.ChangedExpectation;
import dev.tenon.run.site.Site;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.expectations.ExpectationSearch;
import dev.tenon.workflow.findings.Diff;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.Span;
import dev.tenon.workflow.scope.Subject;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Supplier;

/** One tree of one subject that is being verified. */
record Case(
    Workbench bench,
    Subject subject,
    VerifyOptions options,
    Present present,
    Span span,
    Requirements requirements) {

  static Case of(Workbench bench, Subject subject, VerifyOptions options) {
    Present present = Present.of(subject, options.committed());
    Span committed = span(bench, subject, options, present);
    var paths = new TreeSet<>(committed.paths());
    paths.addAll(present.uncommitted());
    return new Case(
        bench,
        subject,
        options,
        present,
        new Span(committed.base(), present.commit(), List.copyOf(paths)),
        Requirements.of(subject));
  }

  private static Span span(
      Workbench bench, Subject subject, VerifyOptions options, Present present) {
    try {
      return Span.of(subject, options.base());
    } catch (StopException stop) {
      // Only a model needs the diff, so a replay works in the shallow clone that CI makes.
      if (stop.code().equals("shallow-clone") && !bench.flow().canThink("reviewer-plan")) {
        return new Span(present.head(), present.head(), List.of());
      }
      throw stop;
    }
  }

  Project project() {
    return subject.project();
  }

  Site site() {
    return new Site(subject.file(), subject.plan(), options.run(), bench.interruption());
  }

  Flow flow() {
    return bench.flow();
  }

  boolean hasModel() {
    return flow().canThink("reviewer-plan") && flow().canThink("reviewer-tests");
  }

  Diff diff() {
    return new Diff(subject, span);
  }

  /** A key for what holds as long as the code and these facts do. */
  String key(String stem, Object facts) {
    return "verify-"
        + stem
        + "-"
        + Hash.of(present.code(), StoredNames.text(facts)).substring(0, 16);
  }

  <T> T once(String stem, Object facts, Class<T> type, Supplier<T> effect) {
    return flow().once(key(stem, facts), type, Optional::empty, effect);
  }

  /** Searches for them once for each tree. A review that follows is shown what was found. */
  List<ChangedExpectation> changedExpectations() {
    return once(
            "expectations",
            project().config().gates(),
            ExpectationSearch.Found.class,
            () -> new ExpectationSearch(subject, site(), flow(), span).run())
        .changes();
  }

  /** The commits of the work, as {@code git log} takes them. */
  String range() {
    return project().repository().commit(span.base()).map(base -> base + "..").orElse("")
        + present.head();
  }

  /**
   * All that the feature is held against, so that a change to any of it has the code judged again.
   */
  String demands() {
    String request = subject.request();
    return asked() + (request.isBlank() ? "" : "\n" + Hash.of(request));
  }

  String asked() {
    return listed(requirements.all());
  }

  static String listed(List<Requirements.Stated> requirements) {
    return requirements.stream()
        .map(
            stated ->
                ("- "
                        + stated.id()
                        + " "
                        + stated.text()
                        + "\n"
                        + stated.detail().strip().indent(2))
                    .strip())
        .collect(joining("\n"));
  }
}
