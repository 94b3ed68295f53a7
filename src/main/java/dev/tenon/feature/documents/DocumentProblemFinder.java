package dev.tenon.feature.documents;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.SpecRequirementParser;
import dev.tenon.model.PlanProblem;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds all problems of a saved document, both in the document itself and where it disagrees with
 * the feature's other documents.
 */
public final class DocumentProblemFinder {
  private static final Pattern LEADING_ID =
      Pattern.compile("^\\s*[-*+|]\\s+\\W*([A-Za-z][\\w-]*\\d)\\b");

  private DocumentProblemFinder() {}

  public static List<PlanProblem> of(MarkdownDocument document) {
    var problems = new ArrayList<>(DocumentLinter.findProblems(document, List.of()));
    Path features = document.project().file("features");
    if (document.path().startsWith(features)) {
      var featureDocuments = new FeatureDocumentFinder(document.project());
      String feature = features.relativize(document.path()).getName(0).toString();
      if (document.path().endsWith("spec.md")) {
        problems.addAll(SpecCoverageCheck.of(document));
      }
      if (document.path().endsWith("design.md")) {
        featureDocuments
            .document(feature, "spec.md")
            .ifPresent(spec -> problems.addAll(clashingIds(feature, document, spec)));
      }
      if (!document.path().endsWith("idea.md") && !document.path().endsWith("contract.md")) {
        featureDocuments
            .document(feature, "spec.md")
            .ifPresent(
                spec ->
                    problems.addAll(
                        unknownIds(
                            document, spec, featureDocuments.document(feature, "design.md"))));
      }
      SpecBuildDetailsReader.template(document.text())
          .filter(any -> document.kind().equals("variant"))
          .flatMap(file -> featureDocuments.document(feature, file))
          .ifPresent(template -> problems.addAll(missingInputs(document, template)));
    }
    problems.sort(PlanProblem.BY_LOCATION);
    return problems;
  }

  /**
   * Finds ids that the spec does not define. An id is reported only if it has the same prefix as
   * one of the spec's ids, and if it begins a list item or table row or follows "Covers".
   */
  private static List<PlanProblem> unknownIds(
      MarkdownDocument document, MarkdownDocument spec, Optional<MarkdownDocument> design) {
    List<FeatureRequirements.Stated> stated =
        Stream.concat(
                Stream.of(spec.text()), design.map(DocumentProblemFinder::ownRequirements).stream())
            .flatMap(text -> SpecRequirementParser.readRequirements(text, spec.name()).stream())
            .toList();
    var problems = new ArrayList<PlanProblem>();
    List<String> lines = document.text().lines().toList();
    for (int at = 0; at < lines.size(); at++) {
      int line = at + 1;
      Stream.concat(
              SpecBuildDetailsReader.covers(lines.get(at)).stream(),
              LEADING_ID
                  .matcher(document.path().equals(spec.path()) ? "" : lines.get(at))
                  .results()
                  .map(found -> found.group(1)))
          .filter(
              id ->
                  stated.stream().anyMatch(known -> stem(known.id()).equals(stem(id)))
                      && stated.stream().noneMatch(known -> known.isNamedBy(id)))
          .forEach(
              id ->
                  problems.add(
                      PlanProblem.warning(
                          line,
                          ErrorCode.UNKNOWN_ID,
                          List.of(id),
                          id + " is not a requirement of the spec",
                          "remove it, or name the requirement that has replaced it")));
    }
    return problems;
  }

  /**
   * Finds ids that mean different things in the design and the spec. This happens when the design
   * was written first and numbered its own requirements.
   */
  private static List<PlanProblem> clashingIds(
      String feature, MarkdownDocument design, MarkdownDocument spec) {
    List<FeatureRequirements.Stated> specified =
        SpecRequirementParser.readRequirements(spec.text(), spec.name());
    List<String> ids =
        SpecRequirementParser.readRequirements(ownRequirements(design), design.name()).stream()
            .filter(
                own ->
                    specified.stream()
                        .anyMatch(
                            other -> other.hasId(own.id()) && !other.text().equals(own.text())))
            .map(FeatureRequirements.Stated::id)
            .toList();
    if (ids.isEmpty()) {
      return List.of();
    }
    return List.of(
        PlanProblem.warning(
            Math.max(1, design.text().lines().toList().indexOf("## Requirements") + 1),
            ErrorCode.ID_CLASH,
            ids,
            "this design and the spec say different things under " + Strings.list(ids),
            "run `tenon design "
                + feature
                + "` again, so that the design uses the spec's requirements"));
  }

  private static String ownRequirements(MarkdownDocument design) {
    return "## Requirements\n\n" + design.section("Requirements");
  }

  private static String stem(String id) {
    return id.replaceFirst("\\d.*", "");
  }

  private static List<PlanProblem> missingInputs(
      MarkdownDocument phase, MarkdownDocument template) {
    Map<String, String> inputs = SpecBuildDetailsReader.inputs(phase.text());
    int line = phase.text().lines().toList().indexOf("## Inputs") + 1;
    return PhaseTemplateFiller.namesIn(template.body()).stream()
        .filter(name -> !inputs.containsKey(name))
        .map(
            name ->
                PlanProblem.error(
                    Math.max(1, line),
                    ErrorCode.MISSING_INPUT,
                    List.of(),
                    template.path().getFileName()
                        + " needs the input {"
                        + name
                        + "}, which this phase lacks",
                    "add it under Inputs; " + PhaseTemplateFiller.ESCAPE))
        .toList();
  }
}
