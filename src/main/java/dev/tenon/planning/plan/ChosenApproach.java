package dev.tenon.planning.plan;

import dev.tenon.feature.CodeLocation;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.Flow;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.NonAnswerDetector;
import dev.tenon.flow.Question;
import dev.tenon.model.PlanDraft;
import dev.tenon.model.PlanningDepth;
import dev.tenon.model.Requirement;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The approach that the user chose, the critique of it, and the user's other decisions.
 *
 * @param critique how the approach holds up under attack, in Markdown
 * @param alternatives the approaches that were not chosen, in Markdown, or ""
 * @param userAnswered whether a person gave any of the answers, as opposed to all being inferred
 */
record ChosenApproach(
    String approach,
    String critique,
    String alternatives,
    List<String> decisions,
    boolean userAnswered) {
  static final ChosenApproach NONE = new ChosenApproach("", "", "", List.of(), false);

  private static final String STOP = "stop, so that I can put the documents right";
  private static final String DESIGNED = "The approach of `design.md`";
  private static final Pattern DELEGATES =
      Pattern.compile(
          "(?i)(?:just |you )(?:decide|pick|choose|plan it).*|skip(?: this)?|whatever|(?:i )?don.?t (?:care|know|mind).*|no preference");

  /**
   * The decisions from a set of questions, whether all of them were the recommended ones, and those
   * that are constraints.
   */
  record Answers(
      List<String> decisions, boolean asRecommended, List<PlanDraft.Constraint> constraints) {}

  /** Creates a result that has only decisions, for a plan where no approaches were compared. */
  static ChosenApproach ofDecisions(List<String> decisions) {
    return new ChosenApproach("", "", "", decisions, userAnswered(decisions));
  }

  private static boolean userAnswered(List<String> decisions) {
    return decisions.stream().anyMatch(line -> !line.endsWith(Requirement.INFERRED));
  }

  /**
   * Has a model propose approaches, lets the user choose one, and has the model critique it.
   *
   * @param designed whether a design has compared the alternatives already, so that only the
   *     critique is needed
   * @param known the prompt values with the findings of the earlier steps
   * @param decided the answers to earlier questions
   */
  static ChosenApproach choose(
      WorkflowContext context,
      PlanningDepth depth,
      boolean designed,
      Map<String, Object> known,
      List<String> decided) {
    Flow flow = context.flow();
    var prompts = new PromptRenderer(context.project());
    var values = new HashMap<>(known);
    values.putAll(
        Map.of(
            "fewest",
            CandidateApproaches.minApproaches(depth),
            "most",
            CandidateApproaches.minApproaches(depth) + 1,
            "questions",
            ApproachCritique.maxQuestions(depth)));
    CandidateApproaches all =
        designed
            ? new CandidateApproaches(List.of(), "", "", null)
            : flow.think(
                "approaches",
                "planner",
                prompts.render("approaches", values),
                CandidateApproaches.class,
                reply -> reply.problems(depth));

    var remaining = new ArrayList<>(all.names());
    var rejected = new LinkedHashMap<String, String>();
    String answer =
        designed
            ? DESIGNED
            : flow.ask(
                "approach",
                Question.of(
                    all.describe() + "\n\nWhich approach? You can also describe your own.",
                    remaining.toArray(String[]::new)));
    for (int round = 1; ; round++) {
      String name = isRecommendation(answer) && !remaining.isEmpty() ? remaining.get(0) : answer;
      values.put(
          "approach", all.named(name).map(CandidateApproaches.Approach::describe).orElse(name));
      ApproachCritique challenge =
          flow.think(
              DocumentApprovalPrompt.key("challenge", round),
              "planner",
              prompts.render("challenge", values),
              ApproachCritique.class,
              reply -> reply.problems(depth));
      remaining.remove(name);
      String keep = "keep " + Strings.head(Strings.oneLine(name), 60) + " all the same";
      String next =
          challenge.fatalAttack().isEmpty()
              ? keep
              : flow.ask(
                  DocumentApprovalPrompt.key("approach", round + 1),
                  Question.of(
                      name
                          + " does not survive an attack.\n  "
                          + challenge.fatalAttack().get().describe()
                          + "\n\nWhich approach now?",
                      Stream.concat(remaining.stream(), Stream.of(keep)).toArray(String[]::new)));
      if (next.equals(keep) || (remaining.isEmpty() && isRecommendation(next))) {
        var decisions = new ArrayList<>(decided);
        if (!designed || round > 1) {
          decisions.add(
              decision("Approach", Strings.head(name, 300), isGuess(context.session(), answer)));
          if (!isGuess(context.session(), answer)) {
            context.decisions().recordAnswer("Which approach does the plan take?", null, name);
          }
        }
        decisions.addAll(
            askQuestions(
                    context,
                    challenge.questions(),
                    DELEGATES.matcher(answer).matches(),
                    decided.size())
                .decisions());
        return new ChosenApproach(
            String.valueOf(values.get("approach")),
            critique(challenge),
            alternatives(all, name, rejected),
            decisions,
            userAnswered(decisions));
      }
      rejected.put(name, challenge.fatalAttack().orElseThrow().describe());
      answer = next;
    }
  }

  /**
   * Asks the user the open questions. Their keys are numbered after the {@code asked} earlier ones.
   */
  static Answers askQuestions(
      WorkflowContext context,
      List<ApproachCritique.OpenQuestion> queries,
      boolean delegated,
      int asked) {
    List<ApproachCritique.OpenQuestion> open =
        queries.stream()
            .filter(
                query ->
                    query.answeredAt() == null
                        || !CodeLocation.of(context.project(), query.answeredAt())
                            .linesExist(context.project()))
            .sorted(Comparator.comparing(ApproachCritique.OpenQuestion::topic))
            .toList();
    var questions = new LinkedHashMap<String, Question>();
    var reused = new HashMap<String, String>();
    for (ApproachCritique.OpenQuestion query : open) {
      boolean fault = !label(query).isEmpty();
      String key = "q" + (asked + open.indexOf(query) + 1);
      context
          .decisions()
          .reuseAnswer(query.question(), null)
          .ifPresent(answer -> reused.put(key, answer));
      if (!delegated && !reused.containsKey(key)) {
        questions.put(
            key,
            Question.of(
                label(query)
                    + query.question()
                    + "\n  Recommended: "
                    + query.options().get(0).replaceFirst("\\.$", "")
                    + ". "
                    + query.reason(),
                Stream.concat(query.options().stream(), Stream.of(STOP).filter(stop -> fault))
                    .toArray(String[]::new)));
      }
    }
    Map<String, String> answers = context.flow().ask(questions);
    var decisions = new ArrayList<String>();
    boolean asRecommended = true;
    var constraints = new ArrayList<PlanDraft.Constraint>();
    for (ApproachCritique.OpenQuestion query : open) {
      String key = "q" + (asked + open.indexOf(query) + 1);
      String answer = answers.getOrDefault(key, reused.getOrDefault(key, "you decide"));
      if (answer.equals(STOP)) {
        context.history().forget(key);
        throw new StopException(
            ErrorCode.PAUSED,
            "Planning stopped at this question: " + query.question(),
            "correct the documents, then run the same command again");
      }
      String recommended = query.options().get(0);
      String chosen =
          isRecommendation(answer) && !query.options().contains(answer) ? recommended : answer;
      asRecommended &= chosen.equals(recommended);
      decisions.add(
          decision(
              label(query) + query.question(),
              chosen,
              !reused.containsKey(key) && isGuess(context.session(), answer)));
      if (!reused.containsKey(key)) {
        record(context, query, answer, chosen)
            .ifPresent(
                id ->
                    constraints.add(
                        new PlanDraft.Constraint(
                            id, null, null, null, query.requirements(), null)));
      }
    }
    return new Answers(decisions, asRecommended, constraints);
  }

  /**
   * Records what the user has chosen, and returns the entry's id if it is a constraint. A guess is
   * not recorded.
   */
  private static Optional<String> record(
      WorkflowContext context, ApproachCritique.OpenQuestion query, String answer, String chosen) {
    if (DELEGATES.matcher(answer).matches()
        || (context.responders().isUnattended() && chosen.equals(query.options().get(0)))) {
      context.decisions().addUserText(query.question(), chosen);
    } else if (query.topic() == ApproachCritique.Topic.CONSTRAINT
        && !CommandApprovalPrompt.isNo(chosen)
        && !NonAnswerDetector.isUnknown(chosen)) {
      return Optional.of(context.decisions().recordConstraint(query.question(), chosen).id());
    } else {
      // An answer in the user's own words leads to a new draft, which states the constraints in it.
      context.decisions().recordAnswer(query.question(), null, chosen);
    }
    return Optional.empty();
  }

  private static String label(ApproachCritique.OpenQuestion query) {
    return query.topic() == ApproachCritique.Topic.CONFLICT
        ? "A conflict in the request: "
        : query.topic() == ApproachCritique.Topic.GAP ? "A gap in the request: " : "";
  }

  private static boolean isRecommendation(String answer) {
    return DELEGATES.matcher(answer).matches() || CommandApprovalPrompt.isYes(answer);
  }

  private static boolean isGuess(FlowSession session, String answer) {
    return session.responders().isUnattended() || DELEGATES.matcher(answer).matches();
  }

  private static String decision(String question, String answer, boolean guessed) {
    return Strings.oneLine(
            question + (question.matches("(?s).*[?.]") ? " " : ": ") + "**" + answer.strip() + "**")
        + (guessed ? Requirement.INFERRED : "");
  }

  private static String critique(ApproachCritique challenge) {
    return "### Under attack\n\n"
        + MarkdownSections.list(
            challenge.attacks().stream()
                .sorted(Comparator.comparing(ApproachCritique.Attack::angle))
                .map(ApproachCritique.Attack::describe));
  }

  private static String alternatives(
      CandidateApproaches all, String chosen, Map<String, String> rejected) {
    return (all.approaches().isEmpty() ? "" : "\n\n### Not chosen\n\n")
        + MarkdownSections.list(
            all.approaches().stream()
                .filter(other -> !other.name().equals(chosen))
                .map(
                    other ->
                        other.name()
                            + (rejected.containsKey(other.name())
                                ? ". Rejected because of " + rejected.get(other.name())
                                : ". Against: "
                                    + String.join("; ", other.cons())
                                    + ". Wins when: "
                                    + other.winsWhen())));
  }
}
