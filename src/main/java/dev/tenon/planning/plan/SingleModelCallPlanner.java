package dev.tenon.planning.plan;

import static dev.tenon.planning.plan.PlanDraftValidator.orEmpty;
import static java.util.Objects.requireNonNull;

import dev.tenon.feature.documents.ConstraintCoverageValidator;
import dev.tenon.model.PlanDraft;
import dev.tenon.model.PlanningDepth;
import dev.tenon.model.WorkPreferences;
import dev.tenon.planning.drafting.CodebaseResearchFindings;
import dev.tenon.planning.drafting.PlanningPromptContext;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Plans when the user gave no depth. In a single request, the model reads the code and returns the
 * plan. Explorers, alternatives and questions follow only if the reply asks for them.
 */
final class SingleModelCallPlanner {
  private final PlanRequest request;
  private final WorkflowContext context;
  private final RequestRiskKeywords signals;
  private final PlanningPromptContext promptContext;
  private final WorkPreferences preferences;
  private final RequestAnalyzer analyzer;

  SingleModelCallPlanner(PlanRequest request, WorkflowContext context) {
    this.request = request;
    this.context = context;
    this.signals = RequestRiskKeywords.detect(request);
    this.promptContext =
        PlanningPromptContext.captureOnce(
            context, "plan", request.text(), request.sourcesForPrompt(context));
    this.preferences =
        WorkPreferenceResolver.resolve(context, request.options().preferences(), false);
    this.analyzer = new RequestAnalyzer(request, context);
  }

  PlanningDecisions gatherDecisions() {
    // Journal this choice, so that resuming the flow with --yes does not change its steps.
    if (context
        .flow()
        .once(
            "fast",
            Boolean.class,
            () ->
                signals.depthWithoutAsking(context.responders().isUnattended())
                    == PlanningDepth.FAST)) {
      return PlanningDecisions.gather(request, context).asDirect();
    }
    CodebaseResearchFindings libraries =
        CodebaseResearchFindings.run(
            context, PlanningDecisions.requestedResearch(request), request.topic());
    ConstraintCoverageValidator reminder = PlanConstraintLinker.reminder(context.decisions());
    SingleModelCallPlanReply reply =
        context
            .flow()
            .think(
                "survey",
                "planner",
                prompt(libraries),
                SingleModelCallPlanReply.class,
                given -> problems(given, reminder));
    if (reply.isOnlyAnalysis()) {
      return PlanningDecisions.gather(
          request, context, () -> analyzer.withSpecRequirements(reply.toAnalysis()));
    }
    ChosenApproach.Answers answers =
        ChosenApproach.askQuestions(context, orEmpty(reply.questions()), false, 0);
    ChosenApproach chosenApproach = ChosenApproach.ofDecisions(answers.decisions());
    CodebaseResearchFindings research =
        reply.explorers().isEmpty()
            ? libraries
            : PlanningDecisions.explore(request, context, depth(reply), reply.explorers());
    if (Boolean.TRUE.equals(reply.alternatives())) {
      chosenApproach =
          ChosenApproach.choose(
              context,
              depth(reply) == PlanningDepth.HARD ? PlanningDepth.HARD : PlanningDepth.NORMAL,
              request.isDesigned(),
              toDecisions(reply, research, chosenApproach, null).promptValues(),
              answers.decisions());
    }
    PlanDraft plan = reply.finishedPlan();
    // The plan was written for the recommended answers, so any other answer needs a new draft.
    return toDecisions(
        reply,
        research,
        chosenApproach,
        plan != null && answers.asRecommended()
            ? plan.withMoreConstraints(answers.constraints())
            : null);
  }

  private boolean mustBeHard() {
    return signals.depthWithoutAsking(false) == PlanningDepth.HARD;
  }

  private PlanningDepth depth(SingleModelCallPlanReply reply) {
    if (mustBeHard() || Boolean.TRUE.equals(reply.hard())) {
      return PlanningDepth.HARD;
    }
    return reply.complexity() == RequestAnalysis.Complexity.TRIVIAL
        ? PlanningDepth.FAST
        : PlanningDepth.NORMAL;
  }

  private PlanningDecisions toDecisions(
      SingleModelCallPlanReply reply,
      CodebaseResearchFindings research,
      ChosenApproach chosenApproach,
      @Nullable PlanDraft draft) {
    RequestAnalysis requestAnalysis = analyzer.withSpecRequirements(reply.toAnalysis());
    PlanningDepth depth = depth(reply);
    List<String> reasons =
        mustBeHard()
            ? signals.hard()
            : depth == PlanningDepth.HARD ? List.of("the planner judged it dangerous") : List.of();
    return new PlanningDecisions(
        depth,
        reasons,
        promptContext.later(),
        requestAnalysis.requirements(),
        orEmpty(requestAnalysis.leftOut()),
        research,
        chosenApproach,
        true,
        draft);
  }

  private String prompt(CodebaseResearchFindings libraries) {
    var rules =
        new PlanDraftValidator(
            context.project(),
            mustBeHard() ? PlanningDepth.HARD : PlanningDepth.NORMAL,
            requireNonNull(preferences.tests()),
            true);
    // The rules name the gates. Journal their text, so that correcting a gate during the approval
    // does not change the prompt and cost the user a new plan.
    String ruleText = context.flow().once("task-rules", String.class, rules::rulesPrompt);
    Map<String, Object> values = analyzer.promptValues(promptContext);
    values.putAll(
        Map.of(
            "direct",
            true,
            "hard",
            mustBeHard(),
            "signs",
            Strings.list(signals.hard()),
            "findings",
            PromptRenderer.wrapAsMaterial(libraries.markdown()),
            "questions",
            ApproachCritique.maxQuestions(PlanningDepth.NORMAL),
            "rules",
            ruleText,
            "fix",
            request.options().fix(),
            "docs",
            Boolean.TRUE.equals(preferences.docs())));
    return new PromptRenderer(context.project()).render("survey", values);
  }

  private List<String> problems(
      SingleModelCallPlanReply reply, ConstraintCoverageValidator reminder) {
    var problems = new ArrayList<>(analyzer.problems(reply.toAnalysis()));
    problems.addAll(ApproachCritique.problems(orEmpty(reply.questions()), depth(reply)));
    PlanDraft plan = reply.finishedPlan();
    if (plan != null) {
      PlanningDecisions decisions =
          toDecisions(reply, CodebaseResearchFindings.NONE, ChosenApproach.NONE, plan);
      problems.addAll(
          new PlanDrafter(request, decisions, preferences, context)
              .problems(plan, false, reminder));
    }
    return problems;
  }
}
