package dev.tenon.discovery.interview;

import static dev.tenon.discovery.interview.InterviewExchange.Outcome;

import dev.tenon.discovery.interview.InterviewTurn.NextQuestion;
import dev.tenon.flow.PendingFlowRequestCollector;
import dev.tenon.flow.Question;
import dev.tenon.planning.drafting.CodebaseResearchFindings;
import dev.tenon.planning.drafting.CodebaseResearchFindings.ResearchQuestion;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.decisions.QuestionTopic;
import dev.tenon.system.Hashes;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An interview in which a model chooses the next questions from the answers so far. It ends when
 * the model knows enough, the user says "stop", or the budget is used up.
 *
 * <p>{@link #run(String)} does it all. A step that already has a first request can save one: it
 * appends {@link #instructions} to that prompt, gives the reply an optional {@link InterviewTurn},
 * validates it with {@link #problems}, and passes it to {@link #run(InterviewTurn, String)}.
 *
 * <p>The context needs {@link WorkflowContext#withDecisions}. The step saves the decisions.
 */
public final class AdaptiveInterview {
  private static final String STOP = "stop asking";
  private static final int MOST_QUESTIONS_PER_TURN = 3;
  private static final int MOST_OPTIONS = 4;
  private static final int MOST_LOOKUPS = 4;
  // These turns are for research and for replies to the user, which use up no question.
  private static final int SPARE_TURNS = 6;

  private final WorkflowContext context;
  private final String key;
  private final QuestionBudget budget;
  private final List<InterviewExchange> exchanges = new ArrayList<>();
  private final List<CodebaseResearchFindings.Answer> findings = new ArrayList<>();
  private boolean large;
  private boolean tentative;
  private boolean turnWasChecked;

  /**
   * Creates an interview whose requests have the keys {@code KEY-q1}, {@code KEY-turn-2} and so on.
   */
  public AdaptiveInterview(WorkflowContext context, String key, QuestionBudget budget) {
    this.context = context;
    this.key = key;
    this.budget = budget;
  }

  /**
   * Treats the answers as thoughts and not as decisions, so that only those with a topic are
   * recorded.
   */
  public AdaptiveInterview tentative() {
    tentative = true;
    return this;
  }

  /** Returns the end of a prompt for the next turn: the conversation so far, and how to go on. */
  public String instructions() {
    return new PromptRenderer(context.project())
        .render(
            "interview",
            Map.of(
                "conversation", transcript().forPrompt(),
                "left", questionsLeft(),
                "leftIfLarge",
                    large || budget.large() == budget.small()
                        ? ""
                        : String.valueOf(budget.large() - transcript().questionsAsked()),
                "oneTurn", context.agents().isEconomical(),
                "research", canResearch()));
  }

  /** Validates a turn. A reply that has none is valid. */
  public List<String> problems(@Nullable InterviewTurn turn) {
    if (turn == null) {
      return List.of();
    }
    var problems = new ArrayList<>(context.decisions().problems(turn.entries()));
    for (NextQuestion question : turn.questions()) {
      if (question.text().isEmpty()) {
        problems.add("a question is empty");
      } else if (question.choices().size() == 1 || question.choices().size() > MOST_OPTIONS) {
        problems.add("\"" + question.text() + "\" needs two to four options, or none");
      }
    }
    // A doubt goes back only once, so that it cannot make the step fail.
    if (!turnWasChecked) {
      turn.questions().forEach(question -> repeats().doubt(question).ifPresent(problems::add));
    }
    turnWasChecked = true;
    return problems;
  }

  /**
   * Runs the interview. {@code background} starts each prompt, and says what the model must find
   * out.
   */
  public InterviewTranscript run(String background) {
    return questionsLeft() == 0 ? transcript() : run(askModel(1, background), background);
  }

  /** Runs the interview from a first turn that the step's own request has brought. */
  public InterviewTranscript run(InterviewTurn first, String background) {
    InterviewTurn turn = first;
    for (int number = 1; ; number++) {
      large |= Boolean.TRUE.equals(turn.large());
      var unused = context.decisions().add(turn.entries());
      boolean researched = research(turn);
      int before = exchanges.size();
      List<NextQuestion> fresh = dropAnswered(turn.questions());
      int count =
          Math.min(
              fresh.size(),
              context.agents().isEconomical()
                  ? questionsLeft()
                  : Math.min(questionsLeft(), MOST_QUESTIONS_PER_TURN));
      ask(
          fresh.subList(0, count),
          Strings.oneLine(Objects.requireNonNullElse(turn.remark(), "")),
          number);
      List<Outcome> outcomes =
          exchanges.stream().skip(before).map(InterviewExchange::outcome).toList();
      boolean mustEnd =
          outcomes.contains(Outcome.STOPPED)
              || questionsLeft() == 0
              || context.agents().isEconomical()
              || number >= budget.large() + SPARE_TURNS;
      if (mustEnd
          || !(researched
              || (count < fresh.size() && !isUnattended(number))
              || needsAnotherTurn(turn, outcomes, number))) {
        fresh
            .subList(count, fresh.size())
            .forEach(question -> record(new InterviewExchange(question, "", Outcome.UNASKED)));
        return transcript();
      }
      turn = askModel(number + 1, background);
    }
  }

  /** Whether the answers may have told the model something that it did not foresee. */
  private boolean needsAnotherTurn(InterviewTurn turn, List<Outcome> outcomes, int number) {
    return outcomes.contains(Outcome.OWN_WORDS)
        || outcomes.contains(Outcome.ASKED_BACK)
        || (!outcomes.isEmpty() && !Boolean.TRUE.equals(turn.last()) && !isUnattended(number));
  }

  // With --yes the model would only get its own recommendations back. This is journalled, so that a
  // flow that is resumed with other flags takes the same turns.
  private boolean isUnattended(int number) {
    return context
        .flow()
        .once(key + "-unattended-" + number, Boolean.class, context.responders()::isUnattended);
  }

  private InterviewTurn askModel(int number, String background) {
    turnWasChecked = false;
    return context
        .flow()
        .think(
            key + "-turn-" + number,
            "planner",
            background.strip() + "\n\n" + instructions(),
            InterviewTurn.class,
            this::problems);
  }

  private InterviewTranscript transcript() {
    return new InterviewTranscript(
        List.copyOf(exchanges), new CodebaseResearchFindings(List.copyOf(findings)), large);
  }

  private int questionsLeft() {
    return Math.max(0, (large ? budget.large() : budget.small()) - transcript().questionsAsked());
  }

  private boolean canResearch() {
    return findings.size() < MOST_LOOKUPS
        && context.responders().canThink("explorer")
        && !context.agents().isEconomical();
  }

  /** Has explorers look up what the turn asks for, and returns whether there was anything new. */
  private boolean research(InterviewTurn turn) {
    List<ResearchQuestion> wanted =
        PlanDraftValidator.orEmpty(turn.research()).stream()
            .filter(
                question ->
                    !question.question().isBlank()
                        && findings.stream().noneMatch(found -> found.errand().equals(question)))
            .distinct()
            .limit(canResearch() ? MOST_LOOKUPS - findings.size() : 0)
            .toList();
    return findings.addAll(
        CodebaseResearchFindings.run(context, wanted, String.join("\n", transcript().userAnswers()))
            .answers());
  }

  private RepeatedQuestionDetector repeats() {
    return new RepeatedQuestionDetector(context.decisions(), exchanges);
  }

  /** Returns the questions that neither this interview nor the decision record has dealt with. */
  private List<NextQuestion> dropAnswered(List<NextQuestion> questions) {
    var fresh = new ArrayList<NextQuestion>();
    for (NextQuestion question : questions) {
      boolean repeated =
          Stream.concat(
                  fresh.stream(),
                  exchanges.stream()
                      .filter(each -> each.outcome() != Outcome.ASKED_BACK)
                      .map(InterviewExchange::asked))
              .anyMatch(
                  other ->
                      Strings.normalizeWords(other.text())
                          .equals(Strings.normalizeWords(question.text())));
      if (!repeated) {
        repeats()
            .reuseAnswer(question)
            .ifPresentOrElse(
                answer -> exchanges.add(new InterviewExchange(question, answer, Outcome.KNOWN)),
                () -> fresh.add(question));
      }
    }
    return fresh;
  }

  /**
   * Asks a turn's questions. A terminal shows one at a time, and any other caller gets them
   * together.
   */
  private void ask(List<NextQuestion> questions, String remark, int turn) {
    if (questions.isEmpty() && !remark.isEmpty()) {
      var unused =
          context
              .flow()
              .once(
                  key + "-remark-" + turn,
                  Boolean.class,
                  () -> {
                    context.listener().note(remark);
                    return true;
                  });
    }
    int earlier = (int) exchanges.stream().filter(each -> each.outcome() != Outcome.KNOWN).count();
    var pending = new PendingFlowRequestCollector(context.session().id());
    var results = new ArrayList<InterviewExchange>();
    Map<String, String> replies = context.history().lastAnswers();
    boolean stopped = false;
    for (int at = 0; at < questions.size(); at++) {
      NextQuestion question = questions.get(at);
      String questionKey = key + "-q" + (earlier + at + 1);
      Question shown = toQuestion(question, at == 0 ? remark : "", earlier + at == 0);
      // A caller may have answered later questions before it said "stop".
      Optional<InterviewExchange> result =
          stopped && !replies.containsKey(questionKey)
              ? Optional.empty()
              : pending.tryCall(() -> askOne(questionKey, question, shown));
      results.add(result.orElse(new InterviewExchange(question, "", Outcome.UNASKED)));
      stopped |= results.get(at).outcome() == Outcome.STOPPED;
    }
    if (!stopped) {
      pending.throwIfAny();
    }
    results.forEach(this::record);
  }

  // The whole exchange is journalled, so that a resumed flow knows whether --yes gave the answer.
  private InterviewExchange askOne(String questionKey, NextQuestion question, Question shown) {
    boolean unattended = context.responders().isUnattended();
    return context
        .flow()
        .once(
            questionKey + "-" + Hashes.of(question.text()).substring(0, 8),
            InterviewExchange.class,
            () ->
                unattended
                        && question.choices().isEmpty()
                        && !context.history().lastAnswers().containsKey(questionKey)
                    ? new InterviewExchange(question, "", Outcome.UNASKED)
                    : InterviewExchange.of(
                        question, context.flow().ask(questionKey, shown), unattended));
  }

  private static Question toQuestion(NextQuestion question, String remark, boolean isFirst) {
    List<String> choices = question.choices();
    String reason = Strings.oneLine(Objects.requireNonNullElse(question.reason(), ""));
    String prompt =
        (isFirst
                ? "You can answer in your own words or ask a question in return. \"skip\" leaves a question open, and \"stop\" ends the questions.\n\n"
                : "")
            + (remark.isEmpty() ? "" : remark + "\n\n")
            + question.text()
            + (choices.isEmpty() || reason.isEmpty()
                ? ""
                : "\nThe first option is recommended. " + reason);
    return Question.of(
        prompt,
        Stream.concat(choices.stream(), Stream.of(STOP).filter(stop -> !choices.isEmpty()))
            .toArray(String[]::new));
  }

  private void record(InterviewExchange exchange) {
    exchanges.add(exchange);
    // A free answer is seldom a clean list of constraints, so the model extracts those.
    QuestionTopic topic =
        exchange.asked().topic() == QuestionTopic.CONSTRAINTS ? null : exchange.asked().topic();
    if ((exchange.isAnsweredByUser() || exchange.isOpen()) && (!tentative || topic != null)) {
      context
          .decisions()
          .recordAnswer(
              exchange.question(), topic, ConversationalPhrases.withoutOpening(exchange.answer()));
    }
    if (exchange.isAnsweredByUser() || exchange.outcome() == Outcome.ASKED_BACK) {
      context.decisions().addUserText(exchange.question(), exchange.answer());
    }
  }
}
