package dev.tenon.workflow.idea;

import dev.tenon.os.Conflicts;
import dev.tenon.os.Json;
import dev.tenon.plan.Problem;
import dev.tenon.project.Project;
import dev.tenon.workflow.Prose;
import dev.tenon.workflow.document.IdeaState;
import dev.tenon.workflow.document.Md;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.document.Templates;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An idea's folder. {@code stored} is its {@code state.json} as it was read. */
record Idea(Project project, String name, Json stored) {
  static final String STATE = IdeaState.FILE;
  static final String DRAFT = "draft.md";

  static Idea read(Project project, String name) {
    return new Idea(project, name, IdeaState.read(project, stateFile(project, name)));
  }

  /** Why its state cannot be read. */
  static Optional<Problem> damage(Project project, String name) {
    return IdeaState.damage(project, stateFile(project, name));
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

  Paper paper() {
    Paper paper = Paper.at(project, file(DRAFT)).orElseGet(() -> blank(name));
    Conflicts.refuse(paper.text(), paper.name(), 1);
    return paper;
  }

  /** A draft with nothing in it but the sections that every draft has. */
  Paper blank(String title) {
    return new Paper(
        project,
        file(DRAFT),
        new Templates(project)
            .render(
                "idea",
                Map.of("idea", name),
                Map.of("title", Md.line(title), "unknown", Draft.UNKNOWN)));
  }

  String title() {
    return Prose.read(Paper.at(project, file(DRAFT)).map(Paper::title).orElse(name));
  }

  Draft draft() {
    return new Draft(paper().text());
  }

  /** Whether a section holds text that Tenon did not write. */
  boolean isEdited(Draft draft, String heading) {
    return !draft.get(heading).isEmpty()
        && !draft.digest(heading).equals(stored.object("written").string(heading));
  }

  IdeaState state() {
    return Offspring.of(this).isEmpty() ? IdeaState.in(stored) : IdeaState.GRADUATED;
  }

  Rating rating(Point point) {
    return Rating.from(stored.object("ratings").object(point.key()));
  }

  List<Json> sittings() {
    return stored.objects("sittings");
  }

  boolean hasHad(IdeaWorkflow.Step step) {
    return sittings().stream().anyMatch(sitting -> sitting.string("kind").equals(step.word()));
  }

  /** The document that it became when it was made ready. */
  Optional<Path> target() {
    return Optional.ofNullable(stored.optional("target")).map(project::file);
  }
}
