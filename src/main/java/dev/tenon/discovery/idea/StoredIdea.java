package dev.tenon.discovery.idea;

import dev.tenon.feature.documents.DocumentTemplates;
import dev.tenon.feature.documents.IdeaState;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.model.PlanProblem;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.text.ConflictMarkerGuard;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.text.markdown.MarkdownEscaper;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An idea's folder. {@code storedState} is the content of its {@code state.json} when it was read.
 */
public record StoredIdea(Project project, String name, Json storedState) {
  static final String STATE = IdeaState.FILE;
  static final String DRAFT = "draft.md";

  /** The field of the state that says whether a model has led an interview about this idea. */
  static final String INTERVIEWED = "interviewed";

  /** The field that says whether that model takes the work to be small. */
  static final String SMALL = "small";

  /** The field that counts the questions of {@code idea new}. */
  static final String ASKED = "asked";

  public static StoredIdea read(Project project, String name) {
    return new StoredIdea(project, name, IdeaState.read(project, stateFile(project, name)));
  }

  /** Returns the problem that makes the idea's {@code state.json} unreadable, if there is one. */
  static Optional<PlanProblem> stateProblem(Project project, String name) {
    return IdeaState.findProblem(project, stateFile(project, name));
  }

  static Path stateFile(Project project, String name) {
    return project.file("ideas").resolve(name).resolve(STATE);
  }

  Path folder() {
    return project.file("ideas").resolve(name);
  }

  Path file(String file) {
    return folder().resolve(file);
  }

  public MarkdownDocument document() {
    MarkdownDocument document =
        MarkdownDocument.read(project, file(DRAFT)).orElseGet(() -> blankDraft(name));
    ConflictMarkerGuard.refuse(document.text(), document.name(), 1);
    return document;
  }

  /** Returns a new draft that has only the required sections, with placeholders in them. */
  MarkdownDocument blankDraft(String title) {
    return new MarkdownDocument(
        project,
        file(DRAFT),
        new DocumentTemplates(project)
            .render(
                "idea",
                Map.of("idea", name),
                Map.of("title", MarkdownBuilder.line(title), "unknown", IdeaDraftEditor.UNKNOWN)));
  }

  String title() {
    return MarkdownEscaper.unescape(
        MarkdownDocument.read(project, file(DRAFT)).map(MarkdownDocument::title).orElse(name));
  }

  IdeaDraftEditor draft() {
    return new IdeaDraftEditor(document().text());
  }

  /** Whether a section holds text that Tenon did not write. */
  boolean isEdited(IdeaDraftEditor draft, String heading) {
    return !draft.sectionText(heading).isEmpty()
        && !draft.digest(heading).equals(storedState.object("written").string(heading));
  }

  public IdeaState state() {
    return IdeaDerivedDocumentFinder.find(this).isEmpty()
        ? IdeaState.fromJson(storedState)
        : IdeaState.GRADUATED;
  }

  IdeaEvidenceRating rating(IdeaValidationCriterion point) {
    return IdeaEvidenceRating.from(storedState.object("ratings").object(point.key()));
  }

  public List<Json> history() {
    return storedState.objects("sittings");
  }

  boolean hasRun(IdeaWorkflow.Step step) {
    return history().stream().anyMatch(sitting -> sitting.string("kind").equals(step.word()));
  }

  /**
   * Returns whose record holds the idea's decisions. They move to the project's when it graduates.
   */
  public DecisionScope decisionScope() {
    return graduatedDocument().map(this::decisionScopeOf).orElse(DecisionScope.ofIdea(name));
  }

  DecisionScope decisionScopeOf(Path graduated) {
    return DecisionScope.ofFeature(
        null, List.of(FileOperations.relative(project.root(), graduated)));
  }

  /** Returns the document to which {@code idea graduate} copied the draft, if it has done so. */
  public Optional<Path> graduatedDocument() {
    return Optional.ofNullable(storedState.optional("target")).map(project::file);
  }
}
