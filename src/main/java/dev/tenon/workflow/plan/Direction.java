package dev.tenon.workflow.plan;

import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.format.own.Sections;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.plan.Depth;
import dev.tenon.plan.Requirement;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.scope.CodePlace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The approach that the user chose, how it stood up to attack, and what they decided besides.
 *
 * @param weighed the other approaches and the attacks, in Markdown
 * @param spoke whether a person gave any of the answers
 */
record Direction(String approach, String weighed, List<String> decisions, boolean spoke) {
  static final Direction NONE = new Direction("", "", List.of(), false);

  private static final String STOP = "stop, so that I can put the documents right";
  private static final String DESIGNED = "The approach of `design.md`";
  private static final Pattern DELEGATES =
      Pattern.compile(
          "(?i)(?:just |you )(?:decide|pick|choose|plan it).*|skip(?: this)?|whatever|(?:i )?don.?t (?:care|know|mind).*|no preference");

  /** The decisions that a set of questions led to, and whether each followed the recommendation. */
  record Answers(List<String> decisions, boolean asRecommended) {}

  /** Decisions alone, with no choice between approaches. */
  static Direction of(List<String> decisions) {
    return new Direction("", "", decisions, spoke(decisions));
  }

  private static boolean spoke(List<String> decisions) {
    return decisions.stream().anyMatch(line -> !line.endsWith(Requirement.INFERRED));
  }

  /**
   * {@code known} is what the steps before have found, as a prompt gives it. What is {@code
   * designed} has had its alternatives weighed, and is only attacked. {@code decided} holds the
   * answers to earlier questions.
   */
  static Direction settle(
      Workbench bench,
      Depth depth,
      boolean designed,
      Map<String, Object> known,
      List<String> decided) {
    Flow flow = bench.flow();
    var prompts = new Prompts(bench.project());
    var values = new HashMap<>(known);
    values.putAll(
        Map.of(
            "fewest",
            Approaches.fewest(depth),
            "most",
            Approaches.fewest(depth) + 1,
            "questions",
            Challenge.mostQuestions(depth)));
    Approaches all =
        designed
            ? new Approaches(List.of(), "", "", null)
            : flow.think(
                "approaches",
                "planner",
                prompts.render("approaches", values),
                Approaches.class,
                reply -> reply.problems(depth));

    var left = new ArrayList<>(all.names());
    var fallen = new LinkedHashMap<String, String>();
    String answer =
        designed
            ? DESIGNED
            : flow.ask(
                "approach",
                Question.of(
                    all.describe() + "\n\nWhich approach? You can also describe your own.",
                    left.toArray(String[]::new)));
    for (int round = 1; ; round++) {
      String name = isRecommendation(answer) && !left.isEmpty() ? left.get(0) : answer;
      values.put("approach", all.named(name).map(Approaches.Approach::describe).orElse(name));
      Challenge challenge =
          flow.think(
              Signoff.key("challenge", round),
              "planner",
              prompts.render("challenge", values),
              Challenge.class,
              reply -> reply.problems(depth));
      left.remove(name);
      String keep = "keep " + Words.head(Words.oneLine(name), 60) + " all the same";
      String next =
          challenge.fatal().isEmpty()
              ? keep
              : flow.ask(
                  Signoff.key("approach", round + 1),
                  Question.of(
                      name
                          + " does not survive an attack.\n  "
                          + challenge.fatal().get().describe()
                          + "\n\nWhich approach now?",
                      Stream.concat(left.stream(), Stream.of(keep)).toArray(String[]::new)));
      if (next.equals(keep) || (left.isEmpty() && isRecommendation(next))) {
        var decisions = new ArrayList<>(decided);
        if (!name.equals(DESIGNED)) {
          decisions.add(decision("Approach", Words.head(name, 300), isGuess(flow, answer)));
        }
        decisions.addAll(
            ask(bench, challenge.questions(), DELEGATES.matcher(answer).matches(), decided.size())
                .decisions());
        return new Direction(
            String.valueOf(values.get("approach")),
            weighed(all, name, fallen, challenge),
            decisions,
            spoke(decisions));
      }
      fallen.put(name, challenge.fatal().orElseThrow().describe());
      answer = next;
    }
  }

  /** The keys are numbered on from the {@code asked} questions that came before. */
  static Answers ask(Workbench bench, List<Challenge.Query> queries, boolean delegated, int asked) {
    List<Challenge.Query> open =
        queries.stream()
            .filter(
                query ->
                    query.answeredAt() == null
                        || !CodePlace.of(bench.project(), query.answeredAt())
                            .hasItsLines(bench.project()))
            .sorted(Comparator.comparing(Challenge.Query::topic))
            .toList();
    var questions = new LinkedHashMap<String, Question>();
    for (Challenge.Query query : open) {
      boolean fault = !label(query).isEmpty();
      if (!delegated) {
        questions.put(
            "q" + (asked + questions.size() + 1),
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
    Map<String, String> answers = bench.flow().ask(questions);
    var decisions = new ArrayList<String>();
    boolean asRecommended = true;
    for (Challenge.Query query : open) {
      String key = "q" + (asked + decisions.size() + 1);
      String answer = answers.getOrDefault(key, "you decide");
      if (answer.equals(STOP)) {
        bench.flow().forget(key);
        throw new StopException(
            "paused",
            "Planning is stopped at this: " + query.question(),
            "put the documents right, then give the same command");
      }
      String recommended = query.options().get(0);
      String chosen =
          isRecommendation(answer) && !query.options().contains(answer) ? recommended : answer;
      asRecommended &= chosen.equals(recommended);
      decisions.add(
          decision(label(query) + query.question(), chosen, isGuess(bench.flow(), answer)));
    }
    return new Answers(decisions, asRecommended);
  }

  private static String label(Challenge.Query query) {
    return query.topic() == Challenge.Topic.CONFLICT
        ? "A conflict in the request: "
        : query.topic() == Challenge.Topic.GAP ? "A gap in the request: " : "";
  }

  private static boolean isRecommendation(String answer) {
    return DELEGATES.matcher(answer).matches() || Approval.isYes(answer);
  }

  private static boolean isGuess(Flow flow, String answer) {
    return flow.isUnattended() || DELEGATES.matcher(answer).matches();
  }

  private static String decision(String question, String answer, boolean guessed) {
    return Words.oneLine(
            question + (question.matches("(?s).*[?.]") ? " " : ": ") + "**" + answer.strip() + "**")
        + (guessed ? Requirement.INFERRED : "");
  }

  private static String weighed(
      Approaches all, String chosen, Map<String, String> fallen, Challenge challenge) {
    return "### Under attack\n\n"
        + Sections.list(
            challenge.attacks().stream()
                .sorted(Comparator.comparing(Challenge.Attack::angle))
                .map(Challenge.Attack::describe))
        + (all.approaches().isEmpty() ? "" : "\n\n### Not chosen\n\n")
        + Sections.list(
            all.approaches().stream()
                .filter(other -> !other.name().equals(chosen))
                .map(
                    other ->
                        other.name()
                            + (fallen.containsKey(other.name())
                                ? ". Fell to " + fallen.get(other.name())
                                : ". Against: "
                                    + String.join("; ", other.cons())
                                    + ". Wins when: "
                                    + other.winsWhen())));
  }
}
