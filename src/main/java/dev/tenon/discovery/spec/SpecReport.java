package dev.tenon.discovery.spec;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.SpecRequirementParser;
import dev.tenon.feature.documents.DocumentProblemFinder;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.model.PlanProblem;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.workflow.PipelineStepOrder;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.sources.StaleDocumentFinder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The result of {@code tenon spec}: a feature's contract and spec.
 *
 * @param ratings the rating of the feedback loops in each file that was written, by file name
 */
public record SpecReport(
    FeatureDocumentFinder featureDocuments,
    String feature,
    boolean written,
    Map<String, String> ratings,
    ExistingSpec.DroppedContent losses,
    PipelineStepOrder steps)
    implements Report {
  private MarkdownDocument readDocument(String file) {
    return featureDocuments.document(feature, file).orElseThrow();
  }

  public List<String> files() {
    return files(featureDocuments.folder(feature))
        .map(featureDocuments.project()::displayPath)
        .toList();
  }

  public List<FeatureRequirements.Stated> requirements() {
    return SpecRequirementParser.readRequirements(
        readDocument(SpecGenerator.FILE).text(), SpecGenerator.FILE);
  }

  public List<String> openPoints() {
    MarkdownDocument contract = readDocument(FeatureContract.FILE);
    // Release 0.1 used the first of these headings.
    return FixedQuestionSpecInterviewer.splitItems(
        contract.section("Open points") + "\n" + contract.section("Open questions"));
  }

  /**
   * Returns the errors and coverage problems that {@code tenon check} finds in the feature's
   * documents, each with its file and line.
   */
  public List<Map.Entry<String, PlanProblem>> problems() {
    return files(featureDocuments.folder(feature))
        .flatMap(file -> MarkdownDocument.read(featureDocuments.project(), file).stream())
        .flatMap(
            document ->
                DocumentProblemFinder.of(document).stream()
                    .filter(
                        problem ->
                            problem.isError()
                                || problem.code() == ErrorCode.UNCOVERED
                                || problem.code() == ErrorCode.UNKNOWN_ID)
                    .map(problem -> Map.entry(document.name() + ":" + problem.line(), problem)))
        .toList();
  }

  private static Stream<Path> files(Path folder) {
    return FileOperations.list(folder).stream()
        .filter(file -> String.valueOf(file.getFileName()).matches("(?:contract|spec|prd).*\\.md"));
  }

  @Override
  public boolean ok() {
    return problems().stream().noneMatch(found -> found.getValue().isError());
  }

  public String next() {
    if (!ok()) {
      return "tenon check " + feature;
    }
    return hasPlan()
        ? (written ? "tenon plan --update" : steps.commandAfter("plan")) + " " + feature
        : steps.commandAfter(needsDesign() ? "spec" : "design") + " " + feature;
  }

  private boolean hasPlan() {
    return featureDocuments.document(feature, "plan.md").isPresent();
  }

  /** Whether a design is yet to be written, or to be renewed for this spec. */
  private boolean needsDesign() {
    boolean settled = featureDocuments.settlesApproach(feature);
    return featureDocuments
        .document(feature, "design.md")
        .map(
            design ->
                written
                    && (!settled
                        || new StaleDocumentFinder(featureDocuments.project(), steps)
                            .find(design.path())
                            .isPresent()))
        .orElse(!settled);
  }

  public boolean leavesApproachOpen() {
    return featureDocuments.leavesApproachOpen(feature);
  }

  @Override
  public Json json() {
    var loops = new Json();
    ratings.forEach(loops::put);
    return new Json()
        .put("ok", ok())
        .put("feature", feature)
        .put("contract", readDocument(FeatureContract.FILE).name())
        .put("spec", readDocument(SpecGenerator.FILE).name())
        .put("files", files())
        .put("written", written)
        .put(
            "confidence",
            readDocument(FeatureContract.FILE)
                .frontMatter()
                .string("confidence")
                .filter(text -> text.matches("\\d{1,3} .*"))
                .map(text -> Integer.valueOf(text.substring(0, text.indexOf(' '))))
                .orElse(null))
        .put(
            "requirements",
            Json.lazyList(
                requirements(),
                stated -> new Json().put("id", stated.id()).put("text", stated.text())))
        .put("loops", loops)
        .put("dropped", losses.requirements().stream().map(FeatureRequirements.Stated::id).toList())
        .put("retired", losses.files().stream().map(MarkdownDocument::name).toList())
        .put(
            "problems",
            problems().stream()
                .map(found -> found.getKey() + ": " + found.getValue().message())
                .toList())
        .put("open", openPoints())
        .put("next", next());
  }

  public String title() {
    return readDocument(FeatureContract.FILE).title();
  }

  public boolean lacksFile() {
    return !ExistingSpec.of(readDocument(FeatureContract.FILE)).hasAllLinkedFiles();
  }

  public boolean isDesignNext() {
    return ok() && !hasPlan() && needsDesign();
  }
}
