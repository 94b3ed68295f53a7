package dev.tenon.delivery.finish;

import static java.util.stream.Collectors.joining;

import dev.tenon.delivery.finish.LivingSpecUpdater.AppliedRequirement;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.specs.LivingSpecExcerpts;
import dev.tenon.feature.specs.OpenSpecDeltaApplier;
import dev.tenon.feature.specs.OpenSpecDocument;
import dev.tenon.feature.specs.OpenSpecDocument.Block;
import dev.tenon.feature.specs.PendingDocumentEdits;
import dev.tenon.feature.specs.RequirementDelta;
import dev.tenon.feature.specs.RequirementDelta.Kind;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.foreign.OpenSpecChange;
import dev.tenon.format.nativeplan.ForeignPlanSidecarFile;
import dev.tenon.model.Requirement;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.verification.scenario.ScenarioFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Updates {@code openspec/specs} in a project that keeps its specs there, in place of {@link
 * LivingSpecUpdater}. A feature that is an OpenSpec change is also archived. Nothing is saved here.
 */
final class OpenSpecUpdater {
  private static final int LONGEST_NAME = 100;

  private final TargetFeature scope;
  private final Project project;
  private final PendingDocumentEdits edits;
  final List<AppliedRequirement> applied = new ArrayList<>();
  final List<String> notes = new ArrayList<>();

  OpenSpecUpdater(TargetFeature scope, PendingDocumentEdits edits) {
    this.scope = scope;
    this.project = scope.project();
    this.edits = edits;
  }

  /**
   * Whether the feature's requirements belong in OpenSpec's specs. If a project has only Tenon's,
   * those are continued.
   */
  static boolean isResponsibleFor(TargetFeature scope) {
    Path folder = scope.project().root().resolve("openspec");
    boolean hasOwnSpecs = !LivingSpecExcerpts.all(scope.project()).isEmpty();
    boolean isSetUp =
        Stream.of("specs", "config.yaml").map(folder::resolve).anyMatch(Files::exists);
    return OpenSpecChange.containing(scope.file().path()).isPresent()
        ? isSetUp || !hasOwnSpecs
        : isSetUp && !hasOwnSpecs;
  }

  /**
   * {@code built} has the requirements that are implemented, and {@code complete} says whether that
   * is all of them.
   */
  void apply(List<RequirementDelta> built, boolean complete) {
    OpenSpecChange.containing(scope.file().path())
        .ifPresentOrElse(change -> archive(change, complete), () -> built.forEach(this::write));
    if (OpenSpecChange.containing(scope.file().path()).isEmpty()
        && built.stream().anyMatch(delta -> delta.kind() == Kind.UNMARKED)
        && !applied.isEmpty()) {
      notes.add(
          "This feature is not an OpenSpec change, so its unmarked requirements count as new. Check whether any of them replaces an existing requirement.");
    }
  }

  private void archive(OpenSpecChange change, boolean complete) {
    if (change.isArchived()) {
      return;
    }
    if (!scope.file().path().equals(change.plan())
        || !complete
        || scope.plan().tasks().stream().anyMatch(task -> !task.status().isClosed())) {
      notes.add(
          "The change "
              + change.name()
              + " is not archived and the specs are unchanged, because not all of the change is known to be built.");
      return;
    }
    Path archive = change.archiveFolder(LocalDate.now(ZoneId.systemDefault()));
    if (Files.exists(archive)) {
      throw new StopException(
          ErrorCode.FILE_IN_THE_WAY,
          project.displayPath(archive) + " already exists.",
          "rename that folder and commit, then verify and finish again");
    }
    for (Path file :
        change.specFiles().stream().filter(each -> each.toString().endsWith(".md")).toList()) {
      var delta = new OpenSpecDeltaApplier(project, edits, change, file);
      delta
          .apply()
          .forEach(
              (name, kind) ->
                  applied.add(
                      new AppliedRequirement(name, kind.toString(), delta.capability(), name)));
    }
    edits.move(change.folder(), archive);
    // An overlay is found by its plan's path, and holds checks that later verifications run again.
    Path plan = archive.resolve(change.folder().relativize(scope.file().path()));
    edits.move(
        scope.file().overlayFile(),
        ForeignPlanSidecarFile.path(
            new PlanFileEditBuffer.Location(plan, project.root(), "", project::displayPath)));
    notes.add("The change moves to " + project.displayPath(archive) + ".");
  }

