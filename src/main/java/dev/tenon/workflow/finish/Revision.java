package dev.tenon.workflow.finish;

import dev.tenon.format.PlanFiles;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.plan.Status;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.Plans;
import dev.tenon.workflow.scope.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One proposal for all that finishing changes in a project's documents. Nothing is saved. */
final class Revision {
  /**
   * What it comes to.
   *
   * @param commit empty if there is none
   */
  @StoredAs("Summary")
  record Summary(
      List<String> files,
      List<Folding.Folded> folded,
      List<Clash> clashes,
      List<String> notes,
      String diff,
      String commit) {
    static final Summary NONE = new Summary(List.of(), List.of(), List.of(), List.of(), "", "");

    /** With clashes that were found earlier, and still stand. */
    Summary with(List<Clash> standing) {
      return new Summary(
          files,
          folded,
          Stream.concat(standing.stream(), clashes.stream()).distinct().toList(),
          notes,
          diff,
          commit);
    }
  }

  final Desk desk;
  private final Work work;
  private final Folding folding;
  private final Documents documents;
  private final Roadmap roadmap;
  private final Placing placing;
  private final List<String> notes = new ArrayList<>();
  private List<Delta> deltas;
  private Documents.Proposal proposal = Documents.Proposal.NONE;
  private boolean placedByModel;

  Revision(Work work, String tip, @Nullable String area) {
    this.work = work;
    this.desk = new Desk(work.project(), tip);
    this.folding = new Folding(work, desk, area);
    this.documents = new Documents(work, desk);
    this.roadmap = new Roadmap(work.project(), desk);
    this.deltas = folding.pending();
    this.placing = new Placing(folding.specs(), deltas, area);
  }

  /**
   * Asks the model what cannot be computed, and tells whether it proposes anything. With {@code
   * joint}, one request serves for both the specs and the documents.
   */
  boolean consult(Writer writer, boolean onDocuments, boolean turnedDown, boolean joint) {
    boolean reads = onDocuments && !turnedDown && !documents.paths().isEmpty();
    if (reads && !documents.busy().isEmpty()) {
      notes.add(
          "Left alone, because they are new or have uncommitted changes: "
              + Words.list(documents.busy())
              + ".");
    }
    placedByModel = placing.isNeeded();
    if (joint && placedByModel && !documents.paths().isEmpty() && onDocuments) {
      // A user who turns down the edits keeps the places that came with them.
      Documents.JointProposal both = documents.ask(writer, roadmap.open(), placing);
      proposal = reads ? both.proposal() : proposal;
      deltas = placing.takeOrAsk(both.placements(), writer);
      return true;
    }
    var calls = new ArrayList<Supplier<Boolean>>();
    if (placedByModel) {
      calls.add(
          () -> {
            deltas = placing.ask(writer);
            return true;
          });
    }
    if (reads) {
      List<String> milestones = roadmap.open();
      calls.add(
          () -> {
            proposal = documents.ask(writer, milestones);
            return hasEdits();
          });
    }
    return writer.flow().all(calls).contains(true);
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
                delta -> delta.kind() == Delta.Kind.CHANGED || delta.kind() == Delta.Kind.REMOVED);
  }

  /** Says which documents nobody has read; {@code why} completes the sentence. */
  void leaveDocuments(String why) {
    if (!documents.paths().isEmpty()) {
      notes.add(
          "These may be out of date, and were not read, "
              + why
              + ": "
              + Words.list(documents.paths())
              + ".");
    }
  }

  /** Makes the edits on the desk. */
  Summary make() {
    documents.apply(proposal);
    milestone()
        .or(() -> roadmap.named(work.subject()))
        .ifPresent(milestone -> notes.addAll(roadmap.tick(milestone)));
    closeEntry();
    if (!placedByModel && placing.isNeeded() && !folding.specs().all().isEmpty()) {
      notes.add(
          "With no model, unmarked requirements count as new. See whether one replaces a standing one.");
    }
    folding.fold(deltas);
    notes.addAll(folding.notes);
    return new Summary(desk.paths(), folding.folded, folding.clashes, notes, desk.diff(), "");
  }

  private Optional<String> milestone() {
    return Optional.ofNullable(proposal.milestone()).filter(named -> !named.isBlank());
  }

  private void closeEntry() {
    Subject subject = work.subject();
    subject
        .entry()
        .filter(entry -> !entry.status().isClosed())
        .ifPresent(
            entry -> {
              PlanFile list =
                  new Plans(work.project())
                      .at(work.project().root().resolve(subject.parent().orElseThrow().path()));
              if (desk.isBusy(list.path())) {
                notes.add(
                    list.name()
                        + " has uncommitted changes, so "
                        + entry.id()
                        + " is left for you to tick.");
                return;
              }
              PlanFiles files = list.files();
              list.mark(files, entry.id(), Status.DONE);
              files.changes().keySet().stream()
                  .filter(file -> !desk.isBusy(file))
                  .forEach(file -> desk.write(file, files.text(file)));
            });
  }
}
