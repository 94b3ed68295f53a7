package dev.tenon.delivery.finish;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.agent.AgentFileLayout;
import dev.tenon.feature.CommitRange;
import dev.tenon.feature.specs.PendingDocumentEdits;
import dev.tenon.git.GitObjects;
import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.TextReplacer;
import dev.tenon.verification.findings.ReviewFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the documents that a feature may have made outdated, and validates and applies a model's
 * edits to them. Source code is never edited.
 */
final class OutdatedDocumentUpdater {
  private static final String PROSE = "\\.(?:md|markdown|rst|adoc)";
  private static final Pattern NOTES =
      Pattern.compile(
          "(?i)(?:.*/)?(?:"
              + AgentFileLayout.instructionFiles()
                  .map(Pattern::quote)
                  .collect(Collectors.joining("|"))
              + ")|(?:\\.tenon/|\\.ai-factory/|docs/)?(?:ARCHITECTURE|ROADMAP)\\.md|\\.tenon/project\\.md|\\.ai-factory/DESCRIPTION\\.md");
  private static final String PAGE =
      "(?:docs?|documentation|manual)/(?:[^./][^/]*/)*[^./][^/]*" + PROSE;
  private static final Pattern DOCS =
      Pattern.compile(
          "(?i)(?:[^.].*/)?README(?:\\.txt|"
              + PROSE
              + ")?|(?:CHANGELOG|CONTRIBUTING|INSTALL|USAGE)"
              + PROSE
              + "|"
              + PAGE);
  private static final Pattern NOT_OURS =
      Pattern.compile(
          "(?i)(?:.*/)?(?:node_modules|vendor|third_party|tests?|testdata|fixtures)/.*");
  private static final int LONGEST_FINDING = 500;
  private static final int LONGEST_DIFF = 40_000;
  private static final int LONGEST_TEXTS = 60_000;

  @StoredAs("Edit")
  record Edit(
      @JsonPropertyDescription("The path from the project's root") String path,
      @JsonPropertyDescription("Text that occurs exactly once in the file, or empty for a new page")
          String old,
      @JsonPropertyDescription("The text that replaces it") String replacement) {}

  @StoredAs("Proposal")
  record Proposal(
      List<Edit> edits,
      @JsonPropertyDescription("An open milestone, as listed, that this feature completes")
          @Nullable String milestone) {
    static final Proposal NONE = new Proposal(List.of(), null);
  }

  /** A proposal that also says where the feature's requirements belong in the specs. */
  @StoredAs("JointProposal")
  record JointProposal(
      List<Edit> edits,
      @JsonPropertyDescription("An open milestone, as listed, that this feature completes")
          @Nullable String milestone,
      @Nullable List<LivingSpecRequirementPlacer.Placement> placements) {
    Proposal proposal() {
      return new Proposal(edits, milestone);
    }
  }

  private final FeatureAndBaseBranches branchState;
  private final Project project;
  private final PendingDocumentEdits pendingEdits;
  private final CommitRange range;
  private final boolean withDocs;
  private final PathSet protect;
  private final List<String> paths;
  private final List<String> uncommittedPaths;

  OutdatedDocumentUpdater(FeatureAndBaseBranches branchState, PendingDocumentEdits pendingEdits) {
    this.branchState = branchState;
    this.project = branchState.project();
    this.pendingEdits = pendingEdits;
    this.range =
        CommitRange.of(branchState.scope(), branchState.isOnBase() ? null : branchState.baseTip());
    this.withDocs =
        requireNonNullElse(
            branchState.scope().plan().header().planning().docs(),
            requireNonNullElse(project.config().preferences().docs(), true));
    this.protect = new PathSet(project.config().protect());
    Stream<String> tracked =
        project.repository().gitObjects().index().keySet().stream()
            .filter(path -> path.startsWith(project.prefix()))
            .map(path -> path.substring(project.prefix().length()));
    Set<Path> plan =
        branchState.scope().hasPlan() ? branchState.scope().file().contents().keySet() : Set.of();
    var seen = new HashSet<Path>();
    Map<Boolean, List<String>> found =
        Stream.concat(
                tracked, Stream.of("AGENTS.md", ".tenon/project.md", ".tenon/architecture.md"))
            .filter(
                path ->
                    (NOTES.matcher(path).matches() || (withDocs && DOCS.matcher(path).matches()))
                        && isEditableDocument(path)
                        && Files.isRegularFile(file(path))
                        && file(path).toFile().length() <= GitObjects.MAX_TEXT_BYTES
                        && !plan.contains(file(path)))
            .sorted(
                Comparator.comparing((String path) -> !NOTES.matcher(path).matches())
                    .thenComparing(path -> path.contains("/"))
                    .thenComparing(path -> path))
            .filter(path -> seen.add(FileOperations.realPath(file(path))))
            .collect(
                Collectors.partitioningBy(path -> pendingEdits.hasUncommittedChanges(file(path))));
    this.paths = found.getOrDefault(false, List.of());
    this.uncommittedPaths = found.getOrDefault(true, List.of());
  }

  /** Returns the documents for a model to review, or none if the feature changed no code. */
  List<String> paths() {
    return range.codeFiles(branchState.scope()).isEmpty() ? List.of() : paths;
  }

