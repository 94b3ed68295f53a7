package dev.tenon.delivery.finish;

import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.specs.PendingDocumentEdits;
import dev.tenon.feature.specs.RequirementDelta;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One proposal for all the document changes that finishing a feature makes. The changes are held in
 * memory, and this class saves nothing.
 */
public final class DocumentUpdateProposal {
  /**
   * The outcome of a proposal.
   *
   * @param commit the commit that has the changes, or "" if there is none
   */
  @StoredAs("Summary")
  public record Summary(
      List<String> files,
      List<LivingSpecUpdater.AppliedRequirement> folded,
      List<RequirementConflict> clashes,
      List<String> notes,
      String diff,
      String commit) {
    static final Summary NONE = new Summary(List.of(), List.of(), List.of(), List.of(), "", "");

    /** Returns a copy that also has these unresolved conflicts, which were found earlier. */
    Summary withConflicts(List<RequirementConflict> earlier) {
      return new Summary(
          files,
          folded,
          Stream.concat(earlier.stream(), clashes.stream()).distinct().toList(),
          notes,
          diff,
          commit);
    }
  }

  final PendingDocumentEdits pendingEdits;
  private final FeatureAndBaseBranches branchState;
  private final LivingSpecUpdater livingSpecUpdater;
  private final OutdatedDocumentUpdater documents;
  private final RoadmapMilestoneEditor roadmap;
  private final LivingSpecRequirementPlacer requirementPlacer;
  private final boolean usesOpenSpec;
  private final List<String> notes = new ArrayList<>();
  private List<RequirementDelta> deltas;
  private OutdatedDocumentUpdater.Proposal proposal = OutdatedDocumentUpdater.Proposal.NONE;
  private boolean placedByModel;

  DocumentUpdateProposal(FeatureAndBaseBranches branchState, String tip, @Nullable String area) {
    this.branchState = branchState;
    this.pendingEdits = new PendingDocumentEdits(branchState.project(), tip);
    this.livingSpecUpdater = new LivingSpecUpdater(branchState, pendingEdits, area);
    this.documents = new OutdatedDocumentUpdater(branchState, pendingEdits);
    this.roadmap = new RoadmapMilestoneEditor(branchState.project(), pendingEdits);
    this.deltas = livingSpecUpdater.pending();
    this.usesOpenSpec = OpenSpecUpdater.isResponsibleFor(branchState.scope());
    this.requirementPlacer =
        new LivingSpecRequirementPlacer(
            livingSpecUpdater.specs(), usesOpenSpec ? List.of() : deltas, area);
  }

  /**
   * Asks the model for document edits and for the requirements' places in the specs, and returns
   * whether it proposed anything. If {@code joint} is set, one request covers both.
   */
  boolean askModel(
      DocumentUpdateModelClient documentUpdateModel,
      boolean onDocuments,
      boolean turnedDown,
      boolean joint) {
    boolean reads = onDocuments && !turnedDown && !documents.paths().isEmpty();
    if (reads && !documents.uncommittedPaths().isEmpty()) {
      notes.add(
          "These documents were left unchanged, because they are new or have uncommitted changes: "
              + Strings.list(documents.uncommittedPaths())
              + ".");
    }
    placedByModel = requirementPlacer.isNeeded();
    if (joint && placedByModel && !documents.paths().isEmpty() && onDocuments) {
      // If the user rejects the edits, the requirement placements from the same reply still apply.
      OutdatedDocumentUpdater.JointProposal both =
          documents.ask(documentUpdateModel, roadmap.openMilestones(), requirementPlacer);
      proposal = reads ? both.proposal() : proposal;
      deltas = requirementPlacer.useOrAsk(both.placements(), documentUpdateModel);
      return true;
    }
    var calls = new ArrayList<Supplier<Boolean>>();
    if (placedByModel) {
      calls.add(
          () -> {
            deltas = requirementPlacer.ask(documentUpdateModel);
            return true;
          });
    }
    if (reads) {
      List<String> milestones = roadmap.openMilestones();
      calls.add(
          () -> {
            proposal = documents.ask(documentUpdateModel, milestones);
            return hasEdits();
          });
    }
    return documentUpdateModel.session().flow().all(calls).contains(true);
  }

  /** Whether the model has proposed edits or a milestone, which the user may turn down. */
  boolean hasEdits() {
    return !proposal.edits().isEmpty() || milestone().isPresent();
  }

  /** Whether there is more for the user to decide than additions to Tenon's own records. */
  boolean needsApproval() {
    return hasEdits()
        || deltas.stream()
            .anyMatch(
                delta ->
                    delta.kind() == RequirementDelta.Kind.CHANGED
                        || delta.kind() == RequirementDelta.Kind.REMOVED);
  }

  /** Adds a note that lists the documents no model has reviewed. {@code why} gives the reason. */
  void noteUnreviewedDocuments(String why) {
    if (!documents.paths().isEmpty()) {
      notes.add(
          "These documents may be out of date, and were not read, "
              + why
              + ": "
              + Strings.list(documents.paths())
              + ".");
    }
  }

  /** Applies all changes to {@link #pendingEdits}, and returns their summary. */
  Summary applyEdits() {
    documents.apply(proposal);
    milestone()
        .or(() -> roadmap.findMilestoneFor(branchState.scope()))
        .ifPresent(milestone -> notes.addAll(roadmap.tick(milestone)));
    closeEntry();
    if (!placedByModel
        && requirementPlacer.isNeeded()
        && !livingSpecUpdater.specs().all().isEmpty()) {
      notes.add(
          "Without a model, unmarked requirements count as new. Check whether any of them replaces an existing requirement.");
    }
    List<LivingSpecUpdater.AppliedRequirement> applied = livingSpecUpdater.applied;
    if (usesOpenSpec) {
      var openSpec = new OpenSpecUpdater(branchState.scope(), pendingEdits);
      openSpec.apply(deltas, livingSpecUpdater.isComplete());
      applied = openSpec.applied;
      notes.addAll(openSpec.notes);
    } else {
      livingSpecUpdater.apply(deltas);
    }
    notes.addAll(livingSpecUpdater.notes);
    return new Summary(
        pendingEdits.paths(),
        applied,
        livingSpecUpdater.requirementConflicts,
        notes,
        pendingEdits.diff(),
        "");
  }

  private Optional<String> milestone() {
    return Optional.ofNullable(proposal.milestone()).filter(named -> !named.isBlank());
  }

  private void closeEntry() {
    TargetFeature scope = branchState.scope();
    scope
        .backlogEntry()
        .filter(entry -> !entry.status().isClosed())
        .ifPresent(
            entry -> {
              PlanFile list =
                  new PlanResolver(branchState.project())
                      .at(
                          branchState
                              .project()
                              .root()
                              .resolve(scope.parent().orElseThrow().path()));
              if (pendingEdits.hasUncommittedChanges(list.path())) {
                notes.add(
                    list.name()
                        + " has uncommitted changes, so "
                        + entry.id()
                        + " is left for you to tick.");
                return;
              }
              PlanFileEditBuffer files = list.files();
              list.setStatus(files, entry.id(), TaskStatus.DONE);
              files.changes().keySet().stream()
                  .filter(file -> !pendingEdits.hasUncommittedChanges(file))
                  .forEach(file -> pendingEdits.write(file, files.text(file)));
            });
  }
}
