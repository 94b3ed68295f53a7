package dev.tenon.pipeline.change;

import static dev.tenon.planning.plan.PlanDraftValidator.orEmpty;
import static java.util.stream.Collectors.joining;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.RequirementWordingComparer;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.feature.documents.ModelDocumentEditApplier;
import dev.tenon.format.nativeplan.ParentBacklogEntryRef;
import dev.tenon.project.FileTransaction;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.LineDiff;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.sources.DocumentSourceFinder;
import dev.tenon.workflow.sources.SourceDigests;
import dev.tenon.workflow.sources.SourceVersionStore;
import dev.tenon.workflow.sources.StaleDocument;
import dev.tenon.workflow.sources.StaleDocumentFinder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All the document edits that result from a {@link ChangeProposal}. They are computed in memory
 * from the current documents.
 */
final class ProposedDocumentEdits {
  private final WorkflowContext context;
  private final Project project;
  private final ProductBeforeChange state;
  private final ChangeProposal proposal;
  private final Map<Path, MarkdownDocument> documents = new LinkedHashMap<>();
  private final List<String> problems = new ArrayList<>();
  private final FollowUpSpecBuilder followUpSpec;
  private final List<TargetFeature> outdatedPlans;
  private @Nullable String followUp;

  ProposedDocumentEdits(
      WorkflowContext context, ProductBeforeChange state, ChangeProposal proposal, String request) {
    this.context = context;
    this.project = context.project();
    this.state = state;
    this.proposal = proposal;
    if (proposal.title().isBlank() || proposal.summary().isBlank()) {
      problems.add("give a `title` and a `summary`");
    }
    var edited =
        new ModelDocumentEditApplier(
            state.documents(), proposal.edits(), orEmpty(proposal.removed()));
    problems.addAll(edited.problems());
    edited.changed().forEach(this::put);
    edited.changed().stream()
        .filter(document -> new PlanResolver(project).at(document.path()).isList())
        .forEach(
            list ->
                ChangeBacklogEditor.checkTextEdits(
                    state.document(list.path()).orElseThrow(), list, problems));

    Set<String> features = Set.copyOf(new FeatureDocumentFinder(project).features());
    var backlog = new ChangeBacklogEditor(project, current(project.file("backlog.md")), problems);
    if (!orEmpty(proposal.newEntries()).isEmpty()
        || !orEmpty(proposal.cancelledEntries()).isEmpty()) {
      backlog.apply(proposal, features);
      put(backlog.result());
    }
    this.followUpSpec = new FollowUpSpecBuilder(state, List.copyOf(documents.values()), proposal);
    problems.addAll(followUpSpec.problems());
    if (!followUpSpec.isEmpty()) {
      followUp = backlog.addFollowUp(proposal, features);
      put(backlog.result());
      put(
          new MarkdownDocument(
              project,
              project.file("features/" + followUp + "/spec.md"),
              followUpSpec.markdown(proposal)));
    }

    orEmpty(proposal.outdatedPlans()).stream()
        .filter(
            name -> state.openFeatures().stream().noneMatch(feature -> feature.name().equals(name)))
        .forEach(
            name -> problems.add(name + " is not one of the unfinished plans that were listed"));
    var decisions = new ChangeDecisionEditor(project, proposal, request, problems);
    Stream.concat(
            state.documents().stream().map(old -> documents.getOrDefault(old.path(), old)),
            documents.values().stream())
        .forEach(decisions::checkCitations);
    this.outdatedPlans =
        state.openFeatures().stream().filter(feature -> isOutdated(feature, decisions)).toList();
    if (!documents.isEmpty()
        || !outdatedPlans.isEmpty()
        || !orEmpty(proposal.overturned()).isEmpty()
        || !orEmpty(proposal.constraints()).isEmpty()) {
      put(decisions.result());
      markOutdatedPlans(decisions.decisionId());
    }
  }

  List<String> problems() {
    return problems.stream().distinct().toList();
  }

  boolean isEmpty() {
    return documents.isEmpty();
  }

  private void put(MarkdownDocument document) {
    documents.put(document.path(), document);
  }

  private Optional<MarkdownDocument> current(Path file) {
    return Optional.ofNullable(documents.get(file)).or(() -> MarkdownDocument.read(project, file));
  }

  private boolean isOutdated(TargetFeature feature, ChangeDecisionEditor decisions) {
    return feature
            .backlogEntry()
            .filter(entry -> orEmpty(proposal.cancelledEntries()).contains(entry.id()))
            .isEmpty()
        && (orEmpty(proposal.outdatedPlans()).contains(feature.name())
            || documents.keySet().stream()
                .anyMatch(file -> file.startsWith(FileOperations.parent(feature.file().path())))
            || isEntryEdited(feature)
            || decisions.concerns(feature)
            || !RequirementWordingComparer.changedIds(
                    FeatureRequirements.of(feature).all(), followUpSpec.requirementsAfter(feature))
                .isEmpty());
  }

  private boolean isEntryEdited(TargetFeature feature) {
    return feature
        .parent()
        .map(ParentBacklogEntryRef::toString)
        .filter(
            entry -> !new SourceVersionStore(project).current(entry).equals(contentAfter(entry)))
        .isPresent();
  }

  private Optional<String> contentAfter(String source) {
    return current(project.root().resolve(SourceVersionStore.fileOf(source)))
        .flatMap(document -> SourceVersionStore.contentOf(source, document.text()));
  }

