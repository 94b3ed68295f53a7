package dev.tenon.discovery.idea;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.documents.DocumentLinter;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.flow.ModelExtractedDecision;
import dev.tenon.project.Project;
import dev.tenon.system.StoredAs;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A model's revision of an idea's draft, based on a conversation with the user. */
@StoredAs("Revision")
record ProposedIdeaRevision(
    @JsonPropertyDescription("The idea's name, in two to four words") String title,
    @JsonPropertyDescription("What this session added, in one line") String summary,
    @JsonPropertyDescription("Only the sections that change") List<Section> sections,
    @JsonPropertyDescription("New questions that only the user can answer")
        @Nullable List<String> open,
    @JsonPropertyDescription("New things to look up") @Nullable List<String> research,
    @JsonPropertyDescription(
            "Lines of the draft's open questions that the user has now answered, word for word")
        @Nullable List<String> settled,
    @JsonPropertyDescription("Your honest view, in three sentences at most") String assessment,
    @JsonPropertyDescription(ModelExtractedDecision.DESCRIPTION)
        @Nullable List<ModelExtractedDecision> entries) {
  @StoredAs("Section")
  record Section(
      IdeaSection part,
      @JsonPropertyDescription("Plain sentences or a list, with no heading") String text) {}

  static String textOf(List<Section> sections) {
    return sections.stream().map(Section::text).collect(Collectors.joining("\n"));
  }

  List<String> problems(IdeaWorkflow.Step step, IdeaDraftEditor before, Project project) {
    var problems = new ArrayList<String>();
    IdeaDraftEditor after = before;
    var given = new IdeaDraftEditor("# Draft\n");
    for (Section section : sections) {
      after = after.withLinesAdded(section.part.heading, IdeaChanges.escapeMarkdown(section.text));
      given = given.withLinesAdded(section.part.heading, IdeaChanges.escapeMarkdown(section.text));
    }
    if (title.isBlank() || summary.isBlank()) {
      problems.add("the title or the summary is empty");
    }
    if (sections.stream().map(Section::part).distinct().count() < sections.size()) {
      problems.add("a section is given twice");
    }
    for (IdeaSection ideaSection :
        step == IdeaWorkflow.Step.REFINE
            ? List.of(IdeaSection.MVP, IdeaSection.SUCCESS, IdeaSection.OUT)
            : step == IdeaWorkflow.Step.NEW
                ? List.of(IdeaSection.SUMMARY)
                : List.<IdeaSection>of()) {
      if (after.sectionText(ideaSection.heading).isEmpty()) {
        problems.add("the draft needs the section " + ideaSection);
      }
    }
    // Only the model's own sections are linted, so it is not blamed for the user's text.
    problems.addAll(
        DocumentLinter.problemsForModel(
            new MarkdownDocument(
                project, project.file("ideas").resolve(StoredIdea.DRAFT), given.text()),
            List.of()));
    return problems;
  }

  void applyTo(IdeaChanges ideaChanges, boolean userSpoke) {
    ideaChanges.title = title;
    ideaChanges.summary = summary;
    ideaChanges.rewrite(sections);
    ideaChanges.openQuestions.addAll(requireNonNullElse(open, List.of()));
    ideaChanges.researchItems.addAll(requireNonNullElse(research, List.of()));
    if (userSpoke) {
      ideaChanges.settledItems.addAll(requireNonNullElse(settled, List.of()));
    }
    if (!assessment.isBlank()) {
      ideaChanges.remarks.add("The model's view, which is not evidence: " + assessment);
    }
  }
}
