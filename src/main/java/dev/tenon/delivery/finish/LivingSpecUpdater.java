package dev.tenon.delivery.finish;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.specs.EditableRequirementsDocument;
import dev.tenon.feature.specs.LivingSpecStore;
import dev.tenon.feature.specs.LivingSpecStore.CurrentRequirement;
import dev.tenon.feature.specs.MergedRequirementsRecord;
import dev.tenon.feature.specs.PendingDocumentEdits;
import dev.tenon.feature.specs.RequirementDelta;
import dev.tenon.feature.specs.RequirementDelta.Kind;
import dev.tenon.feature.specs.RequirementDeltaReader;
import dev.tenon.model.Requirement;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Applies a feature's requirements to the living specs, as edits that are not yet saved. */
public final class LivingSpecUpdater {
  /** How one requirement was applied to the living specs. */
  @StoredAs("Folded")
  public record AppliedRequirement(String requirement, String change, String area, String id) {}

  private final FeatureAndBaseBranches branchState;
  private final LivingSpecStore specs;
  private final MergedRequirementsRecord finishRecord;
  private final String start;
  private final @Nullable String area;
  private final List<RequirementDelta> built;
  private final boolean complete;
  private final FollowUpFinder followUps;
  private final List<RequirementDelta> repeatedConstraints = new ArrayList<>();
  final List<AppliedRequirement> applied = new ArrayList<>();
  final List<RequirementConflict> requirementConflicts = new ArrayList<>();
  final List<String> notes = new ArrayList<>();

  /** Creates an updater. {@code area} is the spec area that the user chose for new requirements. */
  LivingSpecUpdater(
      FeatureAndBaseBranches branchState,
      PendingDocumentEdits pendingEdits,
      @Nullable String area) {
    this.branchState = branchState;
    this.specs = new LivingSpecStore(branchState.project(), pendingEdits);
    this.finishRecord = new MergedRequirementsRecord(branchState.scope(), pendingEdits);
    this.start = branchState.startCommit();
    this.area = area;
    this.followUps = new FollowUpFinder(branchState.scope());
    var deltas = new RequirementDeltaReader(branchState.scope(), specs, start);
    List<RequirementDelta> all = deltas.all();
    Set<String> unbuilt = deltas.unimplementedIds(all);
    this.built = all.stream().filter(delta -> !unbuilt.contains(delta.id())).toList();
    this.complete = unbuilt.isEmpty();
    if (!complete) {
      notes.add(
          "These requirements are not in the specs, because they were not built: "
              + Strings.list(new TreeSet<>(unbuilt))
              + ".");
    }
  }

  /** Whether all of the feature's requirements are implemented. */
  boolean isComplete() {
    return complete;
  }

  LivingSpecStore specs() {
    return specs;
  }

  /**
   * Returns the requirements that are not yet in the specs in their current wording. A requirement
   * that was applied earlier with other wording updates the same entry.
   */
  List<RequirementDelta> pending() {
    var pending = new ArrayList<RequirementDelta>();
    // A requirement that another feature has taken over reaches the specs when that one is
    // finished.
    for (RequirementDelta delta :
        built.stream().filter(each -> followUps.of(each.id()).isEmpty()).toList()) {
      Optional<MergedRequirementsRecord.Row> row = finishRecord.of(delta.id());
      Optional<CurrentRequirement> standing = findSameConstraint(delta);
      if (row.isEmpty() && standing.isPresent()) {
        repeatedConstraints.add(delta.withPlacement(Kind.ADDED, standing.get().area(), ""));
      } else if (row.isEmpty()) {
        pending.add(
            delta.kind() == Kind.ADDED && delta.area().isEmpty() && area != null
                ? delta.withPlacement(Kind.ADDED, area, "")
                : delta);
      } else if (row.get().kind() != Kind.REMOVED && !row.get().digest().equals(delta.digest())) {
        pending.add(
            delta.withPlacement(
                delta.kind() == Kind.REMOVED ? Kind.REMOVED : Kind.CHANGED,
                row.get().area(),
                row.get().entry()));
      }
    }
    return pending;
  }

  /**
   * Finds where the specs state the constraint that a requirement only repeats. A requirement that
   * cites a constraint in other words may say more than it, and so is never left out.
   */
  private Optional<CurrentRequirement> findSameConstraint(RequirementDelta delta) {
    List<String> ids = Requirement.constraintIds(delta.text());
    if (ids.isEmpty()
        || delta.kind() == Kind.REMOVED
        || !delta.target().isEmpty()
        || !delta.detail().isBlank()) {
      return Optional.empty();
    }
    String words = wordsOf(delta.text());
    boolean isConstraintText =
        ids.stream()
            .flatMap(id -> branchState.scope().decisions().find(id).stream())
            .anyMatch(constraint -> wordsOf(constraint.statement()).equals(words));
    return specs.all().stream()
        .filter(standing -> Requirement.constraintIds(standing.item().text()).containsAll(ids))
        .filter(standing -> isConstraintText || wordsOf(standing.item().text()).equals(words))
        .findFirst();
  }

  private static String wordsOf(String text) {
    return Strings.normalizeWords(Requirement.withoutConstraints(text));
  }

