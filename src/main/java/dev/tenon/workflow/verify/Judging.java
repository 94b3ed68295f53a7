package dev.tenon.workflow.verify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.workflow.findings.Diff;
import dev.tenon.workflow.scope.CodePlace;
import dev.tenon.workflow.scope.Committed;
import dev.tenon.workflow.scope.RequirementDocuments;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.Span;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Decides which requirements a model must still judge on a tree, and keeps its judgement.
 *
 * @param earlier the last evidence, whose judgements stand as far as the code is unchanged
 * @param afterFixes whether only repairs have changed the code since then
 */
record Judging(Case work, Optional<Evidence> earlier, boolean afterFixes) {
  private static final String KEY = "audit";

  /**
   * The requirements that need a judgement. After repairs, those that were not met or whose cited
   * code has changed.
   */
  List<Requirements.Stated> open() {
    Optional<Evidence> last = usable();
    if (last.isEmpty()) {
      return work.requirements().all();
    }
    if (last.get().isOf(work)) {
      return List.of();
    }
    var changed = new ChangedLines(work.project(), changes());
    return work.requirements().all().stream()
        .filter(
            stated ->
                of(stated, last.get().completeness().requirements())
                    .anyMatch(
                        standing ->
                            standing.state() != Completeness.State.FOUND
                                || standing.places().stream().anyMatch(changed::touch)))
        .toList();
  }

  /** How every requirement stands. A model is asked only about those that nobody has judged. */
  List<Completeness.Standing> standings() {
    return keep(
        () -> {
          List<Requirements.Stated> open = open();
          return open.isEmpty()
              ? List.of()
              : Audit.ask(
                  work,
                  afterFixes ? "verify-completeness-2" : "verify-completeness",
                  open,
                  new Diff(work.subject(), changes()));
        });
  }

  /**
   * Takes a reviewer's judgements in place of a separate request, if they are complete and their
   * citations hold.
   */
  void accept(List<Audit.Claim> claims) {
    var audit = new Audit(claims);
    List<Requirements.Stated> open = open();
    if (audit.isSound(work, open)) {
      var unused = keep(() -> audit.standings(work, open));
    }
  }

  private List<Completeness.Standing> keep(Supplier<List<Completeness.Standing>> judge) {
    return work.once(
            KEY,
            work.demands(),
            Audit.Result.class,
            () -> {
              List<Completeness.Standing> fresh = judge.get();
              List<Completeness.Standing> old = usable().map(this::carriedOver).orElse(List.of());
              return new Audit.Result(
                  work.requirements().all().stream()
                      .flatMap(
                          stated ->
                              of(stated, of(stated, fresh).findAny().isPresent() ? fresh : old))
                      .toList());
            })
        .all();
  }

  /** The earlier standings, with the line numbers that their citations have now. */
  private List<Completeness.Standing> carriedOver(Evidence last) {
    if (last.isOf(work)) {
      return last.completeness().requirements();
    }
    var changed = new ChangedLines(work.project(), changes());
    return last.completeness().requirements().stream()
        .map(
            old ->
                new Completeness.Standing(
                    old.id(),
                    old.text(),
                    old.state(),
                    old.places().stream().map(changed::moved).toList(),
                    old.lacks()))
        .toList();
  }

  private Optional<Evidence> usable() {
    return earlier.filter(
        last ->
            last.byModel()
                && last.asked().equals(work.demands())
                && (afterFixes || (last.isOf(work) && !work.options().run().fresh()))
                && !citesDocuments(last));
  }

  /**
   * An earlier version accepted a spec outside {@code .tenon} as evidence, and its judgements are
   * still stored.
   */
  private boolean citesDocuments(Evidence last) {
    var documents = new RequirementDocuments(work.subject());
    var tree = new Committed(work.project(), last.present().commit());
    return last.completeness().requirements().stream()
        .flatMap(standing -> standing.places().stream())
        .map(place -> CodePlace.of(work.project(), place).path())
        .distinct()
        .anyMatch(
            path ->
                tree.bytes(work.project().root().resolve(path).normalize())
                    .filter(bytes -> documents.contains(path, new String(bytes, UTF_8)))
                    .isPresent());
  }

  private Span changes() {
    return usable()
        .map(last -> Span.between(work.project(), last.present().commit(), work.present().commit()))
        .orElse(work.span());
  }

  /**
   * A backlog entry is the only requirement of its feature, and has one standing for each
   * expectation.
   */
  private Stream<Completeness.Standing> of(
      Requirements.Stated stated, List<Completeness.Standing> standings) {
    return standings.stream()
        .filter(standing -> Audit.isDivided(work) || standing.id().equals(stated.id()));
  }
}
