package dev.tenon.feature.documents;

import dev.tenon.format.TaskIdSequence;
import dev.tenon.model.Task;
import dev.tenon.project.FeatureFolderNamer;
import dev.tenon.project.PipelineDocumentKind;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the documents that earlier pipeline steps have written for a feature. */
public record FeatureDocumentFinder(Project project) {
  private static final Set<PipelineDocumentKind> BEFORE_THE_PLAN =
      EnumSet.range(PipelineDocumentKind.IDEA, PipelineDocumentKind.OVERVIEW);

  public Path folder(String feature) {
    return project.file("features").resolve(feature);
  }

  /**
   * Returns the path of the project's concept. That is Tenon's own {@code concept.md}, unless only
   * the kanban-page workflow has written a concept.
   */
  public Path concept() {
    Path own = project.file("concept.md");
    Path other = project.root().resolve(".project/project-concept.md");
    return !Files.exists(own) && Files.isRegularFile(other) ? other : own;
  }

  /** Returns the concept's path relative to the project's root. */
  public String conceptName() {
    return FileOperations.relative(project.root(), concept());
  }

  /** Whether the project has neither code nor a concept, a backlog or a feature. */
  public boolean isNewProduct() {
    return !Files.exists(concept())
        && !Files.exists(project.file("backlog.md"))
        && features().isEmpty()
        && !hasCode();
  }

  /** Whether the feature's design was made from the concept, directly or by way of a contract. */
  public boolean hasDesignOfConcept(String feature) {
    return document(feature, "design.md").isPresent()
        && Stream.of("design.md", "contract.md")
            .flatMap(file -> frontMatterValues(feature, file, "context").stream())
            .anyMatch(conceptName()::equals);
  }

  /** Whether the feature's spec has only requirements, and leaves the approach to the design. */
  public boolean leavesApproachOpen(String feature) {
    return frontMatterValues(feature, "spec.md", "approach").contains("open");
  }

  /** Whether the feature's spec has settled the approach, so that it needs no design. */
  public boolean settlesApproach(String feature) {
    return frontMatterValues(feature, "spec.md", "approach").contains("settled");
  }

  private List<String> frontMatterValues(String feature, String file, String key) {
    try {
      return document(feature, file)
          .map(found -> found.frontMatter().strings(key))
          .orElse(List.of());
    } catch (InputException unreadable) {
      // `tenon check` reports the broken file.
      return List.of();
    }
  }

  public List<String> features() {
    return folders("features");
  }

  /**
   * Returns the features whose document {@code file} names this origin, which identifies the
   * request that the document was made from.
   */
  public Stream<String> featuresWithOrigin(String origin, String file) {
    return features().stream()
        .filter(
            feature ->
                document(feature, file)
                    .filter(made -> made.text().contains("origin: " + origin))
                    .isPresent());
  }

  public List<String> ideas() {
    return folders("ideas");
  }

  /** Returns the ids of the backlog entries and workstreams. */
  public List<String> backlogIds() {
    return new PlanResolver(project)
        .lists().stream().flatMap(list -> list.read().tasks().stream()).map(Task::id).toList();
  }

  private List<String> folders(String parent) {
    return FileOperations.list(project.file(parent)).stream()
        .filter(Files::isDirectory)
        .map(folder -> String.valueOf(folder.getFileName()))
        .toList();
  }

  public Optional<MarkdownDocument> document(String feature, String file) {
    return MarkdownDocument.read(project, folder(feature).resolve(file));
  }

  /**
   * Returns the documents that a feature is planned from, in the order of the steps that write
   * them. The paths are relative to the project's root.
   */
  public List<String> documentPaths(String feature) {
    List<Path> files = FileOperations.list(folder(feature));
    Comparator<Path> byNumber =
        Comparator.comparing(file -> String.valueOf(file.getFileName()), TaskIdSequence.ORDER);
    return Stream.concat(
            BEFORE_THE_PLAN.stream()
                .flatMap(kind -> files.stream().filter(kind::matches).sorted(byNumber)),
            FileOperations.list(folder(feature).resolve("components")).stream()
                .filter(file -> file.toString().endsWith(".md")))
        .filter(Files::isRegularFile)
        .map(file -> FileOperations.relative(project.root(), file))
        .toList();
  }

  /** Returns the words if they are the name of a feature that has documents. */
  public Optional<String> findFeatureNamed(String words) {
    return Optional.of(FeatureFolderNamer.typed(project, words))
        .filter(name -> name.matches(SafeNames.READABLE) && !documentPaths(name).isEmpty());
  }

  /**
   * Finds the feature that has documents but none of the {@code laterFiles} yet. Throws if there
   * are several such features.
   */
  public Optional<String> findFeatureReadyFor(String command, String... laterFiles) {
    List<String> waiting =
        features().stream()
            .filter(
                feature ->
                    !documentPaths(feature).isEmpty()
                        && Stream.of(laterFiles)
                            .noneMatch(file -> Files.exists(folder(feature).resolve(file))))
            .toList();
    if (waiting.size() > 1) {
      throw new InputException(
          ErrorCode.AMBIGUOUS_FEATURE,
          "several features are ready for this step: " + Strings.list(waiting),
          "name one, as in `tenon " + command + " " + waiting.get(0) + "`");
    }
    return waiting.stream().findFirst();
  }

  /**
   * Throws if the feature has a contract written by Tenon whose current text is not approved. Also
   * throws while the feature's first spec is waiting for an answer, because the spec and the next
   * document would number their requirements differently.
   */
  public void requireApproved(String feature) {
    document(feature, "contract.md")
        .filter(contract -> !isApproved(contract))
        .ifPresent(
            contract -> {
              throw new InputException(
                  ErrorCode.UNAPPROVED,
                  contract.name(),
                  1,
                  whyUnapproved(contract),
                  "approve it with `tenon spec " + feature + "`");
            });
    if (project.findRepository().isEmpty() || document(feature, "spec.md").isPresent()) {
      return;
    }
    new FeatureFlowFinder(project)
        .findWaitingFlow("spec", feature)
        .ifPresent(
            flow -> {
              throw new InputException(
                  ErrorCode.UNAPPROVED,
                  "the spec of "
                      + feature
                      + " is still waiting for "
                      + Strings.list(flow.openKeys()),
                  "finish it with `tenon resume "
                      + flow.id()
                      + "`, or add --drop to continue without a spec");
            });
  }

  public static boolean isApproved(MarkdownDocument contract) {
    return !contract.kind().equals("contract")
        || contract.frontMatter().string("approved").equals(Optional.of(contract.digest()));
  }

  static String whyUnapproved(MarkdownDocument contract) {
    return contract.frontMatter().string("approved").isPresent()
        ? "this contract has changed since it was approved"
        : "this contract is not approved";
  }

  /** Whether git knows a file in the project that is neither hidden nor a document. */
  public boolean hasCode() {
    return project.findRepository().stream()
        .flatMap(repository -> repository.files().stream())
        .filter(path -> project.fromGitIfInside(path).isPresent())
        .anyMatch(
            path ->
                !path.matches(
                    "(?is)(?:.*/)?(?:\\..*|LICENSE|README|[^/]*\\.(?:md|txt|pdf|docx|pptx))"));
  }
}