  /**
   * Makes the plans stale, so that they are named until they are updated, even if none of their
   * sources changes.
   */
  private void markOutdatedPlans(String decision) {
    outdatedPlans.stream()
        .filter(feature -> feature.file().isNative())
        .flatMap(feature -> current(feature.file().path()).stream())
        .forEach(
            plan ->
                put(
                    SourceDigests.recordedIn(plan)
                        .withUnfollowedDecision(decision)
                        .recordIn(plan)));
  }

  /**
   * Returns the files to write, with the new digests in the documents that the change has brought
   * in line. {@code seen} has the digests of the documents as the model was shown them.
   */
  List<FileTransaction.Write> writes(Map<String, String> seen) {
    var transaction = new FileTransaction(project);
    return withRenewedSources(seen, new SourceVersionStore(project)::keep).stream()
        .map(document -> transaction.prepare(document.path(), document.text()))
        .filter(write -> !write.after().equals(write.before()))
        .toList();
  }

  /** Returns the edited documents, and then those of which only {@code made-from} changes. */
  private List<MarkdownDocument> withRenewedSources(
      Map<String, String> seen, UnaryOperator<String> digest) {
    var written = new LinkedHashMap<>(documents);
    StaleDocumentFinder.of(context)
        .derivedFiles()
        .flatMap(file -> current(file).stream())
        .forEach(
            document -> {
              MarkdownDocument recorded = renewedSources(document, seen, digest).recordIn(document);
              if (!recorded.equals(document)) {
                written.put(recorded.path(), recorded);
              }
            });
    return List.copyOf(written.values());
  }

  /**
   * A change that the model has not seen, or has not been asked to follow, leaves a document stale.
   */
  private SourceDigests renewedSources(
      MarkdownDocument document, Map<String, String> seen, UnaryOperator<String> digest) {
    SourceDigests recorded = SourceDigests.recordedIn(document);
    if (recorded.byPath().isEmpty()
        || outdatedPlans.stream()
            .anyMatch(feature -> feature.file().path().equals(document.path()))) {
      return recorded;
    }
    boolean renewed =
        orEmpty(proposal.renewed()).contains(document.projectPath())
            && state.document(document.path()).isPresent();

    List<String> staleBefore =
        StaleDocumentFinder.of(context).find(document.path()).stream()
            .flatMap(stale -> stale.sources().stream())
            .map(StaleDocument.ChangedSource::path)
            .toList();
    Map<String, String> onDisk = state.digests();
    var digests = new LinkedHashMap<String, String>();
    for (String source : DocumentSourceFinder.of(context).sourcesOf(document)) {
      String file = SourceVersionStore.fileOf(source);
      boolean wasFresh = !staleBefore.contains(source);
      boolean isEdited = documents.containsKey(project.root().resolve(file));
      // If a built entry says something new and no work follows, its plan must go on saying so.
      boolean lacksWork =
          followUp == null && document.path().endsWith("plan.md") && !source.equals(file);
      boolean wasSeen =
          SourceVersionStore.isDecision(source)
              || (seen.containsKey(file) && Objects.equals(seen.get(file), onDisk.get(file)));
      if (wasSeen && (renewed || (wasFresh && isEdited)) && !lacksWork) {
        contentAfter(source).ifPresent(content -> digests.put(source, digest.apply(content)));
      }
    }
    return recorded.with(digests);
  }

  ChangeReport report(String request, Map<String, String> seen) {
    List<MarkdownDocument> written =
        isEmpty() ? List.of() : withRenewedSources(seen, SourceVersionStore::digest);
    List<ChangeReport.Built> built =
        followUpSpec.replaced().stream()
            .map(
                old ->
                    new ChangeReport.Built(
                        old.feature() == null ? "" : old.feature().name(),
                        old.name(),
                        FollowUpFinder.withoutMarkers(old.stated()).text(),
                        !followUpSpec.isOnlyRestated(old),
                        old.area().isEmpty()
                            ? ""
                            : project.displayPath(project.file("specs/" + old.area() + ".md")),
                        old.scenarios().stream()
                            .map(scenario -> old.nameOf(scenario) + " " + scenario.title())
                            .toList()))
            .toList();
    String diff =
        documents.values().stream()
            .map(
                document ->
                    MarkdownDocument.read(project, document.path())
                        .map(old -> old.diffTo(document))
                        .orElseGet(
                            () ->
                                Strings.printable(
                                    LineDiff.of(document.name(), "", document.text()))))
            .collect(joining());
    List<String> plans = outdatedPlans.stream().map(TargetFeature::name).toList();
    Stream<String> updates =
        plans.stream()
            .map(
                name ->
                    "tenon plan --update --plan "
                        + SafeNames.shellQuote(name)
                        + " "
                        + SafeNames.shellQuote(Strings.oneLine(request)));
    Stream<String> builds =
        Stream.concat(
                Stream.ofNullable(followUp),
                orEmpty(proposal.newEntries()).stream().map(entry -> "--next"))
            .map(name -> context.steps().commandAfter("change") + " " + name);
    return new ChangeReport(
        Strings.oneLine(proposal.summary()),
        written.stream().map(MarkdownDocument::name).toList(),
        written.stream().skip(documents.size()).map(MarkdownDocument::name).toList(),
        built,
        plans,
        orEmpty(proposal.newEntries()).stream().map(ChangeProposal.NewEntry::id).toList(),
        orEmpty(proposal.cancelledEntries()),
        followUp,
        project.environment().secrets().hide(diff.stripTrailing()),
        Stream.concat(updates, builds).distinct().toList(),
        false);
  }
}