  void apply(List<RequirementDelta> deltas) {
    removeDroppedRequirements();
    for (RequirementDelta delta : deltas) {
      if (delta.target().isEmpty() && delta.kind() == Kind.REMOVED) {
        notes.add(
            delta.id()
                + " removes a requirement that .tenon/specs does not have, or has more than once.");
      } else if (delta.target().isEmpty()) {
        if (delta.kind() == Kind.CHANGED) {
          notes.add(
              delta.id()
                  + " does not name an existing requirement to change, so it is added as a new one.");
        }
        String where =
            delta.area().isEmpty()
                ? requireNonNullElse(area, SafeNames.readableSlug(branchState.scope().name(), 60))
                : delta.area();
        var unused = add(delta, where, delta.detail());
      } else {
        change(delta);
      }
    }
    for (RequirementDelta delta : repeatedConstraints) {
      // The feature may just have changed or removed the entry that stated the constraint.
      Optional<CurrentRequirement> standing = findSameConstraint(delta);
      if (standing.isPresent()) {
        notes.add(
            delta.id()
                + " is not added to the specs, because "
                + standing.get().item().id()
                + " already states its constraint.");
      } else {
        var unused = add(delta, delta.area(), delta.detail());
      }
    }
  }

  /**
   * Removes the entries that this feature added earlier for requirements it no longer has. An entry
   * that has been edited since then is kept.
   */
  private void removeDroppedRequirements() {
    for (MergedRequirementsRecord.Row row : finishRecord.rows()) {
      if (row.kind() == Kind.ADDED
          && followUps.of(row.id()).isEmpty()
          && built.stream().noneMatch(delta -> delta.id().equals(row.id()))) {
        EditableRequirementsDocument spec = specs.get(row.area());
        if (spec.item(row.entry()).filter(item -> item.digest().equals(row.digest())).isPresent()) {
          specs.put(row.area(), spec.without(row.entry()));
          finishRecord.remove(row.id());
          applied.add(
              new AppliedRequirement(row.id(), Kind.REMOVED.toString(), row.area(), row.entry()));
        }
      }
    }
  }

  private String add(RequirementDelta delta, String where, String detail) {
    EditableRequirementsDocument spec = specs.get(where);
    String wanted = delta.livingId(branchState.scope().name());
    String id =
        spec.item(wanted).filter(item -> item.digest().equals(delta.digest())).isPresent()
            ? wanted
            : spec.unusedId(wanted);
    specs.put(where, spec.with(id, delta.text(), detail));
    recordApplied(delta, Kind.ADDED, where, id);
    return id;
  }

  private void change(RequirementDelta delta) {
    boolean removes = delta.kind() == Kind.REMOVED;
    Optional<String> conflictingText = findConflictingText(delta);
    if (conflictingText.isPresent()) {
      String keptAs =
          removes
              ? ""
              : add(
                  delta,
                  delta.area(),
                  RequirementConflict.withConflictNote(delta.detail(), delta.target()));
      requirementConflicts.add(
          new RequirementConflict(
              delta.area(),
              delta.target(),
              conflictingText.get(),
              removes ? "" : RequirementConflict.fullText(delta.text(), delta.detail()),
              keptAs));
      return;
    }
    EditableRequirementsDocument spec = specs.get(delta.area());
    specs.put(
        delta.area(),
        removes
            ? spec.without(delta.target())
            : spec.with(delta.target(), delta.text(), delta.detail()));
    recordApplied(delta, delta.kind(), delta.area(), delta.target());
  }

  /**
   * Returns the target's text if someone else has changed it, on this branch or on the base, since
   * the feature began. The text is "" if they removed the target.
   */
  private Optional<String> findConflictingText(RequirementDelta delta) {
    var expectedDigests = new HashSet<String>();
    expectedDigests.add(delta.kind() == Kind.REMOVED ? "" : delta.digest());
    finishRecord.of(delta.id()).ifPresent(row -> expectedDigests.add(row.digest()));
    expectedDigests.add(digest(specs.get(delta.area(), start).item(delta.target())));
    Optional<EditableRequirementsDocument.Item> here = specs.get(delta.area()).item(delta.target());
    if (!expectedDigests.contains(digest(here))) {
      return Optional.of(fullText(here));
    }
    String base = branchState.baseTip();
    branchState
        .repository()
        .git()
        .find("merge-base", base, branchState.tip())
        .ifPresent(
            fork ->
                expectedDigests.add(digest(specs.get(delta.area(), fork).item(delta.target()))));
    Optional<EditableRequirementsDocument.Item> there =
        specs.get(delta.area(), base).item(delta.target());
    return expectedDigests.contains(digest(there))
        ? Optional.empty()
        : Optional.of(fullText(there));
  }

  private void recordApplied(RequirementDelta delta, Kind kind, String where, String id) {
    boolean wasAdded =
        kind == Kind.CHANGED
            && finishRecord.of(delta.id()).filter(row -> row.kind() == Kind.ADDED).isPresent();
    finishRecord.put(
        new MergedRequirementsRecord.Row(
            delta.id(), wasAdded ? Kind.ADDED : kind, where, id, delta.digest()));
    applied.add(new AppliedRequirement(delta.id(), kind.toString(), where, id));
  }

  static String digest(Optional<EditableRequirementsDocument.Item> item) {
    return item.map(EditableRequirementsDocument.Item::digest).orElse("");
  }

  static String fullText(Optional<EditableRequirementsDocument.Item> item) {
    return item.map(found -> RequirementConflict.fullText(found.text(), found.detail())).orElse("");
  }
}
