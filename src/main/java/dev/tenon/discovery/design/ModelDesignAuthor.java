package dev.tenon.discovery.design;

import static java.util.stream.Collectors.joining;

import dev.tenon.planning.drafting.CodebaseResearchFindings;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.planning.drafting.PlanningPromptContext;
import dev.tenon.project.PromptRenderer;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.WorkflowContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Has a model in the planner role write the design, in five requests.
 *
 * @param earlierDesign the text of the design that is being replaced, or ""
 */
record ModelDesignAuthor(
    WorkflowContext context,
    PlanningPromptContext promptContext,
    CodebaseResearchFindings research,
    String earlierDesign)
    implements DesignAuthor {
  @Override
  public DesignRequirementsAndQuestions initialQuestions(
      List<DesignRequirementsAndQuestions.DesignRequirement> stated) {
    return think(
        "questions",
        DocumentApprovalPrompt.ChangeRequest.FIRST,
        Map.of("situation", promptContext.first(), "states", stated.isEmpty()),
        DesignRequirementsAndQuestions.class,
        reply -> reply.problems(stated.isEmpty()));
  }

  @Override
  public DesignAlternatives alternatives(
      DesignRequirements designRequirements, DocumentApprovalPrompt.ChangeRequest wish) {
    return think(
        "alternatives",
        wish,
        Map.of("basis", material(designRequirements)),
        DesignAlternatives.class,
        DesignAlternatives::problems);
  }

  @Override
  public SystemArchitecture architecture(
      DesignRequirements designRequirements,
      DesignAlternatives.Choice choice,
      DocumentApprovalPrompt.ChangeRequest wish) {
    return think(
        "architecture",
        wish,
        Map.of(
            "basis",
            material(designRequirements),
            "alternatives",
            PromptRenderer.wrapAsMaterial(
                choice.offeredAlternatives().markdown()
                    + "\n\nChosen: "
                    + choice.alternative().name())),
        SystemArchitecture.class,
        reply -> reply.problems(designRequirements.ids()));
  }

  @Override
  public DesignDetails details(String design, DocumentApprovalPrompt.ChangeRequest wish) {
    String topics =
        MarkdownSections.list(
            Stream.of(DesignSectionKind.values())
                .map(
                    topic ->
                        topic
                            + " ("
                            + topic.hint
                            + "): "
                            + (topic.columns.isEmpty()
                                ? "no rows; use `machines`"
                                : String.join(" | ", topic.columns))));
    return think(
        "details",
        wish,
        Map.of("design", PromptRenderer.wrapAsMaterial(design), "topics", topics),
        DesignDetails.class,
        DesignDetails::problems);
  }

  @Override
  public ComponentDesignSpecs componentSpecs(String design, SystemArchitecture architecture) {
    return think(
        "components",
        DocumentApprovalPrompt.ChangeRequest.FIRST,
        Map.of(
            "design",
            PromptRenderer.wrapAsMaterial(design),
            "ids",
            architecture.inBuildOrder().stream()
                .map(SystemArchitecture.Component::id)
                .collect(joining(", "))),
        ComponentDesignSpecs.class,
        reply -> reply.problems(architecture));
  }

  private static String material(DesignRequirements designRequirements) {
    return PromptRenderer.wrapAsMaterial(
        DesignRequirements.toMarkdownList(designRequirements.requirements().stream())
            + "\n\n"
            + designRequirements.decisionTable());
  }

  private <T> T think(
      String step,
      DocumentApprovalPrompt.ChangeRequest wish,
      Map<String, ?> own,
      Class<T> type,
      Function<T, List<String>> validator) {
    var prompts = new PromptRenderer(context.project());
    var values = new HashMap<>(wish.promptValues());
    values.putAll(
        Map.of(
            "situation",
            promptContext.later(),
            "findings",
            PromptRenderer.wrapAsMaterial(research.markdown()),
            "earlier",
            PromptRenderer.wrapAsMaterial(earlierDesign)));
    values.putAll(own);
    values.put("step", prompts.render("design-" + step, values).strip());
    return context
        .flow()
        .think(
            DocumentApprovalPrompt.key(step, wish.round()),
            "planner",
            prompts.render("design", values),
            type,
            validator);
  }
}
