package dev.tenon.discovery.design;

import static java.util.stream.Collectors.joining;

import dev.tenon.planning.drafting.CodebaseResearch;
import dev.tenon.planning.drafting.DocumentApproval;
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
 * @param earlier the text of the design that is being replaced, or ""
 */
record ModelDesignAuthor(
    WorkflowContext context,
    PlanningPromptContext situation,
    CodebaseResearch research,
    String earlier)
    implements DesignAuthor {
  @Override
  public DesignQuestions opening(List<DesignQuestions.Demand> stated) {
    return think(
        "questions",
        DocumentApproval.Wish.FIRST,
        Map.of("situation", situation.first(), "states", stated.isEmpty()),
        DesignQuestions.class,
        reply -> reply.problems(stated.isEmpty()));
  }

  @Override
  public DesignAlternatives alternatives(
      DesignRequirements designRequirements, DocumentApproval.Wish wish) {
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
      DocumentApproval.Wish wish) {
    return think(
        "architecture",
        wish,
        Map.of(
            "basis",
            material(designRequirements),
            "alternatives",
            PromptRenderer.material(
                choice.among().markdown() + "\n\nChosen: " + choice.way().name())),
        SystemArchitecture.class,
        reply -> reply.problems(designRequirements.ids()));
  }

  @Override
  public DesignDetails details(String design, DocumentApproval.Wish wish) {
    String topics =
        MarkdownSections.list(
            Stream.of(DesignTopic.values())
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
        Map.of("design", PromptRenderer.material(design), "topics", topics),
        DesignDetails.class,
        DesignDetails::problems);
  }

  @Override
  public ComponentSpecs internals(String design, SystemArchitecture architecture) {
    return think(
        "components",
        DocumentApproval.Wish.FIRST,
        Map.of(
            "design",
            PromptRenderer.material(design),
            "ids",
            architecture.inBuildOrder().stream()
                .map(SystemArchitecture.Component::id)
                .collect(joining(", "))),
        ComponentSpecs.class,
        reply -> reply.problems(architecture));
  }

  private static String material(DesignRequirements designRequirements) {
    return PromptRenderer.material(
        DesignRequirements.list(designRequirements.requirements().stream())
            + "\n\n"
            + designRequirements.constraints());
  }

  private <T> T think(
      String step,
      DocumentApproval.Wish wish,
      Map<String, ?> own,
      Class<T> type,
      Function<T, List<String>> validator) {
    var prompts = new PromptRenderer(context.project());
    var values = new HashMap<>(wish.values());
    values.putAll(
        Map.of(
            "situation",
            situation.later(),
            "findings",
            PromptRenderer.material(research.markdown()),
            "earlier",
            PromptRenderer.material(earlier)));
    values.putAll(own);
    values.put("step", prompts.render("design-" + step, values).strip());
    return context
        .flow()
        .think(
            DocumentApproval.key(step, wish.round()),
            "planner",
            prompts.render("design", values),
            type,
            validator);
  }
}
