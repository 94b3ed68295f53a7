package dev.tenon.workflow.plan;

import static dev.tenon.workflow.plan.DraftRules.orNone;
import static java.util.Objects.requireNonNull;

import dev.tenon.os.Words;
import dev.tenon.plan.Depth;
import dev.tenon.plan.Draft;
import dev.tenon.plan.Preferences;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.drafting.Research;
import dev.tenon.workflow.drafting.Situation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Planning when no depth was given. One request looks at the code and returns the plan. Explorers,
 * alternatives and questions follow only if the reply asks for them.
 */
final class DirectPlanning {
  private final PlanRequest request;
  private final Workbench bench;
  private final Signals signals;
  private final Situation situation;
  private final Preferences preferences;
  private final SurveyRequest surveying;

  DirectPlanning(PlanRequest request, Workbench bench) {
    this.request = request;
    this.bench = bench;
    this.signals = Signals.in(request);
    this.situation = Situation.of(bench, "plan", request.text(), request.sources());
    this.preferences = Habits.of(bench, request.options().preferences(), false);
    this.surveying = new SurveyRequest(request, bench);
  }

  Groundwork lay() {
    // A flow may be resumed with --yes, which must not change the steps that it has begun.
    if (bench
        .flow()
        .once(
            "fast",
            Boolean.class,
            () -> signals.settled(bench.flow().isUnattended()) == Depth.FAST)) {
      return Groundwork.lay(request, bench).asDirect();
    }
    Research libraries = Research.of(bench, Groundwork.errands(request), request.topic());
    DirectReply reply =
        bench
            .flow()
            .think("survey", "planner", prompt(libraries), DirectReply.class, this::problems);
    if (reply.isOnlySurvey()) {
      return Groundwork.lay(request, bench, () -> surveying.completed(reply.survey()));
    }
    Direction.Answers answers = Direction.ask(bench, orNone(reply.questions()), false, 0);
    Direction direction = Direction.of(answers.decisions());
    Research research =
        reply.explorers().isEmpty()
            ? libraries
            : Groundwork.explore(request, bench, depth(reply), reply.explorers());
    if (Boolean.TRUE.equals(reply.alternatives())) {
      direction =
          Direction.settle(
              bench,
              depth(reply) == Depth.HARD ? Depth.HARD : Depth.NORMAL,
              request.isDesigned(),
              groundwork(reply, research, direction, null).values(),
              answers.decisions());
    }
    // The plan was written for the recommended answers, so any other answer needs a new draft.
    return groundwork(
        reply, research, direction, answers.asRecommended() ? reply.finishedPlan() : null);
  }

  private boolean mustBeHard() {
    return signals.settled(false) == Depth.HARD;
  }

  private Depth depth(DirectReply reply) {
    if (mustBeHard() || Boolean.TRUE.equals(reply.hard())) {
      return Depth.HARD;
    }
    return reply.complexity() == Survey.Complexity.TRIVIAL ? Depth.FAST : Depth.NORMAL;
  }

  private Groundwork groundwork(
      DirectReply reply, Research research, Direction direction, @Nullable Draft draft) {
    Survey survey = surveying.completed(reply.survey());
    Depth depth = depth(reply);
    List<String> reasons =
        mustBeHard()
            ? signals.hard()
            : depth == Depth.HARD ? List.of("the planner judged it dangerous") : List.of();
    return new Groundwork(
        depth,
        reasons,
        situation.later(),
        survey.requirements(),
        orNone(survey.leftOut()),
        research,
        direction,
        true,
        draft);
  }

  private String prompt(Research libraries) {
    var rules =
        new DraftRules(
            bench.project(),
            mustBeHard() ? Depth.HARD : Depth.NORMAL,
            requireNonNull(preferences.tests()),
            true);
    // They name the gates, and a user who corrects one at the approval must not pay for a new plan.
    String ruleText = bench.flow().once("task-rules", String.class, rules::prompt);
    Map<String, Object> values = surveying.values(situation);
    values.putAll(
        Map.of(
            "direct",
            true,
            "hard",
            mustBeHard(),
            "signs",
            Words.list(signals.hard()),
            "findings",
            Prompts.material(libraries.markdown()),
            "questions",
            Challenge.mostQuestions(Depth.NORMAL),
            "rules",
            ruleText,
            "fix",
            request.options().fix(),
            "docs",
            Boolean.TRUE.equals(preferences.docs())));
    return new Prompts(bench.project()).render("survey", values);
  }

  private List<String> problems(DirectReply reply) {
    var problems = new ArrayList<>(surveying.problems(reply.survey()));
    problems.addAll(Challenge.problems(orNone(reply.questions()), depth(reply)));
    Draft plan = reply.finishedPlan();
    if (plan != null) {
      Groundwork ground = groundwork(reply, Research.NONE, Direction.NONE, plan);
      problems.addAll(new Drafting(request, ground, preferences, bench).problems(plan, false));
    }
    return problems;
  }
}
