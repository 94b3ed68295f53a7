package dev.tenon.discovery.design;

import static java.util.stream.Collectors.joining;

import dev.tenon.discovery.interview.AdaptiveInterview;
import dev.tenon.discovery.interview.InterviewTranscript;
import dev.tenon.discovery.interview.InterviewTurn;
import dev.tenon.discovery.interview.QuestionBudget;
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
 * Has a model in the planner role interview the user and write the design.
 *
 * @param earlierDesign the text of the design that is being replaced, or ""
 * @param ofConcept whether the design is made from the concept
 */
record ModelDesignAuthor(
    WorkflowContext context,
    PlanningPromptContext promptContext,
    CodebaseResearchFindings research,
    String earlierDesign,
    QuestionBudget budget,
    boolean ofConcept)
    implements DesignAuthor {
  @Override
  public DesignRequirements clarify(
      List<DesignRequirementsAndQuestions.DesignRequirement> stated,
      DesignTopicsAndLength profile) {
    var interview = new AdaptiveInterview(context, "interview", budget);
    var first = DocumentApprovalPrompt.ChangeRequest.FIRST;
    DesignRequirementsAndQuestions opening =
        context
            .flow()
            .think(
                "questions",
                "planner",
                prompt(
                        "questions",
                        first,
                        Map.of(
                            "situation",
                            promptContext.first(),
                            "states",
                            stated.isEmpty(),
                            "product",
                            profile.wholeProduct()))
                    + "\n"
                    + interview.instructions(),
                DesignRequirementsAndQuestions.class,
                reply ->
                    Stream.concat(
                            reply.problems(stated.isEmpty()).stream(),
                            interview.problems(reply.interview()).stream())
                        .toList());
    InterviewTurn turn = opening.interview();
    DesignRequirements requirements =
        DesignRequirements.askOpenQuestions(
            context.session(),
            opening.withAtMost(turn == null ? budget.large() : 0),
            stated,
            new DesignTopicsAndLength(
                profile.wholeProduct(), profile.small(), opening.userInterface()));
    if (turn == null) {
      return requirements;
    }
    InterviewTranscript transcript =
        interview.run(
            turn,
            prompt("questions", first, Map.of("states", false, "product", profile.wholeProduct())));
    return requirements.withInterview(
        transcript,
        profile.small()
            || (ofConcept && Boolean.FALSE.equals(turn.large()) && !transcript.large()));
  }

  @Override
  public DesignAlternatives alternatives(
      DesignRequirements designRequirements, DocumentApprovalPrompt.ChangeRequest wish) {
    return think(
        "alternatives",
        wish,
        Map.of(
            "basis",
            material(designRequirements),
            "revise",
            designRequirements.statedByDesign()
                && !designRequirements.interview().exchanges().isEmpty()),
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
            "small",
            designRequirements.profile().small(),
            "alternatives",
            PromptRenderer.wrapAsMaterial(
                choice.offeredAlternatives().markdown()
                    + "\n\nChosen: "
                    + choice.alternative().name())),
        SystemArchitecture.class,
        reply -> reply.problems(designRequirements.ids(), designRequirements.profile().small()));
  }

  @Override
  public DesignDetails details(
      String design,
      SystemArchitecture architecture,
      DesignTopicsAndLength profile,
      DocumentApprovalPrompt.ChangeRequest wish) {
    String topics =
        MarkdownSections.list(
            profile.topics().stream()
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
        Map.of(
            "design",
            PromptRenderer.wrapAsMaterial(design),
            "topics",
            topics,
            "small",
            profile.small(),
            "screens",
            profile.needsScreens(),
            "operations",
            profile.needsOperations()),
        DesignDetails.class,
        reply -> reply.problems(profile));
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
                + (designRequirements.interview().exchanges().isEmpty()
                    ? designRequirements.decisionTable()
                    : ""))
        + "\n"
        + designRequirements.interview().forPrompt();
  }

  private <T> T think(
      String step,
      DocumentApprovalPrompt.ChangeRequest wish,
      Map<String, ?> own,
      Class<T> type,
      Function<T, List<String>> validator) {
    return context
        .flow()
        .think(
            DocumentApprovalPrompt.key(step, wish.round()),
            "planner",
            prompt(step, wish, own),
            type,
            validator);
  }

  private String prompt(
      String step, DocumentApprovalPrompt.ChangeRequest wish, Map<String, ?> own) {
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
    return prompts.render("design", values);
  }
}
