package dev.tenon.pipeline.change;

import static dev.tenon.planning.plan.PlanDraftValidator.orEmpty;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.documents.ConstraintCoverage;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.model.Requirement;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionEntry;
import dev.tenon.project.decisions.DecisionKind;
import dev.tenon.project.decisions.DecisionMarkdown;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Writes a change into the decision record. An overturned decision stays as history. Work is held
 * to the constraints, so one of those is reworded or removed.
 */
final class ChangeDecisionEditor {
  private final Project project;
  private final String request;
  private final List<String> problems;
  private final StringBuilder history = new StringBuilder();
  private final List<DecisionEntry> reworded = new ArrayList<>();
  private final List<DecisionEntry> removed = new ArrayList<>();
  private final DecisionEntry decision;
  private DecisionMarkdown record;

  ChangeDecisionEditor(
      Project project, ChangeProposal proposal, String request, List<String> problems) {
    this.project = project;
    this.request = request;
    this.problems = problems;
    this.record = new DecisionMarkdown(DecisionScope.PRODUCT.file(project).content());
    orEmpty(proposal.constraints()).forEach(this::setConstraint);
    orEmpty(proposal.overturned()).stream()
        .filter(id -> reworded.stream().noneMatch(entry -> entry.id().equalsIgnoreCase(id)))
        .forEach(this::overturn);
    DecisionEntry entry = entry(DecisionKind.DECISION, request + history, "");
    this.record = record.with(entry);
    this.decision = record.identify(entry);
  }

  private void setConstraint(ChangeProposal.ChangedConstraint given) {
    String id = requireNonNullElse(given.id(), "").strip();
    Optional<DecisionEntry> old = find(id).filter(entry -> entry.kind() == DecisionKind.CONSTRAINT);
    String quote = Strings.normalizeWords(given.quote());
    DecisionEntry entry = entry(DecisionKind.CONSTRAINT, given.text(), given.quote());
    if (given.text().isBlank()
        || quote.isEmpty()
        || !Strings.normalizeWords(request).contains(quote)) {
      problems.add(
          "each of `constraints` needs a `text`, and a `quote` that is copied exactly from the user's request; leave out those that the request does not set or alter");
    } else if (id.isEmpty()) {
      record = record.with(entry);
    } else if (old.isEmpty()) {
      problems.add(id + " is not the id of a recorded constraint");
    } else {
      reworded.add(old.get());
      history.append(" (This changes " + id + ", which said: " + old.get().statement() + ")");
      record = record.withReplaced(entry.withId(old.get().id()).withFeature(old.get().feature()));
    }
  }

  private void overturn(String id) {
    DecisionEntry old = find(id).orElse(null);
    if (old == null) {
      problems.add(id + " is not the id of a recorded decision");
      return;
    }
    history.append(" (This overturns " + old.id() + ": " + old.statement() + ")");
    if (old.kind() == DecisionKind.CONSTRAINT) {
      removed.add(old);
      record = record.without(id);
    }
  }

  private Optional<DecisionEntry> find(String id) {
    return record.find(id).map(DecisionMarkdown.Item::entry);
  }

  private DecisionEntry entry(DecisionKind kind, String text, String quote) {
    UnaryOperator<String> clean =
        words -> project.environment().secrets().replaceWithVariables(Strings.oneLine(words));
    return new DecisionEntry(
        "",
        kind,
        clean.apply(text),
        "",
        "",
        null,
        new DecisionEntry.Source("change", "", clean.apply(quote)));
  }

  /** Adds a problem if the document, as it will be saved, covers a constraint that is removed. */
  void checkCitations(MarkdownDocument document) {
    String cited = String.join(" ", Requirement.constraintIds(document.text()));
    removed.stream()
        .filter(entry -> entry.isCitedIn(cited))
        .forEach(
            entry ->
                problems.add(
                    document.projectPath()
                        + " would still name the overturned constraint "
                        + entry.id()
                        + ": if the limit only changes, give its new wording in `constraints`; otherwise take the id out of the requirement"));
  }

  /** Whether one of the feature's requirements covers a constraint that is reworded or removed. */
  boolean concerns(TargetFeature feature) {
    return Stream.concat(reworded.stream(), removed.stream())
        .anyMatch(entry -> !ConstraintCoverage.of(feature.file()).requirementIds(entry).isEmpty());
  }

  /** Returns the id of the entry that records the change itself. */
  String decisionId() {
    return decision.id();
  }

  MarkdownDocument result() {
    return new MarkdownDocument(project, DecisionScope.PRODUCT.file(project).path(), record.text());
  }
}
