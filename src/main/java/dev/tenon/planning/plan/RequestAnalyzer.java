package dev.tenon.planning.plan;

import static java.util.stream.Collectors.joining;

import dev.tenon.model.Requirement;
import dev.tenon.planning.drafting.PlanningPromptContext;
import dev.tenon.planning.drafting.ResearchCache;
import dev.tenon.project.PromptRenderer;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.WorkflowContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Asks a model for a {@link RequestAnalysis}, and checks the reply against the requirements that
 * the documents state.
 */
final class RequestAnalyzer {
  private final WorkflowContext context;
  private final List<Requirement> stated;
  private final boolean narrowed;
  private final boolean settledBySpec;

  RequestAnalyzer(PlanRequest request, WorkflowContext context) {
    this.context = context;
    this.stated = PlanningDecisions.statedRequirements(request);
    this.narrowed = !request.text().isBlank();
    this.settledBySpec = !narrowed && !PlanningDecisions.specRequirements(request).isEmpty();
  }

  RequestAnalysis analyze(PlanningPromptContext promptContext) {
    String prompt =
        new PromptRenderer(context.project()).render("survey", promptValues(promptContext));
    return withSpecRequirements(
        context.flow().think("survey", "planner", prompt, RequestAnalysis.class, this::problems));
  }

  /** Returns the values for the prompt template. */
  Map<String, Object> promptValues(PlanningPromptContext promptContext) {
    String known =
        context
            .flow()
            .once(
                "known",
                String.class,
                () ->
                    PromptRenderer.wrapAsMaterial(
                        MarkdownSections.list(
                            new ResearchCache(context.project()).questions().stream())));
    return new HashMap<>(
        Map.of(
            "situation",
            promptContext.first(),
            "stated",
            stated.stream().map(Requirement::id).collect(joining(", ")),
            "settled",
            settledBySpec,
            "economy",
            context.agents().isEconomical(),
            "known",
            known,
            "direct",
            false));
  }

  /**
   * Returns the reply. If the feature's spec decides the requirements, they replace the model's.
   */
  RequestAnalysis withSpecRequirements(RequestAnalysis reply) {
    return settledBySpec
        ? new RequestAnalysis(reply.complexity(), stated, List.of(), reply.explorers())
        : reply;
  }

  List<String> problems(RequestAnalysis reply) {
    return withSpecRequirements(reply).problems(stated, narrowed || settledBySpec);
  }
}
