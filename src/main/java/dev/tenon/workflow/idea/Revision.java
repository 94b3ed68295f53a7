package dev.tenon.workflow.idea;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.os.StoredAs;
import dev.tenon.project.Project;
import dev.tenon.workflow.document.Answers;
import dev.tenon.workflow.document.Lint;
import dev.tenon.workflow.document.Paper;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a model makes of a talk. */
@StoredAs("Revision")
record Revision(
    @JsonPropertyDescription("The idea's name, in two to four words") String title,
    @JsonPropertyDescription("What this sitting brought, in one line") String summary,
    @JsonPropertyDescription("Only the sections that change") List<Section> sections,
    @JsonPropertyDescription("New questions that only the user can answer")
        @Nullable List<String> open,
    @JsonPropertyDescription("New things to look up") @Nullable List<String> research,
    @JsonPropertyDescription(
            "Lines of the draft's open questions that the user has now answered, word for word")
        @Nullable List<String> settled,
    @JsonPropertyDescription("Your honest view, in three sentences at most") String assessment) {
  @StoredAs("Section")
  record Section(
      Part part,
      @JsonPropertyDescription("Plain sentences or a list, with no heading") String text) {}

  List<String> problems(IdeaWorkflow.Step step, Draft before, Project project) {
    var problems = new ArrayList<String>();
    Draft after = before;
    var given = new Draft("# Draft\n");
    for (Section section : sections) {
      after = after.adding(section.part.heading, Sitting.markdown(section.text));
      given = given.adding(section.part.heading, Sitting.markdown(section.text));
    }
    if (title.isBlank() || summary.isBlank()) {
      problems.add("the title or the summary is empty");
    }
    if (sections.stream().map(Section::part).distinct().count() < sections.size()) {
      problems.add("a section is given twice");
    }
    for (Part part :
        step == IdeaWorkflow.Step.REFINE
            ? List.of(Part.MVP, Part.SUCCESS, Part.OUT)
            : step == IdeaWorkflow.Step.NEW ? List.of(Part.SUMMARY) : List.<Part>of()) {
      if (after.get(part.heading).isEmpty()) {
        problems.add("the draft needs the section " + part);
      }
    }
    // Only its own text is held against it.
    problems.addAll(
        Lint.forModel(
            new Paper(project, project.file("ideas").resolve(Idea.DRAFT), given.text()),
            List.of()));
    return problems;
  }

  void applyTo(Sitting sitting, boolean userSpoke) {
    sitting.title = title;
    sitting.summary = summary;
    sections.stream()
        .filter(section -> !Answers.isUnknown(section.text))
        .forEach(section -> sitting.rewritten.put(section.part, Sitting.markdown(section.text)));
    sitting.open.addAll(requireNonNullElse(open, List.of()));
    sitting.backlog.addAll(requireNonNullElse(research, List.of()));
    if (userSpoke) {
      sitting.settled.addAll(requireNonNullElse(settled, List.of()));
    }
    if (!assessment.isBlank()) {
      sitting.remarks.add("The model's view, which is no evidence: " + assessment);
    }
  }
}
