package dev.tenon.discovery.idea;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.discovery.interview.AdaptiveInterview;
import dev.tenon.discovery.interview.ConversationalPhrases;
import dev.tenon.discovery.interview.InterviewTranscript;
import dev.tenon.discovery.interview.InterviewTurn;
import dev.tenon.discovery.interview.QuestionBudget;
import dev.tenon.flow.DecisionRecorder;
import dev.tenon.flow.NonAnswerDetector;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.WorkflowContext;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The conversation of {@code idea new}, {@code explore} and {@code refine}. It asks the user
 * questions, and then updates the draft from the answers.
 */
record IdeaConversation(
    WorkflowContext context, IdeaSnapshot ideaSnapshot, IdeaChanges ideaChanges) {
  static final QuestionBudget BUDGET = new QuestionBudget(4, 8);
  static final int MOST_DRAFT_WORDS = 400;
  private static final int MAX_QUESTIONS = 6;
  private static final int MAX_SUMMARY_LENGTH = 200;

  @StoredAs("Questions")
  record Questions(
      @JsonPropertyDescription(
              "Empty if you give `interview`. Otherwise each asks one thing and can be understood alone")
          List<String> questions,
      @JsonPropertyDescription(InterviewTurn.FIRST) @Nullable InterviewTurn interview) {}

  /** Runs the conversation. {@code given} is the text that the user wrote on the command line. */
  void run(String title, String given) {
    var ideaQuestions = new IdeaQuestionPrompter(context.session());
    boolean isNewIdea = ideaChanges.step == IdeaWorkflow.Step.NEW;
    String thought =
        isNewIdea && given.isBlank()
            ? ideaQuestions
                .askOpenQuestions(
                    Map.of(
                        IdeaInterviewQuestion.DESCRIPTION.key(),
                        IdeaInterviewQuestion.DESCRIPTION.question()))
                .getOrDefault(IdeaInterviewQuestion.DESCRIPTION.key(), "")
            : given;
    if (isNewIdea || !thought.isBlank()) {
      ideaChanges.recordAnswer(
          isNewIdea ? IdeaInterviewQuestion.DESCRIPTION.question() : "What is on your mind?",
          thought);
    }
    boolean hasOnlyName = isNewIdea && NonAnswerDetector.isUnknown(thought);
    boolean hasModel =
        context.responders().canThink("planner")
            && !(hasOnlyName && ideaQuestions.startedUnattended());
    List<IdeaInterviewQuestion> topics =
        IdeaInterviewQuestion.of(ideaChanges.step, new IdeaDraftEditor(ideaSnapshot.draft()));
    context.decisions().addUserText("", thought);
    if (hasModel && ideaQuestions.startedUnattended()) {
      topics = List.of();
    } else if (hasModel) {
      var interview = new AdaptiveInterview(context, "interview", BUDGET);
      String background =
          background(topics, hasOnlyName ? "The idea is called: " + title : thought);
      Questions opening = askModelToOpen(interview, background);
      if (opening.interview != null) {
        InterviewTranscript transcript = interview.run(opening.interview, background);
        ideaChanges.recordInterview(transcript);
        // From a name alone, a model could only invent the idea.
        if (hasOnlyName && transcript.userAnswers().isEmpty()) {
          copyAnswersToDraft(title, Map.of());
        } else {
          reviseWithModel(hasOnlyName ? "" : thought, transcript);
        }
        return;
      }
      topics =
          IntStream.range(0, opening.questions.size())
              .mapToObj(
                  at ->
                      new IdeaInterviewQuestion(
                          "q" + (at + 1),
                          Strings.oneLine(opening.questions.get(at)),
                          IdeaSection.CONCEPT))
              .toList();
    }
    topics = unanswered(topics);
    var prompts = new LinkedHashMap<String, String>();
    topics.forEach(topic -> prompts.put(topic.key(), prompt(topic)));
    Map<String, String> answers = ideaQuestions.askOpenQuestions(prompts);
    ideaChanges.questionsAsked += answers.size();
    var userInput = new LinkedHashMap<IdeaInterviewQuestion, String>();
    if (!NonAnswerDetector.isUnknown(thought)) {
      userInput.put(IdeaInterviewQuestion.DESCRIPTION, thought);
    }
    for (IdeaInterviewQuestion topic : topics) {
      String answer = answers.getOrDefault(topic.key(), "");
      boolean keepsExisting =
          answer.equalsIgnoreCase("same")
              ? !new IdeaDraftEditor(ideaSnapshot.draft())
                  .sectionText(topic.section().heading)
                  .isEmpty()
              : answer.isEmpty() && !textToReplace(topic).isEmpty();
      if (!keepsExisting) {
        ideaChanges.recordAnswer(topic.question(), answer);
        if (topic.isRecorded()) {
          context.decisions().recordAnswer(topic.question(), topic.topic(), answer);
        } else {
          context.decisions().addUserText(topic.question(), answer);
        }
      }
      if (!keepsExisting && !NonAnswerDetector.isUnknown(answer)) {
        userInput.put(topic, answer);
      }
    }
    if (hasModel && !(hasOnlyName && userInput.isEmpty())) {
      reviseWithModel(
          userInput.entrySet().stream()
              .map(
                  entry ->
                      (entry.getKey().equals(IdeaInterviewQuestion.DESCRIPTION)
                              ? ""
                              : "Asked: " + entry.getKey().question() + "\n")
                          + entry.getValue())
              .collect(joining("\n\n")),
          null);
    } else {
      copyAnswersToDraft(title, userInput);
    }
  }

  /**
   * Drops the questions that have an answer. If all have one, the user has come back to revise
   * them.
   */
  private List<IdeaInterviewQuestion> unanswered(List<IdeaInterviewQuestion> questions) {
    DecisionRecorder decisions = context.decisions();
    if (questions.stream()
        .allMatch(
            each ->
                each.isStandard()
                    && decisions.known().answerTo(each.question(), each.topic()).isPresent())) {
      return questions;
    }
    Map<Boolean, List<IdeaInterviewQuestion>> answered =
        questions.stream()
            .collect(
                Collectors.partitioningBy(
                    each -> decisions.reuseAnswer(each.question(), each.topic()).isPresent()));
    answered
        .getOrDefault(true, List.of())
        .forEach(each -> ideaChanges.settledItems.add(each.question()));
    return answered.getOrDefault(false, List.of());
  }

  /**
   * Returns the draft's text that an answer on this topic would replace, or "" if the answer is
   * added to its section instead.
   */
  private String textToReplace(IdeaInterviewQuestion topic) {
    return topic.section() == IdeaSection.MVP
            || topic.section() == IdeaSection.SUCCESS
            || topic.section() == IdeaSection.OUT
        ? new IdeaDraftEditor(ideaSnapshot.draft()).sectionText(topic.section().heading)
        : "";
  }

  private String prompt(IdeaInterviewQuestion topic) {
    return topic.question()
        + (textToReplace(topic).isEmpty()
            ? " (or \"skip\")"
            : " Say \"same\" to keep:\n" + textToReplace(topic));
  }

  private String background(List<IdeaInterviewQuestion> standard, String thought) {
    return ideaSnapshot.renderPrompt(
        context.project(),
        "idea-questions",
        promptValues(
            thought,
            "topics",
            PromptRenderer.wrapAsMaterial(
                MarkdownSections.list(standard.stream().map(IdeaInterviewQuestion::question)))));
  }

  private Questions askModelToOpen(AdaptiveInterview interview, String background) {
    return context
        .flow()
        .think(
            "questions",
            "planner",
            background + "\n" + interview.instructions(),
            Questions.class,
            reply ->
                reply.questions.size() > MAX_QUESTIONS
                        || reply.questions.stream().anyMatch(String::isBlank)
                    ? List.of("ask " + MAX_QUESTIONS + " questions at most, and leave none empty")
                    : interview.problems(reply.interview));
  }

  /**
   * {@code transcript} is null if the model gave a plain list of questions, whose answers are in
   * {@code words}.
   */
  private void reviseWithModel(String words, @Nullable InterviewTranscript transcript) {
    Map<String, Object> values =
        promptValues(
            words,
            "edited",
            ideaSnapshot.edited().stream().map(IdeaSection::name).collect(joining(", ")));
    values.put(
        "unanswered",
        PromptRenderer.wrapAsMaterial(MarkdownSections.list(ideaChanges.openQuestions.stream())));
    values.put("interview", transcript == null ? "" : transcript.forPrompt());
    ProposedIdeaRevision revision =
        context
            .flow()
            .think(
                "draft",
                "planner",
                ideaSnapshot.renderPrompt(context.project(), "idea-draft", values),
                ProposedIdeaRevision.class,
                reply ->
                    Stream.of(
                            reply.problems(
                                ideaChanges.step,
                                new IdeaDraftEditor(ideaSnapshot.draft()),
                                context.project()),
                            context.decisions().problems(reply.entries()),
                            transcript == null
                                ? List.<String>of()
                                : transcript.proseProblems(
                                    ProposedIdeaRevision.textOf(reply.sections()),
                                    MOST_DRAFT_WORDS))
                        .flatMap(List::stream)
                        .toList());
    revision.applyTo(
        ideaChanges,
        !words.isBlank() || (transcript != null && !transcript.userAnswers().isEmpty()));
    var unused = context.decisions().add(revision.entries());
  }

  private Map<String, Object> promptValues(String userInput, String key, String value) {
    var values =
        new HashMap<String, Object>(
            Map.of("said", PromptRenderer.wrapAsMaterial(userInput), key, value));
    Stream.of(IdeaWorkflow.Step.values())
        .forEach(step -> values.put(step.word(), step == ideaChanges.step));
    return values;
  }

  /**
   * Splits the idea's first description. Its first sentence becomes the one-liner if it is short
   * enough, and the rest becomes the concept.
   */
  private void splitDescription(String description) {
    String[] parts = description.strip().split("(?<=[.!?])\\s+|(?<=[。！？])|\\R", 2);
    boolean fits = parts[0].length() <= MAX_SUMMARY_LENGTH;
    if (fits) {
      ideaChanges.add(IdeaSection.SUMMARY, parts[0]);
    }
    if (!fits || (parts.length > 1 && !parts[1].isBlank())) {
      ideaChanges.add(IdeaSection.CONCEPT, fits ? parts[1] : description);
    }
  }

  private void copyAnswersToDraft(String title, Map<IdeaInterviewQuestion, String> userInput) {
    userInput.forEach(
        (topic, answer) -> {
          if (topic.equals(IdeaInterviewQuestion.DESCRIPTION)
              && ideaChanges.step == IdeaWorkflow.Step.NEW) {
            splitDescription(answer);
          } else if (textToReplace(topic).isEmpty()) {
            ideaChanges.add(
                topic.section(), topic.isStandard() ? answer : topic.question() + " " + answer);
          } else {
            ideaChanges.rewritten.put(
                topic.section(),
                IdeaChanges.escapeMarkdown(ConversationalPhrases.withoutOpening(answer)));
          }
        });
    ideaChanges.summary = userInput.values().stream().findFirst().orElse("Nothing was answered");
    if (ideaChanges.step == IdeaWorkflow.Step.NEW) {
      ideaChanges.title = title;
      ideaChanges.remarks.add(
          "First signal: "
              + Stream.of(IdeaSection.PROBLEM, IdeaSection.USERS, IdeaSection.ALTERNATIVES)
                  .map(
                      ideaSection ->
                          ideaSection.heading.toLowerCase(Locale.ROOT)
                              + (ideaChanges.added.containsKey(ideaSection)
                                  ? " described"
                                  : " unknown"))
                  .collect(joining(", "))
              + ". No evidence is rated yet.");
    }
  }
}
