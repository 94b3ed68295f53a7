package dev.tenon.discovery.spec;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.SpecRequirementParser;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.feature.documents.ModelDocumentEditApplier;
import dev.tenon.format.nativeplan.PlanSections;
import dev.tenon.system.FileOperations;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.sources.SourceDigests;
import dev.tenon.workflow.sources.SourceVersionStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The spec that a feature already has, if any.
 *
 * @param relatedDocuments the spec's phase files, templates and product requirements documents
 *     (PRDs)
 */
public record ExistingSpec(
    Optional<MarkdownDocument> spec, List<MarkdownDocument> relatedDocuments) {
  private static final Set<String> GENERATED =
      Set.of(
          "Approach",
          "Components",
          "Feedback",
          "Execution plan",
          "Inputs",
          "Differences",
          "Qualities",
          "Comes after");
  private static final Pattern PART =
      Pattern.compile("]\\((spec-(?:phase|template)-[a-z0-9-]+\\.md)\\)");

  /** The requirements and files of the existing spec that a new spec drops. */
  public record DroppedContent(
      List<FeatureRequirements.Stated> requirements, List<MarkdownDocument> files) {
    static final DroppedContent NONE = new DroppedContent(List.of(), List.of());

    String describe() {
      String list =
          MarkdownSections.list(
              Stream.concat(
                  requirements.stream().map(gone -> gone.id() + " " + gone.text()),
                  files.stream().map(gone -> String.valueOf(gone.path().getFileName()))));
      return list.isEmpty() ? "" : "These will be removed, and kept in superseded/:\n" + list;
    }
  }

  static ExistingSpec of(MarkdownDocument contract) {
    return new ExistingSpec(
        MarkdownDocument.read(
            contract.project(), contract.path().resolveSibling(SpecGenerator.FILE)),
        FileOperations.list(FileOperations.parent(contract.path())).stream()
            .filter(
                file ->
                    String.valueOf(file.getFileName())
                        .matches("(?:spec-(?:phase|template)-.*|prd(?:-phase-\\d+)?)\\.md"))
            .flatMap(file -> MarkdownDocument.read(contract.project(), file).stream())
            .filter(old -> !old.kind().isEmpty())
            .toList());
  }

  static List<String> requirementIds(String spec) {
    return SpecRequirementParser.readRequirements(spec, SpecGenerator.FILE).stream()
        .map(FeatureRequirements.Stated::id)
        .toList();
  }

  /** Returns the digest of the contract for which the spec was written. */
  Optional<String> contractDigest() {
    return spec.flatMap(
        document ->
            SourceDigests.recordedIn(document).byPath().entrySet().stream()
                .filter(source -> source.getKey().endsWith("/" + FeatureContract.FILE))
                .map(Map.Entry::getValue)
                .findFirst());
  }

  /** Returns the contract as it was when the spec was written, if that version can be found. */
  Optional<MarkdownDocument> contractVersion(MarkdownDocument contract) {
    return contractDigest()
        .flatMap(
            digest ->
                new SourceVersionStore(contract.project()).find(contract.projectPath(), digest))
        .map(text -> contract.withBody(FrontMatter.body(text, contract.name())));
  }

  boolean isFor(MarkdownDocument contract) {
    return contractDigest()
        .filter(digest -> SourceVersionStore.hasDigest(contract.body(), digest))
        .isPresent();
  }

  boolean isPhased() {
    return spec.filter(document -> PART.matcher(document.text()).find()).isPresent();
  }

  /** Whether all phase files and templates that the spec links to exist. */
  boolean hasAllLinkedFiles() {
    return Stream.concat(spec.stream(), relatedDocuments.stream())
        .flatMap(
            document ->
                PART.matcher(document.text())
                    .results()
                    .map(link -> document.path().resolveSibling(link.group(1))))
        .allMatch(Files::exists);
  }

  List<FeatureRequirements.Stated> requirements() {
    return spec.map(
            document -> SpecRequirementParser.readRequirements(document.text(), document.name()))
        .orElse(List.of());
  }

  /** Returns the highest number that a requirement of this spec has ever had. */
  int highestRequirementNumber() {
    return spec.map(ModelDocumentEditApplier::highestNumber).orElse(0);
  }

  /** Returns the diff from the spec's requirements to these, or "" if there is no spec. */
  String requirementsDiff(List<PhaseBreakdown.SpecRequirement> now) {
    return spec.map(
            old ->
                old.withText(old.section(PlanSections.REQUIREMENTS))
                    .diffTo(old.withText(PhaseBreakdown.markdown(now))))
        .orElse("");
  }

  /** Returns the new text of a file, with the sections that the user had added to the old one. */
  String withOwnSections(Path file, String text) {
    String result = text;
    for (MarkdownDocument old :
        Stream.concat(spec.stream(), relatedDocuments.stream())
            .filter(each -> each.path().equals(file))
            .toList()) {
      for (String heading : MarkdownSections.ofDocument(old.text()).names()) {
        if (!GENERATED.contains(heading)
            && MarkdownSections.ofDocument(result).range(heading).isEmpty()) {
          result = MarkdownSections.ofDocument(result).withSection(heading, old.section(heading));
        }
      }
    }
    return result;
  }

  /** Returns what is dropped if only these requirements and documents remain. */
  DroppedContent droppedContent(List<String> ids, List<MarkdownDocument> documents) {
    return new DroppedContent(
        requirements().stream().filter(old -> !ids.contains(old.id())).toList(),
        relatedDocuments.stream()
            .filter(
                old -> documents.stream().noneMatch(document -> document.path().equals(old.path())))
            .toList());
  }
}