  /** Returns the documents that are skipped because they have uncommitted changes. */
  List<String> uncommittedPaths() {
    return uncommittedPaths;
  }

  Proposal ask(DocumentUpdateModelClient documentUpdateModel, List<String> milestones) {
    return documentUpdateModel.think(
        "documents",
        promptValues(milestones, LONGEST_TEXTS),
        Proposal.class,
        proposal -> problems(proposal, milestones));
  }

  /**
   * Asks for the edits and for the requirements' places in the specs in one request. Less of the
   * documents' text is included, to leave room for the specs.
   */
  JointProposal ask(
      DocumentUpdateModelClient documentUpdateModel,
      List<String> milestones,
      LivingSpecRequirementPlacer requirementPlacer) {
    return documentUpdateModel.think(
        "documents",
        promptValues(milestones, LONGEST_TEXTS / 2),
        requirementPlacer.promptSection(documentUpdateModel),
        JointProposal.class,
        joint -> problems(joint.proposal(), milestones));
  }

  private Map<String, Object> promptValues(List<String> milestones, int longestTexts) {
    List<String> changed = range.codeFiles(branchState.scope());
    String diff =
        Arrays.stream(
                branchState
                    .repository()
                    .diff(range.base(), range.head())
                    .split("(?m)^(?=diff --git )"))
            .filter(
                patch ->
                    changed.stream()
                        .anyMatch(
                            path ->
                                patch
                                    .lines()
                                    .findFirst()
                                    .orElse("")
                                    .endsWith(" b/" + project.prefix() + path)))
            .collect(joining());
    var documents = new LinkedHashMap<String, String>();
    paths.forEach(path -> readable(path).ifPresent(content -> documents.put(path, content)));
    DocumentExcerpts excerpts = DocumentExcerpts.choose(documents, changed, longestTexts);
    return Map.of(
        "files",
        PromptRenderer.wrapAsMaterial(String.join("\n", changed)),
        "diff",
        PromptRenderer.wrapAsMaterial(Strings.head(diff, LONGEST_DIFF)),
        "range",
        diff.length() > LONGEST_DIFF ? range.base() + " " + range.head() : "",
        "documents",
        excerpts.text(),
        "others",
        PromptRenderer.wrapAsMaterial(String.join("\n", excerpts.leftOut())),
        "findings",
        PromptRenderer.wrapAsMaterial(openFindings()),
        "pages",
        withDocs,
        "milestones",
        PromptRenderer.wrapAsMaterial(String.join("\n", milestones)));
  }

  private String openFindings() {
    return ReviewFile.of(branchState.scope()).openFindings().stream()
        .map(finding -> finding.label() + "\n  " + Strings.head(finding.detail(), LONGEST_FINDING))
        .collect(joining("\n"));
  }

  void apply(Proposal proposal) {
    applyInMemory(proposal.edits, new ArrayList<>())
        .forEach((path, text) -> pendingEdits.write(file(path), text));
  }

  private List<String> problems(Proposal proposal, List<String> milestones) {
    var problems = new ArrayList<String>();
    var unused = applyInMemory(proposal.edits, problems);
    if (proposal.milestone != null
        && !proposal.milestone.isBlank()
        && !milestones.contains(proposal.milestone)) {
      problems.add("`milestone` is not one of the open milestones that were listed");
    }
    return problems;
  }

  private Map<String, String> applyInMemory(List<Edit> edits, List<String> problems) {
    var texts = new LinkedHashMap<String, String>();
    for (Edit edit : edits) {
      boolean isNew =
          withDocs
              && edit.path.matches(PAGE)
              && isEditableDocument(edit.path)
              && !Files.exists(file(edit.path), NOFOLLOW_LINKS)
              && pendingEdits.read(file(edit.path)).isEmpty();
      Optional<String> known =
          Optional.ofNullable(texts.get(edit.path))
              .or(
                  () ->
                      paths.contains(edit.path)
                          ? readable(edit.path)
                          : Optional.of("").filter(empty -> isNew));
      if (known.isEmpty()) {
        problems.add(edit.path + " is not one of the documents that may be edited");
        continue;
      }
      texts.put(
          edit.path,
          TextReplacer.replaceOnce(
              known.get(),
              edit.old,
              project.environment().secrets().replaceWithVariables(edit.replacement),
              problem -> problems.add(edit.path + problem)));
    }
    return texts;
  }

  private Optional<String> readable(String path) {
    try {
      return pendingEdits.read(file(path));
    } catch (InputException notText) {
      return Optional.empty();
    }
  }

  /**
   * Whether the path is an editable document. Symbolic links are resolved first, so that a link
   * with a document's name cannot be used to edit code.
   */
  private boolean isEditableDocument(String path) {
    if (!PathSet.staysInside(path) || !path.equals(Strings.oneLine(path))) {
      return false;
    }
    Path real = FileOperations.realPath(file(path));
    String target = FileOperations.relative(project.root(), real);
    return real.startsWith(project.root())
        && (NOTES.matcher(target).matches() || DOCS.matcher(target).matches())
        && !NOT_OURS.matcher(target).matches()
        && !protect.contains(target);
  }

  private Path file(String path) {
    return project.root().resolve(path);
  }
}