  /**
   * Writes a requirement of a feature that was planned outside OpenSpec. Its sentence serves as its
   * name.
   */
  private void write(RequirementDelta delta) {
    String name =
        Strings.head(Strings.oneLine(delta.text()).replaceFirst("[.。]$", ""), LONGEST_NAME);
    Predicate<Block> same =
        block -> OpenSpecDocument.fold(block.name()).equals(OpenSpecDocument.fold(name));
    Path specs = project.root().resolve("openspec/specs");
    Optional<Path> holder =
        OpenSpecChange.filesAt(specs)
            .filter(file -> file.endsWith("spec.md"))
            .filter(
                file ->
                    new OpenSpecDocument(edits.read(file).orElse(""))
                        .requirements().stream().anyMatch(same))
            .findFirst();
    Path file =
        holder.orElse(
            specs
                .resolve(
                    delta.area().isEmpty()
                        ? SafeNames.readableSlug(scope.name(), 60)
                        : delta.area())
                .resolve("spec.md"));
    String capability = FileOperations.relative(specs, FileOperations.parent(file));
    OpenSpecDocument spec =
        edits
            .read(file)
            .map(OpenSpecDocument::new)
            .orElseGet(
                () ->
                    OpenSpecDocument.newSpec(
                        capability,
                        "Describes the behaviour that was built for the feature \""
                            + Strings.oneLine(scope.title())
                            + "\"."));
    var blocks = new ArrayList<>(spec.requirements());
    if (delta.kind() == Kind.REMOVED) {
      if (!blocks.removeIf(same) || blocks.isEmpty()) {
        notes.add(
            delta.id()
                + " removes a requirement. Remove that requirement from openspec/specs yourself, if it is still there.");
        return;
      }
    } else if (blocks.stream().noneMatch(same)) {
      blocks.add(Block.of(name, body(delta)));
      if (delta.kind() == Kind.CHANGED) {
        notes.add(
            delta.id()
                + " is added to openspec/specs. You must remove the requirement that it replaces yourself.");
      }
    } else {
      return;
    }
    edits.write(file, spec.textWith(blocks));
    applied.add(
        new AppliedRequirement(
            delta.id(),
            (delta.kind() == Kind.REMOVED ? Kind.REMOVED : Kind.ADDED).toString(),
            capability,
            name));
  }

  /** OpenSpec wants SHALL or MUST in a requirement's text, and at least one scenario. */
  private String body(RequirementDelta delta) {
    String text = Strings.oneLine(delta.text());
    String scenarios =
        ScenarioFile.read(scope).all().stream()
            .filter(scenario -> Requirement.isCovered(delta.id(), scenario.covers()))
            .map(
                scenario ->
                    "#### Scenario: "
                        + Strings.oneLine(scenario.title())
                        + "\n- **WHEN** "
                        + scenario.steps().stream()
                            .map(Strings::oneLineCodeSpan)
                            .collect(joining(", then "))
                        + "\n- **THEN** "
                        + Strings.oneLine(Strings.firstNonBlank(scenario.expected(), text)))
            .collect(joining("\n\n"));
    return (text.matches(".*\\b(?:SHALL|MUST)\\b.*") ? text : "This SHALL hold: " + text)
        + "\n\n"
        + (delta.detail().isBlank()
            ? ""
            : delta.detail().strip().replaceAll("(?m)^#{1,4}\\h+(.*)", "**$1**") + "\n\n")
        + Strings.firstNonBlank(
            scenarios,
            "#### Scenario: Ordinary use\n- **WHEN** the feature is used\n- **THEN** " + text);
  }
}
