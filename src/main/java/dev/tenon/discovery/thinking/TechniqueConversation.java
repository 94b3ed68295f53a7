package dev.tenon.discovery.thinking;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.discovery.interview.AdaptiveInterview;
import dev.tenon.discovery.interview.InterviewTranscript;
import dev.tenon.discovery.interview.InterviewTurn;
import dev.tenon.discovery.interview.QuestionBudget;
import dev.tenon.discovery.thinking.BrainstormQuestionAnswer.Basis;
import dev.tenon.flow.NonAnswerDetector;
import dev.tenon.flow.PendingFlowRequestCollector;
import dev.tenon.flow.Question;
import dev.tenon.flow.WaitingForReplyException;
import dev.tenon.flow.WebResearchedAnswer;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.Hashes;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Applies one technique. It asks the technique's questions, discusses each with the user, and
 * summarizes the answers.
 */
record TechniqueConversation(
    WorkflowContext context,
    PromptRenderer prompts,
    String situation,
    BrainstormCritiqueTechnique technique,
    boolean appliedBefore) {
  static final String ROLE = "planner";
  private static final QuestionBudget BUDGET = new QuestionBudget(4, 6);
  private static final String MORE = "more suggestions";
  private static final String SKIP = "skip";
  private static final String MOVE_ON = "move on";

  @StoredAs("Reply")
  record Reply(
      @JsonPropertyDescription("A few sentences") String reply,
      @JsonPropertyDescription("Two to four new answers to the question")
          List<String> suggestions) {
    List<String> problems() {
      return reply.isBlank()
              || suggestions.size() < 2
              || suggestions.size() > 4
              || suggestions.stream().anyMatch(String::isBlank)
          ? List.of("give a reply, and 2 to 4 suggestions")
          : List.of();
    }
  }

  /**
   * Asks a model for its first questions. {@code task} says what it is to do, and {@code validator}
   * checks what that adds to the reply.
   */
  WebResearchedAnswer<TechniqueQuestions> open(
      String task, Function<TechniqueQuestions, List<String>> validator) {
    AdaptiveInterview interview = newInterview();
    return WebResearchedAnswer.think(
        context.session(),
        "questions-" + technique.id(),
        ROLE,
        task + "\n" + interview.instructions(),
        TechniqueQuestions.class,
        made ->
            Stream.of(
                    made.problems(technique.techniqueQuestions()),
                    interview.problems(made.interview()),
                    validator.apply(made))
                .flatMap(List::stream)
                .toList());
  }

  /**
   * Applies the technique. {@code opening} has its first questions, if the model has given them
   * already.
   */
  TechniqueResult run(
      List<TechniqueResult> earlier, @Nullable WebResearchedAnswer<TechniqueQuestions> opening) {
    TechniqueQuestions techniqueQuestions = technique.techniqueQuestions();
    String task =
        prompt(
            "technique",
            Map.of(
                "about",
                technique.about(),
                "critique",
                technique.mode() == BrainstormCritiqueMode.CRITIQUE,
                "stock",
                PromptRenderer.wrapAsMaterial(
                    MarkdownSections.list(
                        techniqueQuestions.questions().stream()
                            .map(TechniqueQuestions.Query::question))),
                "earlier",
                PromptRenderer.wrapAsMaterial(
                    earlier.stream().map(TechniqueResult::dialogue).collect(joining("\n")))));
    var findings = new ArrayList<String>();
    if (context.responders().canThink(ROLE)) {
      WebResearchedAnswer<TechniqueQuestions> found =
          opening != null ? opening : open(task, made -> List.of());
      techniqueQuestions = found.value();
      Objects.requireNonNullElse(techniqueQuestions.findings(), List.<String>of())
          .forEach(
              fact ->
                  findings.add(fact + (found.fromMemory() ? " (not looked up on the web)" : "")));
    }
    InterviewTurn first = techniqueQuestions.interview();
    List<BrainstormQuestionAnswer> answers;
    if (first == null) {
      answers = collectAnswers(techniqueQuestions, findings);
    } else {
      InterviewTranscript transcript = newInterview().run(first, task);
      transcript.research().answers().forEach(found -> findings.addAll(found.findings()));
      answers =
          transcript.exchanges().stream()
              .flatMap(exchange -> BrainstormQuestionAnswer.of(exchange).stream())
              .toList();
    }
    var round =
        new TechniqueResult(technique, findings, answers, ThinkingTechniqueSummary.of(List.of()));
    return new TechniqueResult(
        technique,
        findings,
        round.answers(),
        round.isAnswered()
                && context.responders().canThink(ROLE)
                && !context.agents().isEconomical()
            ? context
                .flow()
                .think(
                    "synthesis-" + technique.id(),
                    ROLE,
                    prompt(
                        "synthesis",
                        Map.of("dialogue", PromptRenderer.wrapAsMaterial(round.dialogue()))),
                    ThinkingTechniqueSummary.class,
                    ThinkingTechniqueSummary::problems)
            : ThinkingTechniqueSummary.of(round.answers()));
  }

  private AdaptiveInterview newInterview() {
    return new AdaptiveInterview(context, technique.id(), BUDGET).tentative();
  }

  /**
   * Collects the answers to a fixed list of questions. A person at a terminal gets one question at
   * a time, and a calling agent gets all questions at once.
   */
  private List<BrainstormQuestionAnswer> collectAnswers(
      TechniqueQuestions techniqueQuestions, List<String> findings) {
    var answers = new ArrayList<BrainstormQuestionAnswer>();
    var pending = new PendingFlowRequestCollector(context.session().id());
    boolean movedOn = false;
    var unanswered = new ArrayList<Integer>();
    for (TechniqueQuestions.Query query : techniqueQuestions.questions()) {
      // A user who applies a technique again wants to answer it again.
      Optional<String> known =
          appliedBefore
              ? Optional.empty()
              : context.decisions().reuseAnswer(query.question(), query.topic());
      known.ifPresentOrElse(
          answer ->
              answers.add(
                  new BrainstormQuestionAnswer(
                      query.question(), Strings.oneLine(answer), Basis.SAID, List.of())),
          () -> unanswered.add(techniqueQuestions.questions().indexOf(query)));
    }
    int count = unanswered.size();
    for (int at = 0;
        at < count
            && !(movedOn
                && (context.responders().isAttended() || context.responders().isUnattended()));
        at++) {
      String lead =
          (at > 0
                  ? ""
                  : (technique.name()
                              + ". "
                              + technique.about()
                              + "\n"
                              + MarkdownSections.list(findings.stream()))
                          .strip()
                      + (context.responders().canThink(ROLE)
                          ? "\nPick a suggestion, answer in your own words, or ask a question (end it with ?).\n\n"
                          : "\nPick a suggestion, or answer in your own words. An answer that ends in ? is kept as an open question.\n\n"))
              + (at + 1)
              + "/"
              + count
              + " ";
      try {
        TechniqueQuestions.Query query = techniqueQuestions.questions().get(unanswered.get(at));
        BrainstormQuestionAnswer answer =
            discuss(technique.id() + "-" + (unanswered.get(at) + 1), lead, query);
        // Other answers are thoughts and not decisions. The session's own record keeps them.
        if (answer.basis() == Basis.SAID && query.topic() != null) {
          context.decisions().recordAnswer(query.question(), query.topic(), answer.text());
        }
        answers.add(answer);
        movedOn |= answer.basis() == Basis.MOVED_ON;
      } catch (WaitingForReplyException waiting) {
        if (!movedOn) {
          pending.add(waiting);
        }
      }
    }
    pending.throwIfAny();
    return answers;
  }

  private BrainstormQuestionAnswer discuss(
      String stem, String lead, TechniqueQuestions.Query query) {
    var asides = new ArrayList<String>();
    var reply = new Reply("", query.suggestions());
    for (int turn = 1; ; turn++) {
      String key = DocumentApprovalPrompt.key(stem, turn);
      BrainstormQuestionAnswer answer =
          ask(
              key,
              turn == 1 ? lead : reply.reply() + "\n\n",
              query.question(),
              reply.suggestions(),
              asides);
      if (answer.basis() != Basis.OPEN) {
        return answer;
      } else if (context.responders().canThink(ROLE)) {
        asides.add("Suggested: " + String.join("; ", reply.suggestions()));
        asides.add("Asked: " + answer.text());
        reply =
            WebResearchedAnswer.think(
                    context.session(),
                    "reply-" + key,
                    ROLE,
                    prompt(
                        "aside",
                        Map.of(
                            "dialogue",
                            PromptRenderer.wrapAsMaterial(
                                query.question() + "\n" + MarkdownSections.list(asides.stream())))),
                    Reply.class,
                    Reply::problems)
                .value();
        asides.add("Reply: " + reply.reply());
      } else if (answer.text().equals(MORE)) {
        reply =
            new Reply("More suggestions need a model (--agent or --host).", query.suggestions());
      } else {
        return answer;
      }
    }
  }

  /**
   * Asks one question. The whole {@link BrainstormQuestionAnswer} is journalled, so that a flow
   * that is resumed with other flags still knows whether the user or {@code --yes} gave the answer.
   */
  private BrainstormQuestionAnswer ask(
      String key, String lead, String question, List<String> suggestions, List<String> asides) {
    return context
        .flow()
        .once(
            "said-" + key + "-" + Hashes.of(question).substring(0, 8),
            BrainstormQuestionAnswer.class,
            () -> {
              String[] options =
                  Stream.concat(
                          suggestions.stream().map(Strings::oneLine),
                          context.responders().canThink(ROLE)
                              ? Stream.of(MORE, SKIP, MOVE_ON)
                              : Stream.of(SKIP, MOVE_ON))
                      .toArray(String[]::new);
              String said = context.flow().ask(key, Question.of(lead + question, options));
              String text =
                  said.equalsIgnoreCase("more")
                      ? MORE
                      : NonAnswerDetector.isUnknown(said) && !List.of(options).contains(said)
                          ? SKIP
                          : said;
              Basis basis =
                  switch (text) {
                    case SKIP, "" -> Basis.SKIPPED;
                    case MOVE_ON -> Basis.MOVED_ON;
                    case MORE -> Basis.OPEN;
                    default ->
                        context.responders().isUnattended() && text.equals(options[0])
                            ? (context.responders().canThink(ROLE) ? Basis.INFERRED : Basis.UNASKED)
                            : text.matches("(?s).*[?？]") && !List.of(options).contains(text)
                                ? Basis.OPEN
                                : Basis.SAID;
                  };
              return new BrainstormQuestionAnswer(question, text, basis, List.copyOf(asides));
            });
  }

  private String prompt(String name, Map<String, Object> own) {
    var values = new HashMap<>(own);
    values.putAll(
        Map.of(
            "situation", situation, "name", technique.name(), "mode", technique.mode().toString()));
    return prompts.render(name, values);
  }
}
