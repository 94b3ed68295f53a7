package dev.tenon.workflow.finish;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.os.Names;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.workflow.finish.Delta.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Folds a feature's requirements into the living specs on a desk. */
final class Folding {
  /** What became of a requirement. */
  @StoredAs("Folded")
  record Folded(String requirement, String change, String area, String id) {}

  private final Work work;
  private final Specs specs;
  private final Ledger ledger;
  private final String start;
  private final @Nullable String area;
  private final List<Delta> built;
  final List<Folded> folded = new ArrayList<>();
  final List<Clash> clashes = new ArrayList<>();
  final List<String> notes = new ArrayList<>();

  /** {@code area} is the user's choice for what is new. */
  Folding(Work work, Desk desk, @Nullable String area) {
    this.work = work;
    this.specs = new Specs(work.project(), desk);
    this.ledger = new Ledger(work.subject(), desk);
    this.start = work.start();
    this.area = area;
    var deltas = new Deltas(work.subject(), specs, start);
    List<Delta> all = deltas.all();
    Set<String> unbuilt = deltas.unbuilt(all);
    this.built = all.stream().filter(delta -> !unbuilt.contains(delta.id())).toList();
    if (!unbuilt.isEmpty()) {
      notes.add("Not built, and so not in the specs: " + Words.list(new TreeSet<>(unbuilt)) + ".");
    }
  }

  Specs specs() {
    return specs;
  }

  /**
   * Those that are not folded as they now stand. One that was folded in other words goes where it
   * went.
   */
  List<Delta> pending() {
    var pending = new ArrayList<Delta>();
    for (Delta delta : built) {
      Optional<Ledger.Row> row = ledger.of(delta.id());
      if (row.isEmpty()) {
        pending.add(
            delta.kind() == Kind.ADDED && delta.area().isEmpty() && area != null
                ? delta.placed(Kind.ADDED, area, "")
                : delta);
      } else if (row.get().kind() != Kind.REMOVED && !row.get().digest().equals(delta.digest())) {
        pending.add(
            delta.placed(
                delta.kind() == Kind.REMOVED ? Kind.REMOVED : Kind.CHANGED,
                row.get().area(),
                row.get().entry()));
      }
    }
    return pending;
  }

  void fold(List<Delta> deltas) {
    withdraw();
    for (Delta delta : deltas) {
      if (delta.target().isEmpty() && delta.kind() == Kind.REMOVED) {
        notes.add(
            delta.id()
                + " removes a requirement that .tenon/specs does not have, or has more than once.");
      } else if (delta.target().isEmpty()) {
        if (delta.kind() == Kind.CHANGED) {
          notes.add(delta.id() + " names no standing requirement that it changes, so it is added.");
        }
        String where =
            delta.area().isEmpty()
                ? requireNonNullElse(area, Names.slug(work.subject().name(), 60))
                : delta.area();
        var unused = add(delta, where, delta.detail());
      } else {
        change(delta);
      }
    }
  }

  /**
   * Takes back what this feature added earlier and no longer has, unless it has been edited since.
   */
  private void withdraw() {
    for (Ledger.Row row : ledger.rows()) {
      if (row.kind() == Kind.ADDED
          && built.stream().noneMatch(delta -> delta.id().equals(row.id()))) {
        LivingSpec spec = specs.get(row.area());
        if (spec.item(row.entry()).filter(item -> item.digest().equals(row.digest())).isPresent()) {
          specs.put(row.area(), spec.without(row.entry()));
          ledger.remove(row.id());
          folded.add(new Folded(row.id(), Kind.REMOVED.toString(), row.area(), row.entry()));
        }
      }
    }
  }

  private String add(Delta delta, String where, String detail) {
    LivingSpec spec = specs.get(where);
    String wanted = delta.livingId(work.subject().name());
    String id =
        spec.item(wanted).filter(item -> item.digest().equals(delta.digest())).isPresent()
            ? wanted
            : spec.freeId(wanted);
    specs.put(where, spec.with(id, delta.text(), detail));
    enter(delta, Kind.ADDED, where, id);
    return id;
  }

  private void change(Delta delta) {
    boolean removes = delta.kind() == Kind.REMOVED;
    Optional<String> rival = rival(delta);
    if (rival.isPresent()) {
      String keptAs =
          removes ? "" : add(delta, delta.area(), Clash.marked(delta.detail(), delta.target()));
      clashes.add(
          new Clash(
              delta.area(),
              delta.target(),
              rival.get(),
              removes ? "" : Clash.whole(delta.text(), delta.detail()),
              keptAs));
      return;
    }
    LivingSpec spec = specs.get(delta.area());
    specs.put(
        delta.area(),
        removes
            ? spec.without(delta.target())
            : spec.with(delta.target(), delta.text(), delta.detail()));
    enter(delta, delta.kind(), delta.area(), delta.target());
  }

  /**
   * What another has made of the target since this feature began: on this branch, or on its base.
   */
  private Optional<String> rival(Delta delta) {
    var harmless = new HashSet<String>();
    harmless.add(delta.kind() == Kind.REMOVED ? "" : delta.digest());
    ledger.of(delta.id()).ifPresent(row -> harmless.add(row.digest()));
    harmless.add(digest(specs.get(delta.area(), start).item(delta.target())));
    Optional<LivingSpec.Item> here = specs.get(delta.area()).item(delta.target());
    if (!harmless.contains(digest(here))) {
      return Optional.of(whole(here));
    }
    String base = work.baseTip();
    work.repository()
        .git()
        .find("merge-base", base, work.tip())
        .ifPresent(
            fork -> harmless.add(digest(specs.get(delta.area(), fork).item(delta.target()))));
    Optional<LivingSpec.Item> there = specs.get(delta.area(), base).item(delta.target());
    return harmless.contains(digest(there)) ? Optional.empty() : Optional.of(whole(there));
  }

  private void enter(Delta delta, Kind kind, String where, String id) {
    boolean wasAdded =
        kind == Kind.CHANGED
            && ledger.of(delta.id()).filter(row -> row.kind() == Kind.ADDED).isPresent();
    ledger.put(new Ledger.Row(delta.id(), wasAdded ? Kind.ADDED : kind, where, id, delta.digest()));
    folded.add(new Folded(delta.id(), kind.toString(), where, id));
  }

  static String digest(Optional<LivingSpec.Item> item) {
    return item.map(LivingSpec.Item::digest).orElse("");
  }

  static String whole(Optional<LivingSpec.Item> item) {
    return item.map(found -> Clash.whole(found.text(), found.detail())).orElse("");
  }
}
