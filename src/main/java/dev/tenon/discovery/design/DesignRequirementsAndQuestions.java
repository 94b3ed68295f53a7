package dev.tenon.discovery.design;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.discovery.interview.InterviewTurn;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.project.decisions.QuestionTopic;
import dev.tenon.system.StoredAs;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The first step of a design: its title, its requirements, and the questions that the source
 * documents leave open.
 */
@StoredAs("Opening")
record DesignRequirementsAndQuestions(
    @JsonPropertyDescription("The name of what is designed, in a few words") String title,
    @JsonPropertyDescription("Only if you were asked to state them")
        @Nullable List<DesignRequirement> requirements,
    @JsonPropertyDescription("Empty if you give `interview`") List<OpenQuestion> questions,
    @JsonPropertyDescription(InterviewTurn.FIRST) @Nullable InterviewTurn interview,
    @JsonPropertyDescription(
            "Whether this work adds or changes screens that people use. Always give it")
        @Nullable Boolean userInterface) {
  private static final int MOST_QUESTIONS = 6;

  @StoredAs("Demand")
  record DesignRequirement(String id, String text) {}

  @StoredAs("Area")
  enum Area {
    CONSTRAINTS(
        "constraint|stack|technolog",
        "What is fixed or forbidden: stack, patterns, systems to work with, deadline?"),
    LOAD("load|performance|scal", "How much load must it handle, and how fast must it respond?"),
    SECURITY("security|privacy", "Who may use it, and which of its data is sensitive?"),
    DEPLOYMENT("deploy|hosting|rollout", "Where will it run, and how is it deployed?");

    final String headings;
    final String question;

    Area(String headings, String question) {
      this.headings = headings;
      this.question = question;
    }

    QuestionTopic topic() {
      return switch (this) {
        case CONSTRAINTS -> QuestionTopic.CONSTRAINTS;
        case LOAD -> QuestionTopic.LOAD;
        case SECURITY -> QuestionTopic.SECURITY;
        case DEPLOYMENT -> QuestionTopic.DEPLOYMENT;
      };
    }
  }

  @StoredAs("Gap")
  record OpenQuestion(
      Area area,
      String question,
      @JsonPropertyDescription("Two to four answers, the one that you recommend first")
          List<String> options) {}

  List<String> problems(boolean statesRequirements) {
    List<String> problems = DesignReplyChecks.placeholderProblems(this);

    if (title.isBlank()) {
      problems.add("the title is empty");
    }
    problems.addAll(
        requirementProblems(PlanDraftValidator.orEmpty(requirements), statesRequirements));
    if (interview != null && userInterface == null) {
      problems.add("say in `userInterface` whether there are screens to design");
    }
    if (questions.size() > MOST_QUESTIONS) {
      problems.add("ask at most " + MOST_QUESTIONS + " questions");
    }
    if (questions.stream()
        .anyMatch(
            gap ->
                gap.question.isBlank()
                    || gap.options.isEmpty()
                    || gap.options.stream().anyMatch(String::isBlank))) {
      problems.add("each question needs its text and a recommended answer");
    }
    return problems;
  }

  static List<String> requirementProblems(List<DesignRequirement> stated, boolean required) {
    var problems = new ArrayList<String>();
    if (required
        && (stated.isEmpty()
            || stated.stream()
                .anyMatch(
                    requirement ->
                        !requirement.id.matches("R\\d+") || requirement.text.isBlank()))) {
      problems.add("state the requirements, with the ids R1, R2 and so on");
    }
    DesignReplyChecks.checkUnique(stated.stream().map(DesignRequirement::id).toList(), problems);
    return problems;
  }

  /** Returns a copy with no more than this number of questions. */
  DesignRequirementsAndQuestions withAtMost(int count) {
    return new DesignRequirementsAndQuestions(
        title, requirements, questions.stream().limit(count).toList(), interview, userInterface);
  }
}
