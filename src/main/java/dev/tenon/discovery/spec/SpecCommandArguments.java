package dev.tenon.discovery.spec;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.FeatureFlowFinder;
import dev.tenon.feature.documents.MistypedNameGuard;
import dev.tenon.planning.backlog.BacklogEntry;
import dev.tenon.planning.backlog.BacklogEntryFinder;
import dev.tenon.project.FeatureFolderNamer;
import dev.tenon.project.Project;
import dev.tenon.system.Hashes;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.sources.SourceVersionStore;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The input of {@code tenon spec}.
 *
 * @param name the name of the feature's folder, or null if that is not known yet
 * @param revisits whether there is no new input, and the feature's existing contract is used
 * @param prds whether each phase gets a product requirements document (PRD), or null to ask
 */
@StoredAs("SpecRequest")
public record SpecCommandArguments(
    String text,
    List<SourceDocument> sources,
    @Nullable String name,
    boolean revisits,
    @Nullable Boolean prds)
    implements FeatureFlowFinder.Input {
  /**
   * Builds the request from the command line. {@code words} may be a description, or may name a
   * feature or a backlog entry. With no arguments, the output of the previous pipeline step is
   * used.
   */
  public static SpecCommandArguments of(
      Project project,
      String words,
      List<SourceDocument> sources,
      @Nullable String given,
      @Nullable Boolean prds) {
    var featureDocuments = new FeatureDocumentFinder(project);
    SpecCommandArguments fresh = fromArguments(project, words, sources, given, prds);
    // If the feature has an unfinished flow, that flow is resumed, however the user named it.
    boolean onlyNamed = fresh.sources.isEmpty() && (given == null || words.isBlank());
    Optional<SpecCommandArguments> open =
        fresh
            .findContractedFeature(featureDocuments)
            .or(() -> Optional.of(requireNonNullElse(fresh.name, words)).filter(any -> onlyNamed))
            .flatMap(
                feature ->
                    new FeatureFlowFinder(project)
                        .inputOf("spec", feature, SpecCommandArguments.class));
    if (open.isEmpty() && fresh.name == null && sources.isEmpty()) {
      MistypedNameGuard.rejectNearMiss(
          words, Stream.of(featureDocuments.features(), featureDocuments.backlogIds()));
    }
    return open.map(
            old ->
                new SpecCommandArguments(
                    old.text, old.sources, old.name, old.revisits, prds != null ? prds : old.prds))
        .orElse(fresh);
  }

  private static SpecCommandArguments fromArguments(
      Project project,
      String words,
      List<SourceDocument> sources,
      @Nullable String given,
      @Nullable Boolean prds) {
    var featureDocuments = new FeatureDocumentFinder(project);
    boolean noArguments = words.isBlank() && sources.isEmpty();
    Optional<String> named =
        featureDocuments
            .findFeatureNamed(words)
            .filter(any -> given == null)
            .or(
                () ->
                    noArguments && given == null
                        ? featureDocuments
                            .findFeatureReadyFor("spec", "spec.md", "design.md", "plan.md")
                            .or(() -> findOutdatedFeature(featureDocuments))
                        : Optional.empty());
    Optional<BacklogEntry> entry =
        named.isEmpty() && given == null
            ? new BacklogEntryFinder(project).findByName(words)
            : Optional.empty();
    Optional<String> feature =
        named
            .or(() -> entry.map(BacklogEntry::feature))
            .or(
                () ->
                    Optional.ofNullable(given)
                        .map(name -> FeatureFolderNamer.ofFeature(project, name, 40)));
    String text = named.isPresent() ? "" : entry.map(BacklogEntry::text).orElse(words);
    boolean revisits =
        text.isBlank()
            && sources.isEmpty()
            && feature
                .flatMap(name -> featureDocuments.document(name, FeatureContract.FILE))
                .isPresent();
    List<String> earlier =
        feature
            .map(featureDocuments::documentPaths)
            .orElse(noArguments ? List.of(featureDocuments.conceptName()) : List.of());
    return new SpecCommandArguments(
        text,
        revisits ? List.of() : SourceDocumentFormatter.withProjectFiles(sources, project, earlier),
        feature.orElse(null),
        revisits,
        prds);
  }

  private static Optional<String> findOutdatedFeature(FeatureDocumentFinder featureDocuments) {
    return featureDocuments.features().stream()
        .filter(
            feature ->
                featureDocuments
                    .document(feature, FeatureContract.FILE)
                    .filter(
                        contract ->
                            !FeatureDocumentFinder.isApproved(contract)
                                || ExistingSpec.of(contract)
                                    .contractDigest()
                                    .filter(
                                        made ->
                                            !SourceVersionStore.hasDigest(contract.body(), made))
                                    .isPresent())
                    .isPresent())
        .findFirst();
  }

  /** Returns the feature whose contract was made from this request, if there is one. */
  Optional<String> findContractedFeature(FeatureDocumentFinder featureDocuments) {
    return isEmpty()
        ? Optional.empty()
        : featureDocuments
            .featuresWithOrigin(requestHash(), FeatureContract.FILE)
            .filter(feature -> name == null || feature.equals(name))
            .findFirst();
  }

  boolean isEmpty() {
    return text.isBlank() && sources.isEmpty();
  }

  /** Returns a hash that is stored in the contract, so that the same request finds it again. */
  String requestHash() {
    return "r"
        + Hashes.of(text.strip(), SourceDocumentFormatter.joinTexts(inputs())).substring(0, 11);
  }

  /** The paths of the project's documents that the contract is made from. */
  List<String> sourcePaths() {
    return SourceDocumentFormatter.paths(inputs());
  }

  private List<SourceDocument> inputs() {
    return sources.stream()
        .filter(
            source ->
                !String.valueOf(source.path())
                    .matches("\\.tenon/features/.*/(?:contract|spec|prd)[^/]*"))
        .toList();
  }
}
